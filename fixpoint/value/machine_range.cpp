#include "value/machine_range.h"

#include <cmath>

namespace numan::fixpoint {
namespace {

constexpr unsigned widestExact = 124;

Range negativePart(const Range &range) { return meet(range, Range::atMost(-1)); }
Range naturalPart(const Range &range) { return meet(range, Range::atLeast(0)); }
Range complement(const Range &range) { return Range::constant(-1) - range; }

/// For a >= 0 and b > 0.
Range naturalQuotient(const Range &a, const Range &b) {
  if (a.isEmpty() || b.isEmpty())
    return Range::none();
  return {b.hasHi() ? floorDivide(a.lo(), b.hi()) : 0,
          a.hasHi() ? floorDivide(a.hi(), b.lo()) : infinity};
}

/// For a >= 0 and b > 0.
Range naturalRemainder(const Range &a, const Range &b) {
  if (a.isEmpty() || (a.hasHi() && a.hi() < b.lo()))
    return a;
  if (const Range times = naturalQuotient(a, b); times.isConstant() && b.isConstant())
    return a - times * b;
  const Wide stride = commonDivisor(a.stride(), commonDivisor(b.stride(), b.phase()));
  return Range(0, std::min(a.hi(), b.hasHi() ? b.hi() - 1 : infinity)).congruent(stride, a.phase());
}

/// The least 2^k - 1 that is at least `value`.
Wide allOnes(Wide value) {
  for (unsigned shift = 1; shift < 128; shift *= 2)
    value |= value >> shift;
  return value;
}

/// The bits that all members of a range share: those under `mask` equal `bits`.
struct KnownBits {
  Wide mask = 0;
  Wide bits = 0;

