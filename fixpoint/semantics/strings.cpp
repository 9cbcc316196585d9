#include "semantics/strings.h"

#include "flow/walk.h"
#include "semantics/access.h"
#include "semantics/backward.h"
#include "semantics/character_classes.h"
#include "semantics/evaluate.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

constexpr Offset witness = Terminator::witness;

Dim dimOf(Step &step, RegionId id, Offset anchor) {
  return step.pass.names.intern({DimInfo::Terminator, id, anchor});
}

/// Keeps the number of terminators finite.
bool mayAnchor(Step &step, RegionId id, Offset anchor) {
  constexpr std::ptrdiff_t mostAnchors = 6;
  Names &names = step.pass.names;
  const std::vector<Dim> &dims = names.region(id).dims;
  return anchor <= 0 || names.find({DimInfo::Terminator, id, anchor}) != noDim ||
         std::count_if(dims.begin(), dims.end(), [&](Dim dim) {
           return names.dim(dim).kind == DimInfo::Terminator;
         }) < mostAnchors;
}

Operand positionOf(Step &step, RegionId id, const Terminator &terminator) {
  return dimension(step, step.relates() ? dimOf(step, id, terminator.anchor) : noDim,
                   terminator.position);
}

void setPosition(Step &step, RegionId id, Offset anchor, Operand position) {
  position = position.number();
  position.value.range = meet(position.range(), Range::atLeast(std::max<Offset>(anchor, 0)));
  if (position.value.isEmpty())
    return step.end();
  assignDim(step, dimOf(step, id, anchor), position);
  std::vector<Terminator> &terminators = step.state.regions[id].terminators;
  std::erase_if(terminators, [&](const Terminator &old) { return old.anchor == anchor; });
  terminators.push_back({anchor, position.range()});
}

void dropPosition(Step &step, RegionId id, Offset anchor) {
  if (step.state.relations)
    step.state.relations->forget(Variable(dimOf(step, id, anchor)));
  std::erase_if(step.state.regions[id].terminators,
                [&](const Terminator &old) { return old.anchor == anchor; });
}

/// Meets the range of a terminator's position with `allowed`.
void narrowPosition(Step &step, RegionId id, Offset anchor, const Range &allowed) {
  const Terminator old = *step.region(id)->terminator(anchor);
  const Range narrowed = meet(old.position, allowed);
  if (narrowed.isEmpty())
    return step.end();
  if (narrowed == old.position)
    return;
  const Operand position = positionOf(step, id, old);
  assumeAtMost(step, position, Operand::within(narrowed));
  assumeAtMost(step, Operand::within(narrowed), position);
  for (Terminator &terminator : step.state.regions[id].terminators)
    if (terminator.anchor == anchor)
      terminator.position = narrowed;
}

/// The anchor of the string that the offset is in, added if need be.
std::optional<Offset> anchorFor(Step &step, RegionId id, const Operand &offset) {
  const Region &region = *step.region(id);
  std::optional<Offset> best;
  const auto mayReach = [&](const Terminator &terminator) {
    return offset.range().lo() <= terminator.position.hi() &&
           (!offset.range().isConstant() ||
            provesAtMost(step, offset, positionOf(step, id, terminator)));
  };
  for (const Terminator &terminator : region.terminators)
    if (terminator.anchor != witness && terminator.anchor <= offset.range().lo() &&
        terminator.anchor >= best.value_or(0) && mayReach(terminator))
      best = terminator.anchor;
  if (best || !offset.range().isWithin({0, infinity}) || offset.range().lo() >= offsetLimit)
    return best;
  const auto anchor = static_cast<Offset>(offset.range().lo());
  if (!mayAnchor(step, id, anchor))
    return std::nullopt;
  setPosition(step, id, anchor,
              Operand::within(region.contents.firstZero(anchor, step.pass.memory())));
  return anchor;
}

/// Where the contents put the first zero from the offset on. What they say of the bytes past the
/// object's end may differ from what a terminator says, so it sets no lower bound.
Range scanForZero(Step &step, const Region &region, Offset from) {
  const Range found = region.contents.firstZero(from, step.pass.memory());
  return found.hasHi()
             ? found
             : Range::atLeast(std::min(found.lo(), std::max<Wide>(from, region.size.lo())));
}

