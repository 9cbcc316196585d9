#include "memory/contents.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

constexpr Offset widestAssembled = 8;

unsigned bitsOf(Offset size) { return static_cast<unsigned>(size) * 8; }
bool isZero(const Value &value) {
  return value.kind != Value::Address && value.range.is(0) && !value.mayBeNan;
}

} // namespace

Value extractBytes(const Value &whole, Offset wholeSize, Offset offset, Offset size,
                   bool isBigEndian) {
  if (isZero(whole))
    return Value::constant(0);
  const Value number = whole.asNumber(bitsOf(wholeSize));
  if (wholeSize > widestAssembled)
    return number.derived(Range::ofType(bitsOf(size), false));
  const Offset below = isBigEndian ? wholeSize - offset - size : offset;
  const Range shifted = shiftRight(number.range, Range::constant(bitsOf(below)));
  return number.derived(representable(shifted, bitsOf(size), false));
}

/// Joins what the cells and patches under some slots contribute to them.
class Contents::Reader {
public:
  Reader(const Contents &contents, const Slots &slots, bool preferSigned, MemoryView view,
         bool isWritten)
      : contents_(contents), slots_(slots), bits_(bitsOf(slots.size)), preferSigned_(preferSigned),
        isWritten_(isWritten), view_(view) {}

  Value read() {
    Offset next = slots_.first; // No slot before it is without a cell, unless in `gaps`.
    Offset gapsFrom = offsetLimit, gapsTo = -1;
    const auto noteGap = [&](Offset to) {
      if (next <= to) {
        gapsFrom = std::min(gapsFrom, next);
        gapsTo = to;
      }
    };
    contents_.forCells(slots_.first, slots_.end(), [&](Offset offset, const Cell &cell) {
      ++cellsSeen;
      if (!addCell(offset, cell))
        return;
      const Slots inside = slots_.startingIn(offset, offset + cell.size - slots_.size);
      noteGap(inside.first - 1);
      next = inside.last + std::max<Offset>(slots_.stride, 1);
    });
    noteGap(slots_.last);
    view_.work += cellsSeen / cost::readCells + contents_.patches_.size() / cost::readCells;
    if (const Slots gaps = slots_.startingIn(gapsFrom, gapsTo); gaps.first <= gaps.last)
      for (const Patch &patch : contents_.patches_)
        addPatch(patch, gaps);
    return isTorn_ ? torn() : result_.isEmpty() ? any() : result_;
  }

  std::uint64_t cellsSeen = 0;

private:
  Value any() const { return number(Range::ofType(bits_, preferSigned_)); }
  Value number(const Range &range) const {
    return {.range = range,
            .targets = result_.targets,
            .mayBeForeign = isForeign_ || result_.mayBeForeign};
  }

  void add(const Value &value) {
    isAllZero_ &= isZero(value);
    if (value.kind != Value::Number || value.range.fits(bits_, preferSigned_))
      fixpoint::absorb(result_, value, bits_);
    else
      fixpoint::absorb(result_, value.within(representable(value.range, bits_, preferSigned_)),
                       bits_);
  }

  void tear(const Value &part) {
    isTorn_ = true;
    isAllZero_ &= isZero(part);
    madeFrom_ |= part.targets;
    isForeign_ |= part.mayBeForeign;
    // Pieces of an address may come together again.
    mayReassemble_ |= part.kind != Value::Address && !part.targets.empty();
  }

  /// Says whether the cell accounts for every slot that it overlaps.
  bool addCell(Offset offset, const Cell &cell) {
    if (cell.size == slots_.size && slots_.startsAt(offset) &&
        (slots_.isSingle() || slots_.stride >= slots_.size)) {
      add(cell.value);
      return true;
    }
    const Slots touched = slots_.overlapping(offset, offset + cell.size);
    if (touched.first > touched.last)
      return false;
    if (touched.first < offset || touched.end() > offset + cell.size) {
      if (cell.size == slots_.size && slots_.startsAt(offset))
        add(cell.value);
      tear(cell.value);
      return false;
    }
    for (Offset at = touched.first; at <= touched.last; at += std::max<Offset>(touched.stride, 1))
      add(extractBytes(cell.value, cell.size, at - offset, slots_.size, view_.isBigEndian));
    return true;
  }

