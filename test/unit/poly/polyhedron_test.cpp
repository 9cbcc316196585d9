// Integer tightening, factors, and values that are shared between threads.
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <thread>

namespace numan::test {
namespace {

DomainPtr integerSpace(const std::vector<Constraint> &constraints) {
  DomainOptions options;
  options.integers = true;
  DomainPtr value = makeUniverse("poly-nnc", 3, options);
  value->assumeAll(constraints);
  return value;
}

TEST(PolyIntegers, ConstraintsAreTightenedAndAnswersRounded) {
  EXPECT_EQ(integerSpace({2 * x + 2 * y < 6})->constraints(), std::vector{x + y <= 2});
  EXPECT_TRUE(integerSpace({x == 2 * y, x == 1})->isEmpty());
  const DomainPtr value = integerSpace({x == 2 * y, x >= 1, x <= 7});
  EXPECT_EQ(value->range(1), Interval::closed(1, 3));
  EXPECT_EQ(value->bounds(4 * y + 1), Interval::closed(5, 13));
  EXPECT_TRUE(value->entails(y <= 3));
  EXPECT_FALSE(value->entails(y < 3));
  EXPECT_TRUE(integerSpace({y >= 1})->includes(*value));
}

TEST(PolyIntegers, NeighboursJoinExactly) {
  const DomainPtr value = integerSpace({x <= 0});
  Coordinates witness;
  EXPECT_FALSE(value->joinIfExact(*integerSpace({x >= 2}), &witness));
  EXPECT_EQ(witness[0], 1);
  EXPECT_TRUE(value->joinIfExact(*integerSpace({x >= 1}), nullptr));
  EXPECT_TRUE(value->isUniverse());
}

TEST(Polyhedron, RedundantConstraintsDoNotLinkBlocks) {
  const DomainPtr value = integerSpace({x <= 1, y <= 1, x + y <= 2, z - x <= 0});
  EXPECT_EQ(value->independentBlocks(), (std::vector<std::vector<Dim>>{{0, 2}, {1}}));
}

TEST(Polyhedron, AClosedValueThatOnlyTouchesAStrictConstraintBecomesEmpty) {
  const DomainPtr value = makeUniverse("poly", 1);
  value->assumeAll(std::vector{x >= 0, x < 0});
  EXPECT_TRUE(value->isEmpty());
}

TEST(Polyhedron, CombiningAValueWithItsCopiesStaysSmall) {
  const DomainPtr hull = makeUniverse("poly", 2), common = hull->clone();
  hull->assumeAll(std::vector{x >= 0, y >= 0, x + y <= 1});
  common->assume(x <= y);
  for (int round = 0; round < 16; ++round)
    for (Domain *value : {hull.get(), common.get()}) {
      const DomainPtr shifted = value->clone();
      shifted->assign(0, x + 1, 1);
      (value->*(value == hull.get() ? &Domain::join : &Domain::meet))(*shifted);
      ASSERT_LT(value->memorySize(), 50000U);
    }
  EXPECT_EQ(hull->range(0), Interval::closed(0, 17));
}

TEST(Polyhedron, CopiesOfAnUnconvertedValueServeManyThreads) {
  for (int round = 0; round < 50; ++round) {
    const DomainPtr original = integerSpace({x >= 0, y >= x, z >= y, z <= round});
    std::vector<Interval> results(4);
    std::vector<std::thread> threads;
    for (int i = 0; i < 4; ++i)
      threads.emplace_back([&results, i, copy = original->clone()] {
        if (i % 2 == 0)
          copy->isEmpty();
        copy->assign(0, x + i, 1);
        results[static_cast<std::size_t>(i)] = copy->range(0);
      });
    for (int i = 0; i < 4; ++i) {
      threads[static_cast<std::size_t>(i)].join();
      EXPECT_EQ(results[static_cast<std::size_t>(i)], Interval::closed(i, round + i));
    }
    EXPECT_EQ(original->range(0), Interval::closed(0, round));
  }
}

} // namespace
} // namespace numan::test
