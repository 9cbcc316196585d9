// Constraint propagation: each variable of a constraint is bounded by what the others leave it.
#include "box/box.h"

namespace numan {
namespace {

using End = Interval::End;

/// Propagation need not converge: x <= y / 2 and y <= x / 2 halve each other for ever.
constexpr int maxRounds = 16;

} // namespace

/// Assumes sign * expr <= 0, or < 0, in time linear in the number of terms.
bool Box::propagateInequality(const LinearExpr &expr, int sign, bool strict) {
  const auto leastEnd = [&](const LinearExpr::Term &term) -> const End & {
    const Interval &range = ranges_[term.variable];
    return term.coefficient.sign() == sign ? range.lower() : range.upper();
  };
  // The value of expr where the bounded terms of sign * expr are least.
  Rational extreme = expr.constant();
  int unbounded = 0, open = 0;
  for (const LinearExpr::Term &term : expr.terms()) {
    const End &end = leastEnd(term);
    unbounded += !end.isFinite();
    open += end.isOpen();
    extreme += end.value * term.coefficient;
  }
  bool changed = false;
  for (const LinearExpr::Term &term : expr.terms()) {
    const End &own = leastEnd(term);
    if (unbounded > (own.isFinite() ? 0 : 1))
      continue;
    const bool isOpen = strict || open > (own.isOpen() ? 1 : 0);
    End limit{own.value - extreme / term.coefficient, isOpen ? End::Kind::Open : End::Kind::Closed};
    changed |= restrict(term.variable, term.coefficient.sign() == sign
                                           ? Interval(End::infinite(), std::move(limit))
                                           : Interval(std::move(limit), End::infinite()));
  }
  return changed;
}

bool Box::propagate(const Constraint &constraint) {
  const LinearExpr &expr = constraint.expr();
  charge(expr.terms().size() + 1);
  const bool lacksIntegerSolution = overIntegers() && constraint.isEquality() && expr.content() > 1;
  empty_ = empty_ || constraint.isContradiction() || lacksIntegerSolution;
  if (empty_)
    return false;
  bool changed = propagateInequality(expr, 1, constraint.isStrict());
  if (constraint.isEquality() && !empty_)
    changed |= propagateInequality(expr, -1, false);
  return changed;
}

void Box::assumeAll(std::span<const Constraint> constraints) {
  bool changed = false;
  for (const Constraint &constraint : constraints)
    changed |= propagate(constraint);
  for (int round = 1; round < maxRounds && changed; ++round) {
    changed = false;
    for (const Constraint &constraint : constraints)
      if (constraint.expr().terms().size() > 1)
        changed |= propagate(constraint);
  }
}

} // namespace numan
