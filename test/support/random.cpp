// Random numbers, forms and constraints.
#include "support/random.h"

#include <algorithm>

namespace numan::test {

/// SplitMix64, by Steele, Lea and Flood.
std::uint64_t Random::next() {
  std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

std::int64_t Random::between(std::int64_t least, std::int64_t most) {
  return least + static_cast<std::int64_t>(below(static_cast<std::size_t>(most - least) + 1));
}

Integer Random::integer(unsigned bits) {
  Integer value;
  for (unsigned done = 0; done < bits; done += 32) {
    const unsigned step = std::min(bits - done, 32U);
    value = (value << step) + (next() >> (64 - step));
  }
  return oneIn(2) ? value : -value;
}

FormShape Random::anyShape() { return static_cast<FormShape>(below(5)); }

LinearExpr Random::form(Dim dimension, FormShape shape, int maxCoefficient) {
  LinearExpr result;
  if (dimension == 0)
    return result;
  const auto coefficient = [&] {
    const std::int64_t size = between(1, shape >= FormShape::TwoVariables ? maxCoefficient : 1);
    return oneIn(2) ? size : -size;
  };
  for (Dim variable = 0; variable < dimension && shape == FormShape::General; ++variable)
    result.setCoefficient(variable, between(-maxCoefficient, maxCoefficient));
  const Dim first = below(dimension), second = below(dimension);
  result.setCoefficient(first, coefficient());
  if (second != first && shape != FormShape::Unary)
    result.setCoefficient(second, shape == FormShape::Difference ? -result.coefficient(first)
                                                                 : coefficient());
  return result;
}

LinearExpr Random::expr(Dim dimension) {
  LinearExpr result = oneIn(8) ? LinearExpr() : form(dimension, anyShape());
  result.setConstant(between(-4, 4));
  return result;
}

Constraint Random::constraint(Dim dimension, FormShape shape, int maxConstant, bool mayBeStrict) {
  LinearExpr expr = form(dimension, shape);
  // Most constraints hold at the origin, so that most systems have solutions.
  expr.setConstant(between(-maxConstant, maxConstant / 3));
  if (oneIn(8))
    return {std::move(expr), Constraint::Kind::Equal};
  return {std::move(expr),
          mayBeStrict && oneIn(3) ? Constraint::Kind::Less : Constraint::Kind::LessEqual};
}

std::vector<Constraint> Random::constraints(std::size_t count, Dim dimension, FormShape shape,
                                            int maxConstant, bool mayBeStrict) {
  std::vector<Constraint> result;
  while (result.size() < count)
    result.push_back(constraint(dimension, shape, maxConstant, mayBeStrict));
  return result;
}

Congruence Random::congruence(Dim dimension) {
  LinearExpr expr = form(dimension, anyShape());
  expr.setConstant(between(-3, 3));
  return {std::move(expr), oneIn(8) ? 0 : between(1, 4)};
}

Coordinates Random::point(Dim dimension, bool integers) {
  Coordinates result;
  while (result.size() < dimension) {
    const std::int64_t numerator = between(-5, 5);
    result.emplace_back(numerator, integers || oneIn(2) ? 1 : between(2, 3));
  }
  return result;
}

Constraint Random::constraintAround(const Coordinates &point) {
  const LinearExpr expr = form(point.size(), anyShape());
  const Rational value = expr.evaluate(point);
  if (oneIn(6))
    return Constraint::equalTo(expr, value);
  const Rational slack(between(0, 6), 2);
  return Constraint::atMost(expr, value + slack, !slack.isZero() && oneIn(3));
}

Congruence Random::congruenceAround(const Coordinates &point) {
  const LinearExpr expr = form(point.size(), anyShape());
  const Rational value = expr.evaluate(point);
  return {value.denominator() * expr - value.numerator(), between(0, 6)};
}

std::vector<Coordinates> integerPoints(Dim dimension, int radius) {
  std::vector<Coordinates> points(1);
  for (Dim variable = 0; variable < dimension; ++variable) {
    std::vector<Coordinates> longer;
    for (const Coordinates &point : points)
      for (int value = -radius; value <= radius; ++value)
        longer.emplace_back(point).emplace_back(value);
    points = std::move(longer);
  }
  return points;
}

} // namespace numan::test
