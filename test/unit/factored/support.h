// What the tests of factored values share.
#pragma once

#include "numan/factored.h"

#include <string>
#include <vector>

namespace numan {

inline Factored integerTop(const std::string &domain, const FactoringOptions &factoring = {}) {
  return Factored(DomainKind::parse(domain), {.integers = true}, factoring);
}

inline Factored where(Factored value, const std::vector<Constraint> &constraints) {
  for (const Constraint &constraint : constraints)
    value.assume(constraint);
  return value;
}

inline Factored joined(Factored a, const Factored &b) {
  a.join(b);
  return a;
}

} // namespace numan
