// The writes of memory.h that fill or copy a block.
#include "pass/scoped.h"
#include "semantics/access.h"
#include "semantics/bounded_elements.h"
#include "semantics/breaches.h"
#include "semantics/instances.h"
#include "semantics/sharing.h"
#include "semantics/strings.h"
#include "semantics/writing.h"
#include "semantics/written_elements.h"
#include "value/machine_range.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

/// The bytes that `length` bytes from one of the offsets may cover.
Patch spanOf(const Range &offsets, const Range &length, const Region &region, const Room &room,
             const Value &byte, Wide spare = 0) {
  const Wide end = std::min({offsets.hi() + length.hi(), region.size.hi() - spare,
                             room.hull().hi() - spare, Wide(offsetLimit)});
  const Wide grain =
      commonDivisor(commonDivisor(offsets.stride(), length.stride()), length.phase());
  const auto begin = static_cast<Offset>(offsets.lo());
  Patch span =
      Patch::fill(begin, std::max(static_cast<Offset>(end), begin + 1),
                  byte.isConstant() && grain < offsetLimit ? static_cast<Offset>(grain) : 1, byte);
  span.bands = bandsOf(offsets, length.hi(), room, spare);
  return span;
}

/// The scalars of a block of memory, each relative to the block's start.
struct Pieces {
  struct Piece {
    Range at;
    Offset size;
    Value value;
  };
  std::vector<Piece> pieces;
  Targets targets;
};

Pieces readPieces(Step &step, const Operand &to, const Operand &from, const Operand &count) {
  constexpr Offset longestByField = 512, widestGuess = 4;
  const Range &length = count.range();
  const auto sizeAt = [&](const Value &pointer, Offset at) {
    const Region *region =
        pointer.kind == Value::Address ? step.region(pointer.targets.front()) : nullptr;
    return region ? region->contents.scalarSizeAt(Slots::over(pointer.range, 1).first + at) : 0;
  };
  Pieces result;
  const auto read = [&](const Range &at, Offset size) {
    Value value = Value::none();
    const auto bits = static_cast<unsigned>(size) * 8;
    const bool isWritten = isInWrittenElements(step, from, count, at, size);
    if (from.value.kind == Value::Address)
      for (const RegionId id : from.value.targets)
        if (const Region *region = step.region(id))
          if (const Range offsets = offsetsInside(from.range() + at, *region, size);
              !offsets.isEmpty())
            absorb(value,
                   region->contents.readRaw(Slots::over(offsets, size), size > 1,
                                            step.pass.memory(), isWritten),
                   bits);
    if (value.isEmpty())
      value = {.range = Range::ofType(bits, false),
               .targets = pointeesOf(step, from.value),
               .mayBeForeign = isForeign(step, from.value)};
    addExposed(step, value.targets);
    result.targets |= value.targets;
    result.pieces.push_back({at, size, std::move(value)});
  };
  const auto readByField = [&](const Range &starts, Offset total) {
    for (Offset at = 0; at < total; at += result.pieces.back().size) {
      Offset size = sizeAt(from.value, at);
      size = size ? size : sizeAt(to.value, at);
      read(starts + Range::constant(at),
           size && at + size <= total ? size : std::gcd(std::gcd(at, total), widestGuess));
    }
  };
  const Wide grain = commonDivisor(length.stride(), length.phase());
  const Offset element = std::max<Offset>(sizeAt(from.value, 0), 1);
  if (length.isConstant() && length.lo() <= longestByField) {
    readByField(Range::constant(0), static_cast<Offset>(length.lo()));
  } else if (!length.isConstant() && grain > element && grain <= longestByField) {
    readByField(Range(0, length.hi() - grain).congruent(grain, 0), static_cast<Offset>(grain));
  } else {
    const Offset size = grain % element == 0 ? element : 1;
    read(Range(0, length.hi() - size).congruent(size, 0), size);
  }
  return result;
}

} // namespace

