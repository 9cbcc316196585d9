// What the writes of scalars and of blocks have in common.
#pragma once

#include "semantics/clobber.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"
#include "semantics/memos.h"

namespace numan::fixpoint {

/// That of the written part of a region, or noDim.
Dim filledDim(Step &step, RegionId id);
/// Where the pointer is null its offset is an arbitrary number, which no relation may speak of.
/// A number that was made from addresses may be anywhere in their objects.
Operand placeOfWrite(Step &step, Operand pointer);
/// The offsets at which `least` bytes fit the region.
Range offsetsInside(const Range &offsets, const Region &region, Wide least);
/// All that a write of some bytes means for the dimensions of a region; call it before the
/// region's contents change.
void prepareWrite(Step &step, RegionId id, const Operand &pointer, const Operand &length,
                  const Value &bytes);
/// Those of a region of the state that is about to get the value.
Contents &editContents(Step &step, RegionId id, const Value &value, bool sparesEnd);
/// A weak write to a region that other functions share.
void writeShared(Step &step, RegionId id, Patch patch, bool sparesEnd);
/// The bytes that a write of at most `longest` may touch, if it is of one member in an array of
/// structs. A check has shown room for `spare` more after it.
Bands bandsOf(const Range &offsets, Wide longest, const Room &room, Wide spare = 0);
/// Likewise for scalars, whose slots need no help if they have gaps themselves.
Bands bandsOfScalars(const Range &offsets, Offset size, const Bands &all);

/// Calls write(id, offsets) on each region that the pointer can write a scalar, or else a byte, of.
template <class F>
void forEachWritten(Step &step, const Operand &pointer, const ir::Type *scalar, const Value &value,
                    Wide longest, ir::ExprId address, F &&write) {
  const Wide least = std::max<Wide>(scalar ? sizeOf(*scalar) : 1, pointer.value.room.ahead().lo());
  const Targets &written = value.targets;
  if (step.isOver())
    return;
  if (pointer.value.kind != Value::Address) {
    if (step.pass.inputs)
      step.pass.inputs->writeUnknown(address);
    if (isForeign(step, pointer.value))
      clobberForeign(step, pointer.value.targets, true, written);
    else
      forgetMemosAt(step, step.pass.names.forgotten(), {});
    return;
  }
  for (const RegionId id : pointer.value.targets) {
    const Region *region = step.region(id, Store::noContents);
    if (!region)
      continue;
    if (!step.isShared(id))
      noteStored(step.pass, id, written);
    if (const Range offsets = offsetsInside(pointer.range(), *region, least); !offsets.isEmpty())
      write(id, offsets);
    if (step.pass.inputs)
      step.pass.inputs->writeAliases(
          step, id, Inputs::Write{pointer.range(), scalar, value, longest, address}, written);
  }
}

} // namespace numan::fixpoint
