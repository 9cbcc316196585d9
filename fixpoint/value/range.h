// A set of mathematical integers: an interval, a congruence (Granger, 1989) and whether zero is
// left out. Finite ends belong to the set. An end of ±infinity is missing, and every finite end
// lies strictly between the two. A constant has modulus 1.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

namespace numan::fixpoint {

using Wide = __int128;
inline constexpr Wide infinity = Wide(1) << 125;
constexpr Wide powerOfTwo(unsigned exponent) {
  return exponent < 125 ? Wide(1) << exponent : infinity;
}

Wide floorDivide(Wide a, Wide divisor);
inline Wide floorModulo(Wide a, Wide divisor) { return a - floorDivide(a, divisor) * divisor; }
Wide commonDivisor(Wide a, Wide b);
std::string decimal(Wide value);

class Range {
public:
  /// Every integer.
  Range() = default;
  /// Ends past ±infinity saturate.
  Range(Wide lo, Wide hi)
      : lo_(std::clamp(lo, -infinity, infinity - 1)), hi_(std::clamp(hi, 1 - infinity, infinity)) {}
  static Range constant(Wide value) { return {value, value}; }
  static Range none() { return {1, 0}; }
  static Range atLeast(Wide lo) { return {lo, infinity}; }
  static Range atMost(Wide hi) { return {-infinity, hi}; }
  static Range ofType(unsigned bits, bool isSigned) {
    if (bits > 124)
      return isSigned ? Range() : atLeast(0);
    const Wide half = powerOfTwo(bits - 1);
    return isSigned ? Range(-half, half - 1) : Range(0, 2 * half - 1);
  }

  Wide lo() const { return lo_; }
  Wide hi() const { return hi_; }
  bool hasLo() const { return lo_ != -infinity; }
  bool hasHi() const { return hi_ != infinity; }
  bool isBounded() const { return hasLo() && hasHi(); }
  bool isEmpty() const { return lo_ > hi_; }
  bool isConstant() const { return lo_ == hi_; }
  bool is(Wide value) const { return lo_ == value && hi_ == value; }
  /// What divides the distance between any two members: 0 for a constant.
  Wide stride() const { return isConstant() ? 0 : modulus_; }
  /// A number that all members are congruent to, modulo stride().
  Wide phase() const { return isConstant() ? lo_ : residue_; }
  bool mayBeZero() const { return contains(0); }
  bool contains(Wide value) const {
    return lo_ <= value && value <= hi_ && !(skipsZero_ && value == 0) &&
           (modulus_ == 1 || floorModulo(value, modulus_) == residue_);
  }
  bool contains(const Range &other) const;
  /// Whether the ends lie within those of `other`.
  bool isWithin(const Range &other) const { return other.lo_ <= lo_ && hi_ <= other.hi_; }
  /// Whether every member is a value of the type.
  bool fits(unsigned bits, bool isSigned) const {
    return isWithin(ofType(bits, isSigned)) && (bits <= 124 || isBounded());
  }

  /// The members that are congruent to `phase` modulo `stride`, or a superset of them.
  Range congruent(Wide stride, Wide phase) const;
  Range without(Wide value) const;
  /// The same congruence between other ends.
  Range withEnds(Wide lo, Wide hi) const;

  friend bool operator==(const Range &, const Range &) = default;
  friend Range join(const Range &a, const Range &b);
  friend Range meet(const Range &a, const Range &b);
  friend Range operator+(const Range &a, const Range &b);
  friend Range operator*(const Range &a, const Range &b);
  Range operator-() const;
  friend Range operator-(const Range &a, const Range &b) { return a + -b; }

private:
  void normalize();

  Wide lo_ = -infinity;
  Wide hi_ = infinity;
  std::uint32_t modulus_ = 1;
  std::uint32_t residue_ = 0;
  bool skipsZero_ = false; ///< Only if lo < 0 < hi.
};

Range join(const Range &a, const Range &b);
Range meet(const Range &a, const Range &b);

} // namespace numan::fixpoint
