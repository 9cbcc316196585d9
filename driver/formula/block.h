// Simplifies the constraints on one block of related variables.
#pragma once

#include "formula/conjunction.h"

namespace numan::driver {

/// An equivalent conjunction with solved equalities, in which nothing follows from the rest and
/// the types. Of two constraints that imply each other, the one that reads better stays. Nothing
/// if no point satisfies it.
std::optional<Simplified> simplifyBlock(const Space &space, Conjunction conjunction);

} // namespace numan::driver
