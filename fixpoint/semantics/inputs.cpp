#include "semantics/inputs.h"

#include "semantics/access.h"
#include "semantics/arguments.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"

namespace numan::fixpoint {

Inputs::Inputs(Pass &pass, const InputLayout &layout, const StoredPointers &pointers,
               const std::vector<ir::FunctionId> &entries)
    : layout(layout), program_(pass.program), pointers_(pointers), entries_(entries),
      record_(pass.names.intern(RegionInfo::Dead, 0, 0)) {
  const auto add = [&](RegionId region, ir::CTypeId element, const InputObject *object) {
    areas_.push_back({region, element, object, membersOf(program_, element),
                      irregularPartsOf(program_, element)});
  };
  for (std::uint32_t id = 0; id < layout.objects.size(); ++id) {
    add(pass.names.intern(RegionInfo::Input, id, 0), layout.objects[id].element,
        &layout.objects[id]);
    regions_ |= Targets(regionOf(id));
    if (layout.objects[id].isSummary)
      summaries_.push_back(id);
  }
  if (areas_.empty() || pass.store)
    return;
  for (const ir::ObjectId id : pass.reach.globals)
    if (const ir::Object &object = program_.objects[id];
        !object.isConstant && (object.isExported || pass.index.escapes[id]))
      add(id, withoutArrays(program_, object.cType), nullptr);
  std::vector<RegionId> regions;
  for (const Area &area : areas_)
    if (!area.object || !area.object->isRestrict)
      regions.push_back(area.region);
  shared_ = Targets(std::move(regions));
}

std::size_t Inputs::indexOf(RegionId region) const {
  return std::ranges::find(areas_, region, &Area::region) - areas_.begin();
}

Operand Inputs::addressOf(Step &step, std::uint32_t object) const {
  const InputObject &own = layout.objects[object];
  Operand address{Value::address(regionOf(object))};
  if (own.anchor != ir::none) {
    step.pass.findings.assume(program_.functions[step.pass.entry].position, Assumption::OneObject,
                              own.pointer.name);
    const Operand offset = subtract(step, sizeOfRegion(step, regionOf(own.anchor)),
                                    sizeOfRegion(step, regionOf(object)));
    address = {Value::address(regionOf(own.anchor), offset.range()), offset.form};
  }
  address.value.mayBeNull = own.isNullTested && !own.isNonNull;
  return address;
}

/// A pointer that is never tested keeps the size 0, which stands for null.
Range Inputs::sizesOf(const Pass &pass, const InputObject &object) const {
  const bool isWhole = object.isLinked && object.isNullTested && object.anchor == ir::none;
  const Wide least = !isWhole ? 0 : object.header ? object.header : object.stride;
  return Range(least, pass.maxObjectSize()).congruent(object.header ? 1 : object.stride, 0);
}

Dim Inputs::dimOf(Pass &pass, const InputNumber &number) const {
  const InputSlot &slot = number.slot;
  return slot.holder == ir::none
             ? slot.parameter
             : pass.names.intern({DimInfo::Cell, regionOf(slot.holder), slot.offset, number.type});
}

void Inputs::bind(Step &step) const {
  Pass &pass = step.pass;
  const ir::Function &entry = program_.functions[pass.entry];
  Arguments arguments;
  for (const ir::VarId parameter : entry.parameters) {
    arguments.types.push_back(program_.variables[parameter].type);
    arguments.values.push_back({Value::any(arguments.types.back())});
  }
  if (entry.isVariadic)
    pass.variadicTargets |= Targets(pass.names.forgotten());
  for (std::uint32_t id = 0; id < layout.objects.size(); ++id) {
    const InputObject &object = layout.objects[id];
    const Range sizes = sizesOf(pass, object);
    install(step, regionOf(id),
            {.contents = Contents::unknown(summariesBehind(areas_[id]) |= Targets(regionOf(id))),
             .size = sizes,
             .isMultiple = object.isSummary});
    if (sizes.lo() > 0 && !object.isSummary)
      assumeLinks(pass);
  }
  installRecord(step);
  for (std::uint32_t id = 0; id < layout.objects.size() && !layout.objects[id].isSummary; ++id) {
    const InputSlot &slot = layout.objects[id].pointer;
    const Operand address = addressOf(step, id);
    if (slot.holder == ir::none) {
      arguments
          .values[std::ranges::find(entry.parameters, slot.parameter) - entry.parameters.begin()] =
          address;
      continue;
    }
    const RegionId holder = regionOf(slot.holder);
    editRegion(step, holder)
        .contents.write(slot.offset, sizeOf(pass.pointerType()), address.value, pass.memory());
    noteStored(pass, holder, address.value.targets);
    if (address.form)
      assignDim(step, pass.names.intern({DimInfo::Cell, holder, slot.offset, pass.pointerType()}),
                address);
  }
  bindParameters(step, entry, arguments);

  for (std::uint32_t id = 0; id < layout.objects.size(); ++id)
    if (const InputObject &object = layout.objects[id]; object.count != ir::none) {
      const InputNumber &number = layout.numbers[object.count];
      pass.findings.assume({}, Assumption::CountedBy);
      const Operand count = dimension(step, dimOf(pass, number), Value::any(number.type).range);
      assumeAtMost(step, plus(scale(count, object.stride), object.header),
                   sizeOfRegion(step, regionOf(id)));
    }
}

/// They hold anything, and so do the objects that a caller can point to, which they stand for too.
void Inputs::share(Step &step) const {
  Store &store = *step.pass.store;
  const RegionId strings = regionOf(summaries_.back());
  store.setReach(strings, std::nullopt);
  for (const std::uint32_t id : summaries_)
    store.publish(regionOf(id),
                  {.contents = Contents::unknown(),
                   .size = sizesOf(step.pass, layout.objects[id]),
                   .isMultiple = true,
                   .mayBeDead = true,
                   .shape = regionOf(id) == strings ? Region::String : Region::Plain});
  store.noteHandedOut(regions_.without(strings));
  store.clobberAll(Store::Exported, {});
  store.releaseAll();
}

void Inputs::noteChecked(Step &step, ir::SiteId site, const Targets &targets) {
  if (step.pass.mode.isRecording && (step.pass.observer || step.pass.store))
    for (const RegionId id : targets)
      if (regions_.contains(id))
        checkedAgainst[site].insert(step.pass.names.region(id).id);
}

std::optional<Operand> Inputs::excessBefore(Step &step, RegionId id, const Operand &offset) const {
  const auto known = before.find(id);
  if (known == before.end() || offset.range().lo() >= 0)
    return std::nullopt;
  Operand excess = subtract(step, scale(offset.number(), -1), known->second);
  if (!step.relates())
    excess.form = isInformative(offset.range().lo())
                      ? std::optional(toInteger(-offset.range().lo()) - *known->second.form)
                      : std::nullopt;
  return excess;
}

Targets Inputs::companionsOf(const Targets &reached) const {
  Targets companions = shared_;
  return reached.intersects(regions_) || reached.intersects(shared_)
             ? companions |= Targets(record_)
             : Targets();
}

const Hook *Inputs::hookOf(Pass &pass, const ir::Call &call) const {
  const Hook *hook = pointers_.hookOf(call);
  if (hook)
    pass.findings.assume({}, Assumption::AllocatorHook, hook->name);
  return hook;
}

bool Inputs::mayHideNull(const Step &step, RegionId id) const {
  Names &names = step.pass.names;
  if (names.kindOf(id) != RegionInfo::Input)
    return false;
  const InputObject &object = layout.objects[names.region(id).id];
  const Region *region = step.region(id, Store::noContents);
  return (step.pass.store || (!object.isNullTested && !object.isNonNull)) && region &&
         region->size.lo() == 0;
}

} // namespace numan::fixpoint
