// The statements of a model, and the pass that expands every call that has one.
#include "system/model_expansion.h"

#include "numan/frontend/load.h"
#include "system/splice.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::frontend::system {

Expansion::Expansion(Editor &editor, FunctionId caller, ir::Call call, const Model &model)
    : editor_(editor), program_(editor.program), exprs_(editor.exprs), caller_(caller),
      call_(std::move(call)), callee_(program_.functions[editor.calleeOf(call_)]), model_(model),
      builder_(program_, exprs_, caller), tokens_(model.text) {}

std::vector<ir::Block> Expansion::run() {
  while (tokens_.next() != ",")
    continue;
  bindParameters();
  tokens_.expect(",");
  for (const VarId result : call_.results) {
    const ir::Type type = program_.variables[result].type;
    results_.push_back(builder_.temporary(type));
    builder_.assign(results_.back(), exprs_.unknown(type));
  }
  const CTypeId type = callee_.prototype.result;
  if (type != none && program_.cTypes[type].kind == ir::CType::Record)
    names_["result"] = {Term::Results, none, type};
  else if (results_.size() == 1)
    names_["result"] = typed(Term::Variable, exprs_.variable(results_[0]), type);
  enter();
  statement();
  tokens_.expect(")");
  leave();
  return builder_.takeBlocks();
}

/// A name past the last argument of a variadic call stands for zero.
void Expansion::bindParameters() {
  const auto &parameters = callee_.prototype.parameters;
  if (!callee_.prototype.isGiven || call_.arguments.size() < parameters.size())
    throw ModelError{"the function needs a prototype whose parameters are scalars"};
  for (ExprId &argument : call_.arguments)
    argument = builder_.detached(argument);
  tokens_.expect("(");
  for (std::size_t &index = namedArguments_; !tokens_.accept(")"); ++index) {
    if (index > 0)
      tokens_.expect(",");
    Term &term = names_[tokens_.name()] = constant(0);
    if (index >= call_.arguments.size())
      continue;
    const CTypeId type = index < parameters.size() ? parameters[index].type : none;
    const ExprId given = call_.arguments[index];
    if (type != none && scalarType(type).kind != exprs_.typeOf(given).kind)
      throw ModelError{"a call does not fit the prototype"};
    term = typed(Term::Value, given, type, call_.argumentSites[index]);
    if (type != none && exprs_.typeOf(given).kind == ir::Type::Int)
      term.value = exprs_.resize(given, intType(64, scalarType(type).isSigned || sizeOf(type) < 8),
                                 scalarType(type).isSigned);
  }
  if (callee_.isVariadic ? namedArguments_ < parameters.size()
                         : namedArguments_ != parameters.size())
    throw ModelError{fmt::format("the function has {} parameters", parameters.size())};
}

/// The call that may set errno, and that carries the function's stated contract.
void Expansion::enter() {
  if (callee_.preconditions.empty()) {
    intrinsic("__numan_enter", {});
    return;
  }
  const FunctionId id = append(program_.functions, {.name = "__numan_enter",
                                                    .position = callee_.position,
                                                    .preconditions = callee_.preconditions});
  for (const VarId parameter : callee_.parameters) {
    const VarId copy = append(program_.variables, program_.variables[parameter]);
    program_.variables[copy].function = id;
    program_.functions[id].parameters.push_back(copy);
    for (ir::Precondition &stated : program_.functions[id].preconditions)
      stated.condition = exprs_.substitute(stated.condition, parameter, exprs_.variable(copy));
  }
  builder_.call({exprs_.function(id), call_.arguments, call_.argumentSites, {}, call_.site});
}

void Expansion::leave() {
  for (const ObjectId object : scratch_)
    builder_.release(object);
  for (std::size_t index = 0; index < results_.size(); ++index)
    builder_.assign(call_.results[index], exprs_.variable(results_[index]));
  builder_.terminate({callee_.neverReturns ? ir::Terminator::Goto : ir::Terminator::Return});
}

/// The value passes by `result`, whose first value would blur what it may point to.
void Expansion::returnValue(const Term &value) {
  if (named("result").kind != Term::Variable)
    throw ModelError{"a struct is returned through the members of 'result'"};
  const VarId blurred = results_[0];
  results_[0] = exprs_[builder_.spill(convert(value, program_.variables[blurred].type))].id;
  leave();
  results_[0] = blurred;
}

