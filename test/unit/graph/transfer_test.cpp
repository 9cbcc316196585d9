// What the shapes learn from forms that no arc expresses, and what their widenings keep.
#include "support/samples.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

constexpr Variable i(0), j(1), n(2), k(3);

class Shapes : public testing::TestWithParam<const char *> {
protected:
  DomainPtr shape(const std::vector<Constraint> &constraints, bool integers = true) {
    return valueOf(setupOf(GetParam(), integers), 4, constraints);
  }
};

TEST_P(Shapes, ScaledDifferencesAreDifferences) {
  const DomainPtr value = shape({4 * i - 4 * n <= -1});
  EXPECT_EQ(value->bounds(4 * i - 4 * n + 4), Interval::atMost(0));
  EXPECT_TRUE(shape({2 * i - 2 * n == 1})->isEmpty());
  EXPECT_TRUE(shape({i < n, n <= i}, false)->isEmpty());
}

TEST_P(Shapes, LongFormsUseEveryRelation) {
  const DomainPtr value = shape({i <= n - 1, j <= k, j <= n});
  EXPECT_EQ(value->bounds(2 * i + 3 * j - 4 * n - k), Interval::atMost(-2));
  value->assume(i + j >= n + k);
  EXPECT_TRUE(value->isEmpty());
}

TEST_P(Shapes, AnAssignmentIsRelatedToItsTerms) {
  const DomainPtr value = shape({i >= 0, i <= j, j <= n});
  value->assign(k.index(), n + i - j, 1);
  EXPECT_TRUE(value->entails(k <= n) && value->entails(k >= i) && value->entails(k >= 0));
  value->assign(k.index(), i + n, 2);
  EXPECT_TRUE(value->entails(k <= n) && value->entails(k >= i));
}

TEST_P(Shapes, ATestOnThreeVariablesRelatesTwo) {
  EXPECT_TRUE(shape({j >= 1, i + j <= n})->entails(i <= n - 1));
  EXPECT_TRUE(shape({i >= 0, 2 * i <= n})->entails(i <= n));
}

TEST_P(Shapes, TheDefaultWideningKeepsAStableRelationThatTheBoundsImplied) {
  const DomainPtr next = shape({i >= 0, i <= 2, i <= n, n >= 1, n <= 1000});
  for (const std::string_view name : {"", "bhmz05", "cc76"}) {
    const DomainPtr value = shape({i >= 0, i <= 1, n >= 1, n <= 1000});
    value->widen(*next, {.name = name});
    EXPECT_EQ(value->entails(i <= n), name != "bhmz05") << name;
  }
}

TEST_P(Shapes, ThresholdsStopABound) {
  const std::vector<Constraint> thresholds{i <= 4, i <= 40, i <= 400};
  for (const std::string_view name : {"stable", "bhmz05", "cc76"}) {
    const DomainPtr value = shape({i >= 0, i <= 4});
    value->widen(*shape({i == 5}), {.name = name, .thresholds = thresholds});
    EXPECT_EQ(value->range(i.index()), Interval::closed(0, 40)) << name;
  }
}

TEST_P(Shapes, NarrowingFillsOnlyMissingBounds) {
  const DomainPtr value = shape({i >= 0});
  value->narrow(*shape({i >= 1, i <= n}));
  EXPECT_TRUE(value->entails(i <= n));
  EXPECT_EQ(value->range(i.index()), Interval::atLeast(0));
}

// Mine's example: closure keeps deriving each of two bounds from the other.
TEST_P(Shapes, WideningConvergesThoughItsResultsAreClosed) {
  for (const std::string_view name : {"stable", "bhmz05"}) {
    const auto iterate = [&](int step) {
      return shape({i - j <= 1, j - i <= 1, i <= step + step % 2, j <= step + 1 - step % 2});
    };
    const DomainPtr value = iterate(0);
    for (int step = 1; step < 100; ++step)
      value->widen(*iterate(step), {.name = name});
    EXPECT_TRUE(value->includes(*iterate(1000000))) << name << describe(*value);
  }
}

TEST_P(Shapes, BoundsAloneRelateNothing) {
  const std::vector<std::vector<Dim>> expected{{0, 2}, {1}, {3}};
  EXPECT_EQ(shape({i >= 0, i <= n, n <= 9, j == 3, k >= 1})->independentBlocks(), expected);
}

INSTANTIATE_TEST_SUITE_P(Graph, Shapes, testing::Values("bds", "oct"));

} // namespace
} // namespace numan::test
