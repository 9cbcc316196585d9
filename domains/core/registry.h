// The table of domains. The build gathers it from each folder's registration.inc, whose lines are
//
//   NUMAN_DOMAIN("poly", makePoly, "h79 bhrz03")
//   NUMAN_COMBINATOR("powerset", 1, makePowerset, "bhz03 bgp99")
//
// The last argument lists the widenings, the default first. A combinator with n operands is written
// name(A1,...,An), or A+B if its name is "+", and finds them in setup->operands. Each factory is
// defined in namespace numan as `DomainPtr make(const SetupPtr &setup, Dim dimension)`, and
// returns the universe.
#pragma once

#include "core/domain.h"

#include <functional>
#include <string>
#include <vector>

namespace numan {

using DomainFactory = std::function<DomainPtr(const SetupPtr &setup, Dim dimension)>;

/// A domain outside the table, such as a rival or a recorder in a benchmark.
DomainKind customKind(std::string name, DomainFactory factory,
                      std::vector<std::string> widenings = {},
                      std::vector<DomainKind> operands = {});

} // namespace numan
