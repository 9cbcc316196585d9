#include "semantics/memory.h"

#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/access.h"
#include "semantics/bounded_elements.h"
#include "semantics/breaches.h"
#include "semantics/inputs.h"
#include "semantics/instances.h"
#include "semantics/library_invariants.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "semantics/sharing.h"
#include "semantics/writing.h"
#include "semantics/written_elements.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// Whether relations are kept for what lies at the address. It must always name the same place of
/// its base: a variable or a field.
bool isRelated(const Step &step, ir::ExprId address) {
  return step.relates() && address != ir::none && step.pass.relatesMemory(address) &&
         step.program.exprs[splitAddress(step.program, address).first].op != ir::Op::PtrAdd;
}

/// The dimension of the scalar that is accessed, or noDim if it gets none.
Dim cellDim(Step &step, const Operand &pointer, const ir::Type &type, const Value &content,
            bool isRelated) {
  if (!isRelated || !step.relates() || !content.hasNumberOf(type) || type.bits % 8 != 0 ||
      type.bits > 64 || !pointer.range().isConstant() || pointer.range().lo() < 0 ||
      !onlyRegion(step, pointer.value))
    return noDim;
  return step.pass.names.intern({DimInfo::Cell, pointer.value.targets.front(),
                                 static_cast<Offset>(pointer.range().lo()), type});
}

/// Whether the bytes lie in the part of a partly filled buffer that has been written.
bool isFilled(Step &step, const Operand &pointer, Offset size) {
  if (isInWrittenElements(step, pointer, Operand::constant(size), Range::constant(0), size))
    return true;
  if (!step.relates() || !onlyRegion(step, pointer.value))
    return false;
  const Dim dim = filledDim(step, pointer.value.targets.front());
  return dim != noDim &&
         provesAtMost(step, plus(pointer, size), {Value::number(Range::atLeast(0)), Variable(dim)});
}

} // namespace

const Region *onlyRegion(const Step &step, const Value &pointer) {
  if (!pointer.isAddress() || pointer.targets.size() != 1)
    return nullptr;
  const Region *region = step.state.regions.find(pointer.targets.front());
  return region && !region->isMultiple ? region : nullptr;
}

Region &editRegion(Step &step, RegionId id) {
  step.pass.mode.writes.noteRegion(id);
  Region &region = step.state.regions[id];
  region.shape = Region::Plain;
  return region;
}

void forgetCellDims(Step &step, RegionId id, const Slots &written, Dim except) {
  forgetMemosAt(step, id, written);
  forgetElementBounds(step, id);
  if (!step.state.relations)
    return;
  Names &names = step.pass.names;
  for (const Dim dim : names.region(id).dims)
    if (const DimInfo info = names.dim(dim);
        info.kind == DimInfo::Cell && dim != except &&
        overlap(Slots::at(info.offset, sizeOf(info.type)), written) != Overlap::None)
      step.state.relations->forget(Variable(dim));
}

void noteStored(Pass &pass, RegionId holder, const Targets &addresses) {
  for (const RegionId id : addresses)
    if (id != pass.names.forgotten())
      pass.names.region(id).holders |= Targets(holder);
}

bool isForeign(const Step &step, const Value &pointer) {
  return pointer.kind != Value::Address && !pointer.range.isWithin({0, Value::nullPageEnd - 1}) &&
         (pointer.mayBeForeign || pointer.targets.contains(step.pass.names.forgotten()) ||
          (step.pass.store && !pointer.targets.empty()));
}

Targets pointeesOf(Step &step, const Value &pointer) {
  Targets found;
  if (step.pass.store && isForeign(step, pointer)) {
    handOut(step, pointer.targets);
    publishExposed(step);
    if (step.writesShared())
      step.pass.store->readHandedOut();
    return found;
  }
  for (const RegionId id : pointer.targets)
    if (const Region *region = step.region(id))
      found |= region->contents.pointees();
    else if (id == step.pass.names.forgotten())
      found |= Targets(id);
  addExposed(step, found);
  return found;
}

Operand loadFromRegions(Step &step, const Operand &pointer, const ir::Type &type, bool isRelated) {
  if (pointer.value.kind != Value::Address) {
    Value loaded = Value::any(type, pointeesOf(step, pointer.value));
    loaded.mayBeForeign = isForeign(step, pointer.value);
    return {loaded};
  }
  Operand place = pointer;
  tighten(step, place);
  const Offset size = sizeOf(type);
  const bool isWritten = isFilled(step, place, size);
  Operand result = Operand::none();
  const Store::Mask parts =
      step.pass.store ? Store::maskOf(Slots::over(place.range(), size)) : Store::noContents;
  for (const RegionId id : place.value.targets) {
    const Region *region = step.region(id, parts);
    if (!region)
      continue;
    if (place.range().lo() < 0 && step.pass.names.kindOf(id) == RegionInfo::Input)
      absorb(result.value, Value::any(type), type.bits);
    if (const Range offsets = offsetsInside(place.range(), *region, size); !offsets.isEmpty()) {
      Value read =
          region->contents.read(Slots::over(offsets, size), type, step.pass.memory(), isWritten);
      if (step.pass.inputs && type.kind == ir::Type::Pointer)
        step.pass.inputs->followPointer(step, id, offsets, read);
      absorb(result.value, read, type.bits);
    }
  }
  if (result.value.isEmpty())
    return result;
  addExposed(step, result.value.targets);
  if (const Region *list = result.value.mayBeNull ? onlyRegion(step, place.value) : nullptr;
      list && list->shape == Region::PointerList &&
      provesAtMost(step, plus(place, 2 * size), sizeOfTarget(step, place.value)))
    result.value.mayBeNull = false;
  if (const Dim dim = cellDim(step, place, type, result.value, isRelated); dim != noDim) {
    if (type.kind == ir::Type::Int)
      result.value.range = wrap(result.range(), type.bits, step.pass.names.dim(dim).type.isSigned);
    result.form = dimension(step, dim, result.range()).form;
  }
  return result;
}