/// The first zero from the anchor on, bounded by all that is known of the region.
Operand firstZero(Step &step, RegionId id, Offset anchor) {
  const Region &region = *step.region(id);
  Terminator terminator = *region.terminator(anchor);
  Operand position = positionOf(step, id, terminator);
  if (!terminator.position.isConstant()) {
    const Range scanned = scanForZero(step, region, anchor);
    assumeAtMost(step, position, Operand::within(scanned));
    position.value.range = meet(position.range(), scanned);
  }
  if (const Terminator *some = region.terminator(witness); some && some->position.lo() >= anchor) {
    assumeAtMost(step, position, positionOf(step, id, *some));
    position.value.range = meet(position.range(), Range::atMost(some->position.hi()));
  }
  if (position.value.isEmpty())
    step.end();
  return position;
}

/// The distance to a zero byte that is known without relations, from any of the offsets.
Range lengthByRanges(Step &step, const Region &region, const Range &offsets) {
  if (offsets.lo() < 0 || offsets.hi() >= offsetLimit)
    return Range::atLeast(0);
  Range last = scanForZero(step, region, static_cast<Offset>(offsets.hi()));
  for (const Terminator &some : region.terminators)
    if (some.position.lo() >= offsets.hi())
      last =
          Range(std::min(last.lo(), some.position.hi()), std::min(last.hi(), some.position.hi()));
  return offsets.isConstant() ? last - offsets : Range(0, (last - offsets).hi());
}

/// The distance to the end of the pointer's member array, if the last byte of that is zero.
Range lengthInMember(Step &step, const Region &region, const Value &pointer) {
  if (!pointer.room.isConfined() || !pointer.room.isExact() || !pointer.room.hasAhead(1))
    return Range::atLeast(0);
  const Wide most = pointer.room.ahead().lo() - 1;
  const Value last = region.contents.readRaw(Slots::over(pointer.range + Range::constant(most), 1),
                                             false, step.pass.memory());
  return {0, last.asNumber(8).range.is(0) ? most : infinity};
}

/// Where a zero byte at or after the pointer lies, in a region that is a single object: the first
/// one if `isFirst` is set.
std::optional<Operand> endOfString(Step &step, const Operand &pointer, bool &isFirst) {
  const RegionId id = pointer.value.targets.front();
  isFirst = true;
  if (const auto anchor = anchorFor(step, id, pointer); anchor && !step.isOver())
    if (Operand end = firstZero(step, id, *anchor); provesAtMost(step, pointer, end))
      return end;
  isFirst = false;
  if (const Terminator *some = step.region(id)->terminator(witness))
    if (Operand end = positionOf(step, id, *some); provesAtMost(step, pointer, end))
      return end;
  return std::nullopt;
}

/// Whether a terminator lies between the offset and the end of the region.
bool hasTerminatorAfter(Step &step, RegionId id, const Operand &offset) {
  const Region &region = *step.region(id);
  return std::ranges::any_of(region.terminators, [&](const Terminator &terminator) {
    const Operand position = positionOf(step, id, terminator);
    return provesAtMost(step, offset, position) && provesWithin(step, id, plus(position, 1));
  });
}

/// Whether a string that starts inside any of the pointer's objects also ends there.
bool endsInEveryTarget(Step &step, const Value &pointer) {
  return pointer.kind == Value::Address &&
         std::all_of(pointer.targets.begin(), pointer.targets.end(), [&](RegionId id) {
           const Region *region = step.region(id);
           if (!region || region->shape == Region::String ||
               (pointer.targets.size() > 1 && hasTerminatorAfter(step, id, {pointer})))
             return true;
           const Wide last = std::min(pointer.range.hi(), region->size.hi() - 1);
           return last + lengthByRanges(step, *region, Range::constant(last)).hi() <
                  region->size.lo();
         });
}

enum class Bytes { Zero, NonZero, Any };

struct Write {
  const Operand &begin;
  Operand end;
  Bytes bytes;
  bool isCertain; ///< It is made, and of at least one byte.
};

