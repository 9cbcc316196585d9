// The weak topological order of a function's blocks (Bourdoncle, FMPA 1993). A loop is a run of
// consecutive places that starts with its head, and every edge that goes back leads to the head of
// a loop that contains its source. An irreducible loop can also be entered past its head.
#pragma once

#include "numan/frontend/program.h"

#include <vector>

namespace numan::fixpoint {

/// A block's rank in the order.
using Place = std::uint32_t;

struct LoopNest {
  explicit LoopNest(const ir::Function &function);

  /// The place past the last block, which stands for the function's return.
  Place exit() const { return static_cast<Place>(blockAt.size()); }
  /// The head of the outermost loop that contains `place` and lies strictly inside the loop of
  /// `outer`, which is none for the whole function; none if there is no such loop.
  Place loopInside(Place outer, Place place) const;

  std::vector<ir::BlockId> blockAt; ///< The reachable blocks.
  std::vector<Place> placeOf;       ///< By block.
  std::vector<Place> innermost;     ///< By place: the head of its innermost loop, or none.
  std::vector<Place> parent;        ///< By head: the head of the loop around it, or none.
  std::vector<Place> loopEnd;       ///< By head: the place past its loop.
};

} // namespace numan::fixpoint
