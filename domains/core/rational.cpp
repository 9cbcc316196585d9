// Arithmetic on fractions that are not both integers.
#include "numan/rational.h"

#include "numan/errors.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <ostream>

namespace numan {

void Rational::reduce() {
  if (denominator_.isZero())
    throw InvalidArgument("division by zero");
  Integer divisor = gcd(numerator_, denominator_);
  if (denominator_.sign() < 0)
    divisor.negate();
  if (divisor.isOne())
    return;
  numerator_ = exactDiv(numerator_, divisor);
  denominator_ = exactDiv(denominator_, divisor);
}

Rational Rational::add(const Rational &a, const Rational &b) {
  if (a.denominator_ == b.denominator_)
    return {a.numerator_ + b.numerator_, a.denominator_};
  Rational sum;
  sum.numerator_ = a.numerator_ * b.denominator_;
  sum.numerator_.addMul(b.numerator_, a.denominator_);
  sum.denominator_ = a.denominator_ * b.denominator_;
  if (!a.isInteger() && !b.isInteger())
    sum.reduce();
  return sum;
}

Rational Rational::multiply(const Rational &a, const Rational &b) {
  return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
}

Rational Rational::divide(const Rational &a, const Rational &b) {
  return {a.numerator_ * b.denominator_, a.denominator_ * b.numerator_};
}

std::strong_ordering Rational::compare(const Rational &a, const Rational &b) {
  return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
}

Rational Rational::fromDouble(double value) {
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  Integer mantissa = Integer::fromDouble(std::ldexp(std::frexp(value, &exponent), digits));
  exponent -= digits;
  if (exponent >= 0)
    return mantissa << exponent;
  return {std::move(mantissa), Integer::powerOfTwo(-exponent)};
}

double Rational::toDouble() const {
  if (numerator_.isSmall() && denominator_.isSmall())
    return numerator_.toDouble() / denominator_.toDouble();
  const auto excess = [](const Integer &value) {
    return std::max(static_cast<int>(value.bitLength()) - 61, 0);
  };
  const int above = excess(numerator_), below = excess(denominator_);
  return std::ldexp((numerator_ >> above).toDouble() / (denominator_ >> below).toDouble(),
                    above - below);
}

Rational Rational::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos)
    return Integer::parse(text);
  return {Integer::parse(text.substr(0, slash)), Integer::parse(text.substr(slash + 1))};
}

std::string Rational::toString() const {
  return isInteger() ? numerator_.toString()
                     : numerator_.toString() + "/" + denominator_.toString();
}

std::ostream &operator<<(std::ostream &out, const Rational &value) {
  return out << value.toString();
}

} // namespace numan