  explicit KnownBits(const Range &range) {
    if (range.isBounded() && (range.lo() < 0) == (range.hi() < 0))
      mask = ~allOnes(range.lo() ^ range.hi());
    bits = range.lo() & mask;
    if (const Wide stride = range.stride(); stride > 1) {
      const Wide low = (stride & -stride) - 1;
      mask |= low;
      bits |= range.phase() & low;
    }
  }
  Wide zeros() const { return mask & ~bits; }
};

/// The numbers that have these ones and zeros, among them the sign.
Range withBits(Wide ones, Wide zeros) {
  const Wide unknown = ~(ones | zeros);
  return Range(ones, ones | unknown).congruent(unknown & -unknown, ones);
}

/// For operands of one sign each.
Range uniformAnd(const Range &a, const Range &b) {
  const bool aNegative = a.hi() < 0, bNegative = b.hi() < 0;
  Range result(aNegative && bNegative ? -infinity : 0,
               aNegative == bNegative ? std::min(a.hi(), b.hi()) : (aNegative ? b : a).hi());
  const KnownBits x(a), y(b);
  if (const Wide ones = x.bits & y.bits, zeros = x.zeros() | y.zeros(); (ones | zeros) < 0)
    result = meet(result, withBits(ones, zeros));
  for (const auto &[value, mask] : {std::pair(a, b), std::pair(b, a)}) {
    if (!mask.isConstant())
      continue;
    const Wide low = mask.lo(), cleared = ~low;
    if (low >= 0 && (low & (low + 1)) == 0 && value.lo() >= 0)
      result = meet(result, naturalRemainder(value, Range::constant(low + 1)));
    if (cleared >= 0 && (cleared & (cleared + 1)) == 0)
      result = meet(result, Range(value.hasLo() ? value.lo() & low : -infinity,
                                  value.hasHi() ? value.hi() & low : infinity)
                                .congruent(cleared + 1, 0));
  }
  return result;
}

/// For operands of one sign each.
Range uniformXor(const Range &a, const Range &b) {
  const KnownBits x(a), y(b);
  const Wide known = x.mask & y.mask, bits = x.bits ^ y.bits;
  if (known < 0)
    return withBits(known & bits, known & ~bits);
  return (a.hi() < 0) == (b.hi() < 0) ? Range::atLeast(0) : Range::atMost(-1);
}

Range bySigns(const Range &a, const Range &b, Range (*uniform)(const Range &, const Range &)) {
  if ((a.lo() >= 0 || a.hi() < 0) && (b.lo() >= 0 || b.hi() < 0))
    return a.isEmpty() || b.isEmpty() ? Range::none() : uniform(a, b);
  Range result = Range::none();
  for (const Range &x : {negativePart(a), naturalPart(a)})
    for (const Range &y : {negativePart(b), naturalPart(b)})
      if (!x.isEmpty() && !y.isEmpty())
        result = join(result, uniform(x, y));
  return result;
}

} // namespace

std::optional<Wide> shiftIntoType(const Range &range, unsigned bits, bool isSigned) {
  if (range.fits(bits, isSigned))
    return 0;
  if (!range.isBounded() || bits > widestExact)
    return std::nullopt;
  const Wide lowest = Range::ofType(bits, isSigned).lo();
  const Wide period = (range.lo() - lowest) >> bits;
  if (period != (range.hi() - lowest) >> bits)
    return std::nullopt;
  return -period * powerOfTwo(bits);
}

Range wrap(const Range &range, unsigned bits, bool isSigned) {
  if (range.isEmpty() || range.fits(bits, isSigned))
    return range;
  if (const auto shift = shiftIntoType(range, bits, isSigned))
    return range + Range::constant(*shift);
  const Wide period = powerOfTwo(std::min(bits, widestExact));
  const Range result =
      Range::ofType(bits, isSigned).congruent(commonDivisor(range.stride(), period), range.phase());
  const bool zeroHasOneForm = range.isWithin({1 - period, period - 1});
  return zeroHasOneForm && !range.mayBeZero() ? result.without(0) : result;
}

Range representable(const Range &range, unsigned bits, bool preferSigned) {
  if (range.fits(bits, preferSigned))
    return range;
  const bool onlyOtherIsExact =
      !shiftIntoType(range, bits, preferSigned) && shiftIntoType(range, bits, !preferSigned);
  return wrap(range, bits, preferSigned != onlyOtherIsExact);
}

Range meetModulo(const Range &range, const Range &allowed, unsigned bits) {
  if (range.isEmpty() || allowed.isEmpty())
    return Range::none();
  if (!range.isBounded() || !allowed.isBounded())
    return range;
  if (bits > widestExact)
    return meet(range, allowed);
  const Wide first = -((allowed.hi() - range.lo()) >> bits);
  const Wide last = (range.hi() - allowed.lo()) >> bits;
  if (last - first > 3)
    return range;
  Range result = Range::none();
  for (Wide period = first; period <= last; ++period)
    result = join(result, meet(range, allowed + Range::constant(period * powerOfTwo(bits))));
  return meet(result, range);
}

Range quotient(const Range &a, const Range &b) {
  if (a.isConstant() && b.isConstant())
    return b.is(0) ? Range::none() : Range::constant(a.lo() / b.lo());
  const Range up = naturalPart(a), down = -negativePart(a);
  const Range byUp = naturalPart(b.without(0)), byDown = -negativePart(b);
  const Range result = join(join(naturalQuotient(up, byUp), naturalQuotient(down, byDown)),
                            -join(naturalQuotient(up, byDown), naturalQuotient(down, byUp)));
  if (b.isConstant() && !b.is(0) && a.stride() % b.lo() == 0 && a.phase() % b.lo() == 0)
    return result.congruent(commonDivisor(a.stride() / b.lo(), 0), a.phase() / b.lo());
  return result;
}

Range remainder(const Range &a, const Range &b) {
  const Range divisor = join(naturalPart(b.without(0)), -negativePart(b));
  if (divisor.isEmpty())
    return divisor;
  return join(naturalRemainder(naturalPart(a), divisor),
              -naturalRemainder(-negativePart(a), divisor));
}

Range shiftRight(const Range &a, const Range &count) {
  const auto least = static_cast<unsigned>(count.lo()), most = static_cast<unsigned>(count.hi());
  const Range result(a.hasLo() ? a.lo() >> (a.lo() < 0 ? least : most) : -infinity,
                     a.hasHi() ? a.hi() >> (a.hi() < 0 ? most : least) : infinity);
  if (least == most && a.stride() > 1 && a.stride() % powerOfTwo(least) == 0)
    return result.congruent(a.stride() >> least, a.phase() >> least);
  return result;
}

Range powersOfTwo(const Range &count) {
  const Wide least = powerOfTwo(static_cast<unsigned>(count.lo()));
  return Range(least, powerOfTwo(static_cast<unsigned>(count.hi())))
      .congruent(std::min(least, powerOfTwo(31)), 0);
}

Range cofactors(const Range &product, Wide factor) {
  if (factor < 0)
    return cofactors(-product, -factor);
  const Range result(product.hasLo() ? -floorDivide(-product.lo(), factor) : -infinity,
                     product.hasHi() ? floorDivide(product.hi(), factor) : infinity);
  return product.mayBeZero() ? result : result.without(0);
}

Range squares(const Range &a) {
  const Range magnitudes = join(naturalPart(a), -negativePart(a));
  return meet(magnitudes * magnitudes, a * a);
}

Range rootsUpTo(Wide most) {
  if (most < 0 || most > powerOfTwo(100))
    return most < 0 ? Range::none() : Range();
  auto root = static_cast<Wide>(std::sqrt(static_cast<double>(most)));
  while ((root + 1) * (root + 1) <= most)
    ++root;
  return {-root, root};
}

Range bitAnd(const Range &a, const Range &b) {
  if (a.isConstant() && b.isConstant())
    return Range::constant(a.lo() & b.lo());
  return bySigns(a, b, uniformAnd);
}

Range bitOr(const Range &a, const Range &b) {
  if (a.isConstant() && b.isConstant())
    return Range::constant(a.lo() | b.lo());
  const Range result = complement(bitAnd(complement(a), complement(b)));
  if (a.lo() >= 0 && b.lo() >= 0)
    return meet(result, Range::atMost((a + b).hi()));
  return a.mayBeZero() && b.mayBeZero() ? result : result.without(0);
}

Range bitXor(const Range &a, const Range &b) {
  if (a.isConstant() && b.isConstant())
    return Range::constant(a.lo() ^ b.lo());
  if (a.is(0) || b.is(0))
    return a.is(0) ? b : a;
  if (a.is(-1) || b.is(-1))
    return complement(a.is(-1) ? b : a);
  return bySigns(a, b, uniformXor);
}

} // namespace numan::fixpoint