void Expansion::statement() {
  if (tokens_.accept("{")) {
    while (!tokens_.accept("}"))
      statement();
    return;
  }
  if (tokens_.accept(";"))
    return;
  if (tokens_.accept("if"))
    return ifStatement();
  if (tokens_.accept("while"))
    return whileStatement();
  if (tokens_.accept("return")) {
    tokens_.peek() == ";" ? leave() : returnValue(expression());
  } else if (tokens_.accept("let")) {
    const std::string_view name = tokens_.name();
    tokens_.expect("=");
    Term term = read(expression());
    const bool isPointer =
        term.kind == Term::Value && exprs_.typeOf(term.value).kind == ir::Type::Pointer;
    term.value = builder_.spill(isPointer ? term.value : number(term));
    term.kind = Term::Variable;
    names_[name] = term;
  } else if (const Term target = expression(); tokens_.accept("=")) {
    assign(target, expression());
  }
  tokens_.expect(";");
}

/// The arm that a constant rules out is not read, and so lists no checks.
void Expansion::ifStatement() {
  tokens_.expect("(");
  const ExprId test = condition(expression());
  tokens_.expect(")");
  if (const auto known = exprs_.constantOf(test)) {
    *known != 0 ? statement() : tokens_.skipStatement();
    if (tokens_.accept("else"))
      *known == 0 ? statement() : tokens_.skipStatement();
    return;
  }
  const BlockId ifTrue = builder_.newBlock(), ifFalse = builder_.newBlock(),
                after = builder_.newBlock();
  builder_.branch(test, ifTrue, ifFalse);
  builder_.startAt(ifTrue);
  statement();
  builder_.jump(after);
  builder_.startAt(ifFalse);
  if (tokens_.accept("else"))
    statement();
  builder_.startAt(after);
}

void Expansion::whileStatement() {
  const BlockId head = builder_.newBlock(), body = builder_.newBlock(), after = builder_.newBlock();
  builder_.startAt(head);
  tokens_.expect("(");
  builder_.branch(condition(expression()), body, after);
  tokens_.expect(")");
  builder_.startAt(body);
  statement();
  builder_.jump(head);
  builder_.startAt(after);
}

void Expansion::assign(const Term &target, const Term &source) {
  if (target.kind == Term::Variable)
    builder_.assign(exprs_[target.value].id, convert(source, exprs_.typeOf(target.value)));
  else if (target.kind == Term::Place)
    builder_.store(target.value, convert(source, scalarType(target.type)),
                   accessSite(target.origin));
  else if (target.kind != Term::Absent)
    throw ModelError{"the left side of '=' is not a place"};
}

void expandModels(Editor &editor, const std::vector<const Unit *> &units) {
  ir::Program &program = editor.program;
  const auto models = indexModels(units);
  std::vector<const Model *> modelOf(program.functions.size());
  for (FunctionId id = 0; id < modelOf.size(); ++id)
    if (const ir::Function &function = program.functions[id];
        function.blocks.empty() && function.isExported && !function.returnsTwice)
      if (const auto found = models.find(function.name); found != models.end())
        modelOf[id] = &found->second;
  if (std::ranges::count(modelOf, nullptr) == std::ssize(modelOf))
    return;
  for (FunctionId caller = 0; caller < modelOf.size(); ++caller)
    replaceCalls(editor, caller, [&](ir::Call call) -> std::vector<ir::Block> {
      const FunctionId callee = editor.calleeOf(call);
      const Model *model = callee < modelOf.size() ? modelOf[callee] : nullptr;
      if (!model)
        return {};
      const std::size_t calls = program.calls.size();
      try {
        return Expansion(editor, caller, call, *model).run();
      } catch (const ModelError &error) {
        if (!model->place.empty())
          throw InputError(fmt::format("{}: the model of '{}' can't be used: {}", model->place,
                                       program.functions[callee].name, error.message));
      }
      // The function only shares its name with the library's.
      program.calls.resize(calls);
      for (const SiteId site : call.argumentSites)
        if (site != none)
          program.sites[site].kind = ir::Site::Argument;
      return {};
    });
}

} // namespace numan::frontend::system
