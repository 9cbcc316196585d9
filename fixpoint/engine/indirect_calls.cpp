#include "engine/indirect_calls.h"

#include "semantics/backward.h"
#include "semantics/checks.h"
#include "semantics/evaluate.h"
#include "semantics/memory.h"

namespace numan::fixpoint {

Arguments argumentsFor(Step &step, const ir::Call &call, ir::FunctionId callee,
                       Arguments arguments) {
  restrictTargets(step, call.callee, Targets(step.pass.names.code(callee)));
  for (std::size_t index = 0; index < arguments.values.size() && !step.isOver(); ++index)
    if (Value &value = arguments.values[index].value;
        value.kind == Value::Address && value.targets.size() > 1)
      value = narrowed(value, peek(step, call.arguments[index]), arguments.types[index]);
  return arguments;
}

std::vector<ir::FunctionId> calleesOf(Step &step, const ir::Call &call, const Value &pointer) {
  const CheckRef check{call.site, CheckKind::Null, {call.callee, ir::none}};
  const bool isNull = pointer.kind != Value::Address && pointer.range.is(0);
  if (isNull)
    noteFailure(step, check, true);
  else if (pointer.kind == Value::Address ? pointer.isAddress() : !pointer.range.mayBeZero())
    noteHolds(step, check);
  else
    noteUnproved(step, check);

  std::vector<ir::FunctionId> callees;
  bool isUnknown = pointer.kind != Value::Address && !isNull;
  for (const RegionId id : pointer.targets)
    if (step.pass.names.kindOf(id) != RegionInfo::Code)
      isUnknown = true;
    else
      callees.push_back(step.pass.names.functionOf(id));
  if (const Hook *hook =
          step.pass.inputs && isUnknown ? step.pass.inputs->hookOf(step.pass, call) : nullptr) {
    std::set<ir::FunctionId> all = hook->functions;
    if (pointer.kind == Value::Address)
      all.insert(callees.begin(), callees.end());
    return {all.begin(), all.end()};
  }
  const bool isFromCaller = step.pass.inputs && pointer.kind == Value::Address;
  // The store has every function that can get into a pointer from within the program.
  const bool isTracked = step.pass.store && !isForeign(step, pointer) &&
                         !pointer.targets.contains(step.pass.names.forgotten());
  if (!isUnknown || (isTracked && pointer.kind != Value::Address))
    return callees;
  const bool mayLeave = !step.pass.store || step.pass.inputs || step.pass.index.mayGetOutsideCode ||
                        pointer.kind == Value::Address;
  if (pointer.kind != Value::Address && mayLeave)
    callees.clear();
  step.pass.findings.assume(step.program.sites[call.site].position, Assumption::UnknownCallTarget);
  for (const ir::FunctionId id : step.pass.index.addressTaken)
    if (const ir::Function &function = step.program.functions[id];
        !isTracked && !function.blocks.empty() &&
        (!isFromCaller || step.pass.inputs->isKnownToCaller(id)) &&
        std::find(callees.begin(), callees.end(), id) == callees.end() &&
        (function.isVariadic ? function.parameters.size() <= call.arguments.size()
                             : function.parameters.size() == call.arguments.size()))
      callees.push_back(id);
  if (mayLeave || callees.empty())
    callees.push_back(ir::none);
  else
    std::ranges::copy_if(step.pass.index.addressTaken, std::back_inserter(callees),
                         [&](ir::FunctionId id) {
                           const LibraryModel *model = step.pass.index.functions[id].model;
                           return step.program.functions[id].blocks.empty() &&
                                  (!model || model->accepts(step.program, call));
                         });
  return callees;
}

} // namespace numan::fixpoint
