// Whether the join of two parallelotopes is their union.
//
// It is not iff some point of the join breaks both a bound f <= 0 of one operand and a bound g <= 0
// of the other. In the coordinates of its own rows the join is a box, and by duality no such point
// exists iff some mean of f and g is at most 0 on the box. The maximum of a mean is convex and
// piecewise linear in the weight, so only the weights at which a coefficient vanishes need a look:
// O(n^4) in all, and no linear programming.
#include "par/parallelotope.h"

#include "core/covering.h"

namespace numan::par {
namespace {

/// A form over the rows of the join, positive where one bound of an operand is broken.
struct Excess {
  std::vector<Rational> weights;
  Rational constant;
};

class ExactnessTest {
public:
  explicit ExactnessTest(const Parallelotope &join) : join_(join) {}

  /// Over the integers, false only means that a rational point breaks two bounds by 1 or more.
  bool isUnionOf(const Parallelotope &a, const Parallelotope &b) const {
    const std::vector<Excess> first = excessesOf(a), second = excessesOf(b);
    for (const Excess &f : first)
      for (const Excess &g : second)
        if (!neverBoth(f, g))
          return false;
    return true;
  }

private:
  /// The bounds of the operand that the join passes.
  std::vector<Excess> excessesOf(const Parallelotope &operand) const {
    std::vector<Excess> result;
    for (Dim i = 0; i < join_.dimension(); ++i) {
      const Interval &own = operand.rowBounds(i);
      for (const int sign : {-1, 1}) {
        const Interval::End &end = sign > 0 ? own.upper() : own.lower();
        if (!end.isFinite())
          continue;
        Excess excess{{}, end.value * -sign};
        for (Dim k = 0; k < join_.dimension(); ++k)
          excess.weights.push_back(join_.basis().coordinate(operand.basis().row(i), k) * sign);
        if (!neverPositive(excess, 1, excess, 0))
          result.push_back(std::move(excess));
      }
    }
    return result;
  }

  /// Whether the mean of f and g with weights p and q stays at most 0, or under 1 over the
  /// integers.
  bool neverPositive(const Excess &f, const Rational &p, const Excess &g, const Rational &q) const {
    Rational maximum = p * f.constant + q * g.constant;
    for (Dim k = 0; k < join_.dimension(); ++k) {
      const Rational weight = p * f.weights[k] + q * g.weights[k];
      if (weight.isZero())
        continue;
      const Interval &values = join_.rowBounds(k);
      const Interval::End &end = weight.sign() > 0 ? values.upper() : values.lower();
      if (!end.isFinite())
        return false;
      maximum += weight * end.value;
    }
    return join_.overIntegers() ? maximum < p + q : maximum.sign() <= 0;
  }

  bool neverBoth(const Excess &f, const Excess &g) const {
    for (Dim k = 0; k < join_.dimension(); ++k)
      if (f.weights[k].sign() * g.weights[k].sign() < 0 &&
          neverPositive(f, abs(g.weights[k]), g, abs(f.weights[k])))
        return true;
    return false;
  }

  const Parallelotope &join_;
};

} // namespace

bool Parallelotope::joinIfExact(const Domain &value, Coordinates *witness) {
  const auto &other = static_cast<const Parallelotope &>(value);
  Parallelotope joined = *this;
  joined.join(other);
  if (!empty_ && !other.empty_ && !joined.empty_ &&
      !ExactnessTest(joined).isUnionOf(*this, other)) {
    if (!overIntegers() && !witness)
      return false;
    const Domain *const operands[] = {this, &other};
    if (std::optional<Coordinates> point = findUncoveredPoint(joined, operands)) {
      if (witness)
        *witness = std::move(*point);
      return false;
    }
  }
  *this = std::move(joined);
  return true;
}

} // namespace numan::par
