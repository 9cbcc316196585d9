// Solving one loop: unrolling while that pays, then widening up to an invariant and narrowing back
// (Amato and Scozzari, SAS 2013). Termination rests on widening alone, and soundness on an
// inclusion test, so no operator needs to be monotone.
#pragma once

#include "engine/activation.h"

namespace numan::fixpoint {

/// From the states that enter the loop to those that leave it.
Worklist runLoop(Activation &activation, Rank head, Worklist entering);

} // namespace numan::fixpoint
