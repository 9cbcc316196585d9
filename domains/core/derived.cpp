// The tools of derived.h.
#include "core/derived.h"

#include <algorithm>

namespace numan {

bool Description::holdsAt(std::span<const Rational> point) const {
  const auto holds = [&](const auto &condition) { return condition.holdsAt(point); };
  return std::all_of(constraints.begin(), constraints.end(), holds) &&
         std::all_of(congruences.begin(), congruences.end(), holds);
}

void Description::assumeIn(Domain &value) const {
  value.assumeAll(constraints);
  for (const Congruence &congruence : congruences)
    value.assumeCongruence(congruence);
}

void appendBounds(std::vector<Constraint> &constraints, const LinearExpr &form,
                  const Interval &allowed) {
  const Interval::End &lower = allowed.lower(), &upper = allowed.upper();
  if (allowed.isPoint()) {
    constraints.push_back(Constraint::equalTo(form, lower.value));
    return;
  }
  if (lower.isFinite())
    constraints.push_back(Constraint::atLeast(form, lower.value, lower.isOpen()));
  if (upper.isFinite())
    constraints.push_back(Constraint::atMost(form, upper.value, upper.isOpen()));
}

Interval boundsOverRanges(const LinearExpr &expr, std::span<const Interval> ranges) {
  Interval sum = Interval::point(expr.constant());
  for (const auto &[variable, coefficient] : expr.terms())
    sum.addMul(coefficient, ranges[variable]);
  return sum;
}

bool holdsThroughout(const Constraint &constraint, const Interval &values) {
  using End = Interval::End;
  return Interval(constraint.isEquality() ? End::closed(0) : End::infinite(),
                  constraint.isStrict() ? End::open(0) : End::closed(0))
      .includes(values);
}

DomainPtr makeEmpty(const SetupPtr &setup, Dim dimension) {
  DomainPtr value = makeUniverse(setup, dimension);
  value->setEmpty();
  return value;
}

void overwrite(Domain &value, const Domain &replacement) {
  value.setEmpty();
  value.join(replacement);
}

void forEachDisjunct(const Domain &value, const std::function<void(const Domain &)> &visit) {
  if (value.isDisjunctive()) {
    for (const DomainPtr &disjunct : value.disjuncts())
      visit(*disjunct);
  } else if (!value.isEmpty()) {
    visit(value);
  }
}

void transformDisjuncts(Domain &value, const std::function<DomainPtr(const Domain &)> &image) {
  const DomainPtr result = makeEmpty(value.setup(), value.dimension());
  forEachDisjunct(value, [&](const Domain &disjunct) {
    result->join(*convert(*image(disjunct), value.setup()));
  });
  overwrite(value, *result);
}

DomainPtr polyhedronOf(const Domain &value) {
  DomainOptions options = value.options();
  options.integers = false;
  options.widening.clear();
  DomainPtr polyhedron = makeUniverse("poly-nnc", value.dimension(), options);
  polyhedron->assumeAll(value.constraints());
  return polyhedron;
}

bool canHold(const SetupPtr &setup, const Constraint &constraint) {
  const DomainPtr value = makeUniverse(setup, constraint.dimension());
  value->assume(constraint);
  return value->entails(constraint);
}

bool canHold(const SetupPtr &setup, const Congruence &congruence) {
  const DomainPtr value = makeUniverse(setup, congruence.dimension());
  value->assumeCongruence(congruence);
  return value->entailsCongruence(congruence);
}

Expressiveness::Expressiveness(const SetupPtr &setup) {
  const Variable x(0), y(1), z(2);
  bounds = canHold(setup, x <= 0);
  strict = canHold(setup, x < 0);
  differences = canHold(setup, x <= y);
  sums = canHold(setup, x + y <= 0);
  twoVariables = canHold(setup, 2 * x <= 3 * y);
  threeVariables = canHold(setup, x + y <= z);
  congruences = canHold(setup, Congruence(x, 2));
}

} // namespace numan
