// Linear programming and integer lattices, combined.
#include "formula/region.h"

#include "core/row.h"

#include <algorithm>

namespace numan::driver {
namespace {

Integer slope(const LinearExpr &expr, const Row &vector) {
  Integer sum;
  for (const auto &[variable, coefficient] : expr.terms())
    sum.addMul(coefficient, vector[variable]);
  return sum;
}

} // namespace

Lattice::Lattice(Dim dimension) : point_(dimension), steps_(dimension, Row(dimension)) {
  for (Dim i = 0; i < dimension; ++i)
    steps_[i][i] = 1;
}

bool Lattice::add(const LinearExpr &expr, const Integer &modulus) {
  // Euclid's algorithm on the steps leaves one that changes expr, and others that do not. The
  // modulus takes part as a step that goes nowhere.
  Row mover(point_.size());
  Integer change = modulus;
  for (Row &step : steps_) {
    for (Integer other = slope(expr, step); !other.isZero();) {
      const Integer quotient = change / other;
      combineRows(mover, 1, -quotient, step);
      change.subMul(quotient, other);
      std::swap(mover, step);
      std::swap(change, other);
    }
  }
  std::erase_if(steps_, [](const Row &step) { return isZeroRow(step); });
  const Integer excess = slope(expr, point_) + expr.constant();
  if (!divides(change, excess))
    return false;
  if (!excess.isZero())
    combineRows(point_, 1, -exactDiv(excess, change), mover);
  return true;
}

Lattice::Values Lattice::valuesOf(const LinearExpr &expr) const {
  Values values{slope(expr, point_) + expr.constant(), 0};
  for (const Row &step : steps_)
    values.modulus = gcd(values.modulus, slope(expr, step));
  return values;
}

std::vector<Constraint> typeConstraints(const Space &space) {
  std::vector<Constraint> constraints;
  for (Dim i = 0; i < space.types.size(); ++i) {
    if (space.types[i].min)
      constraints.push_back(Constraint::atLeast(Variable(i), *space.types[i].min));
    if (space.types[i].max)
      constraints.push_back(Constraint::atMost(Variable(i), *space.types[i].max));
  }
  return constraints;
}

Region::Region(const Space &space, const Conjunction &conjunction)
    : integers_(space.integers), simplex_(space.types.size()), lattice_(space.types.size()),
      congruences_(conjunction.congruences) {
  for (const Constraint &constraint : conjunction.constraints)
    add(constraint);
  for (const Constraint &constraint : typeConstraints(space))
    add(constraint);
  if (integers_)
    for (const Congruence &congruence : congruences_)
      hasLatticePoint_ &= lattice_.add(congruence.expr(), congruence.modulus());
}

void Region::add(const Constraint &constraint) {
  simplex_.add(integers_ ? constraint.tightened() : constraint);
  if (integers_ && constraint.isEquality())
    hasLatticePoint_ &= lattice_.add(constraint.expr(), 0);
}

std::optional<Rational> Region::max(const LinearExpr &expr) {
  const lp::Optimum optimum = simplex_.maximize(expr);
  if (!optimum.isFinite())
    return std::nullopt;
  if (!integers_)
    return optimum.value;
  const auto [residue, modulus] = lattice_.valuesOf(expr);
  const Integer bound = optimum.value.floor();
  return modulus.isZero() ? residue : bound - floorMod(bound - residue, modulus);
}

bool Region::entails(const Constraint &constraint) {
  if (isEmpty())
    return true;
  if (!integers_)
    return simplex_.entails(constraint);
  return std::ranges::all_of(constraint.tightened().inequalities(), [&](const Constraint &half) {
    const std::optional<Rational> bound = max(half.expr());
    return bound && bound->sign() <= 0;
  });
}

bool Region::entails(const Congruence &congruence) const {
  if (isEmpty() || std::ranges::count(congruences_, congruence) != 0)
    return true;
  const auto [residue, modulus] = lattice_.valuesOf(congruence.expr());
  return integers_ && divides(congruence.modulus(), residue) &&
         divides(congruence.modulus(), modulus);
}

bool Region::entails(const Conjunction &conjunction) {
  const auto holds = [&](const auto &relation) { return entails(relation); };
  return std::ranges::all_of(conjunction.congruences, holds) &&
         std::ranges::all_of(conjunction.constraints, holds);
}

} // namespace numan::driver
