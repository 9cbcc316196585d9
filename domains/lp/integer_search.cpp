// Breadth-first branch and bound, which cannot be lost down one endless branch of an unbounded
// system. Each subproblem starts from the basis of its parent.
#include "lp/integer_search.h"

#include "lp/simplex.h"

#include <deque>

namespace numan::lp {

namespace {

struct Subproblem {
  Simplex simplex;
  /// Variables take turns at being split, starting with this one.
  Dim nextVariable;
};

Dim fractionalVariable(const Coordinates &point, Dim first) {
  for (Dim offset = 0; offset < point.size(); ++offset)
    if (const Dim variable = (first + offset) % point.size(); !point[variable].isInteger())
      return variable;
  return noDim;
}

// Tightens each constraint, and turns two that then face each other into an equality.
Simplex tightenedSystem(Dim dimension, std::span<const Constraint> constraints) {
  std::vector<Constraint> tight;
  for (const Constraint &constraint : constraints)
    tight.push_back(constraint.tightened());
  Simplex simplex(dimension, tight);
  for (std::size_t k = 0; k < tight.size() && simplex.isFeasible(); ++k)
    if (!tight[k].isEquality() && simplex.isImplicitEquality(k))
      tight[k] = Constraint(tight[k].expr(), Constraint::Kind::Equal);
  for (const Constraint &constraint : tight)
    if (constraint.isEquality())
      simplex.add(constraint);
  return simplex;
}

} // namespace

IntegerSearch findIntegerPoint(Dim dimension, std::span<const Constraint> constraints,
                               std::size_t budget) {
  std::deque<Subproblem> open;
  open.push_back({tightenedSystem(dimension, constraints), 0});
  for (; !open.empty(); open.pop_front(), --budget) {
    if (budget == 0)
      return {IntegerSearch::Outcome::BudgetSpent};
    Simplex &simplex = open.front().simplex;
    if (!simplex.isFeasible() || simplex.failsDivisibilityTest())
      continue;
    Coordinates point = simplex.point();
    const Dim split = fractionalVariable(point, open.front().nextVariable);
    if (split == noDim)
      return {IntegerSearch::Outcome::Found, std::move(point)};
    Simplex above = simplex;
    if (simplex.add(Constraint::atMost(Variable(split), point[split].floor())))
      open.push_back({std::move(simplex), split + 1});
    if (above.add(Constraint::atLeast(Variable(split), point[split].ceil())))
      open.push_back({std::move(above), split + 1});
  }
  return {};
}

} // namespace numan::lp
