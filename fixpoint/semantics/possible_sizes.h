// What an allocation that succeeded says of the numbers that its size was computed from. That bound
// is what keeps the next, larger size from wrapping.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// Keeps the executions on which an object can have the size.
void keepPossibleSizes(Step &step, Operand &size);

} // namespace numan::fixpoint
