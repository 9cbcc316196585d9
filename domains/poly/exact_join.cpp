// Whether the hull of two polyhedra is their union: Theorems 3.2 and 3.6 of Bagnara, Hill and
// Zaffanella, "Exact Join Detection for Convex Polyhedra and Other Numerical Abstractions".
#include "poly/polyhedron.h"

#include "core/covering.h"
#include "lp/simplex.h"

namespace numan::poly {
namespace {

/// The inequality `sign * row >= 0`: a facet, or half of an equality.
struct Halfspace {
  RowRef row;
  int sign;
};

class Operands {
public:
  Operands(const Description &own, const Description &other, const Encoding &code)
      : own_(own), other_(other), code_(code) {}

  /// A constraint of ours that the other violates, on whose hyperplane we have a generator outside
  /// the other's closure. Conditions (1) and (2) of Theorem 3.6, and all of Theorem 3.2.
  std::optional<Halfspace> findGap() const {
    std::vector<RowRef> outside;
    const auto collect = [&](RowRef generator, bool isLine) {
      if (!other_.constraints.all([&](RowRef row, bool isLinear) {
            return code_.satisfies(generator, isLine, row, closedKind(isLinear));
          }))
        outside.push_back(generator);
    };
    for (std::size_t i = 0; i < own_.generators.linear.size(); ++i)
      collect(own_.generators.linear[i], true);
    for (std::size_t i = 0; i < own_.skeletonSize(Side::Generators); ++i)
      collect(own_.generators.conic[i], false);
    if (outside.empty())
      return std::nullopt;
    for (std::size_t i = 0; i < own_.constraints.linear.size(); ++i)
      for (const int sign : {1, -1})
        if (const Halfspace half{own_.constraints.linear[i], sign}; isViolated(half))
          return half;
    for (const std::size_t i : code_.essentialInequalities(own_)) {
      const Halfspace facet{own_.constraints.conic[i], 1};
      const auto saturates = [&](RowRef generator) {
        return dot(generator, facet.row, code_.length()).isZero();
      };
      if (isViolated(facet) && std::ranges::any_of(outside, saturates))
        return facet;
    }
    return std::nullopt;
  }

  bool isViolated(const Halfspace &half) const {
    return !other_.generators.all([&](RowRef generator, bool isLine) {
      const int sign = half.sign * dot(generator, half.row, code_.length()).sign();
      return sign == 0 ? !code_.isStrict(half.row) || !code_.isPoint(generator)
                       : sign > 0 && !isLine;
    });
  }

  Constraint toConstraint(const Halfspace &half) const {
    const Constraint constraint = code_.toConstraint(half.row, code_.kindOf(half.row, false));
    return {constraint.expr() * half.sign, constraint.kind()};
  }

private:
  static Constraint::Kind closedKind(bool isLinear) {
    return isLinear ? Constraint::Kind::Equal : Constraint::Kind::LessEqual;
  }

  const Description &own_, &other_;
  Encoding code_;
};

/// The construction of Lemma 3.5. From a point of our closure that lies on the border's hyperplane
/// and beyond a constraint of the other, go towards a point of the other that violates the border,
/// and stop half way to that constraint.
Coordinates pointInGap(const Domain &own, const Domain &other, const Constraint &border) {
  const std::vector<Constraint> theirs = other.constraints();
  lp::Simplex beyond(own.dimension(), theirs), face(own.dimension());
  beyond.add(border.negated());
  const Coordinates goal = beyond.point();
  for (const Constraint &constraint : own.constraints())
    face.add(constraint.closure());
  face.add({border.expr(), Constraint::Kind::Equal});
  for (const Constraint &constraint : theirs)
    for (const Constraint &half : constraint.inequalities()) {
      lp::Simplex outside = face;
      if (!outside.add(half.closure().negated()))
        continue;
      Coordinates point = outside.point();
      const Rational excess = half.expr().evaluate(point);
      const Rational share = excess / (2 * (excess - half.expr().evaluate(goal)));
      for (Dim i = 0; i < point.size(); ++i)
        point[i] += share * (goal[i] - point[i]);
      return point;
    }
  throw std::logic_error("a gap between two polyhedra has no point");
}

/// Condition (3) of Theorem 3.6: the hull has a point, on the hyperplane of one of our strict
/// constraints, that the other lacks.
bool hasUncoveredBorder(const Domain &own, const Domain &other, const Domain &hull,
                        Coordinates *witness) {
  for (const Constraint &constraint : own.constraints()) {
    if (!constraint.isStrict() || other.entails(constraint))
      continue;
    const DomainPtr slice = hull.clone();
    slice->assume({constraint.expr(), Constraint::Kind::Equal});
    if (other.includes(*slice))
      continue;
    if (witness != nullptr)
      *witness = findUncoveredPoint(*slice, std::array{&other}).value();
    return true;
  }
  return false;
}

} // namespace

bool Polyhedron::joinIfExact(const Domain &value, Coordinates *witness) {
  const Polyhedron &other = of(value);
  if (isEmpty() || other.isEmpty()) {
    join(other);
    return true;
  }
  if (describe(Effort::Full) == nullptr || other.describe(Effort::Full) == nullptr)
    return Domain::joinIfExact(other, witness);
  const Polyhedron *first = this, *second = &other;
  for (int turn = 0; turn < (hasMarks_ ? 2 : 1); ++turn, std::swap(first, second)) {
    const Operands operands(*first->cone_.description(), *second->cone_.description(), encoding());
    const std::optional<Halfspace> border = operands.findGap();
    if (!border)
      continue;
    // A gap between rational polyhedra need not hold an integer point.
    if (overIntegers())
      return Domain::joinIfExact(other, witness);
    if (witness != nullptr)
      *witness = pointInGap(*first, *second, operands.toConstraint(*border));
    return false;
  }
  Polyhedron hull = *this;
  hull.extendBy(other);
  if (options().overBudget == OverBudget::Coarsen && hull.describe(Effort::Full) == nullptr)
    return Domain::joinIfExact(other, witness);
  if (hasMarks_ && (hasUncoveredBorder(*this, other, hull, witness) ||
                    hasUncoveredBorder(other, *this, hull, witness)))
    return false;
  adopt(hull);
  return true;
}

} // namespace numan::poly
