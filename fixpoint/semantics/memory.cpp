#include "semantics/memory.h"

#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/access.h"
#include "semantics/breaches.h"
#include "semantics/clobber.h"
#include "semantics/inputs.h"
#include "semantics/instances.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "semantics/sharing.h"
#include "semantics/strings.h"
#include "semantics/written_elements.h"
#include "value/machine_range.h"

#include <numeric>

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

Dim filledDim(Step &step, RegionId id) {
  const Dim dim = step.relates() ? step.pass.names.find({DimInfo::Filled, id}) : noDim;
  return dim != noDim && step.state.relations->mentions(Variable(dim)) ? dim : noDim;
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

void extendFilled(Step &step, RegionId id, const Operand &pointer, const Operand &length) {
  const Dim dim = filledDim(step, id);
  if (dim == noDim)
    return;
  const Operand filled{Value::number(Range::atLeast(0)), Variable(dim)},
      end = add(step, pointer, length);
  if (provesAtMost(step, pointer, filled) && provesAtMost(step, filled, end))
    assignDim(step, dim, end);
}

/// Where the pointer is null its offset is an arbitrary number, which no relation may speak of.
/// A number that was made from addresses may be anywhere in their objects.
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

/// The offsets at which `least` bytes fit the region.
Range offsetsInside(const Range &offsets, const Region &region, Wide least) {
  return offsets.isWithin({0, region.size.lo() - least})
             ? offsets
             : meet(offsets, {0, region.size.hi() - least});
}

/// All that a write of some bytes means for the dimensions of a region; call it before the
/// region's contents change.
void prepareWrite(Step &step, RegionId id, const Operand &pointer, const Operand &length,
                  const Value &bytes) {
  if (step.isShared(id))
    return;
  const bool isCertain = onlyRegion(step, pointer.value);
  updateTerminators(step, id, pointer, length, bytes, isCertain);
  if (isCertain)
    extendFilled(step, id, pointer, length);
}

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

/// Whether the region ends with a zero after the write, as it did before.
bool staysString(const Step &step, RegionId id, const Value &value, bool sparesEnd) {
  return step.region(id, Store::noContents)->shape == Region::String &&
         (sparesEnd || (value.isConstant() && value.range.is(0)));
}

Contents &editContents(Step &step, RegionId id, const Value &value, bool sparesEnd) {
  const bool isString = staysString(step, id, value, sparesEnd);
  Region &region = editRegion(step, id);
  region.shape = isString ? Region::String : Region::Plain;
  return region.contents;
}

/// A weak write to a region that other functions share.
void writeShared(Step &step, RegionId id, Patch patch, bool sparesEnd) {
  patch.value = shared(step, std::move(patch.value));
  const bool isString = staysString(step, id, patch.value, sparesEnd);
  if (step.writesShared())
    step.pass.store->write(id, std::move(patch), isString);
}

/// The bytes that a write of at most `longest` may touch, if it is of one member in an array of
/// structs. A check has shown room for `spare` more after it.
Bands bandsOf(const Range &offsets, Wide longest, const Room &room, Wide spare = 0) {
  const Bands own(offsets, longest),
      member = room.member().shortened(std::max(spare, room.ahead().lo() - longest));
  if (offsets.isConstant() || member.period() == 0)
    return own.period() > 0 ? own : Bands();
  return own.period() > 0 && own.width() <= member.width() ? own : member;
}

/// Likewise for scalars, whose slots need no help if they have gaps themselves.
Bands bandsOfScalars(const Range &offsets, Offset size, const Bands &all) {
  return offsets.isConstant() || all.contains(Bands(offsets, size)) ||
                 (all.period() > 0 && offsets.stride() % all.period() == 0)
             ? Bands()
             : all;
}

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
      bandsOfScalars(place.range(), size, inside.period() > 0 ? inside : bandsOf(place.range(), size, place.value.room));
  const Scoped breached(step.hasBreached,
                        step.pass.claims && place.value.kind == Value::Address && bands.isAll());
  if (step.hasBreached) {
    takeUp(step, address, spelling, place, true);
    breachByStore(step, place.value, size, spelling);
    noteWrittenBytes(step, place, size);
  }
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
  if (spelling) {
    forgetMemos(step.state, {spelling});
    remember(step, spelling, place.value, remembered);
  }
  if (step.hasBreached)
    mendBreaches(step);
}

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
  if (stringLength)
    noteString(step, place, *stringLength);
  if (step.hasBreached)
    mendBreaches(step);
}

} // namespace numan::fixpoint
