// The values of which version 0.1.0 wrote dumps-0.1.0.txt.
#pragma once

#include "numan/numeric_set.h"

namespace numan::test {

inline NumericSet dumpedSample(const std::string &domain, bool integers) {
  const Variable a(0), b(1), c(2), d(3), e(4);
  NumericSet set = NumericSet::universe(domain, 6, {.integers = integers});
  set.refineAll({c == d + 1, d >= -7, 2 * e <= 9});
  set.refine(Congruence(d - 1, 4));
  NumericSet other = set;
  set.refineAll({a >= 0, a < 3, b >= 0, 2 * b <= a + 4});
  other.refineAll({a == 8, b == 5});
  set.join(other);
  return set;
}

} // namespace numan::test
