// Small tools for operations that work on any domain.
#pragma once

#include "core/domain.h"

#include <functional>
#include <span>
#include <vector>

namespace numan {

/// What a value that is not disjunctive says of its points.
struct Description {
  std::vector<Constraint> constraints;
  std::vector<Congruence> congruences;

  explicit Description(const Domain &value)
      : constraints(value.constraints()), congruences(value.congruences()) {}
  bool holdsAt(std::span<const Rational> point) const;
  void assumeIn(Domain &value) const;
};

/// Appends the constraints that hold a form within an interval.
void appendBounds(std::vector<Constraint> &constraints, const LinearExpr &form,
                  const Interval &allowed);
/// The values of a form when each variable moves freely in its interval.
Interval boundsOverRanges(const LinearExpr &expr, std::span<const Interval> ranges);
/// Whether the constraint holds for all these values of its form.
bool holdsThroughout(const Constraint &constraint, const Interval &values);

DomainPtr makeEmpty(const SetupPtr &setup, Dim dimension);
/// Makes `value` equal to another value of its domain.
void overwrite(Domain &value, const Domain &replacement);
/// Visits the disjuncts; an empty value has none.
void forEachDisjunct(const Domain &value, const std::function<void(const Domain &)> &visit);
/// Replaces each disjunct by its image, a value of any domain with the same dimension.
void transformDisjuncts(Domain &value, const std::function<DomainPtr(const Domain &)> &image);
/// The rational polyhedron of value.constraints(), under the value's budget.
DomainPtr polyhedronOf(const Domain &value);

/// Whether the domain holds the condition exactly, as found by trying it on a universe.
bool canHold(const SetupPtr &setup, const Constraint &constraint);
bool canHold(const SetupPtr &setup, const Congruence &congruence);

/// Which families of conditions a domain can hold.
struct Expressiveness {
  bool bounds;
  bool strict;
  bool differences;
  bool sums;
  bool twoVariables;
  bool threeVariables;
  bool congruences;

  explicit Expressiveness(const SetupPtr &setup);
};

} // namespace numan
