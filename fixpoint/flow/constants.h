// The likely bounds of the numbers that a function leaves behind.
#pragma once

#include "numan/frontend/program.h"
#include "value/range.h"

namespace numan::fixpoint {

/// The constants that the function compares with or reduces by, and their neighbours. Sorted.
std::vector<Wide> boundsIn(const ir::Program &program, const ir::Function &function);

} // namespace numan::fixpoint