void updateFirstZero(Step &step, RegionId id, const Terminator &terminator, const Write &write) {
  const Operand old = positionOf(step, id, terminator);
  const Operand anchor = Operand::constant(terminator.anchor);
  if (provesAtMost(step, write.end, anchor) || provesAtMost(step, plus(old, 1), write.begin))
    return;
  const Wide earliest = std::min(old.range().lo(), write.begin.range().lo());
  if (write.bytes == Bytes::Zero && write.isCertain && provesAtMost(step, anchor, write.begin))
    return setPosition(step, id, terminator.anchor, minimum(step, old, write.begin));
  if (write.bytes == Bytes::Zero || provesAtMost(step, write.end, old)) {
    if (write.bytes == Bytes::NonZero)
      return;
    const Operand moved = fresh(step, {earliest, old.range().hi()});
    assumeAtMost(step, moved, old);
    return setPosition(step, id, terminator.anchor, moved);
  }
  const bool isNonZero = write.bytes == Bytes::NonZero;
  const bool passesWrite = isNonZero && provesAtMost(step, write.begin, old) && write.isCertain;
  const Operand least = passesWrite ? write.end : isNonZero ? old : minimum(step, old, write.begin);
  const Operand moved = fresh(step, Range::atLeast(least.range().lo()));
  assumeAtMost(step, least, moved);
  setPosition(step, id, terminator.anchor, moved);
}

void updateWitness(Step &step, RegionId id, const Write &write) {
  const Terminator *old = step.region(id)->terminator(witness);
  if (write.bytes == Bytes::Zero) {
    // The contents know a zero at a known place; of two others, the later outlives more writes.
    const Operand last = plus(write.end, -1);
    if (write.isCertain && !last.range().isConstant() && mayAnchor(step, id, witness) &&
        (!old || provesAtMost(step, positionOf(step, id, *old), last)))
      setPosition(step, id, witness, last);
  } else if (old) {
    const Operand position = positionOf(step, id, *old);
    if (!provesAtMost(step, write.end, position) &&
        !provesAtMost(step, plus(position, 1), write.begin))
      dropPosition(step, id, witness);
  }
}

/// The load of one byte under any extensions, or null.
const ir::Expr *byteLoad(const ir::Program &program, ir::ExprId id) {
  if (id == ir::none)
    return nullptr;
  const ir::Expr *expr = &program.exprs[id];
  while (expr->op == ir::Op::ZExt || expr->op == ir::Op::SExt)
    expr = &program.exprs[expr->operands[0]];
  return expr->op == ir::Op::Load && expr->type.bits == 8 ? expr : nullptr;
}

/// Whether the region has a string at the pointer that a scan could stop at.
bool holdsString(Step &step, const Value &pointer) {
  const Region *region = onlyRegion(step, pointer);
  if (!region || pointer.range.lo() < 0 || pointer.range.lo() >= region->size.hi())
    return false;
  if (pointer.range.isConstant() && !step.pass.mode.landmarks && region->terminators.empty())
    return false;
  return !region->terminators.empty() ||
         region->contents.firstZero(static_cast<Offset>(pointer.range.lo()), step.pass.memory())
                 .hi() < region->size.hi();
}

/// Drops the targets of a pointer variable in which the byte that was read can't have the value.
void chooseTargets(Step &step, const ir::Expr &load, bool isZero) {
  const Value pointer = peek(step, load.operands[0]);
  const ir::Expr &base = baseOf(step.program, load.operands[0]);
  if (base.op != ir::Op::Var || !pointer.isAddress() || pointer.targets.size() < 2 ||
      !pointer.range.isConstant() || !pointer.range.isWithin({0, offsetLimit - 1}))
    return;
  std::vector<RegionId> kept;
  for (const RegionId id : pointer.targets) {
    const Region *region = step.region(id);
    const Range byte =
        region ? wrap(region->contents
                          .read(Slots::over(pointer.range, 1), load.type, step.pass.memory())
                          .asNumber(8)
                          .range,
                      8, false)
               : Range();
    if (isZero ? byte.mayBeZero() : !byte.is(0))
      kept.push_back(id);
  }
  if (kept.empty())
    step.end();
  else if (kept.size() < pointer.targets.size())
    step.state.variables[base.id].targets = Targets(std::move(kept));
}

