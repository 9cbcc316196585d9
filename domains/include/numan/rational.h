// Exact fractions, in lowest terms with a positive denominator.
#pragma once

#include "numan/integer.h"

#include <vector>

namespace numan {

class Rational {
public:
  Rational() = default;
  Rational(Integer value) : numerator_(std::move(value)) {}
  template <std::integral T> Rational(T value) : numerator_(value) {}
  /// Throws InvalidArgument on a zero denominator.
  Rational(Integer numerator, Integer denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
    if (!isInteger())
      reduce();
  }
  /// The exact value of a finite double. Throws InvalidArgument on any other.
  static Rational fromDouble(double value);
  /// Reads "-3" or "-3/4". Throws InvalidArgument on anything else.
  static Rational parse(std::string_view text);

  const Integer &numerator() const { return numerator_; }
  const Integer &denominator() const { return denominator_; }
  bool isInteger() const { return denominator_.isOne(); }
  bool isZero() const { return numerator_.isZero(); }
  int sign() const { return numerator_.sign(); }
  Integer floor() const { return isInteger() ? numerator_ : floorDiv(numerator_, denominator_); }
  Integer ceil() const { return isInteger() ? numerator_ : ceilDiv(numerator_, denominator_); }
  double toDouble() const;
  std::string toString() const;
  std::size_t hash() const { return numerator_.hash() * 1000003 + denominator_.hash(); }

  void negate() { numerator_.negate(); }
  Rational operator-() const {
    Rational result = *this;
    result.negate();
    return result;
  }
  friend Rational operator+(const Rational &a, const Rational &b) {
    return bothIntegers(a, b) ? Rational(a.numerator_ + b.numerator_) : add(a, b);
  }
  friend Rational operator-(const Rational &a, const Rational &b) {
    return bothIntegers(a, b) ? Rational(a.numerator_ - b.numerator_) : add(a, -b);
  }
  friend Rational operator*(const Rational &a, const Rational &b) {
    return bothIntegers(a, b) ? Rational(a.numerator_ * b.numerator_) : multiply(a, b);
  }
  /// Throws InvalidArgument on a zero divisor.
  friend Rational operator/(const Rational &a, const Rational &b) { return divide(a, b); }
  Rational &operator+=(const Rational &b) { return *this = *this + b; }
  Rational &operator-=(const Rational &b) { return *this = *this - b; }
  Rational &operator*=(const Rational &b) { return *this = *this * b; }
  Rational &operator/=(const Rational &b) { return *this = *this / b; }

  friend bool operator==(const Rational &, const Rational &) = default;
  friend std::strong_ordering operator<=>(const Rational &a, const Rational &b) {
    return a.denominator_ == b.denominator_ ? a.numerator_ <=> b.numerator_ : compare(a, b);
  }

private:
  static bool bothIntegers(const Rational &a, const Rational &b) {
    return a.isInteger() && b.isInteger();
  }
  static Rational add(const Rational &a, const Rational &b);
  static Rational multiply(const Rational &a, const Rational &b);
  static Rational divide(const Rational &a, const Rational &b);
  static std::strong_ordering compare(const Rational &a, const Rational &b);
  void reduce();

  Integer numerator_;
  Integer denominator_ = 1;
};

inline Rational abs(const Rational &a) { return a.sign() < 0 ? -a : a; }
std::ostream &operator<<(std::ostream &out, const Rational &value);

/// A point: one number per dimension.
using Coordinates = std::vector<Rational>;

} // namespace numan
