#include "semantics/defined_values.h"

#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/backward.h"
#include "semantics/condition.h"
#include "semantics/evaluate.h"
#include "value/floats.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// The least number of a type is its own magnitude.
void restrictMagnitude(Step &step, ir::ExprId id, const Value &magnitude) {
  if (magnitude.kind == Value::Float) {
    Value allowed = magnitude;
    allowed.range = join(magnitude.range, floatNegation(magnitude).range);
    return restrictFloatValue(step, id, allowed);
  }
  const unsigned bits = step.program.exprs[id].type.bits;
  const Range own = peekAs(step, id, true), result = wrap(magnitude.range, bits, true);
  const Range natural = meet(result, Range::atLeast(0));
  const Range least = meet(result, Range::constant(Range::ofType(bits, true).lo()));
  restrictValue(step, id, join(join(meet(own, natural), meet(own, -natural)), meet(own, least)));
}

void restrictDefinition(Step &step, const Definition &definition, const Value &value) {
  ir::ExprId core = definition.value;
  const ir::Type &type = step.program.exprs[core].type;
  if (value.kind != (type.kind == ir::Type::Float ? Value::Float : Value::Number))
    return;
  if (definition.isMagnitude)
    return restrictMagnitude(step, core, value);
  if (value.kind == Value::Float)
    return restrictFloatValue(step, core, value);
  while (step.program.exprs[core].op == ir::Op::ZExt)
    core = step.program.exprs[core].operands[0];
  const ir::Op op = step.program.exprs[core].op;
  if (!isComparison(op) && op != ir::Op::FCompare)
    restrictValue(step, definition.value, value.range);
  else if (value.range.is(0) || !value.range.mayBeZero())
    constrain(step, compare(step, core), !value.range.is(0));
}

} // namespace

void restrictDefinitions(Pass &pass, State &state, const std::vector<Definition> &definitions,
                         const IntMap<Value> &before) {
  // The checks have run where the variables were assigned.
  const Scoped recording(pass.mode.isRecording, false);
  Step step(pass, state);
  std::vector<ir::VarId> dead;
  for (const Definition &definition : definitions) {
    const Value *now = state.variables.find(definition.variable),
                *old = before.find(definition.variable);
    if (!now || (old && *old == *now) || step.isOver())
      continue;
    forEachVariable(pass.program, definition.value, [&](ir::VarId input) {
      if (!state.variables.find(input))
        dead.push_back(input);
    });
    restrictDefinition(step, definition, Value(*now));
  }
  step.finish();
  for (const ir::VarId variable : dead)
    forgetVariable(state, variable);
}

} // namespace numan::fixpoint