bool endsWithConstantZero(Step &step, const Region &region) {
  return region.size.isConstant() && region.size.lo() > 0 &&
         region.contents
             .readRaw(Slots::over(region.size - Range::constant(1), 1), false, step.pass.memory())
             .asNumber(8)
             .range.is(0);
}

/// In objects that end with a zero, a byte that is not zero has another after it.
void noteMoreAhead(Step &step, const ir::Expr &load) {
  const Value pointer = peek(step, load.operands[0]);
  if (pointer.isAddress() && !pointer.room.isConfined() && !pointer.room.hasAhead(2) &&
      load.site != ir::none && std::ranges::all_of(pointer.targets, [&](RegionId id) {
        const Region *region = step.region(id);
        return !region || region->shape == Region::String || endsWithConstantZero(step, *region);
      }))
    restrictRoom(step, load.operands[0], 2, 0);
}

const Spelling *spellingOfString(Step &step, const Operand &pointer) {
  return spellingOfLoad(step, pointer.expression, stringLengthType);
}

/// For a string that has no terminator of its own. Returns the length, related if it can be.
Operand rememberString(Step &step, const Operand &pointer, const Operand &length) {
  const Spelling *spelling = spellingOfString(step, pointer);
  const bool isCertain = pointer.value.isAddress() ||
                         (pointer.value.kind == Value::Number && pointer.value.mayBeForeign);
  if (!spelling || !isCertain || step.isOver() || onlyRegion(step, pointer.value))
    return length;
  return remember(step, spelling, bytesOfString(pointer.value, length.range()), length.number())
             ? *recall(step, spelling)
             : length;
}

} // namespace

Value bytesOfString(const Value &pointer, const Range &length) {
  return pointer.within({pointer.range.lo(), (pointer.range + length).hi()});
}

std::optional<Operand> provenLength(Step &step, const Operand &pointer) {
  if (!pointer.value.isAddress() || !pointer.value.room.startsInside(pointer.range()))
    return std::nullopt;
  Operand length = stringLength(step, pointer);
  const Operand left = bytesLeft(step, pointer);
  const bool endsInside =
      !pointer.value.room.isConfined() && endsInEveryTarget(step, pointer.value);
  if (step.isOver() ||
      !provesAtMost(step, endsInside ? Operand::constant(1) : plus(length, 1), left))
    return std::nullopt;
  length.value.range = meet(
      length.range(), Range::atMost(std::min(left.range().hi(), step.pass.maxObjectSize()) - 1));
  return length.value.isEmpty() ? std::nullopt : std::optional(length);
}

bool endsWithZero(Step &step, RegionId id) {
  const Region &region = *step.region(id);
  return region.shape == Region::String ||
         (!region.terminators.empty() &&
          hasTerminatorAfter(step, id, plus(sizeOfRegion(step, id), -1)));
}

Operand stringLength(Step &step, const Operand &pointer) {
  if (const auto known = recall(step, spellingOfString(step, pointer)))
    return *known;
  Operand place = pointer;
  tighten(step, place);
  if (step.isOver() || place.value.kind != Value::Address)
    return Operand::within(Range::atLeast(0));
  Range range = Range::none();
  for (const RegionId id : place.value.targets) {
    const Region *region = step.region(id);
    Range here = region ? lengthByRanges(step, *region, place.range()) : Range::atLeast(0);
    if (region && here.hi() >= place.value.room.ahead().lo())
      if (const Range both = meet(here, lengthInMember(step, *region, place.value));
          !both.isEmpty())
        here = both;
    range = join(range, here);
  }
  bool isFirst = false;
  if (range.isConstant() || !onlyRegion(step, place.value))
    return Operand::within(range);
  const auto end = endOfString(step, place, isFirst);
  if (!end || step.isOver())
    return Operand::within(range);
  Operand distance = subtract(step, *end, place);
  range = meet(range, isFirst ? distance.range() : Range::atMost(distance.range().hi()));
  if (range.isEmpty())
    step.end();
  if (isFirst)
    return {Value::number(range), distance.form};
  const Operand length = fresh(step, range);
  assumeAtMost(step, length, distance);
  return length;
}

