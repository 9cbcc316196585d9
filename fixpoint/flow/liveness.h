// Where each variable of a function dies. The cost is the total length of the live ranges, not
// blocks times variables.
#pragma once

#include "flow/loop_nest.h"

namespace numan::fixpoint {

struct Liveness {
  struct Death {
    std::uint32_t afterStatement;
    ir::VarId variable;
  };
  struct Block {
    std::vector<ir::VarId> liveIn;              ///< Sorted.
    std::vector<Death> deaths;                  ///< In the order of the statements.
    std::vector<std::vector<ir::VarId>> onEdge; ///< What dies on the way to each target.
  };

  /// The variables in `keptToTheEnd` count as used by every return.
  Liveness(const ir::Program &program, const ir::Function &function, const LoopNest &nest,
           const std::vector<ir::VarId> &keptToTheEnd);

  std::vector<Block> blocks; ///< By rank.
  std::vector<ir::VarId> keptToTheEnd;
};

} // namespace numan::fixpoint
