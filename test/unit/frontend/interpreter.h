// Runs a Program on concrete values, so that a lowering can be compared with a real execution.
#pragma once

#include "numan/frontend/program.h"

#include <set>

namespace numan::test {

struct Execution {
  long result = 0;
  ir::SiteId failure = ir::none; ///< The assertion, index or divisor check that ended it.
  std::set<ir::SiteId> assertions;
};

/// Calls `main`, for a little-endian target. Unknown values and fresh memory hold a fixed pattern.
Execution execute(const ir::Program &program);

} // namespace numan::test
