#include "value/range.h"

#include <bit>
#include <numeric>

namespace numan::fixpoint {
namespace {

constexpr Wide maxModulus = Wide(1) << 31;

bool isWord(Wide value) { return value > INT64_MIN && value <= INT64_MAX; }
Wide magnitude(Wide value) { return value < 0 ? -value : value; }

unsigned bitLength(Wide value) {
  const auto high = static_cast<std::uint64_t>(magnitude(value) >> 64);
  return high ? 64 + std::bit_width(high)
              : std::bit_width(static_cast<std::uint64_t>(magnitude(value)));
}

/// a * b, or ±infinity if it is at least that large.
Wide saturatedProduct(Wide a, Wide b) {
  if (a == 0 || b == 0)
    return 0;
  if ((isWord(a) && isWord(b)) || bitLength(a) + bitLength(b) <= 126)
    return std::clamp(a * b, -infinity, infinity);
  return (a < 0) != (b < 0) ? -infinity : infinity;
}

} // namespace

Wide floorDivide(Wide a, Wide divisor) {
  const Wide quotient = isWord(a) && isWord(divisor)
                            ? static_cast<std::int64_t>(a) / static_cast<std::int64_t>(divisor)
                            : a / divisor;
  return quotient - (quotient * divisor != a && (a < 0) != (divisor < 0));
}

Wide commonDivisor(Wide a, Wide b) {
  if (a == 1 || b == 1)
    return 1;
  if (isWord(a) && isWord(b))
    return std::gcd(static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
  return b == 0 ? magnitude(a) : commonDivisor(b, a % b);
}

std::string decimal(Wide value) {
  std::string digits;
  for (Wide rest = magnitude(value); rest != 0 || digits.empty(); rest /= 10)
    digits.insert(digits.begin(), static_cast<char>('0' + rest % 10));
  return value < 0 ? "-" + digits : digits;
}

void Range::normalize() {
  if (modulus_ != 1) {
    if (hasLo())
      lo_ = std::min(lo_ + floorModulo(residue_ - lo_, modulus_), infinity - 1);
    if (hasHi())
      hi_ = std::max(hi_ - floorModulo(hi_ - residue_, modulus_), 1 - infinity);
  }
  if (skipsZero_) {
    if (lo_ == 0)
      lo_ = modulus_;
    if (hi_ == 0)
      hi_ = -Wide(modulus_);
    skipsZero_ = lo_ < 0 && hi_ > 0 && residue_ == 0;
  }
  if (lo_ >= hi_)
    *this = lo_ == hi_ ? constant(lo_) : none();
}

bool Range::contains(const Range &other) const {
  if (other.isEmpty())
    return true;
  if (!other.isWithin(*this) || (skipsZero_ && other.mayBeZero()))
    return false;
  return modulus_ == 1 || (floorModulo(other.stride(), modulus_) == 0 &&
                           floorModulo(other.phase(), modulus_) == residue_);
}

Range Range::congruent(Wide stride, Wide phase) const {
  if (stride == 1 || isEmpty())
    return *this;
  if (stride == 0)
    return contains(phase) ? constant(phase) : none();
  const Wide shared = commonDivisor(this->stride(), stride);
  if (floorModulo(this->phase() - phase, shared) != 0)
    return none();
  if (isConstant() || shared == stride)
    return *this;
  Range result = *this;
  if (stride > maxModulus) {
    // The ends can still move, although only a divisor of the stride is kept.
    result = withEnds(hasLo() ? lo_ + floorModulo(phase - lo_, stride) : lo_,
                      hasHi() ? hi_ - floorModulo(hi_ - phase, stride) : hi_);
    return result.congruent(commonDivisor(stride, maxModulus), phase);
  }
  if (const Wide steps = modulus_ / shared; steps <= 64 && steps * stride <= maxModulus) {
    phase = floorModulo(phase, stride);
    while (floorModulo(phase, modulus_) != residue_)
      phase += stride;
    stride *= steps;
  } else if (stride < modulus_) {
    return result;
  }
  result.modulus_ = static_cast<std::uint32_t>(stride);
  result.residue_ = static_cast<std::uint32_t>(floorModulo(phase, stride));
  result.normalize();
  return result;
}

Range Range::without(Wide value) const {
  if (!contains(value))
    return *this;
  Range result = *this;
  result.lo_ += value == lo_;
  result.hi_ -= value == hi_;
  result.skipsZero_ |= value == 0;
  result.normalize();
  return result;
}

Range Range::withEnds(Wide lo, Wide hi) const {
  Range result(lo, hi);
  result.modulus_ = modulus_;
  result.residue_ = residue_;
  result.skipsZero_ = skipsZero_;
  result.normalize();
  return result;
}

Range join(const Range &a, const Range &b) {
  if (a.isEmpty() || b.isEmpty())
    return a.isEmpty() ? b : a;
  Range result(std::min(a.lo_, b.lo_), std::max(a.hi_, b.hi_));
  if (const Wide shared = commonDivisor(a.stride(), b.stride()); shared != 1)
    result = result.congruent(commonDivisor(shared, a.phase() - b.phase()), a.phase());
  result.skipsZero_ =
      result.lo_ < 0 && result.hi_ > 0 && result.residue_ == 0 && !a.mayBeZero() && !b.mayBeZero();
  return result;
}

Range meet(const Range &a, const Range &b) {
  if (a.isConstant())
    return b.contains(a.lo_) ? a : Range::none();
  if (b.isConstant())
    return a.contains(b.lo_) ? b : Range::none();
  const Range result =
      a.withEnds(std::max(a.lo_, b.lo_), std::min(a.hi_, b.hi_)).congruent(b.modulus_, b.residue_);
  return b.skipsZero_ ? result.without(0) : result;
}

Range operator+(const Range &a, const Range &b) {
  if (a.isEmpty() || b.isEmpty())
    return Range::none();
  const Range result(a.hasLo() && b.hasLo() ? a.lo_ + b.lo_ : -infinity,
                     a.hasHi() && b.hasHi() ? a.hi_ + b.hi_ : infinity);
  if (result.isConstant())
    return result;
  if (a.is(0) || b.is(0))
    return a.is(0) ? b : a;
  const Wide stride = commonDivisor(a.stride(), b.stride());
  return stride ? result.congruent(stride, a.phase() + b.phase()) : result;
}

Range operator*(const Range &a, const Range &b) {
  if (a.isEmpty() || b.isEmpty())
    return Range::none();
  if (a.isConstant() && b.isConstant())
    return Range::constant(saturatedProduct(a.lo_, b.lo_));
  const auto [lo, hi] =
      std::minmax({saturatedProduct(a.lo_, b.lo_), saturatedProduct(a.lo_, b.hi_),
                   saturatedProduct(a.hi_, b.lo_), saturatedProduct(a.hi_, b.hi_)});
  Range result(lo, hi);
  if (isWord(a.phase()) && isWord(b.phase())) {
    const Wide stride = commonDivisor(
        commonDivisor(a.stride() * b.stride(), a.stride() * b.phase()), b.stride() * a.phase());
    result = result.congruent(stride, a.phase() * b.phase());
  }
  return a.mayBeZero() || b.mayBeZero() ? result : result.without(0);
}

Range Range::operator-() const {
  Range result = *this;
  result.lo_ = -hi_;
  result.hi_ = -lo_;
  result.residue_ = residue_ ? modulus_ - residue_ : 0;
  return result;
}

} // namespace numan::fixpoint
