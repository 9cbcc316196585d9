#include "libc/objects.h"

#include "semantics/inputs.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"

namespace numan::fixpoint {

RegionId regionOfCall(LibraryCall &call, RegionInfo::Kind kind) {
  constexpr std::size_t callsRemembered = 3;
  constexpr std::uint64_t hashFactor = 2097143;
  Pass &pass = call.step.pass;
  // The small keys of System regions belong to the arguments of main.
  std::uint64_t key = UINT32_MAX;
  for (const ir::SiteId site :
       pass.findings.callChain(pass.mode.context, pass.store ? SIZE_MAX : callsRemembered))
    key = key * hashFactor + site + 1;
  return pass.names.intern(kind, call.site, key);
}

Operand newHeapObject(LibraryCall &call, const Operand &size, Contents contents) {
  return allocate(call.step, regionOfCall(call), size, std::move(contents), true);
}

void markAsString(Step &step, const Operand &address) {
  if (!step.isOver() && onlyRegion(step, address.value))
    step.state.regions[address.value.targets.front()].shape = Region::String;
}

Operand provide(Step &step, Static object, Region region) {
  const RegionId id = regionOf(step.pass, object);
  if (Store *store = step.pass.store) {
    const Value address = Value::start(id, region.size);
    region.isMultiple = true;
    forgetMemosAt(step, id, Slots::all());
    store->user.writes.add(id, Slots::all());
    store->publish(id, std::move(region));
    return {address};
  }
  forgetRegionDims(step.pass, step.state, id);
  noteStored(step.pass, id, region.contents.pointees());
  const Value address = Value::start(id, region.size);
  editRegion(step, id) = std::move(region);
  if (step.pass.inputs &&
      (object == Static::Message || object == Static::TimeText || object == Static::BrokenTime))
    step.pass.inputs->writeAliases(step, id, std::nullopt, {});
  return {address};
}

Operand provideOpaque(Step &step, Static object, const Range &size) {
  return provide(step, object, {.contents = Contents::unknown(), .size = size, .isMultiple = true});
}

Operand provideString(Step &step, Static object, const Range &length) {
  return provide(step, object,
                 {.contents = Contents::unknown(),
                  .size = length + Range::constant(1),
                  .isMultiple = true,
                  .shape = Region::String});
}

} // namespace numan::fixpoint