Operand checkString(Step &step, const CheckRef &check, Operand &pointer,
                    const std::optional<Operand> &limit) {
  if (!pointer.value.isAddress() && pointer.value.kind == Value::Address &&
      (!limit || limit->range().lo() > 0))
    pointer = checkAccess(step, check, pointer, Operand::constant(1));
  Operand length = stringLength(step, pointer);
  if (step.isOver())
    return Operand::none();
  Operand touched = plus(length, 1);
  if (limit) {
    touched = minimum(step, touched, *limit);
    length = minimum(step, length, *limit);
  }
  const bool isKnown = recall(step, spellingOfString(step, pointer)).has_value();
  if (isKnown && !pointer.value.room.isConfined()) {
    pointer.value.room.ensureAhead(1);
    pointer.value.room.ensureBehind(0);
  }
  if (!pointer.value.room.isConfined() && (isKnown || endsInEveryTarget(step, pointer.value)))
    touched = limit ? minimum(step, Operand::constant(1), *limit) : Operand::constant(1);
  pointer = checkAccess(step, check, pointer, touched);
  if (step.isOver())
    return Operand::none();
  const Wide most = std::min(bytesLeft(step, pointer).range().hi(), step.pass.maxObjectSize());
  const Range bounded = meet(length.range(), {0, limit ? most : most - 1});
  if (!bounded.isEmpty() && bounded != length.range()) {
    length.value.range = bounded;
    if (!limit)
      restrictLength(step, pointer, bounded);
  }
  if (!limit)
    length = rememberString(step, pointer, length);
  if (!limit && step.relatesBounds() && pointer.source != noDim && pointer.value.isAddress()) {
    length = length.form ? length : fresh(step, length.range());
    assumeAtMost(step, plus(add(step, pointer, length), 1), endOf(step, pointer));
  }
  return length;
}

void writeString(Step &step, const Operand &pointer, const Operand &length,
                 const Value &characters) {
  const Operand count = preserved(step, length), place = preserved(step, pointer);
  const Range bytes = wrap(characters.asNumber(8).range, 8, false).without(0);
  if (!bytes.isEmpty())
    fillBytes(step, place, count, Value::number(bytes), 1);
  store(step, movePointer(step, place, count), {ir::Type::Int, false, 8}, Operand::constant(0));
  noteString(step, place, count);
}

void noteString(Step &step, const Operand &pointer, const Operand &length) {
  if (const Range possible = meet(length.range(), {0, step.pass.maxObjectSize() - 1});
      !possible.isEmpty())
    rememberString(step, pointer, {Value::number(possible), length.form});
  if (step.isOver() || !onlyRegion(step, pointer.value))
    return;
  const RegionId id = pointer.value.targets.front();
  const Operand end = add(step, pointer, length);
  if (const Range &start = pointer.range(); start.isConstant() &&
                                            start.isWithin({0, offsetLimit - 1}) &&
                                            mayAnchor(step, id, static_cast<Offset>(start.lo())))
    setPosition(step, id, static_cast<Offset>(start.lo()), end);
  else
    updateWitness(step, id, {end, plus(end, 1), Bytes::Zero, true});
  // This much is still known once the object has become one of many.
  if (!step.isOver() && provesAtMost(step, sizeOfTarget(step, pointer.value), plus(end, 1)))
    step.state.regions[id].shape = Region::String;
}

void restrictLength(Step &step, const Operand &pointer, const Range &length) {
  const Region *region = step.isOver() ? nullptr : onlyRegion(step, pointer.value);
  const Range &start = pointer.range();
  if (region && start.isConstant() && start.isWithin({0, offsetLimit - 1}) &&
      region->terminator(static_cast<Offset>(start.lo())))
    narrowPosition(step, pointer.value.targets.front(), static_cast<Offset>(start.lo()),
                   start + length);
}

void keepEnd(Step &step, const Operand &pointer, const Operand &length) {
  if (step.isOver() || !onlyRegion(step, pointer.value))
    return;
  const RegionId id = pointer.value.targets.front();
  const Operand end = add(step, pointer, length);
  const Terminator *old = step.region(id)->terminator(witness);
  if (!old || !provesAtMost(step, end, positionOf(step, id, *old)))
    setPosition(step, id, witness, end);
}

