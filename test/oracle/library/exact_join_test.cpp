// Exact joins of two operands on every basic domain; the benchmark runs the same check at length.
#include "support/exact_join_check.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

class ExactJoin : public testing::TestWithParam<DomainSample> {};

TEST_P(ExactJoin, AgreesWithAnIndependentDecision) {
  const ExactJoinTally tally = checkExactJoins(GetParam(), 150);
  ASSERT_EQ(tally.fault, "");
  EXPECT_GE(5 * tally.exact, tally.pairs);
  EXPECT_LE(5 * tally.exact, 4 * tally.pairs);
}

INSTANTIATE_TEST_SUITE_P(Domains, ExactJoin, testing::ValuesIn(basicDomainSamples()),
                         [](const auto &info) { return info.param.label(); });

} // namespace
} // namespace numan::test
