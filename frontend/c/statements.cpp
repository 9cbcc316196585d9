// Statements and the control flow between them.
#include "c/function_lowering.h"
#include "cfg/simplify.h"

#include <deque>

namespace numan::frontend::c {
namespace {

constexpr Int128 maxExpandedCaseRange = 64;

bool deservesPoint(const Stmt *code) {
  if (const auto *declarations = dyn_cast<clang::DeclStmt>(code))
    return llvm::any_of(declarations->decls(), [](const clang::Decl *declaration) {
      const auto *variable = dyn_cast<clang::VarDecl>(declaration);
      return variable && variable->hasLocalStorage() &&
             (variable->hasInit() || variable->getType()->isVariablyModifiedType());
    });
  return !isa<clang::CompoundStmt, clang::NullStmt>(code);
}

} // namespace

void FunctionLowering::lowerBody(const clang::FunctionDecl *definition) {
  const auto *body = cast<clang::CompoundStmt>(definition->getBody());
  currentCode_ = body;
  survey_ = surveyBody(definition);
  for (const clang::VarDecl *global : survey_.globals)
    if (unit_.points != Points::None && global->getType()->isIntegerType() &&
        !global->getType().isConstQualified())
      introduce(global, {{}, none, exprs_.address(unit_.objectOf(global))});
  exit_ = builder_.newBlock();
  receiveParameters(definition);
  blockContents(body);
  if (definition->getName() == "main" && resultType_->isIntegerType())
    builder_.assign(function().results[0], exprs_.zero(types_.valueType(resultType_)));
  crossScopes(scope_, 0, false);
  builder_.startAt(exit_);
  point(ir::Point::Exit, body->getRBracLoc());
  builder_.terminate({ir::Terminator::Return});

  for (const auto &[from, label] : pathsToLabels_) {
    builder_.startAt(from.block);
    const Target to = labels_.lookup(label);
    crossScopes(from.scope, to.scope);
    if (to.block != none) // A label in an operand that is not evaluated has no block.
      builder_.jump(to.block);
    builder_.stop();
  }
  std::vector<ir::Block> blocks = builder_.takeBlocks();
  simplifyBlocks(program_, exprs_, blocks);
  if (testsOverflow_) {
    threadTemporaries(program_, exprs_, blocks);
    simplifyBlocks(program_, exprs_, blocks);
  }
  function().blocks = std::move(blocks);
}

const Stmt *FunctionLowering::passLabels(const Stmt *code) {
  while (true) {
    if (const auto *attributed = dyn_cast<clang::AttributedStmt>(code)) {
      code = attributed->getSubStmt();
      continue;
    }
    const auto *label = dyn_cast<clang::LabelStmt>(code);
    const auto *option = dyn_cast<clang::SwitchCase>(code);
    if (!label && !option)
      return code;
    const BlockId block = builder_.newBlock();
    labels_[code] = {block, scope_};
    builder_.startAt(block);
    code = label ? label->getSubStmt() : option->getSubStmt();
  }
}

/// `result` receives the expression that gives a statement expression its value.
void FunctionLowering::blockContents(const clang::CompoundStmt *block, ExprSink result) {
  hoistObjects(block);
  const Stmt *last = result ? block->getStmtExprResult() : nullptr;
  for (const Stmt *code : block->body())
    if (code == last)
      result(cast<Expr>(passLabels(code)));
    else
      statement(code);
}

void FunctionLowering::substatement(const Stmt *code) {
  if (!code)
    return;
  const Mark start = mark();
  statement(code);
  close(start);
}

void FunctionLowering::statement(const Stmt *code) {
  code = currentCode_ = passLabels(code);
  if (unit_.points == Points::All && deservesPoint(code))
    point(ir::Point::Statement, code->getBeginLoc());
  plainStatement(code);
}

void FunctionLowering::plainStatement(const Stmt *code) {
  if (const auto *expr = dyn_cast<Expr>(code))
    return discard(expr);
  const Mark start = mark();
  switch (code->getStmtClass()) {
  case Stmt::NullStmtClass:
    return;
  case Stmt::DeclStmtClass:
    for (const clang::Decl *declaration : cast<clang::DeclStmt>(code)->decls())
      declare(declaration);
    return;
  case Stmt::CompoundStmtClass:
    blockContents(cast<clang::CompoundStmt>(code));
    return close(start);
  case Stmt::IfStmtClass:
    ifStatement(cast<clang::IfStmt>(code));
    return close(start);
  case Stmt::WhileStmtClass: {
    const auto *repeated = cast<clang::WhileStmt>(code);
    loop(code, repeated->getCond(), repeated->getBody(), nullptr);
    return close(start);
  }
  case Stmt::ForStmtClass: {
    const auto *repeated = cast<clang::ForStmt>(code);
    if (repeated->getInit())
      plainStatement(repeated->getInit());
    loop(code, repeated->getCond(), repeated->getBody(), repeated->getInc());
    return close(start);
  }
  case Stmt::DoStmtClass:
    doLoop(cast<clang::DoStmt>(code));
    return close(start);
  case Stmt::SwitchStmtClass:
    switchStatement(cast<clang::SwitchStmt>(code));
    return close(start);
  case Stmt::BreakStmtClass:
    return leaveTo(break_, code);
  case Stmt::ContinueStmtClass:
    return leaveTo(continue_, code);
  case Stmt::ReturnStmtClass:
    return returnStatement(cast<clang::ReturnStmt>(code));
  case Stmt::GotoStmtClass:
    return builder_.jump(pathTo(cast<clang::GotoStmt>(code)->getLabel()->getStmt()));
  case Stmt::IndirectGotoStmtClass: {
    discard(cast<clang::IndirectGotoStmt>(code)->getTarget());
    return jumpToAnyLabel();
  }
  case Stmt::GCCAsmStmtClass:
  case Stmt::MSAsmStmtClass:
    return assembly(cast<clang::AsmStmt>(code));
  default:
    refuse(code, std::string("this statement is not C: ") + code->getStmtClassName());
  }
}

/// The jumps from one scope share their edges: an interpreter has as many of them as labels.
void FunctionLowering::jumpToAnyLabel() {
  const auto [shared, isNew] = computedJumps_.try_emplace(scope_);
  if (isNew)
    shared->second = builder_.newBlock();
  builder_.terminate({.targets = {shared->second}});
  if (!isNew)
    return;
  builder_.startAt(shared->second);
  ir::Terminator anyLabel;
  for (const clang::LabelStmt *label : survey_.addressedLabels)
    anyLabel.targets.push_back(pathTo(label));
  builder_.terminate(std::move(anyLabel));
}

void FunctionLowering::ifStatement(const clang::IfStmt *code) {
  if (!lowerAsAssertion(code->getCond(), code->getThen(), code->getElse()))
    eitherWay(code->getCond(),
              [&](bool holds) { substatement(holds ? code->getThen() : code->getElse()); });
}

void FunctionLowering::loopBody(const Stmt *body, BlockId next, BlockId exit) {
  const Target outerBreak = std::exchange(break_, {exit, scope_});
  const Target outerContinue = std::exchange(continue_, {next, scope_});
  substatement(body);
  break_ = outerBreak;
  continue_ = outerContinue;
  builder_.startAt(next);
}

void FunctionLowering::loop(const Stmt *code, const Expr *test, const Stmt *body,
                            const Expr *step) {
  const BlockId head = builder_.newBlock(), start = builder_.newBlock(), exit = builder_.newBlock();
  hoistLiterals(test);
  hoistLiterals(step);
  builder_.startAt(head);
  point(ir::Point::Loop, code->getBeginLoc());
  if (test)
    branchOn(test, start, exit);
  builder_.startAt(start);
  loopBody(body, builder_.newBlock(), exit);
  if (step)
    discard(step);
  builder_.jump(head);
  builder_.startAt(exit);
}

void FunctionLowering::doLoop(const clang::DoStmt *code) {
  const BlockId start = builder_.newBlock(), exit = builder_.newBlock();
  hoistLiterals(code->getCond());
  builder_.startAt(start);
  loopBody(code->getBody(), builder_.newBlock(), exit);
  const auto *literal = dyn_cast<clang::IntegerLiteral>(code->getCond()->IgnoreParenImpCasts());
  if (!literal || literal->getValue() != 0)
    point(ir::Point::Loop, code->getWhileLoc());
  branchOn(code->getCond(), start, exit);
  builder_.startAt(exit);
}

void FunctionLowering::switchStatement(const clang::SwitchStmt *code) {
  const ExprId subject = builder_.repeatable(value(code->getCond()));
  const ir::Type type = types_.valueType(code->getCond()->getType());
  const Op atMost = type.isSigned ? Op::SLe : Op::ULe;
  const BlockId exit = builder_.newBlock();
  std::deque<const clang::SwitchCase *> options;
  for (const auto *option = code->getSwitchCaseList(); option; option = option->getNextSwitchCase())
    options.push_front(option);

  ir::Terminator table{ir::Terminator::Switch, subject};
  BlockId otherwise = exit;
  for (const clang::SwitchCase *option : options) {
    const BlockId path = pathTo(option);
    const auto *numbered = dyn_cast<clang::CaseStmt>(option);
    if (!numbered) {
      otherwise = path;
      continue;
    }
    const Expr *last = numbered->getRHS() ? numbered->getRHS() : numbered->getLHS();
    const ExprId low = unit_.integer(type, numbered->getLHS()->EvaluateKnownConstInt(ast_));
    const ExprId high = unit_.integer(type, last->EvaluateKnownConstInt(ast_));
    const Int128 from = exprs_[low].value, to = exprs_[high].value;
    if (type.bits <= 64 && to - from < maxExpandedCaseRange) {
      for (Int128 number = from; number <= to; ++number) {
        table.cases.push_back(number);
        table.targets.push_back(path);
      }
      continue;
    }
    const BlockId atLeastLow = builder_.newBlock(), outside = builder_.newBlock();
    builder_.branch(exprs_.compare(atMost, low, subject), atLeastLow, outside);
    builder_.startAt(atLeastLow);
    builder_.branch(exprs_.compare(atMost, subject, high), path, outside);
    builder_.startAt(outside);
  }
  table.targets.push_back(otherwise);
  builder_.terminate(std::move(table));

  const Target outerBreak = std::exchange(break_, {exit, scope_});
  substatement(code->getBody());
  break_ = outerBreak;
  builder_.startAt(exit);
}

void FunctionLowering::returnStatement(const clang::ReturnStmt *code) {
  const Expr *result = code->getRetValue();
  const std::vector<VarId> results = function().results;
  if (result && (resultType_->isVoidType() || result->getType()->isVoidType())) {
    discard(result);
  } else if (result && !isAggregate(resultType_)) {
    deliver(result, [&](ExprId value) { builder_.assignLastUse(results[0], value); });
  } else if (result && resultAddress_ != none) {
    const Lvalue source = aggregate(result);
    copy({resultType_, none, exprs_.variable(resultAddress_)}, source);
  } else if (result) {
    Lvalue source = aggregate(result);
    source.address = builder_.repeatable(source.address);
    const std::vector<ScalarField> fields = *types_.scalarsOf(resultType_);
    for (std::size_t i = 0; i < fields.size(); ++i)
      builder_.assign(results[i], read(partOf(source, fields[i])));
  }
  if (hasCleanups_)
    crossScopes(scope_, 0, false);
  builder_.jump(exit_);
}

/// Assembly is a function without a body, of its inputs, whose results are its outputs.
/// Whether it has no instruction, and each output is the input of the same place.
static bool keepsItsOperands(const clang::GCCAsmStmt *code) {
  for (unsigned i = 0; i < code->getNumOutputs(); ++i)
    if (!code->isOutputPlusConstraint(i))
      return false;
  return code->getAsmString()->getString().trim().empty() && !code->isAsmGoto();
}

void FunctionLowering::emptyAssembly(const clang::AsmStmt *code, ir::Function barrier) {
  for (const Expr *output : code->outputs()) {
    const Lvalue kept = writtenPlace(output->IgnoreParenNoopCasts(ast_));
    isAggregate(kept.type) ? checkExtent(kept) : builder_.evaluate(read(kept));
  }
  for (const Expr *input : code->inputs())
    discard(input);
  if (barrier.clobbersMemory)
    builder_.call({.callee = exprs_.function(append(program_.functions, std::move(barrier))),
                   .site = newSite(ir::Site::Call, code)});
}

void FunctionLowering::assembly(const clang::AsmStmt *code) {
  const auto *gnu = dyn_cast<clang::GCCAsmStmt>(code);
  ir::Function callee{.name = "asm",
                      .position = unit_.sources.position(code->getAsmLoc()),
                      .clobbersMemory = !gnu,
                      .isAssembly = true};
  for (unsigned i = 0; i < code->getNumClobbers(); ++i)
    callee.clobbersMemory |= code->getClobber(i) == "memory";
  if (gnu && keepsItsOperands(gnu))
    return emptyAssembly(gnu, std::move(callee));
  ir::Call call{exprs_.function(append(program_.functions, std::move(callee)))};
  call.site = newSite(ir::Site::Call, code);
  const auto pass = [&](const Lvalue &operand) {
    if (isAggregate(operand.type))
      checkExtent(operand);
    call.arguments.push_back(
        builder_.spill(isAggregate(operand.type) ? operand.address : read(operand)));
  };
  std::vector<Lvalue> outputs;
  for (unsigned i = 0; i < code->getNumOutputs(); ++i) {
    Lvalue output = writtenPlace(code->getOutputExpr(i)->IgnoreParenNoopCasts(ast_));
    if (output.variable == none && exprs_[output.address].op != Op::Address)
      output.address = builder_.spill(output.address);
    if (code->isOutputPlusConstraint(i) || isAggregate(output.type))
      pass(output);
    if (!isAggregate(output.type)) {
      call.results.push_back(builder_.temporary(types_.valueType(output.type)));
      outputs.push_back(output);
    }
  }
  for (const Expr *input : code->inputs())
    if (input->isLValue() || isAggregate(input->getType()))
      pass(place(input));
    else if (const ExprId given = value(input); given != none)
      call.arguments.push_back(builder_.spill(given));
  builder_.call(call);
  for (std::size_t i = 0; i < outputs.size(); ++i)
    write(outputs[i], exprs_.variable(call.results[i]));
  if (!gnu || !gnu->isAsmGoto())
    return;
  const BlockId next = builder_.newBlock();
  ir::Terminator anyLabel{.targets = {next}};
  for (const clang::AddrLabelExpr *label : gnu->labels())
    anyLabel.targets.push_back(pathTo(label->getLabel()->getStmt()));
  builder_.terminate(std::move(anyLabel));
  builder_.startAt(next);
}

void FunctionLowering::leaveTo(Target target, const Stmt *code) {
  if (target.block == none)
    refuse(code, "'break' or 'continue' in the head of a loop, where compilers disagree");
  crossScopes(scope_, target.scope);
  builder_.jump(target.block);
}

BlockId FunctionLowering::pathTo(const Stmt *label) {
  const BlockId block = builder_.newBlock();
  pathsToLabels_.push_back({{block, scope_}, label});
  return block;
}

void FunctionLowering::refuse(const Stmt *code, const std::string &cause) {
  const ir::Position at = unit_.sources.position(code->getBeginLoc());
  throw InputError(program_.files[at.file].path + ':' + std::to_string(at.line) + ": " + cause);
}

} // namespace numan::frontend::c
