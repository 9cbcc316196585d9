// The search for an integer point of a system of linear constraints, by branch and bound.
#pragma once

#include "numan/constraint.h"

#include <span>

namespace numan::lp {

struct IntegerSearch {
  enum class Outcome { Found, None, BudgetSpent };

  Outcome outcome = Outcome::None;
  /// Integer coordinates, if found.
  Coordinates point;
};

inline constexpr std::size_t defaultBranchBudget = 2000;

/// Solves at most `budget` linear programs. An unbounded system without integer points can use up
/// any budget.
IntegerSearch findIntegerPoint(Dim dimension, std::span<const Constraint> constraints,
                               std::size_t budget = defaultBranchBudget);

} // namespace numan::lp
