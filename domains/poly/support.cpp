// Queries on a polyhedron that may have no generators.
#include "poly/support.h"

namespace numan::poly {

Polyhedron::Support::Support(const Polyhedron &value) : value_(value) {
  if (!value.empty_ && !value.reachGenerators(Effort::Query))
    simplex_.emplace(value.dimension(), value.heldConstraints());
}

Polyhedron::Support::~Support() {
  if (simplex_)
    value_.charge((simplex_->pivots() + 1) * value_.dimension() * value_.dimension() * 4);
}

bool Polyhedron::Support::isEmpty() const {
  return simplex_ ? !simplex_->isFeasible() : value_.isKnownEmpty();
}

Interval::End Polyhedron::Support::upperBound(const LinearExpr &expr) {
  if (!simplex_)
    return value_.boundsFromGenerators(expr).upper();
  lp::Optimum optimum = simplex_->maximize(expr);
  if (!optimum.isFinite())
    return Interval::End::infinite();
  return optimum.attained ? Interval::End::closed(std::move(optimum.value))
                          : Interval::End::open(std::move(optimum.value));
}

Interval Polyhedron::Support::bounds(const LinearExpr &expr) {
  if (!simplex_)
    return value_.boundsFromGenerators(expr);
  Interval::End lower = upperBound(-expr);
  lower.value.negate();
  return {std::move(lower), upperBound(expr)};
}

bool Polyhedron::Support::entails(const Constraint &constraint) {
  if (!simplex_)
    return value_.entails(constraint);
  if (!value_.overIntegers())
    return simplex_->entails(constraint);
  return std::ranges::all_of(constraint.inequalities(), [&](const Constraint &half) {
    return simplex_->entails({half.tightened().expr() - 1, Constraint::Kind::Less});
  });
}

} // namespace numan::poly
