// An exact and complete solver for linear constraints over rational and integer variables.
// It takes exponential time at worst.
#pragma once

#include "core/domain.h"

#include <optional>
#include <vector>

namespace numan {

/// A conjunction. A congruence becomes a constraint on one more integer variable, its quotient.
struct LinearSystem {
  /// For each variable, whether it ranges over the integers.
  std::vector<bool> integral;
  std::vector<Constraint> constraints;

  /// The points of a value that is not disjunctive; its dimensions come first.
  static LinearSystem of(const Domain &value);
  Dim dimension() const { return integral.size(); }
  void require(const Congruence &congruence);
  void forbid(const Congruence &congruence);
  /// Adds the constraints and congruences of a value that is not disjunctive.
  void require(const Domain &value);
};

/// Works for one operation on a value. No coarser answer makes sense here, so past the value's
/// budget it throws BudgetExceeded whatever the options say.
class Solver {
public:
  explicit Solver(const Domain &client) : client_(client) {}

  /// A solution, cut down to the dimensions of the client.
  std::optional<Coordinates> solve(const LinearSystem &system);
  /// Nothing if there is no solution or no upper bound.
  std::optional<Optimum> maximize(const LinearSystem &system, const LinearExpr &objective);
  void spend(std::uint64_t steps);

private:
  using Constraints = std::vector<Constraint>;

  std::optional<Coordinates> solveMixed(const LinearSystem &system);
  std::optional<Coordinates> solveIntegers(Dim dimension, Constraints constraints);
  std::optional<Coordinates> solveEquality(Dim dimension, Constraints constraints,
                                           LinearExpr equality);
  std::optional<Coordinates> solveInequalities(Dim dimension, const Constraints &constraints);
  void eliminate(Constraints &constraints, Dim variable);

  const Domain &client_;
  std::uint64_t spent_ = 0;
};

} // namespace numan