Value loadRacing(Step &step, const Value &pointer, const ir::Type &type) {
  Value place = pointer;
  for (const RegionId id : pointer.targets)
    if (const Region *own = step.state.regions.find(id);
        own && own->isExposed && pointer.kind == Value::Address)
      place.targets |= Targets(step.pass.names.older(id));
  const Value loaded = loadFromRegions(step, {place}, type, false).value;
  return loaded.isEmpty() ? Value::any(type) : loaded;
}

Operand load(Step &step, const Operand &pointer, const ir::Type &type, ir::ExprId address) {
  const Spelling *spelling = spellingOfLoad(step, address, type);
  if (step.pass.claims)
    takeUp(step, address, spelling, pointer, false);
  if (step.isOver())
    return Operand::none();
  if (auto known = recall(step, spelling))
    return *known;
  Operand loaded = loadFromRegions(step, pointer, type, isRelated(step, address));
  if (step.pass.inputs && type.kind == ir::Type::Pointer)
    step.pass.inputs->followDeclared(step, pointer.value, address, loaded);
  if (step.pass.inputs && step.pass.inputs->invariants && type.kind == ir::Type::Pointer)
    step.pass.inputs->invariants->noteLoad(step, address, loaded.value);
  if (!loaded.value.isEmpty())
    boundElement(step, pointer, type, loaded);
  if (loaded.value.isEmpty())
    loaded = {Value::any({ir::Type::Int, type.isSigned, type.bits}).reinterpreted(type)};
  return remember(step, spelling, pointer.value, loaded) ? *recall(step, spelling) : loaded;
}

void store(Step &step, const Operand &pointer, const ir::Type &type, Operand value,
           ir::ExprId address, const Bands &inside) {
  const Operand place = placeOfWrite(step, pointer);
  tighten(step, value);
  if (step.isOver())
    return;
  refreshRoom(step, value);
  const Offset size = sizeOf(type);
  const Spelling *spelling = spellingOfLoad(step, address, type);
  // The write may make stale what the value was computed from.
  if (step.pass.store)
    value = preserved(step, value);
  const Operand remembered = spelling ? value : Operand();
  const Bands bands =
      bandsOfScalars(place.range(), size,
                     inside.period() > 0 ? inside : bandsOf(place.range(), size, place.value.room));
  const Scoped breached(step.hasBreached,
                        step.pass.claims && place.value.kind == Value::Address && bands.isAll());
  if (step.hasBreached) {
    takeUp(step, address, spelling, place, true);
    breachByStore(step, place.value, size, spelling);
    noteWrittenBytes(step, place, size);
  }
  ElementWrite elements(step, place, Operand::constant(size),
                        type.kind != ir::Type::Float && type.bits % 8 == 0 ? &value : nullptr);
  const Dim dim = cellDim(step, place, type, value.value, isRelated(step, address));
  if (value.value.kind == Value::Number && type.kind != ir::Type::Float) {
    if (dim != noDim || type.bits % 8 != 0)
      value = convert(step, std::move(value), type.bits,
                      dim != noDim && step.pass.names.dim(dim).type.isSigned);
    else
      value = {value.value.within(representable(value.range(), type.bits, type.isSigned))};
  }
  const bool isStrong = onlyRegion(step, place.value) && place.range().isConstant();
  const Value bytes = size == 1 || (value.value.isConstant() && value.range().is(0))
                          ? value.value
                          : Value::number({0, 255});
  forEachWritten(
      step, place, &type, value.value, size, address, [&](RegionId id, const Range &offsets) {
        const Patch patch{Patch::Scalars, Slots::over(offsets, size), value.value, bands};
        prepareWrite(step, id, place, Operand::constant(size), bytes);
        assignDim(step, dim, value);
        forgetCellDims(step, id, patch.reach(), dim);
        const bool sparesEnd = place.value.room.hasAhead(size + 1);
        if (step.isShared(id))
          return writeShared(step, id, patch, sparesEnd);
        Contents &contents = editContents(step, id, value.value, sparesEnd);
        if (isStrong)
          contents.write(patch.slots.first, size, value.value, step.pass.memory());
        else
          contents.mayWrite(patch, step.pass.memory());
      });
  if (spelling)
    forgetMemos(step.state, {spelling});
  elements.finish();
  if (remember(step, spelling, place.value, remembered) && step.hasBreached)
    handOverElements(step, address, spelling, remembered.value);
  if (step.hasBreached)
    mendBreaches(step);
}

} // namespace numan::fixpoint
