// Fourier-Motzkin elimination that makes no redundant inequality, under a work budget.
#pragma once

#include "lp/redundancy.h"

namespace numan::poly_inv {

struct Projection {
  lp::MinimalSystem system;
  std::uint64_t work = 0;
  /// Whether the budget left out some combinations, so that the result may be too large.
  bool truncated = false;
};

/// Removes a variable: by substitution if an equality mentions it, and otherwise by combining upper
/// bounds with lower ones, the simplest first. A budget of 0 is no limit.
Projection eliminateVariable(Dim dimension, const lp::MinimalSystem &system, Dim variable,
                             std::uint64_t budget);

/// At most how many constraints eliminating the variable adds; negative if it removes some.
std::int64_t eliminationGrowth(const lp::MinimalSystem &system, Dim variable);

} // namespace numan::poly_inv
