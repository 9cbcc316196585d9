#include "semantics/pointer_bounds.h"

#include "semantics/access.h"

namespace numan::fixpoint {
namespace {

/// The object that a pointer is in wherever it is not null, if that is always the same.
const Region *soleObject(const Step &step, const Value &pointer) {
  const Region *region = pointer.kind == Value::Address && pointer.targets.size() == 1
                             ? step.region(pointer.targets.front(), Store::noContents)
                             : nullptr;
  return region && !region->isMultiple ? region : nullptr;
}

/// The end, if the pointer's value alone tells it.
std::optional<Operand> plainEnd(Step &step, const Operand &pointer) {
  const Value &value = pointer.value;
  const Room &room = value.room;
  if (room.isExact() && value.range.isConstant())
    return Operand::constant(value.range.lo() + room.ahead().lo());
  const Region *region = soleObject(step, value);
  if (region && !room.isConfined()) {
    const RegionId id = value.targets.front();
    Operand size = value.isAddress() ? sizeOfTarget(step, value) : sizeOfRegion(step, id);
    if (size.form || size.range().isConstant())
      return size;
  }
  if (region && room.earliestEnd() == room.hull().hi() && room.earliestEnd() <= region->size.lo())
    return Operand::constant(room.earliestEnd());
  if (room.isExact() && pointer.form && pointer.source == noDim)
    return plus(pointer.number(), room.ahead().lo());
  return std::nullopt;
}

/// Where the pointer is null, an end that large is as good as any.
void assumeRoom(Step &step, const LinearExpr &end, const Operand &pointer) {
  const Wide ahead = pointer.value.room.ahead().lo();
  if (!isInformative(ahead))
    return;
  if (pointer.range().isConstant() || !pointer.form)
    assumeInformative(*step.state.relations, end, Range::atLeast(pointer.range().lo() + ahead));
  else
    assumeRelation(step, end >= *pointer.form + toInteger(ahead));
}

} // namespace

Operand endOf(Step &step, const Operand &pointer) {
  // While the pointer may be null, a claim can speak only of its own dimension.
  const bool hasOwnEnd = step.pass.claims && step.relatesBounds() && pointer.source != noDim &&
                         !pointer.value.isAddress();
  if (auto end = hasOwnEnd ? std::nullopt : plainEnd(step, pointer))
    return *end;
  Operand end =
      Operand::within(Range::atLeast((pointer.range() + pointer.value.room.ahead()).lo()));
  if (pointer.source != noDim && step.relatesBounds())
    end.form = Variable(endDimOf(pointer.source));
  return end;
}

std::optional<LinearExpr> objectOf(Step &step, const Operand &pointer) {
  if (soleObject(step, pointer.value))
    return Variable(step.pass.names.intern({DimInfo::Identity, pointer.value.targets.front()}));
  return pointer.source == noDim ? std::nullopt
                                 : std::optional<LinearExpr>(Variable(objectDimOf(pointer.source)));
}

void assignPointer(Step &step, Dim dim, const Operand &pointer) {
  if (!step.state.relatesBounds || step.isOver())
    return assignDim(step, dim, pointer);
  if (!step.relates())
    return forgetDim(step.state, dim);
  Factored &relations = *step.state.relations;
  const Variable end(endDimOf(dim)), object(objectDimOf(dim));
  const bool isAddress = pointer.value.kind == Value::Address;
  const Operand known = isAddress ? endOf(step, pointer)
                        : pointer.source == noDim
                            ? Operand::constant(0)
                            : Operand{Value(), Variable(endDimOf(pointer.source))};
  step.pass.chargeRelations(2);
  if (known.range().isConstant() || known.form)
    relations.assign(end, known.range().isConstant() ? toInteger(known.range().lo()) : *known.form);
  else
    relations.forget(end);
  if (const auto identity = objectOf(step, pointer))
    relations.assign(object, *identity);
  else
    relations.forget(object);
  assignDim(step, dim, pointer);
  if (isAddress && !known.form && !known.range().isConstant() && !step.isOver())
    assumeRoom(step, end, {pointer.value, Variable(dim)});
}

void assignScalar(Step &step, Dim dim, const ir::Type &type, const Operand &value) {
  type.kind == ir::Type::Pointer ? assignPointer(step, dim, value) : assignDim(step, dim, value);
}

Operand nullFor(Step &step, const Operand &size) {
  Operand null = Operand::constant(0);
  if (const auto form = step.relatesBounds() ? formOf(step, size) : std::nullopt) {
    null.source = newTemporaryDim(step);
    if (null.source != noDim)
      step.state.relations->assign(Variable(endDimOf(null.source)), *form);
  }
  return null;
}

void tieEnd(Step &step, const Operand &pointer) {
  if (!step.pass.claims || !step.relatesBounds() || pointer.source == noDim ||
      !pointer.value.isAddress())
    return;
  if (const auto end = plainEnd(step, pointer))
    if (const auto form = formOf(step, *end))
      assumeRelation(step, Variable(endDimOf(pointer.source)) == *form);
}

void freeEnd(Step &step, const Operand &pointer) {
  const Variable end(endDimOf(pointer.source));
  step.pass.chargeRelations(1);
  step.state.relations->forget(end);
  assumeRoom(step, end, pointer);
}

void refreshRoom(Step &step, Operand &pointer) {
  Value &value = pointer.value;
  if (value.kind != Value::Address || value.room.isExact() || step.isOver())
    return;
  if (value.room.latestBegin() < infinity && value.range.hasLo())
    value.room.ensureBehind(value.range.lo() - value.room.latestBegin());
  if (const Region *region = value.targets.size() == 1
                                 ? step.region(value.targets.front(), Store::noContents)
                                 : nullptr;
      region && value.range.hasHi())
    value.room.ensureAhead(std::min(region->size.lo(), value.room.earliestEnd()) -
                           value.range.hi());
  if (!step.relatesBounds())
    return;
  if (const Operand ahead = subtract(step, endOf(step, pointer), pointer); ahead.form)
    if (const Range related = boundsOf(step.pass, *step.state.relations, *ahead.form);
        !related.isEmpty())
      value.room.ensureAhead(related.lo());
}

void confine(Step &step, Operand &pointer, Wide size) {
  refreshRoom(step, pointer);
  Value &value = pointer.value;
  value.room.confine(value.kind == Value::Address ? value.range : Range(), size);
  pointer.source = noDim;
}

} // namespace numan::fixpoint
