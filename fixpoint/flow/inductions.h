// The variables that a loop changes only by adding amounts that it does not change.
#pragma once

#include "flow/loop_nest.h"

namespace numan::fixpoint {

struct Induction {
  struct Increment {
    Rank rank;
    ir::ExprId amount;
    bool isSubtracted;
  };
  ir::VarId variable;
  std::vector<Increment> increments; ///< In the order of their ranks, inner loops included.
};

/// Those among `live`, which is sorted. None if the loop, or one inside it, is irreducible.
std::vector<Induction> inductionsOf(const ir::Program &program, const ir::Function &function,
                                    const LoopNest &nest, Rank head,
                                    const std::vector<ir::VarId> &live);

} // namespace numan::fixpoint
