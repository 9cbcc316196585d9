// Requirements, as C expressions.
#pragma once

#include "numan/fixpoint/results.h"

namespace numan::driver {

/// Empty if it always holds.
std::string spell(const fixpoint::Requirement &requirement);

} // namespace numan::driver
