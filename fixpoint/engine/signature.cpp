#include "engine/signature.h"

#include "semantics/evaluate.h"
#include "semantics/pointer_bounds.h"
#include "semantics/sharing.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

Dim entryDimOf(Pass &pass, ir::VarId parameter) {
  constexpr std::uint64_t entryKeys = std::uint64_t(1) << 60;
  return pass.names.ghost(entryKeys | parameter);
}

/// Whether the results have numbers that the parameters could explain.
bool relatesResults(const ir::Program &program, const ir::Function &function) {
  return !function.results.empty() &&
         program.variables[function.results.front()].type.kind != ir::Type::Float;
}

/// The variables as other functions see them, and the relations among them and the `others`.
State projected(Step &step, const std::vector<ir::VarId> &variables, std::vector<Dim> others) {
  State result = step.pass.emptyState();
  for (const ir::VarId variable : variables) {
    Operand value = readVariable(step, variable);
    tighten(step, value);
    refreshRoom(step, value);
    if (step.isOver())
      return State::bottom();
    if (value.form)
      assumeInformative(*step.state.relations, *value.form, value.range());
    else if (step.relates() && value.range().isConstant() && value.value.kind != Value::Float)
      assignDim(step, variable, value);
    result.variables[variable] = shared(step, value.value);
    others.push_back(variable);
  }
  if (step.relates()) {
    result.relations = step.state.relations;
    result.relations->keepOnly([&](Variable variable) {
      return std::ranges::count(others, ownerOf(variable.index())) > 0;
    });
    step.pass.chargeRelations(cost::projection);
  }
  return result;
}

/// What a dimension of the callee stands for in the caller.
using Substitution = std::map<Dim, LinearExpr>;

void substitute(Step &step, Dim dim, const Operand &value, Substitution &forms) {
  const auto give = [&](Dim to, const std::optional<LinearExpr> &form) {
    if (form)
      forms.emplace(to, *form);
  };
  const auto formOfNumber = [](const Operand &number) {
    return number.range().isConstant() ? toInteger(number.range().lo()) : number.form;
  };
  if (value.value.kind == Value::Number || value.value.isAddress())
    give(dim, formOfNumber(value));
  if (value.value.isAddress()) {
    give(endDimOf(dim), formOfNumber(endOf(step, value)));
    give(objectDimOf(dim), objectOf(step, value));
  }
}

void assumeOutput(Step &step, Factored relations, const Substitution &forms) {
  relations.keepOnly([&](Variable variable) { return forms.contains(variable.index()); });
  step.pass.chargeRelations(cost::projection);
  for (const Constraint &constraint : relations.constraints()) {
    LinearExpr form = constraint.expr().constant();
    for (const auto &[dim, coefficient] : constraint.expr().terms())
      form += forms.at(dim) * coefficient;
    assumeRelation(step, Constraint(form, constraint.kind()));
  }
}

} // namespace

State inputOf(Step &step, ir::FunctionId function, const Arguments &arguments) {
  // In a recursive call, the arguments are made from the very variables that they replace.
  State copy = step.state;
  Step binding(step, copy);
  Arguments kept = arguments;
  for (Operand &value : kept.values)
    value = preserved(binding, value);
  bindParameters(binding, step.program.functions[function], kept);
  return binding.isOver() ? State::bottom()
                          : projected(binding, step.program.functions[function].parameters, {});
}

void keepEntryValues(Step &step, ir::FunctionId function) {
  if (!step.relates() || !relatesResults(step.program, step.program.functions[function]))
    return;
  for (const ir::VarId parameter : step.program.functions[function].parameters) {
    const Operand value = readVariable(step, parameter);
    const ir::Type::Kind kind = step.program.variables[parameter].type.kind;
    if (kind == ir::Type::Pointer && value.value.kind == Value::Address)
      assignPointer(step, entryDimOf(step.pass, parameter), value);
    else if (kind == ir::Type::Int && value.value.kind == Value::Number)
      assignDim(step, entryDimOf(step.pass, parameter), value);
  }
}

State outputOf(Step &step, ir::FunctionId function) {
  std::vector<Dim> entryDims;
  for (const ir::VarId parameter : step.program.functions[function].parameters)
    entryDims.push_back(entryDimOf(step.pass, parameter));
  return projected(step, step.program.functions[function].results, std::move(entryDims));
}

Arguments resultsOf(Step &step, ir::FunctionId id, const State &output,
                    const Arguments &arguments) {
  const ir::Function &function = step.program.functions[id];
  Arguments results;
  Substitution forms;
  for (const ir::VarId variable : function.results) {
    const ir::Type &type = step.program.variables[variable].type;
    const Value *known = output.variables.find(variable);
    Operand result{known ? *known : Value::any(type)};
    addExposed(step, result.value.targets);
    const bool isPointer = type.kind == ir::Type::Pointer;
    if (const Dim dim = result.value.kind == (isPointer ? Value::Address : Value::Number)
                            ? newTemporaryDim(step)
                            : noDim;
        dim != noDim) {
      result.form = forms[variable] = Variable(dim);
      if (isPointer) {
        result.source = dim;
        for (const auto companion : {endDimOf, objectDimOf})
          forms[companion(variable)] = Variable(companion(dim));
      }
    }
    results.types.push_back(type);
    results.values.push_back(std::move(result));
  }
  if (forms.empty())
    return results;
  for (std::size_t index = 0; index < std::min(function.parameters.size(), arguments.values.size());
       ++index) {
    const ir::Type &type = step.program.variables[function.parameters[index]].type;
    Operand given = coerce(step, arguments.values[index], arguments.types[index], type);
    if (type.kind == ir::Type::Int && given.value.kind == Value::Number)
      given = convert(step, std::move(given), type.bits, type.isSigned);
    if ((type.kind == ir::Type::Pointer) == (given.value.kind == Value::Address))
      substitute(step, entryDimOf(step.pass, function.parameters[index]), given, forms);
  }
  if (!step.isOver())
    assumeOutput(step, *output.relations, forms);
  return results;
}

} // namespace numan::fixpoint
