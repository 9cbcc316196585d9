#include "semantics/writing.h"

#include "semantics/sharing.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

void extendFilled(Step &step, RegionId id, const Operand &pointer, const Operand &length) {
  const Dim dim = filledDim(step, id);
  if (dim == noDim)
    return;
  const Operand filled{Value::number(Range::atLeast(0)), Variable(dim)},
      end = add(step, pointer, length);
  if (provesAtMost(step, pointer, filled) && provesAtMost(step, filled, end))
    assignDim(step, dim, end);
}

/// Whether the region ends with a zero after the write, as it did before.
bool staysString(const Step &step, RegionId id, const Value &value, bool sparesEnd) {
  return step.region(id, Store::noContents)->shape == Region::String &&
         (sparesEnd || (value.isConstant() && value.range.is(0)));
}

} // namespace

Dim filledDim(Step &step, RegionId id) {
  const Dim dim = step.relates() ? step.pass.names.find({DimInfo::Filled, id}) : noDim;
  return dim != noDim && step.state.relations->mentions(Variable(dim)) ? dim : noDim;
}

Operand placeOfWrite(Step &step, Operand pointer) {
  if (const Value &value = pointer.value;
      value.kind != Value::Address && !value.targets.empty() && !isForeign(step, value))
    return {{.range = Range::atLeast(0),
             .targets = value.targets,
             .kind = Value::Address,
             .mayBeGarbage = true}};
  tighten(step, pointer);
  if (!pointer.value.isAddress())
    pointer.form.reset();
  return pointer;
}

Range offsetsInside(const Range &offsets, const Region &region, Wide least) {
  return offsets.isWithin({0, region.size.lo() - least})
             ? offsets
             : meet(offsets, {0, region.size.hi() - least});
}

void prepareWrite(Step &step, RegionId id, const Operand &pointer, const Operand &length,
                  const Value &bytes) {
  if (step.isShared(id))
    return;
  const bool isCertain = onlyRegion(step, pointer.value);
  updateTerminators(step, id, pointer, length, bytes, isCertain);
  if (isCertain)
    extendFilled(step, id, pointer, length);
}

Contents &editContents(Step &step, RegionId id, const Value &value, bool sparesEnd) {
  const bool isString = staysString(step, id, value, sparesEnd);
  Region &region = editRegion(step, id);
  region.shape = isString ? Region::String : Region::Plain;
  return region.contents;
}

void writeShared(Step &step, RegionId id, Patch patch, bool sparesEnd) {
  patch.value = shared(step, std::move(patch.value));
  const bool isString = staysString(step, id, patch.value, sparesEnd);
  if (step.writesShared())
    step.pass.store->write(id, std::move(patch), isString);
}

Bands bandsOf(const Range &offsets, Wide longest, const Room &room, Wide spare) {
  const Bands own(offsets, longest),
      member = room.member().shortened(std::max(spare, room.ahead().lo() - longest));
  if (offsets.isConstant() || member.period() == 0)
    return own.period() > 0 ? own : Bands();
  return own.period() > 0 && own.width() <= member.width() ? own : member;
}

Bands bandsOfScalars(const Range &offsets, Offset size, const Bands &all) {
  return offsets.isConstant() || all.contains(Bands(offsets, size)) ||
                 (all.period() > 0 && offsets.stride() % all.period() == 0)
             ? Bands()
             : all;
}

} // namespace numan::fixpoint
