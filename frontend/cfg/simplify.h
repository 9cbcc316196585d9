// Tidies the control-flow graph of a function that has just been built.
#pragma once

#include "cfg/expressions.h"

#include <vector>

namespace numan::frontend {

/// Drops empty and unreachable blocks and needless assignments of Unknown, merges straight lines,
/// and numbers the blocks in reverse postorder.
void simplifyBlocks(const ir::Program &program, const Expressions &exprs,
                    std::vector<ir::Block> &blocks);

/// Where paths assign a temporary and then join only to test or copy it, moves that one use into
/// the paths; one that sets a flag to a constant skips its test. The blocks must be simplified
/// before and after.
void threadTemporaries(const ir::Program &program, Expressions &exprs,
                       std::vector<ir::Block> &blocks);

} // namespace numan::frontend
