// The table of domains. The build gathers it from each folder's registration.inc, whose lines are
//
//   NUMAN_DOMAIN("poly", makePoly, "h79 bhrz03")
//   NUMAN_DOMAIN("par", makeParallelotope, "rotating", Trait::ChoosesDirections)
//   NUMAN_COMBINATOR("powerset", 1, makePowerset, "bhz03 bgp99")
//
// After the factory come the widenings, the default first, and then any traits. A combinator with n
// operands is written name(A1,...,An), or A+B if its name is "+", and finds them in
// setup->operands. Each factory is defined in namespace numan, and returns the universe:
//
//   DomainPtr make(const SetupPtr &setup, Dim dimension)
#pragma once

#include "core/domain.h"
#include "numan/domain_traits.h"

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

namespace numan {

using DomainFactory = std::function<DomainPtr(const SetupPtr &setup, Dim dimension)>;

/// A domain outside the table, such as a rival or a recorder in a benchmark.
DomainKind customKind(std::string name, DomainFactory factory,
                      std::vector<std::string> widenings = {},
                      std::vector<DomainKind> operands = {},
                      std::initializer_list<Trait> traits = {});

} // namespace numan