void fillBytes(Step &step, const Operand &pointer, const Operand &length, const Value &byte,
               Wide spare) {
  const Operand place = placeOfWrite(step, pointer);
  Operand count = length;
  tighten(step, count);
  if (count.range().hi() <= 0)
    return;
  const Value bytes = byte.derived(wrap(byte.asNumber(8).range, 8, false));
  const Scoped breached(step.hasBreached, step.pass.claims && place.value.kind == Value::Address &&
                                              bytes.range.is(0));
  if (step.hasBreached) {
    breachByZeros(step, place.value, count.range());
    if (isInformative(count.range().lo()))
      noteWrittenBytes(step, place, static_cast<Offset>(count.range().lo()));
  }
  const Operand each{bytes};
  ElementWrite elements(step, place, count, &each, true);
  forEachWritten(
      step, place, nullptr, bytes, count.range().hi(), ir::none,
      [&](RegionId id, const Range &offsets) {
        const Region &before = *step.region(id);
        const bool isAtOnePlace = onlyRegion(step, place.value) && place.range().isConstant();
        const bool isWhole = isAtOnePlace && offsets.is(0) &&
                             provesAtMost(step, sizeOfTarget(step, place.value), count);
        const Patch span = spanOf(offsets, count.range(), before, place.value.room, bytes, spare);
        prepareWrite(step, id, place, count, bytes);
        forgetCellDims(step, id, span.reach());
        const bool sparesEnd = spare > 0 || place.value.room.hasAhead(count.range().hi() + 1);
        if (step.isShared(id))
          return writeShared(step, id, span, sparesEnd);
        Contents &contents = editContents(step, id, bytes, sparesEnd);
        const Offset begin = span.slots.first, grain = bytes.isConstant() ? 0 : 1;
        if (isWhole) {
          contents = Contents(Patch::fill(0, offsetLimit, grain, bytes));
          return;
        }
        if (!isAtOnePlace || !count.range().isConstant())
          contents.mayWrite(span, step.pass.memory());
        if (const Wide end = std::min<Wide>(begin + count.range().lo(), span.slots.end());
            isAtOnePlace && end > begin)
          contents.write(Patch::fill(begin, static_cast<Offset>(end), grain, bytes),
                         step.pass.memory());
      });
  elements.finish();
}

void copyBytes(Step &step, const Operand &to, const Operand &from, const Operand &length) {
  const Operand place = placeOfWrite(step, to);
  Operand source = from, count = length;
  for (Operand *operand : {&source, &count})
    tighten(step, *operand);
  count.value.range = meet(count.range(), {0, offsetLimit});
  if (step.isOver() || count.range().hi() <= 0)
    return;
  const bool isAtOnePlace = onlyRegion(step, place.value) && place.range().isConstant();
  const Region *sourceRegion = source.value.isAddress() && source.value.targets.size() == 1
                                   ? step.region(source.value.targets.front())
                                   : nullptr;
  const bool isExact = isAtOnePlace && sourceRegion && source.range().isConstant() &&
                       count.range().isConstant() && source.range().lo() >= 0 &&
                       (source.range() + count.range()).hi() <= offsetLimit;
  const Contents original = isExact ? sourceRegion->contents : Contents();
  Pieces pieces =
      isExact ? Pieces{{}, original.pointees()} : readPieces(step, place, source, count);
  const std::optional<Operand> stringLength = lengthOfCopiedString(step, source, count);
  const Scoped breached(step.hasBreached, step.pass.claims && place.value.kind == Value::Address);
  if (step.hasBreached) {
    breachByCopy(step, place.value, source.value, count.range());
    noteWrittenBytes(step, place, static_cast<Offset>(count.range().lo()));
  }
  ElementWrite elements(step, place, count, nullptr);

  forEachWritten(
      step, place, nullptr, {{}, pieces.targets}, count.range().hi(), ir::none,
      [&](RegionId id, const Range &offsets) {
        const Patch span = spanOf(offsets, count.range(), *step.region(id), place.value.room,
                                  Value::number({0, 255}));
        prepareWrite(step, id, place, count, span.value);
        forgetCellDims(step, id, span.reach());
        const bool isShared = step.isShared(id);
        const Region &region =
            isShared ? *step.region(id, Store::noContents) : editRegion(step, id);
        const auto contents = [&]() -> Contents & { return step.state.regions[id].contents; };
        if (isExact)
          return contents().copy(span.slots.first, original,
                                 static_cast<Offset>(source.range().lo()),
                                 span.slots.end() - span.slots.first, step.pass.memory());
        for (const Pieces::Piece &piece : pieces.pieces) {
          const Range at = meet(offsetsInside(offsets + piece.at, region, piece.size),
                                Range::atMost(place.value.room.hull().hi() - piece.size));
          if (at.isEmpty())
            continue;
          Patch patch{Patch::Scalars, Slots::over(at, piece.size), piece.value,
                      bandsOfScalars(at, piece.size, span.bands)};
          if (isShared)
            writeShared(step, id, patch, place.value.room.hasAhead(count.range().hi() + 1));
          else if (isAtOnePlace && count.range().isConstant() && patch.slots.isSingle())
            contents().write(patch.slots.first, piece.size, piece.value, step.pass.memory());
          else if (isAtOnePlace && count.range().isConstant())
            contents().write(patch, step.pass.memory());
          else
            contents().mayWrite(patch, step.pass.memory());
        }
      });
  elements.finish();
  if (stringLength)
    noteString(step, place, *stringLength);
  if (step.hasBreached)
    mendBreaches(step);
}

} // namespace numan::fixpoint
