// `&&`, `||`, `!` and `?:` as branches, and the assertions that are made of them.
#include "c/function_lowering.h"
#include "cfg/known_functions.h"

namespace numan::frontend::c {
namespace {

using clang::AbstractConditionalOperator;
using clang::BinaryOperator;

const BinaryOperator *asLogical(const Expr *expr) {
  const auto *binary = dyn_cast<BinaryOperator>(expr);
  return binary && binary->isLogicalOp() && isTracked(binary->getType()) ? binary : nullptr;
}

bool isEmpty(const Stmt *code) {
  if (const auto *block = dyn_cast_or_null<clang::CompoundStmt>(code))
    return llvm::all_of(block->body(), isEmpty);
  if (const auto *expr = dyn_cast_or_null<Expr>(code))
    return isa<clang::IntegerLiteral>(expr->IgnoreParenCasts());
  return !code || isa<clang::NullStmt>(code);
}

/// The call that reports a failed assert(), if `code` is no more than that.
const clang::CallExpr *asAssertFailure(const Stmt *code) {
  if (const auto *block = dyn_cast_or_null<clang::CompoundStmt>(code))
    return block->size() == 1 ? asAssertFailure(block->body_front()) : nullptr;
  const auto *expr = dyn_cast_or_null<Expr>(code);
  if (!expr)
    return nullptr;
  expr = expr->IgnoreParenCasts();
  if (const auto *comma = dyn_cast<BinaryOperator>(expr); comma && comma->isCommaOp())
    return isEmpty(comma->getRHS()) ? asAssertFailure(comma->getLHS()) : nullptr;
  const auto *call = dyn_cast<clang::CallExpr>(expr);
  const clang::FunctionDecl *callee = call ? call->getDirectCallee() : nullptr;
  return callee && specialFunction(callee->getName(), callee->hasBody()) == Special::AssertFailure
             ? call
             : nullptr;
}

/// The operand of a cast that gives zero for zero alone, or null.
const Expr *truthPreservingOperand(const clang::ASTContext &ast, const clang::CastExpr *expr) {
  const Expr *operand = expr->getSubExpr();
  switch (expr->getCastKind()) {
  case clang::CK_IntegralToBoolean:
  case clang::CK_PointerToBoolean:
  case clang::CK_FloatingToBoolean:
    return operand;
  case clang::CK_NoOp:
  case clang::CK_IntegralCast:
    return operand->getType()->isIntegerType() &&
                   (ast.getIntWidth(expr->getType()) >= ast.getIntWidth(operand->getType()) ||
                    operand->isKnownToHaveBooleanValue())
               ? operand
               : nullptr;
  default:
    return nullptr;
  }
}

} // namespace

/// The innermost expression whose truth decides that of `condition`.
const Expr *FunctionLowering::peel(const Expr *condition, bool &isNegated) const {
  while (true) {
    condition = condition->IgnoreParens();
    const Expr *inner = nullptr;
    if (const auto *conversion = dyn_cast<clang::CastExpr>(condition)) {
      inner = truthPreservingOperand(ast_, conversion);
    } else if (const auto *unary = dyn_cast<clang::UnaryOperator>(condition)) {
      if (unary->getOpcode() == clang::UO_LNot && isTracked(unary->getSubExpr()->getType())) {
        inner = unary->getSubExpr();
        isNegated = !isNegated;
      }
    } else if (const auto *binary = dyn_cast<BinaryOperator>(condition)) {
      const auto *zero = dyn_cast<clang::IntegerLiteral>(binary->getRHS()->IgnoreParenImpCasts());
      if (binary->isEqualityOp() && zero && zero->getValue() == 0 &&
          binary->getLHS()->getType()->isIntegerType()) {
        inner = binary->getLHS();
        isNegated ^= binary->getOpcode() == clang::BO_EQ;
      }
    } else if (const auto *call = dyn_cast<clang::CallExpr>(condition)) {
      if (call->getBuiltinCallee() && call->getDirectCallee()->getName() == "__builtin_expect" &&
          call->getArg(1)->isIntegerConstantExpr(ast_))
        inner = call->getArg(0);
    }
    if (!inner)
      return condition;
    condition = inner;
  }
}

void FunctionLowering::branchOn(const Expr *condition, BlockId ifTrue, BlockId ifFalse) {
  bool isNegated = false;
  const Expr *core = peel(condition, isNegated);
  const BlockId ifCore = isNegated ? ifFalse : ifTrue, ifNotCore = isNegated ? ifTrue : ifFalse;
  const auto *binary = dyn_cast<BinaryOperator>(core);
  if (asLogical(core)) {
    const BlockId second = builder_.newBlock();
    const bool isAnd = binary->getOpcode() == clang::BO_LAnd;
    branchOn(binary->getLHS(), isAnd ? second : ifCore, isAnd ? ifNotCore : second);
    builder_.startAt(second);
    branchOn(binary->getRHS(), ifCore, ifNotCore);
  } else if (binary && binary->isCommaOp()) {
    discard(binary->getLHS());
    branchOn(binary->getRHS(), ifCore, ifNotCore);
  } else if (const auto *choice = dyn_cast<AbstractConditionalOperator>(core)) {
    choose(choice, [&](const Expr *arm) { branchOn(arm, ifCore, ifNotCore); });
    builder_.stop();
  } else {
    deliverTruth(core, isNegated, [&](ExprId holds) { builder_.branch(holds, ifTrue, ifFalse); });
  }
}

/// Lowers `arm(true)` and `arm(false)` on the two sides of a branch, which then join.
void FunctionLowering::eitherWay(const Expr *condition, llvm::function_ref<void(bool)> arm) {
  const BlockId ifTrue = builder_.newBlock(), ifFalse = builder_.newBlock();
  const BlockId join = builder_.newBlock();
  branchOn(condition, ifTrue, ifFalse);
  builder_.startAt(ifTrue);
  arm(true);
  builder_.jump(join);
  builder_.startAt(ifFalse);
  arm(false);
  builder_.startAt(join);
}

void FunctionLowering::choose(const AbstractConditionalOperator *expr, ExprSink arm) {
  if (const auto *shortened = dyn_cast<clang::BinaryConditionalOperator>(expr)) {
    const ExprId common = builder_.detached(value(shortened->getCommon()));
    savedValues_[shortened->getOpaqueValue()] = common;
  }
  eitherWay(expr->getCond(),
            [&](bool holds) { arm(holds ? expr->getTrueExpr() : expr->getFalseExpr()); });
}

bool FunctionLowering::isBranching(const Expr *expr) {
  return asLogical(expr) || isa<AbstractConditionalOperator>(expr);
}

/// The sink may have side effects.
void FunctionLowering::deliver(const Expr *expr, Sink sink) {
  expr = expr->IgnoreParens();
  const QualType type = expr->getType();
  const auto *conversion = dyn_cast<clang::CastExpr>(expr);
  const auto *unary = dyn_cast<clang::UnaryOperator>(expr);
  const Expr *operand = conversion ? conversion->getSubExpr() : nullptr;
  if (const auto *choice = dyn_cast<AbstractConditionalOperator>(expr)) {
    const Fork fork(builder_, true);
    choose(choice, [&](const Expr *arm) { deliver(arm, sink); });
  } else if (asLogical(expr) || (unary && unary->getOpcode() == clang::UO_LNot &&
                                 isTracked(unary->getSubExpr()->getType()))) {
    deliverTruth(expr, false,
                 [&](ExprId holds) { sink(exprs_.resize(holds, types_.valueType(type), false)); });
  } else if (operand && operand->isPRValue() && operand->getType()->isArithmeticType() &&
             type->isArithmeticType()) {
    deliver(operand, [&](ExprId given) {
      sink(builder_.shallow(convert(given, operand->getType(), type)));
    });
  } else {
    sink(value(expr));
  }
}

void FunctionLowering::deliverTruth(const Expr *condition, bool isNegated, Sink sink) {
  const Expr *core = peel(condition, isNegated);
  if (!isBranching(core)) {
    ExprId holds = value(core);
    holds = isTracked(core->getType()) ? exprs_.truth(holds) : exprs_.unknown(conditionType, holds);
    return sink(isNegated ? exprs_.negation(holds) : holds);
  }
  const Fork fork(builder_, true);
  const BinaryOperator *logical = asLogical(core);
  if (!logical)
    return choose(cast<AbstractConditionalOperator>(core),
                  [&](const Expr *arm) { deliverTruth(arm, isNegated, sink); });
  const bool isAnd = logical->getOpcode() == clang::BO_LAnd;
  eitherWay(logical->getLHS(), [&](bool holds) {
    if (holds == isAnd)
      deliverTruth(logical->getRHS(), isNegated, sink);
    else
      sink(exprs_.boolean(holds != isNegated));
  });
}

ExprId FunctionLowering::branchingValue(const Expr *expr) {
  const ir::Type type = types_.valueType(expr->getType());
  const auto truthOf = [&](const Expr *operand) { return exprs_.truth(value(operand)); };
  if (const BinaryOperator *logical = asLogical(expr); logical && isContract_) {
    const ExprId left = truthOf(logical->getLHS()), right = truthOf(logical->getRHS());
    const Op op = logical->getOpcode() == clang::BO_LAnd ? Op::And : Op::Or;
    return exprs_.resize(exprs_.binary(op, left, right), type, false);
  }
  if (const auto *choice = dyn_cast<clang::ConditionalOperator>(expr); choice && isContract_) {
    const ExprId condition = truthOf(choice->getCond()), ifTrue = value(choice->getTrueExpr());
    return exprs_.select(condition, ifTrue, value(choice->getFalseExpr()));
  }
  const Fork fork(builder_, expr->HasSideEffects(ast_));
  const VarId result = builder_.temporary(type);
  deliver(expr, [&](ExprId given) { builder_.assignLastUse(result, given); });
  return exprs_.variable(result);
}

void FunctionLowering::discardBranching(const Expr *expr) {
  const Fork fork(builder_, true);
  if (const BinaryOperator *logical = asLogical(expr)) {
    const bool isAnd = logical->getOpcode() == clang::BO_LAnd;
    const Expr *second = logical->getRHS();
    if (!lowerAsAssertion(logical->getLHS(), isAnd ? second : nullptr, isAnd ? nullptr : second))
      eitherWay(logical->getLHS(), [&](bool holds) {
        if (holds == isAnd)
          discard(second);
      });
    return;
  }
  const auto *full = dyn_cast<clang::ConditionalOperator>(expr);
  if (!full || !lowerAsAssertion(full->getCond(), full->getTrueExpr(), full->getFalseExpr()))
    choose(cast<AbstractConditionalOperator>(expr), [&](const Expr *arm) { discard(arm); });
}

/// The site underlines the whole call, and its text is the condition.
void FunctionLowering::assertThat(const Expr *condition, bool isNegated, const Expr *call) {
  const SiteId site = newSite(ir::Site::Assertion, call);
  if (!isNegated && site != none)
    program_.sites[site].text = unit_.sources.text(condition);
  deliverTruth(condition, isNegated, [&](ExprId holds) { builder_.check(holds, site); });
}

/// Recognises what assert() expands to: a branch with the failure on one side, and nothing else.
bool FunctionLowering::lowerAsAssertion(const Expr *condition, const Stmt *ifTrue,
                                        const Stmt *ifFalse) {
  for (const bool failsIfTrue : {false, true}) {
    const clang::CallExpr *failure = asAssertFailure(failsIfTrue ? ifTrue : ifFalse);
    if (failure && isEmpty(failsIfTrue ? ifFalse : ifTrue)) {
      assertThat(condition, failsIfTrue, failure);
      return true;
    }
  }
  return false;
}

} // namespace numan::frontend::c
