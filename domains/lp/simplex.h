// Exact linear programming over the rationals: an incremental primal simplex.
// Between calls the basis is feasible, so each new constraint or objective starts warm.
// Every constraint has a slack variable that is kept at zero or above. A strict constraint is
// tightened by an infinitesimal. Copy the object to try a constraint and keep the original.
#pragma once

#include "lp/tableau.h"
#include "numan/constraint.h"

#include <span>

namespace numan::lp {

struct Optimum {
  enum class Status { Infeasible, Unbounded, Finite };

  Status status = Status::Infeasible;
  /// The supremum or infimum, if finite.
  Rational value;
  /// Whether a feasible point has that value.
  bool attained = false;

  bool isFinite() const { return status == Status::Finite; }
};

class Simplex {
public:
  using Index = Tableau::Index;

  /// Variables are free: they may be negative. No argument may mention one past `dimension`.
  explicit Simplex(Dim dimension) : tableau_(dimension) {}
  Simplex(Dim dimension, std::span<const Constraint> constraints);

  Dim dimension() const { return tableau_.columns(); }
  bool isFeasible() const { return feasible_; }
  /// Returns isFeasible(). Constraints are numbered from 0 in the order of these calls.
  bool add(const Constraint &constraint);

  Optimum maximize(const LinearExpr &objective);
  Optimum minimize(const LinearExpr &objective);
  /// Whether every feasible point satisfies the constraint.
  bool entails(const Constraint &constraint);

  /// A feasible point; after an optimum that is attained, one that attains it.
  Coordinates point() const;
  /// The current vertex of the topological closure; after a finite optimum, it has that value.
  Coordinates closurePoint() const;

  // These three need a feasible system, and the number of an inequality that is still in it.
  /// Removes an inequality that the others imply, and says whether it did. Among strict
  /// inequalities it may keep a redundant one.
  bool removeIfRedundant(Index constraint);
  /// Whether a non-strict inequality holds as an equality at every feasible point.
  bool isImplicitEquality(Index constraint);
  /// Whether the current vertex lies on the inequality's boundary.
  bool isActive(Index constraint) const;

  /// Whether the equalities visibly leave some variable no integer value, such as 2x = 2y + 1 does.
  bool failsDivisibilityTest() const;
  /// A measure of the work done so far.
  std::size_t pivots() const { return tableau_.pivots(); }

private:
  static constexpr Index none = Tableau::none;

  bool isSlack(Index variable) const { return variable >= dimension(); }
  Index freeColumn(Index row) const;
  Index enteringColumn(Index row, int direction, std::size_t stalls) const;
  Index blockingRow(Index column, int direction, Index ignored) const;
  int compareSteps(Index row, Index other, Index column) const;
  void step(Index row, Index column, std::size_t &stalls);
  bool driveToZero(Index row);
  bool canPassZero(Index variable, int direction);
  bool optimizeRow(Index row, int direction);
  Optimum optimize(const LinearExpr &objective, int direction);
  Coordinates pointAt(const Rational &delta) const;

  Tableau tableau_;
  bool feasible_ = true;
};

} // namespace numan::lp