std::optional<Operand> lengthOfCopiedString(Step &step, const Operand &source,
                                            const Operand &count) {
  const Region *region = onlyRegion(step, source.value);
  if (!region || region->terminators.empty())
    return std::nullopt;
  const Operand length = stringLength(step, source);
  return provesAtMost(step, plus(length, 1), count) ? std::optional(preserved(step, length))
                                                    : std::nullopt;
}

void updateTerminators(Step &step, RegionId id, const Operand &pointer, const Operand &length,
                       const Value &bytes, bool isCertain) {
  const Region &region = *step.region(id);
  const bool isZero = bytes.isConstant() && bytes.range.is(0);
  if (region.terminators.empty() &&
      (!isZero || !isCertain || (pointer.range().isConstant() && length.range().isConstant())))
    return;
  const bool isNonZero = bytes.kind == Value::Number && !wrap(bytes.range, 8, false).mayBeZero();
  // A write of no bytes that are not zero still moves no terminator to before its end.
  const Write write{pointer, add(step, pointer, length),
                    isZero      ? Bytes::Zero
                    : isNonZero ? Bytes::NonZero
                                : Bytes::Any,
                    isCertain && (isNonZero || length.range().lo() > 0)};
  for (const Terminator &terminator : std::vector(region.terminators))
    if (terminator.anchor != witness && !step.isOver())
      updateFirstZero(step, id, terminator, write);
  if (!step.isOver())
    updateWitness(step, id, write);
}

bool readsCharacter(Step &step, ir::ExprId id) {
  const ir::Expr *byte = byteLoad(step.program, id);
  return byte && holdsString(step, peek(step, byte->operands[0]));
}

void noteCharacter(Step &step, ir::ExprId id, const Range &value) {
  if (!step.isOver() && !step.isPeeking)
    ctype::noteClassTest(step, id, value);
  const bool isZero = value.is(0);
  const ir::Expr *load = byteLoad(step.program, id);
  if (step.isOver() || step.isPeeking || (!isZero && value.mayBeZero()) || !load)
    return;
  chooseTargets(step, *load, isZero);
  if (!isZero && !step.isOver())
    noteMoreAhead(step, *load);
  if (step.isOver() || !readsCharacter(step, id))
    return;
  const ir::ExprId address = load->operands[0];
  const bool wasRecording = std::exchange(step.pass.mode.isRecording, false);
  const Operand pointer = evaluate(step, address);
  step.pass.mode.isRecording = wasRecording;
  if (step.isOver() || !onlyRegion(step, pointer.value))
    return;
  const RegionId region = pointer.value.targets.front();
  anchorFor(step, region, pointer);

  for (const Terminator &terminator : std::vector(step.region(region)->terminators)) {
    if (step.isOver())
      return;
    const bool isWitness = terminator.anchor == witness;
    Operand end = isWitness ? positionOf(step, region, terminator)
                            : firstZero(step, region, terminator.anchor);
    Range offsets = pointer.range();
    if (isZero) {
      if (isWitness || offsets.lo() < terminator.anchor)
        continue;
      assumeAtMost(step, end, pointer);
      narrowPosition(step, region, terminator.anchor, Range::atMost(offsets.hi()));
      offsets = meet(offsets, Range::atLeast(end.range().lo()));
    } else {
      noteLandmark(step, address, end.range());
      if (const Operand gap = subtract(step, end, pointer); gap.form && step.pass.mode.landmarks)
        step.pass.mode.landmarks->note(*gap.form);
      if (provesAtMost(step, pointer, end)) {
        assumeAtMost(step, plus(pointer, 1), end);
        if (offsets.isConstant())
          narrowPosition(step, region, terminator.anchor, Range::atLeast(offsets.lo() + 1));
      }
      offsets = end.range().isConstant() ? offsets.without(end.range().lo())
                : offsets.hi() == end.range().hi() && provesAtMost(step, pointer, end)
                    ? offsets.without(offsets.hi())
                    : offsets;
    }
    if (offsets.isEmpty())
      return step.end();
    restrictOffset(step, address, offsets);
  }
}

} // namespace numan::fixpoint