  void addPatch(const Patch &patch, const Slots &gaps) {
    const Overlap how = overlap(gaps, patch.slots);
    if (how == Overlap::None || (patch.kind == Patch::Uninitialized && isWritten_) ||
        !meets(patch.bands, gaps))
      return;
    if (patch.kind == Patch::Scalars) {
      if (patch.slots.size == slots_.size &&
          (how == Overlap::Aligned || mayCoincide(gaps, patch.slots)))
        add(patch.value);
      return how == Overlap::Aligned ? void() : tear(patch.value);
    }
    if (slots_.size == 1)
      return add(patch.value);
    if (!patch.value.isConstant() || cutsASlot(patch.slots, gaps) || slots_.size > widestAssembled)
      return tear(patch.value);
    add(Value::constant((patch.value.range.lo() & 255) * ((powerOfTwo(bits_) - 1) / 255)));
  }

  static bool mayCoincide(Slots a, Slots b) {
    a.size = b.size = 1;
    return overlap(a, b) != Overlap::None;
  }

  /// Whether one of a fill's runs may begin or end inside one of the slots.
  static bool cutsASlot(const Slots &runs, const Slots &slots) {
    const Slots ends{runs.first, runs.end(), runs.size, 1};
    const Slots interiors{slots.first + 1, slots.last + 1, slots.stride, slots.size - 1};
    return overlap(ends, interiors) != Overlap::None;
  }

  /// What slots hold whose bytes come from several places.
  Value torn() {
    if (isAllZero_)
      return Value::constant(0);
    if (result_.kind == Value::Address && !mayReassemble_ && !isForeign_) {
      result_.mayBeGarbage = result_.mayBeNull = true;
      return result_;
    }
    result_.targets |= madeFrom_;
    if (!slots_.isSingle() || slots_.size == 1 || slots_.size > widestAssembled || !cellsSeen)
      return any();
    Range sum = Range::constant(0);
    for (Offset index = 0; index < slots_.size; ++index) {
      const Offset at = slots_.first + (view_.isBigEndian ? index : slots_.size - 1 - index);
      const Value byte = contents_.readRaw(Slots::at(at, 1), false, view_, isWritten_);
      sum = sum * Range::constant(256) + wrap(byte.asNumber(8).range, 8, false);
    }
    return number(representable(sum, bits_, preferSigned_));
  }

  const Contents &contents_;
  const Slots slots_;
  const unsigned bits_;
  const bool preferSigned_, isWritten_;
  MemoryView view_;
  Value result_ = Value::none();
  Targets madeFrom_;
  bool isTorn_ = false, isAllZero_ = true, isForeign_ = false, mayReassemble_ = false;
};

Value Contents::readRaw(const Slots &slots, bool preferSigned, MemoryView view,
                        bool isWritten) const {
  constexpr std::size_t keptReadings = 4, cellsWorthKeeping = 8;
  if (slots.isSingle()) {
    if (const Cell *cell = cells_.find(slots.first); cell && cell->size == slots.size)
      return cell->value;
  } else if (!isWritten) {
    for (const Reading &reading : readings_)
      if (reading.slots == slots && reading.preferSigned == preferSigned)
        return reading.value;
  }
  Reader reader(*this, slots, preferSigned, view, isWritten);
  Value value = reader.read();
  if (reader.cellsSeen >= cellsWorthKeeping && !isWritten) {
    if (readings_.size() == keptReadings)
      readings_.erase(readings_.begin());
    readings_.push_back({slots, preferSigned, value});
  }
  return value;
}

Value Contents::read(const Slots &slots, const ir::Type &type, MemoryView view,
                     bool isWritten) const {
  const Value value = readRaw(slots, type.isSigned, view, isWritten);
  if (type.bits == bitsOf(slots.size) || type.kind == ir::Type::Float)
    return value.reinterpreted(type);
  const Value number = value.asNumber(bitsOf(slots.size));
  return number.derived(representable(number.range, type.bits, type.isSigned));
}

Offset Contents::scalarSizeAt(Offset offset) const {
  if (const Cell *cell = cells_.find(offset))
    return cell->size;
  for (const Patch &patch : patches_)
    if (patch.kind == Patch::Scalars && patch.slots.startsAt(offset))
      return patch.slots.size;
  return 0;
}

