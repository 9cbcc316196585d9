// The domains that the shared suites run on.
#pragma once

#include "core/domain.h"

#include <iosfwd>
#include <string>
#include <vector>

namespace numan::test {

struct DomainSample {
  std::string name;
  bool integers;
  /// Whether it is held as a NumericSet holds it, and with which options.
  enum class Factoring { None, Default, Blockwise } factoring = Factoring::None;

  SetupPtr setup() const;
  /// Such as "poly_plus_grid_integers": a name that GoogleTest accepts.
  std::string label() const;
};

std::ostream &operator<<(std::ostream &out, const DomainSample &sample);

/// Every basic domain of the registry and some uses of each combinator, over both number types.
/// The variable NUMAN_TEST_DOMAINS, a list of names between spaces, replaces the choice.
std::vector<DomainSample> domainSamples();
/// Those of them that are not products or powersets.
std::vector<DomainSample> basicDomainSamples();
/// All of them held blockwise, and those with polyhedra factored by default.
std::vector<DomainSample> factoredSamples();

/// The disjuncts, constraints and congruences of a value, for a failure message.
std::string describe(const Domain &value);

} // namespace numan::test
