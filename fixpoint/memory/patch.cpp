#include "memory/patch.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

Offset floorMod(Offset a, Offset divisor) { return (a % divisor + divisor) % divisor; }

} // namespace

Slots Slots::over(const Range &offsets, Offset size) {
  if (offsets.isConstant())
    return at(static_cast<Offset>(std::clamp<Wide>(offsets.lo(), 0, offsetLimit - size)), size);
  const Range valid = meet(offsets, {0, offsetLimit - size});
  if (valid.isEmpty())
    return at(offsetLimit - size, size);
  return {static_cast<Offset>(valid.lo()), static_cast<Offset>(valid.hi()),
          static_cast<Offset>(valid.stride()), size};
}

Slots Slots::startingIn(Offset from, Offset to) const {
  Slots result = *this;
  if (from > last || to < first || from > to)
    return {1, 0, 0, size};
  if (from > first)
    result.first = from + floorMod(first - from, stride);
  if (to < last)
    result.last = to - floorMod(to - first, stride);
  if (result.isSingle())
    result.stride = 0;
  return result;
}

Slots Slots::overlapping(Offset begin, Offset end) const {
  return startingIn(begin - size + 1, end - 1);
}

Overlap overlap(const Slots &a, const Slots &b) {
  const Slots x = a.overlapping(b.first, b.end()), y = b.overlapping(a.first, a.end());
  if (x.first > x.last || y.first > y.last)
    return Overlap::None;
  // A slot of y starts d bytes after one of x only for d congruent to `distance`; the two overlap
  // when -y.size < d < x.size.
  const Offset period = std::gcd(x.stride, y.stride);
  if (period == 0)
    return x == y                                     ? Overlap::Aligned
           : x.end() <= y.first || y.end() <= x.first ? Overlap::None
                                                      : Overlap::Torn;
  const Offset distance = floorMod(y.first - x.first, period);
  if (distance >= x.size && period - distance >= y.size)
    return Overlap::None;
  return distance == 0 && x.size == y.size && period >= x.size ? Overlap::Aligned : Overlap::Torn;
}

Slots within(const Bands &bands, const Slots &slots) {
  const Offset period = bands.period(), width = bands.width();
  if (period == 0)
    return slots;
  const Offset before = slots.first - floorMod(slots.first - bands.phase(), period);
  const Slots touched =
      Slots{before, before + ((slots.end() - before) / period + 1) * period, period, width}
          .overlapping(slots.first, slots.end());
  return touched.first <= touched.last ? touched : Slots::at(before, width);
}

bool meets(const Bands &bands, const Slots &slots) {
  return bands.period() == 0 || overlap(within(bands, slots), slots) != Overlap::None;
}

Patch Patch::fill(Offset begin, Offset end, Offset grain, Value byte) {
  const Offset size = std::gcd(grain, end - begin);
  return {Fill, {begin, end - size, size == end - begin ? 0 : size, size}, std::move(byte)};
}

Patch Patch::unknown(Offset begin, Offset end, Targets madeFrom) {
  return fill(begin, end, 1, {Range::ofType(8, false), std::move(madeFrom)});
}

Patch Patch::foreign(Offset begin, Offset end, Targets madeFrom) {
  Patch result = unknown(begin, end, std::move(madeFrom));
  result.value.mayBeForeign = true;
  return result;
}

Patch Patch::uninitialized(Offset begin, Offset end) {
  Patch result = unknown(begin, end);
  result.kind = Uninitialized;
  return result;
}

bool Patch::isUnknown() const {
  return kind == Fill && slots.size == 1 && value.range.hi() - value.range.lo() >= 255 &&
         value.range.stride() == 1 && value.range.mayBeZero();
}

bool Patch::covers(const Patch &other) const {
  if (other.slots.first < slots.first || other.slots.end() > slots.end() ||
      (!bands.isAll() && !bands.contains(other.bands)))
    return false;
  if (kind == Uninitialized || isUnknown())
    return (other.kind == Uninitialized || isUnknown()) &&
           value.targets.contains(other.value.targets) &&
           value.mayBeForeign >= other.value.mayBeForeign;
  if (kind != other.kind || !slots.startsAt(other.slots.first))
    return false;
  const bool sameGrid = kind == Fill
                            ? other.slots.size % slots.size == 0
                            : other.slots.size == slots.size &&
                                  (slots.isSingle() || other.slots.stride % slots.stride == 0);
  return sameGrid && fixpoint::covers(value, other.value, bits());
}

void Patch::absorb(const Patch &other, const RangeThresholds *thresholds) {
  fixpoint::absorb(value, other.value, bits(), thresholds);
  bands = join(bands, other.bands);
  const Offset first = std::min(slots.first, other.slots.first);
  const Offset shift = slots.first - other.slots.first;
  if (kind == Scalars) {
    slots = {first, std::max(slots.last, other.slots.last),
             std::gcd(std::gcd(slots.stride, other.slots.stride), shift), slots.size};
    return;
  }
  const Offset grain = std::gcd(std::gcd(slots.size, other.slots.size), shift);
  slots = fill(first, std::max(slots.end(), other.slots.end()), grain, {}).slots;
}

void Patch::clipInto(std::vector<Patch> &out, Offset begin, Offset end) const {
  const Slots touched = slots.overlapping(begin, end);
  if (begin >= end || touched.first > touched.last)
    return;
  const auto addPart = [&](Offset slot) {
    const Offset from = std::max(slot, begin), to = std::min(slot + slots.size, end);
    const bool isUniform = kind == Fill || (value.isConstant() && value.range.is(0));
    out.push_back(isUniform ? fill(from, to, 0, value) : unknown(from, to, value.targets));
    out.back().bands = bands;
    out.back().value.mayBeForeign = value.mayBeForeign;
  };
  const Slots whole = slots.startingIn(begin, end - slots.size);
  if (whole.first <= whole.last)
    out.push_back({kind, whole, value, bands});
  // Slots that overlap one another may be cut several at a time.
  if (!touched.isSingle() && slots.stride < slots.size) {
    out.push_back(
        unknown(std::max(touched.first, begin), std::min(touched.end(), end), value.targets));
    out.back().value.mayBeForeign = value.mayBeForeign;
    return;
  }
  if (!whole.startsAt(touched.first))
    addPart(touched.first);
  if (!touched.isSingle() && !whole.startsAt(touched.last))
    addPart(touched.last);
}

} // namespace numan::fixpoint