Range Contents::firstZero(Offset anchor, MemoryView view) const {
  constexpr Offset longestScan = 1024;
  const auto byteAt = [&](Offset offset) {
    return wrap(readRaw(Slots::at(offset, 1), false, view).asNumber(8).range, 8, false);
  };
  Offset lo = anchor;
  while (lo < anchor + longestScan && lo < offsetLimit - 1 && !byteAt(lo).mayBeZero())
    ++lo;
  view.work += (lo - anchor) / cost::readCells;

  // A byte that must be zero is the first that may be, or lies where a cell or patch ends.
  Offset hi = offsetLimit;
  const auto consider = [&](Offset offset) {
    if (offset >= lo && offset < hi && byteAt(offset).is(0))
      hi = offset;
  };
  consider(lo);
  for (const Patch &patch : patches_)
    consider(patch.slots.end());
  Offset cellsLeft = longestScan;
  cells_.scan(lo, hi, [&](std::uint64_t key, const Cell &cell) {
    const auto offset = static_cast<Offset>(key);
    if (isZero(cell.value))
      consider(offset);
    if (!cells_.find(offset + cell.size))
      consider(offset + cell.size);
    return offset < hi && --cellsLeft > 0;
  });
  view.work += (longestScan - cellsLeft) / cost::countedCells;
  return {lo, hi == offsetLimit ? infinity : hi};
}

bool Contents::fitsCell(const Slots &slot) const {
  const Cell *cell = cells_.find(slot.first);
  return cell ? cell->size == slot.size
              : slot.size <= maxCellSize && !hasCells(slot.first, slot.end());
}

bool Contents::hasCells(Offset begin, Offset end) const {
  bool found = false;
  forCells(begin, end, [&](Offset, const Cell &) { found = true; });
  return found;
}

bool Contents::isUninitializedAt(const Slots &slot) const {
  return !hasCells(slot.first, slot.end()) &&
         std::any_of(patches_.begin(), patches_.end(), [&](const Patch &patch) {
           return patch.kind == Patch::Uninitialized && patch.slots.first <= slot.first &&
                  slot.end() <= patch.slots.end();
         });
}

bool Contents::mayHoldForeign() const {
  bool found =
      std::ranges::any_of(patches_, [](const Patch &patch) { return patch.value.mayBeForeign; });
  cells_.forEach([&](std::uint64_t, const Cell &cell) { found |= cell.value.mayBeForeign; });
  return found;
}

bool Contents::hasUninitialized() const {
  return std::any_of(patches_.begin(), patches_.end(),
                     [](const Patch &patch) { return patch.kind == Patch::Uninitialized; });
}

bool Contents::hasUninitializedIn(Offset begin, Offset end) const {
  Offset next = begin;
  bool found = false;
  const auto skipTo = [&](Offset offset) {
    found |=
        offset - next >= widestAssembled && isUninitializedAt(Slots::at(next, widestAssembled));
  };
  forCells(begin, end, [&](Offset offset, const Cell &cell) {
    skipTo(offset);
    next = offset + cell.size;
  });
  skipTo(end);
  return found || (next == begin && isUninitializedAt(Slots::at(begin, 1)));
}

void Contents::checkInvariant() const {
  const auto checkValue = [&](const Value &value) {
    value.checkInvariant();
    requireInvariant(!value.isEmpty(), "memory holds a value");
    requireInvariant(pointees_.contains(value.targets), "the pointees cover what is stored");
  };
  Offset end = 0;
  cells_.forEach([&](std::uint64_t key, const Cell &cell) {
    requireInvariant(static_cast<Offset>(key) >= end, "cells are disjoint");
    requireInvariant(cell.size > 0 && cell.size <= maxCellSize, "a cell is a scalar");
    end = static_cast<Offset>(key) + cell.size;
    checkValue(cell.value);
  });
  requireInvariant(!patches_.empty(), "some patch gives the bytes without a cell");
  for (const Patch &patch : patches_) {
    const Slots &slots = patch.slots;
    requireInvariant(slots.first >= 0 && slots.first <= slots.last && slots.size > 0 &&
                         (slots.isSingle() || (slots.stride > 0 && slots.startsAt(slots.last))),
                     "a patch has whole slots");
    checkValue(patch.value);
  }
}

bool Contents::isUnknown() const {
  return cells_.empty() && patches_.size() == 1 && patches_.front().isUnknown() &&
         patches_.front().value.mayBeForeign;
}

} // namespace numan::fixpoint
