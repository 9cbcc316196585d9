// The operations of NumericSet that change nothing.
#include "api/checks.h"
#include "core/covering.h"
#include "core/derived.h"
#include "core/solver.h"

#include <algorithm>

namespace numan {
namespace {

/// A point of the value that also meets what `demand` adds to a system.
std::optional<Coordinates> findPointWith(const Domain &value,
                                         const std::function<void(LinearSystem &)> &demand) {
  Solver solver(value);
  std::optional<Coordinates> point;
  forEachDisjunct(value, [&](const Domain &disjunct) {
    if (point)
      return;
    LinearSystem system = LinearSystem::of(disjunct);
    demand(system);
    point = solver.solve(system);
  });
  return point;
}

bool meets(const Domain &value, const Constraint &constraint) {
  if (!constraint.isEquality() && value.entails(constraint.negated()))
    return false;
  return findPointWith(value, [&](LinearSystem &s) { s.constraints.push_back(constraint); })
      .has_value();
}

/// Whether the direction, both ways unless it is a ray, stays within the description.
bool admitsDirection(const Description &description, const Generator &direction, Dim dimension) {
  const Coordinates step = direction.coordinates(dimension);
  const auto slope = [&](const LinearExpr &expr) { return expr.evaluate(step) - expr.constant(); };
  for (const Constraint &constraint : description.constraints) {
    const int sign = slope(constraint.expr()).sign();
    if (sign > 0 ||
        (sign < 0 && (constraint.isEquality() || direction.kind() != Generator::Kind::Ray)))
      return false;
  }
  return std::all_of(description.congruences.begin(), description.congruences.end(),
                     [&](const Congruence &congruence) {
                       const Rational turns = slope(congruence.expr()) / congruence.modulus();
                       return direction.kind() == Generator::Kind::Parameter ? turns.isInteger()
                                                                             : turns.isZero();
                     });
}

} // namespace

const DomainKind &NumericSet::kind() const { return value_->kind(); }
const DomainOptions &NumericSet::options() const { return value_->options(); }
Dim NumericSet::dimension() const { return value_->dimension(); }
std::vector<Constraint> NumericSet::constraints() const { return value_->constraints(); }
std::vector<Generator> NumericSet::generators() const { return value_->generators(); }
bool NumericSet::isEmpty() const { return value_->isEmpty(); }
bool NumericSet::isUniverse() const { return value_->isUniverse(); }
Dim NumericSet::affineDimension() const { return value_->affineDimension(); }
std::size_t NumericSet::memorySize() const { return sizeof(NumericSet) + value_->memorySize(); }
bool NumericSet::checkInvariant() const { return value_->checkInvariant(); }

std::vector<Constraint> NumericSet::minimizedConstraints() const {
  return value_->minimizedConstraints();
}

std::vector<Congruence> NumericSet::congruences() const {
  std::vector<Congruence> result;
  for (const Constraint &constraint : minimizedConstraints()) {
    if (constraint.isContradiction())
      return {Congruence(1, 0)};
    if (constraint.isEquality())
      result.emplace_back(constraint.expr(), 0);
  }
  for (Congruence &congruence : value_->congruences())
    result.push_back(std::move(congruence));
  return result;
}

std::vector<NumericSet> NumericSet::disjuncts() const {
  std::vector<NumericSet> result;
  for (DomainPtr &disjunct : value_->disjuncts())
    result.push_back(NumericSet(std::move(disjunct)));
  return result;
}

bool NumericSet::isBounded() const {
  for (Dim variable = 0; variable < dimension(); ++variable)
    if (!value_->range(variable).isBounded())
      return false;
  return true;
}

bool NumericSet::isDiscrete() const {
  bool discrete = true;
  forEachDisjunct(*value_, [&](const Domain &disjunct) {
    for (Dim variable = 0; variable < dimension() && discrete; ++variable)
      discrete = disjunct.frequency(Variable(variable)).has_value();
  });
  return discrete;
}

bool NumericSet::isTopologicallyClosed() const {
  const DomainPtr closure = value_->clone();
  closure->closeTopologically();
  return value_->includes(*closure);
}

bool NumericSet::constrains(Variable variable) const {
  checkVariable(*value_, variable.index());
  const DomainPtr freed = value_->clone();
  freed->forget(variable.index());
  return isEmpty() || !value_->includes(*freed);
}

Interval NumericSet::bounds(const LinearExpr &expr) const {
  checkForm(*value_, expr);
  return value_->bounds(expr);
}

std::optional<Frequency> NumericSet::frequency(const LinearExpr &expr) const {
  checkForm(*value_, expr);
  return value_->frequency(expr);
}

std::optional<Optimum> NumericSet::maximize(const LinearExpr &expr) const {
  checkForm(*value_, expr);
  return value_->maximize(expr);
}

std::optional<Optimum> NumericSet::minimize(const LinearExpr &expr) const {
  std::optional<Optimum> optimum = maximize(-expr);
  if (optimum)
    optimum->value.negate();
  return optimum;
}

bool NumericSet::containsPoint(const Coordinates &point) const {
  if (point.size() != dimension())
    throw DimensionMismatch("a point has " + std::to_string(point.size()) +
                            " coordinates, in a set of dimension " + std::to_string(dimension()));
  return value_->containsPoint(point);
}

bool NumericSet::subsumes(const Generator &generator) const {
  checkForm(*value_, generator.expr());
  if (generator.isPoint())
    return containsPoint(generator.coordinates(dimension()));
  if (generator.kind() == Generator::Kind::ClosurePoint) {
    NumericSet closure = *this;
    closure.closeTopologically();
    return closure.containsPoint(generator.coordinates(dimension()));
  }
  bool found = false;
  forEachDisjunct(*value_, [&](const Domain &disjunct) {
    found = found || admitsDirection(Description(disjunct), generator, dimension());
  });
  return found;
}

bool NumericSet::contains(const NumericSet &other) const {
  checkCompatible(*value_, *other.value_);
  return this == &other || value_->includes(*other.value_);
}

bool NumericSet::strictlyContains(const NumericSet &other) const {
  return contains(other) && !other.contains(*this) && !other.covers(*this);
}

bool NumericSet::isDisjointFrom(const NumericSet &other) const {
  checkCompatible(*value_, *other.value_);
  return this == &other ? isEmpty() : value_->isDisjointFrom(*other.value_);
}

bool NumericSet::operator==(const NumericSet &other) const {
  checkCompatible(*value_, *other.value_);
  return this == &other || value_->equals(*other.value_);
}

std::optional<Coordinates> NumericSet::findPoint() const { return numan::findPoint(*value_); }

std::optional<Coordinates> NumericSet::findIntegerPoint() const {
  return findPointWith(*value_, [](LinearSystem &s) { s.integral.assign(s.dimension(), true); });
}

SetRelation NumericSet::relationWith(const Constraint &constraint) const {
  const LinearExpr &expr = constraint.expr();
  checkForm(*value_, expr);
  const bool below = meets(*value_, expr < 0), above = meets(*value_, expr > 0);
  const bool on = meets(*value_, expr == 0);
  const bool satisfied = (below && !constraint.isEquality()) || (on && !constraint.isStrict());
  const bool broken = above || (below && constraint.isEquality()) || (on && constraint.isStrict());
  return {.disjoint = !satisfied, .included = !broken, .saturates = !below && !above};
}

SetRelation NumericSet::relationWith(const Congruence &congruence) const {
  if (congruence.isEquality())
    return relationWith(congruence.expr() == 0);
  checkForm(*value_, congruence.expr());
  const bool disjoint = !findPointWith(*value_, [&](LinearSystem &s) { s.require(congruence); });
  const bool included = !findPointWith(*value_, [&](LinearSystem &s) { s.forbid(congruence); });
  return {.disjoint = disjoint, .included = included, .saturates = included};
}

bool NumericSet::covers(const NumericSet &other) const {
  checkSameSpace(*value_, *other.value_);
  const Domain *const parts[] = {value_.get()};
  return !findUncoveredPoint(*other.value_, parts);
}

} // namespace numan
