// The pivoting rules. A column that holds one of the caller's variables is zero in every slack row,
// so it is a direction of lineality; once such a variable is basic, it stays so.
#include "lp/simplex.h"

#include "lp/products.h"

#include <algorithm>

namespace numan::lp {

namespace {

// Degenerate pivots in a row after which Bland's rule, which cannot cycle, takes over.
constexpr std::size_t stallLimit = 8;

} // namespace

Simplex::Simplex(Dim dimension, std::span<const Constraint> constraints) : Simplex(dimension) {
  for (const Constraint &constraint : constraints)
    if (!add(constraint))
      return;
}

Simplex::Index Simplex::freeColumn(Index row) const {
  for (Index column = 0; column < dimension(); ++column)
    if (!isSlack(tableau_.variableOfColumn(column)) && !tableau_.entry(row, column).isZero())
      return column;
  return none;
}

// A column whose growth moves the row in the direction: the steepest, or Bland's.
Simplex::Index Simplex::enteringColumn(Index row, int direction, std::size_t stalls) const {
  const auto better = [&](Index a, Index b) {
    if (stalls >= stallLimit)
      return tableau_.variableOfColumn(a) < tableau_.variableOfColumn(b);
    return direction > 0 ? tableau_.entry(row, a) > tableau_.entry(row, b)
                         : tableau_.entry(row, a) < tableau_.entry(row, b);
  };
  Index best = none;
  for (Index column = 0; column < dimension(); ++column)
    if (tableau_.entry(row, column).sign() == direction && (best == none || better(column, best)))
      best = column;
  return best;
}

// Compares how far the column's variable moves until each of two rows is zero. Both must be heading
// for zero.
int Simplex::compareSteps(Index row, Index other, Index column) const {
  const Integer &a = tableau_.entry(row, column), &b = tableau_.entry(other, column);
  int order = compareProducts(tableau_.constant(other), a, tableau_.constant(row), b);
  if (order == 0)
    order = compareProducts(tableau_.delta(other), a, tableau_.delta(row), b);
  return order * a.sign() * b.sign();
}

// The slack that first falls to zero as the column's variable moves; the oldest among equals.
Simplex::Index Simplex::blockingRow(Index column, int direction, Index ignored) const {
  Index best = none;
  for (Index row = 0; row < tableau_.rows(); ++row) {
    const Index variable = tableau_.variableOfRow(row);
    if (tableau_.entry(row, column).sign() != -direction || row == ignored || !isSlack(variable))
      continue;
    const int order = best == none ? -1 : direction * compareSteps(row, best, column);
    if (order < 0 || (order == 0 && variable < tableau_.variableOfRow(best)))
      best = row;
  }
  return best;
}

void Simplex::step(Index row, Index column, std::size_t &stalls) {
  stalls = tableau_.sign(row) == 0 ? stalls + 1 : 0;
  tableau_.pivot(row, column);
}

// Moves a row's variable to zero and into a column, if the other slacks allow it.
bool Simplex::driveToZero(Index row) {
  const int direction = -tableau_.sign(row);
  for (std::size_t stalls = 0;;) {
    const Index column = enteringColumn(row, direction, stalls);
    if (column == none)
      return false;
    const Index blocking = blockingRow(column, 1, row);
    if (blocking == none || compareSteps(row, blocking, column) <= 0) {
      tableau_.pivot(row, column);
      return true;
    }
    step(blocking, column, stalls);
  }
}

bool Simplex::add(const Constraint &constraint) {
  if (!feasible_)
    return false;
  const Index row = tableau_.addSlack(constraint.expr(), constraint.isStrict());
  const Index slack = tableau_.variableOfRow(row);
  const int sign = tableau_.sign(row);
  if (const Index column = freeColumn(row); column != none) {
    tableau_.pivot(row, column);
  } else if (sign < 0 || (sign > 0 && constraint.isEquality())) {
    feasible_ = driveToZero(row);
  } else if (constraint.isEquality()) {
    for (Index other = 0; other < dimension() && tableau_.rowOf(slack) != none; ++other)
      if (!tableau_.entry(row, other).isZero())
        tableau_.pivot(row, other);
  }
  if (constraint.isEquality() && tableau_.columnOf(slack) != none)
    tableau_.clearColumn(tableau_.columnOf(slack));
  return feasible_;
}

// Returns false if the row is unbounded in the direction.
bool Simplex::optimizeRow(Index row, int direction) {
  if (freeColumn(row) != none)
    return false;
  for (std::size_t stalls = 0;;) {
    const Index column = enteringColumn(row, direction, stalls);
    if (column == none)
      return true;
    const Index blocking = blockingRow(column, 1, row);
    if (blocking == none)
      return false;
    step(blocking, column, stalls);
  }
}

Optimum Simplex::optimize(const LinearExpr &objective, int direction) {
  if (!feasible_)
    return {};
  const Index row = tableau_.addSlack(objective, false);
  Optimum result{Optimum::Status::Unbounded};
  if (optimizeRow(row, -direction))
    result = {Optimum::Status::Finite, Rational(-tableau_.constant(row), tableau_.denominator(row)),
              tableau_.delta(row).isZero()};
  tableau_.popVariable();
  return result;
}

Optimum Simplex::maximize(const LinearExpr &objective) { return optimize(objective, 1); }

Optimum Simplex::minimize(const LinearExpr &objective) { return optimize(objective, -1); }

// Whether the other slacks let a variable take the sign `direction`. It stops short of doing so.
bool Simplex::canPassZero(Index variable, int direction) {
  std::size_t stalls = 0;
  if (const Index column = tableau_.columnOf(variable); column != none) {
    const Index blocking = blockingRow(column, direction, none);
    if (blocking == none || tableau_.sign(blocking) != 0)
      return true;
    step(blocking, column, stalls);
  }
  const Index row = tableau_.rowOf(variable);
  if (tableau_.sign(row) == direction || freeColumn(row) != none)
    return true;
  for (;;) {
    const Index column = enteringColumn(row, direction, stalls);
    if (column == none)
      return false;
    const Index blocking = blockingRow(column, 1, row);
    if (blocking == none || compareSteps(row, blocking, column) < 0)
      return true;
    step(blocking, column, stalls);
  }
}

bool Simplex::entails(const Constraint &constraint) {
  if (!feasible_)
    return true;
  if (constraint.isStrict()) {
    const Optimum top = maximize(constraint.expr());
    return top.isFinite() && top.value.sign() < (top.attained ? 0 : 1);
  }
  const Index slack = tableau_.variableOfRow(tableau_.addSlack(constraint.expr(), false));
  const bool violated =
      canPassZero(slack, -1) || (constraint.isEquality() && canPassZero(slack, 1));
  tableau_.popVariable();
  return !violated;
}

bool Simplex::removeIfRedundant(Index constraint) {
  const Index slack = dimension() + constraint;
  if (canPassZero(slack, -1))
    return false;
  tableau_.removeRow(tableau_.rowOf(slack));
  return true;
}

bool Simplex::isImplicitEquality(Index constraint) {
  return !canPassZero(dimension() + constraint, 1);
}

bool Simplex::isActive(Index constraint) const {
  const Index row = tableau_.rowOf(dimension() + constraint);
  return row == none || tableau_.constant(row).isZero();
}

// With the infinitesimal read as 1, every slack is an integer at an integer point.
bool Simplex::failsDivisibilityTest() const {
  for (Index row = 0; row < tableau_.rows(); ++row) {
    Integer divisor = tableau_.denominator(row);
    for (Index column = 0; column < dimension() && !divisor.isOne(); ++column)
      divisor = gcd(divisor, tableau_.entry(row, column));
    if (!divides(divisor, tableau_.constant(row) + tableau_.delta(row)))
      return true;
  }
  return false;
}

Coordinates Simplex::pointAt(const Rational &delta) const {
  Coordinates point(dimension());
  for (Dim variable = 0; variable < dimension(); ++variable) {
    const Index row = tableau_.rowOf(variable);
    if (row == none)
      continue;
    point[variable] = Rational(tableau_.constant(row), tableau_.denominator(row));
    if (!tableau_.delta(row).isZero())
      point[variable] += delta * Rational(tableau_.delta(row), tableau_.denominator(row));
  }
  return point;
}

Coordinates Simplex::point() const {
  Rational delta = 1;
  for (Index row = 0; row < tableau_.rows(); ++row)
    if (isSlack(tableau_.variableOfRow(row)) && tableau_.delta(row).sign() < 0)
      delta = std::min(delta, Rational(tableau_.constant(row), -tableau_.delta(row)));
  return pointAt(delta);
}

Coordinates Simplex::closurePoint() const { return pointAt(0); }

} // namespace numan::lp
