// Exact join detection against a decision that shares no code with it: PPL's powerset covering
// over the rationals, and the listing of points over the integers.
#pragma once

#include "support/set_source.h"

#include <string>

namespace numan::test {

struct ExactJoinTally {
  unsigned pairs = 0;
  unsigned exact = 0;
  /// The first disagreement, or bad witness; empty if there was none.
  std::string fault;
};

/// Tries random pairs of non-empty sets in two and three dimensions.
ExactJoinTally checkExactJoins(const DomainSample &sample, unsigned pairs);

} // namespace numan::test
