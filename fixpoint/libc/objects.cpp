#include "libc/objects.h"

#include "semantics/bounded_elements.h"
#include "semantics/inputs.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"

namespace numan::fixpoint {

RegionId regionOfCall(Pass &pass, ir::SiteId call, RegionInfo::Kind kind) {
  constexpr std::size_t callsRemembered = 3;
  constexpr std::uint64_t hashFactor = 2097143;
  // The small keys of System regions belong to the arguments of main.
  std::uint64_t key = UINT32_MAX;
  for (const ir::SiteId site :
       pass.findings.callChain(pass.mode.context, pass.store ? SIZE_MAX : callsRemembered))
    key = key * hashFactor + site + 1;
  return pass.names.intern(kind, call, key);
}

Operand newHeapObject(LibraryCall &call, const Operand &size, Contents contents) {
  Operand address = allocate(call.step, regionOfCall(call), size, std::move(contents), true);
  beginElements(call.step, address.value, call.site);
  return address;
}

void markAsString(Step &step, const Operand &address) { markShape(step, address, Region::String); }

void markShape(Step &step, const Operand &address, Region::Shape shape) {
  if (!step.isOver() && onlyRegion(step, address.value))
    step.state.regions[address.value.targets.front()].shape = shape;
}

Region stringRegion(Step &step, const Range &length) {
  Contents contents = Contents::unknown();
  if (length.lo() > 0)
    contents.write(Patch::fill(0, static_cast<Offset>(length.lo()), 1, Value::number({1, 255})),
                   step.pass.memory());
  return {.contents = std::move(contents),
          .size = length + Range::constant(1),
          .isMultiple = true,
          .shape = Region::String};
}

Operand provideAnother(Step &step, RegionId id, Region region) {
  const Value address = Value::start(id, region.size);
  region.isMultiple = true;
  if (Store *store = step.pass.store) {
    shared(step, region.contents.pointees());
    forgetMemosAt(step, id, Slots::all());
    store->user.writes.add(id, Slots::all());
    store->publish(id, std::move(region));
  } else {
    install(step, id, std::move(region));
  }
  return {address};
}

Operand provide(Step &step, Static object, Region region) {
  const RegionId id = regionOf(step.pass, object);
  if (step.pass.store)
    return provideAnother(step, id, std::move(region));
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
  return provide(step, object, stringRegion(step, length));
}

} // namespace numan::fixpoint
