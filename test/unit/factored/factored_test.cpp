// What factoring keeps, and what it costs.
#include "support.h"

#include <gtest/gtest.h>

namespace numan {
namespace {

const Variable i(3), j(70000), k(12), n(4294967295);

TEST(Factored, JoinRelatesTheVariablesThatDiffer) {
  for (const char *domain : {"par", "par-box", "poly", "poly+grid"}) {
    const Factored top = integerTop(domain);
    const Factored both =
        joined(where(top, {i == 0, j == 0, n >= 4}), where(top, {i == 1, j == 2, n >= 4}));
    EXPECT_TRUE(both.entails(j == 2 * i)) << domain;
    EXPECT_EQ(both.bounds(j), Interval::closed(0, 2)) << domain;
    EXPECT_EQ(both.relatedTo(n).size(), 1U) << domain;
  }
}

TEST(Factored, ConstantsRelateNothing) {
  Factored value = where(integerTop("par-box"), {k == 5, i >= 0});
  value.assume(i <= k);
  value.assign(j, 2 * k + 1);
  EXPECT_EQ(value.bounds(i), Interval::closed(0, 5));
  EXPECT_EQ(value.bounds(j), Interval::point(11));
  EXPECT_EQ(value.relatedTo(i).size(), 1U);
}

TEST(Factored, ForgettingTheLinkSplitsTheBlock) {
  Factored value = where(integerTop("par-box"), {i >= 0, j <= 7, i <= k, j <= k});
  EXPECT_EQ(value.relatedTo(i).size(), 3U);
  value.forget(k);
  EXPECT_EQ(value.relatedTo(i).size(), 1U);
  EXPECT_EQ(value.variables().size(), 2U);
  EXPECT_EQ(value.bounds(j), Interval::atMost(7));
}

TEST(Factored, ALimitOnBlocksCoarsensAndSaysSo) {
  Factored value = where(integerTop("par-box", {.maxBlockSize = 2}), {i >= 0, i <= j, j <= 9});
  EXPECT_EQ(value.meter().coarsenings(), 0U);
  value.assign(k, i + 1);
  EXPECT_EQ(value.meter().coarsenings(), 1U);
  EXPECT_EQ(value.bounds(k), Interval::closed(1, 10));
  EXPECT_TRUE(value.entails(i <= j));
}

TEST(Factored, WideBoundsTravelThroughRelations) {
  Factored value = where(integerTop("par-box"), {i >= 0, j == i, n <= 2147483647});
  value.assume(i < n);
  EXPECT_EQ(value.bounds(j), Interval::closed(0, 2147483646));
}

TEST(Factored, StridesRoundBounds) {
  Factored value = where(integerTop("box", {.strides = true}), {i >= 0, i <= 10});
  value.assume(Congruence(i - 1, 2));
  value.assign(j, 3 * i + 1);
  EXPECT_EQ(value.bounds(i), Interval::closed(1, 9));
  EXPECT_EQ(value.congruence(j), (Stride{6, 4}));
  value.assume(Congruence(j, 3));
  EXPECT_TRUE(value.isBottom());
}

TEST(Factored, WideningKeepsThresholdsOnOtherBlocks) {
  const Factored start = where(integerTop("par-box"), {n >= 5});
  Factored head = where(start, {i == 0, k == 0});
  const std::vector<Constraint> thresholds = {i <= n, k <= 100, k <= 50, k <= 0};
  head.widen(where(start, {i == 1, k >= 0, k <= 3}), thresholds);
  EXPECT_TRUE(head.entails(i <= n));
  EXPECT_EQ(head.bounds(k), Interval::closed(0, 50));
}

TEST(Factored, OperationsSkipWhatIsShared) {
  Factored value = integerTop("par-box");
  for (Dim index = 0; index < 5000; ++index)
    value.assignRange(Variable(index), Interval::closed(0, index));
  Factored changed = value;
  changed.assign(k, -1);
  const std::uint64_t before = value.meter().work();
  value.join(changed);
  EXPECT_LT(value.meter().work() - before, 10U);
  EXPECT_EQ(value.bounds(k), Interval::closed(-1, 12));
  EXPECT_TRUE(value.includes(changed));
  EXPECT_FALSE(changed.includes(value));
}

/// The ranges within [0, 6], with each stride up to 3, and the values of each as bits.
std::vector<std::pair<Factored, unsigned>> smallCells() {
  std::vector<std::pair<Factored, unsigned>> cells;
  const Factored top = integerTop("box", {.strides = true});
  for (int step = 1; step <= 3; ++step) {
    for (int low = 0; low <= 6; ++low) {
      unsigned bits = 0;
      for (int high = low; high <= 6; high += step) {
        bits |= 1U << high;
        cells.emplace_back(top, bits).first.assignRange(i, Interval::closed(low, high),
                                                        {step, low % step});
      }
    }
  }
  return cells;
}

TEST(Factored, ExactJoinOfStridedRangesAgreesWithTheirValues) {
  const auto cells = smallCells();
  for (const auto &[a, aBits] : cells) {
    for (const auto &[b, bBits] : cells) {
      const Factored both = joined(a, b);
      unsigned bits = 0;
      for (int value = 0; value <= 6; ++value)
        bits |= where(both, {i == value}).isBottom() ? 0 : 1U << value;
      ASSERT_EQ(Factored(a).joinIfExact(b), bits == (aBits | bBits)) << aBits << ' ' << bBits;
    }
  }
}

TEST(Factored, ExactJoinOfProductsAllowsOneFactorToDiffer) {
  const Factored boxes = where(integerTop("box"), {k >= 0, k <= 9});
  EXPECT_TRUE(where(boxes, {i == 0, j == 0}).joinIfExact(where(boxes, {i == 1, j == 0})));
  EXPECT_FALSE(where(boxes, {i == 0, j == 0}).joinIfExact(where(boxes, {i == 1, j == 1})));
  const Factored octagons = where(integerTop("oct"), {k >= 0, k <= 9});
  EXPECT_TRUE(where(octagons, {i == 0, j == 0}).joinIfExact(where(octagons, {i == 1, j == 1})));
  EXPECT_FALSE(where(octagons, {i == 0, j == 0}).joinIfExact(where(octagons, {i == 2, j == 2})));
}

TEST(Factored, PowersetsKeepCasesApart) {
  const Factored top = where(integerTop("powerset(box)"), {n >= 0});
  Factored value = joined(where(top, {i == 0, j == 10}), where(top, {i == 5, j == 3}));
  value.assign(k, i + j);
  EXPECT_EQ(value.disjuncts().size(), 2U);
  EXPECT_EQ(value.disjuncts(1).size(), 1U);
  EXPECT_EQ(value.relatedTo(n).size(), 1U);
  EXPECT_EQ(where(value, {i >= 1}).bounds(k), Interval::point(8));
}

/// The value at the head of a loop, where each step is a guard and the counters it raises.
struct Step {
  std::vector<Constraint> guard;
  std::vector<Variable> raised;
};

Factored loopHead(const Factored &entry, const std::vector<Step> &steps) {
  const auto nextAfter = [&](const Factored &head) {
    Factored next = entry;
    for (const Step &step : steps) {
      Factored state = where(head, step.guard);
      for (const Variable counter : step.raised)
        state.assign(counter, counter + 1);
      next.join(state);
    }
    return next;
  };
  Factored head = nextAfter(entry);
  for (Factored next = nextAfter(head); !head.includes(next); next = nextAfter(head))
    head.widen(next);
  head.narrow(nextAfter(head));
  return head;
}

TEST(Factored, ParBoxFollowsAMergeThroughThreeLoops) {
  for (const bool enabled : {true, false}) {
    Factored state = where(integerTop("par-box", {.enabled = enabled}), {i == 0, j == 0, k == 0});
    state = loopHead(state, {{{i < 40, j < 60}, {i, k}}, {{i < 40, j < 60}, {j, k}}});
    state = joined(where(state, {i >= 40}), where(state, {i < 40, j >= 60}));
    state = where(loopHead(state, {{{i < 40}, {i, k}}}), {i >= 40});
    state = loopHead(state, {{{j < 60}, {j, k}}});
    EXPECT_TRUE(where(state, {j < 60}).entails(k <= 99));
    EXPECT_EQ(where(state, {j >= 60}).bounds(k), Interval::point(100));
  }
}

} // namespace
} // namespace numan
