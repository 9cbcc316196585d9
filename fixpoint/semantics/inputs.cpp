#include "semantics/inputs.h"

#include "semantics/access.h"
#include "semantics/arguments.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"

namespace numan::fixpoint {

Inputs::Inputs(Pass &pass, const InputLayout &layout) : layout(layout), program_(pass.program) {
  const auto add = [&](RegionId region, ir::CTypeId element, const InputObject *object) {
    areas_.push_back({region, element, object, membersOf(program_, element),
                      irregularPartsOf(program_, element)});
  };
  for (std::uint32_t id = 0; id < layout.objects.size(); ++id)
    add(pass.names.intern(RegionInfo::Input, id, 0), layout.objects[id].element,
        &layout.objects[id]);
  if (areas_.empty())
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

Value Inputs::addressOf(std::uint32_t object) const {
  Value address = Value::address(regionOf(object));
  address.mayBeNull = layout.objects[object].isNullTested && !layout.objects[object].isNonNull;
  return address;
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
    const InputSlot &slot = object.pointer;
    install(step, regionOf(id),
            {Contents::unknown(Targets(regionOf(id))),
             Range(0, pass.maxObjectSize()).congruent(object.header ? 1 : object.stride, 0)});
    if (slot.holder == ir::none) {
      arguments.values[std::ranges::find(entry.parameters, slot.parameter) -
                       entry.parameters.begin()] = {addressOf(id)};
    } else {
      editRegion(step, regionOf(slot.holder))
          .contents.write(slot.offset, sizeOf(pass.pointerType()), addressOf(id), pass.memory());
      noteStored(pass, regionOf(slot.holder), Targets(regionOf(id)));
    }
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

bool Inputs::mayHideNull(const Step &step, RegionId id) const {
  Names &names = step.pass.names;
  if (names.kindOf(id) != RegionInfo::Input)
    return false;
  const InputObject &object = layout.objects[names.region(id).id];
  const Region *region = step.state.regions.find(id);
  return !object.isNullTested && !object.isNonNull && region && region->size.lo() == 0;
}

} // namespace numan::fixpoint
