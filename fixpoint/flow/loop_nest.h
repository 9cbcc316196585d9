// The weak topological order of a function's blocks (Bourdoncle, FMPA 1993). A loop is a run of
// consecutive ranks that starts with its head, and every edge that goes back leads to the head of
// a loop that contains its source. An irreducible loop can also be entered past its head.
#pragma once

#include "numan/frontend/program.h"

#include <vector>

namespace numan::fixpoint {

/// A block's position in the order.
using Rank = std::uint32_t;

struct LoopNest {
  explicit LoopNest(const ir::Function &function);

  /// The rank past the last block, which stands for the function's return.
  Rank exit() const { return static_cast<Rank>(blockAt.size()); }
  /// The head of the outermost loop that contains `rank` and lies strictly inside the loop of
  /// `outer`, which is none for the whole function; none if there is no such loop.
  Rank loopInside(Rank outer, Rank rank) const;

  std::vector<ir::BlockId> blockAt; ///< The reachable blocks.
  std::vector<Rank> rankOf;         ///< By block.
  std::vector<Rank> innermost;      ///< By rank: the head of its innermost loop, or none.
  std::vector<Rank> parent;         ///< By head: the head of the loop around it, or none.
  std::vector<Rank> loopEnd;        ///< By head: the rank past its loop.
};

} // namespace numan::fixpoint
