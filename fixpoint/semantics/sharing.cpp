#include "semantics/sharing.h"

#include "semantics/clobber.h"
#include "semantics/library_objects.h"
#include "semantics/memory.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

std::vector<RegionId> ownRegions(const Step &step, bool onlyExposed) {
  std::vector<RegionId> found;
  step.state.regions.forEach([&](std::uint64_t id, const Region &region) {
    if (region.isExposed || !onlyExposed)
      found.push_back(static_cast<RegionId>(id));
  });
  return found;
}

void expose(Step &step, RegionId id) {
  if (step.state.regions.find(id)->isExposed)
    return;
  step.state.regions[id].isExposed = true;
  shared(step, step.state.regions.find(id)->contents.pointees());
}

} // namespace

Targets shared(Step &step, const Targets &addresses) {
  Targets result = addresses;
  if (addresses.empty())
    return result;
  for (const RegionId id : ownRegions(step, false))
    if (result.contains(id)) {
      result = result.replacing(id, step.pass.names.older(id));
      expose(step, id);
    }
  return result;
}

Value shared(Step &step, Value value) {
  constexpr std::size_t mostWritableTargets = 48;
  value.targets = shared(step, value.targets);
  const auto isWritable = [&](RegionId id) {
    return fixpoint::isWritable(step.pass, id) && step.pass.names.kindOf(id) != RegionInfo::Code;
  };
  if (value.kind == Value::Address && value.targets.size() > mostWritableTargets &&
      std::ranges::count_if(value.targets, isWritable) > std::ptrdiff_t(mostWritableTargets)) {
    Value number = value.asNumber(step.program.pointerBits);
    if (!value.mayBeGarbage)
      number.room = value.room;
    if (value.room.startsInside(value.range))
      number.room.ensureBehind(0);
    value = std::move(number);
  }
  if (value.kind != Value::Address && !value.targets.empty() &&
      !value.targets.contains(step.pass.names.forgotten())) {
    handOut(step, std::exchange(value.targets, {}));
    value.mayBeForeign = true;
  }
  return value;
}

void handOut(Step &step, const Targets &addresses) {
  if (!step.pass.store)
    return;
  const Targets known = shared(step, addresses);
  if (step.writesShared())
    step.pass.store->noteHandedOut(known);
}

bool mayBeForeignTarget(const Step &step, RegionId id) {
  const Region *own = step.state.regions.find(id);
  return id == step.pass.names.forgotten() ||
         ((!own || own->isExposed) &&
          step.pass.store->isHandedOut(own ? step.pass.names.older(id) : id));
}

void exposeAll(Step &step) {
  for (const RegionId id : ownRegions(step, false))
    expose(step, id);
}

void addExposed(const Step &step, Targets &addresses) {
  if (!step.pass.store || addresses.empty())
    return;
  step.state.regions.forEach([&](std::uint64_t key, const Region &region) {
    const auto id = static_cast<RegionId>(key);
    if (region.isExposed && addresses.contains(step.pass.names.older(id)))
      addresses |= Targets(id);
  });
}

void publish(Step &step, RegionId id) {
  Region region = *step.state.regions.find(id);
  shared(step, region.contents.pointees());
  if (!step.writesShared())
    return;
  if (endsWithZero(step, id))
    region.shape = Region::String;
  for (const RegionId own : ownRegions(step, true))
    region.contents.retarget(own, step.pass.names.older(own));
  region.terminators.clear();
  region.isMultiple = true;
  region.sharesSize = region.isOptional = region.isExposed = false;
  step.pass.store->publish(step.pass.names.older(id), std::move(region));
}

void publishExposed(Step &step) {
  // What an exposed object has come to point to is exposed too.
  for (const RegionId id : ownRegions(step, true))
    shared(step, step.state.regions.find(id)->contents.pointees());
  if (!step.writesShared())
    return;
  IntMap<Region> &published = step.pass.store->published;
  for (const RegionId id : ownRegions(step, true))
    if (const Region *own = step.state.regions.find(id);
        own != published.find(id) || !own->terminators.empty())
      publish(step, id);
  if (!step.isOver())
    published = step.state.regions;
}

void forgetWritten(Step &step, const Footprint &writes) {
  Names &names = step.pass.names;
  forgetMemosIf(step.state, [&](const Memo &memo) {
    const Slots slots = Slots::over(memo.offsets, sizeOf(memo.load->type));
    return std::ranges::any_of(memo.regions, [&](RegionId id) {
      const Region *own = step.state.regions.find(id);
      return id == names.forgotten() ||
             (writes.touchesHandedOut() && mayBeForeignTarget(step, id)) ||
             (own ? own->isExposed && writes.touches(names.older(id), slots)
                  : writes.touches(id, slots));
    });
  });
  for (const RegionId id : ownRegions(step, true)) {
    const RegionId older = names.older(id);
    if (writes.touchesHandedOut() && mayBeForeignTarget(step, id))
      clobber(step, id);
    const bool isWritten = writes.touches(older);
    const Region *now =
        step.pass.store->find(older, isWritten ? Store::allContents : Store::noContents);
    if (now && now->mayBeDead && names.kindOf(id) == RegionInfo::Heap)
      step.state.regions[id].mayBeDead = true;
    if (!now || !isWritten)
      continue;
    if (step.state.relations)
      for (const Dim dim : names.region(id).dims)
        if (const DimInfo info = names.dim(dim);
            info.kind == DimInfo::Cell
                ? writes.touches(older, Slots::at(info.offset, sizeOf(info.type)))
                : info.kind != DimInfo::Size && info.kind != DimInfo::Identity)
          step.state.relations->forget(Variable(dim));
    Region &own = step.state.regions[id];
    own.contents.absorbWhere(
        now->contents, [&](const Slots &slots) { return writes.touches(older, slots); },
        step.pass.memory());
    noteStored(step.pass, id, own.contents.pointees());
    own.terminators.clear();
    own.shape = own.shape == now->shape ? own.shape : Region::Plain;
  }
}

void noteVariableArgument(Step &step, const Value &value, const ir::Type &type) {
  if (!step.pass.store) {
    step.pass.variadicTargets |= value.targets;
  } else if (type.kind == ir::Type::Pointer || !value.targets.empty()) {
    const Offset size = sizeOf(step.pass.pointerType());
    const Patch argument{Patch::Scalars, Slots::at(0, size), shared(step, value)};
    if (step.writesShared())
      step.pass.store->write(regionOf(step.pass, Static::VariablePointers), argument, true);
  }
}

Value variablePointer(Step &step) {
  const ir::Type type = step.pass.pointerType();
  Value value = step.region(regionOf(step.pass, Static::VariablePointers))
                    ->contents.read(Slots::at(0, sizeOf(type)), type, step.pass.memory());
  addExposed(step, value.targets);
  return value;
}

Targets variadicTargets(Step &step) {
  return step.pass.store ? variablePointer(step).targets : step.pass.variadicTargets;
}

} // namespace numan::fixpoint
