// --verify: compares a report with the `// expected-warning {{text}}` comments of its sources.
#pragma once

#include "report/findings.h"

namespace numan::driver {

struct Report;

struct Verification {
  std::size_t expectations = 0;
  /// Each alarm that was not expected, and each expectation that was not met.
  std::vector<Note> mismatches;
};

/// Throws UserError on a comment that is meant as an expectation but cannot be read.
Verification verify(const Report &report);

} // namespace numan::driver
