// Finds the functions that wrap an allocation. It is a guess that affects precision only.
#pragma once

#include "flow/program_index.h"

namespace numan::fixpoint {

void markAllocators(ProgramIndex &index);

} // namespace numan::fixpoint
