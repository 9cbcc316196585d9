// Relates a pointer and a length that were loaded from one row of a constant table.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The load has just been remembered.
void relateWithinRow(Step &step, const Spelling *load);

} // namespace numan::fixpoint
