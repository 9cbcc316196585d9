// What an analysis needs of the TVPI domain: the uses of the paper, widenings, and limits.
#include "support/samples.h"
#include "tvpi/editor.h"

#include <gtest/gtest.h>

#include <functional>

namespace numan::test {
namespace {

const Variable i(0), j(1), k(2), n(3);

DomainPtr valueOf(Dim dimension, const std::vector<Constraint> &system,
                  const DomainOptions &options = {.integers = true}) {
  DomainPtr value = makeUniverse("tvpi", dimension, options);
  value->assumeAll(system);
  return value;
}

DomainPtr where(const Domain &value, const std::vector<Constraint> &system) {
  DomainPtr result = value.clone();
  result->assumeAll(system);
  return result;
}

// Widens until the body adds nothing, and returns the number of widenings.
int solveLoop(Domain &head, const std::function<void(Domain &)> &body,
              const WideningRequest &request = {}) {
  int rounds = 0;
  for (; rounds < 100; ++rounds) {
    const DomainPtr next = head.clone();
    body(*next);
    if (head.includes(*next))
      break;
    head.widen(*next, request);
  }
  return rounds;
}

TEST(Tvpi, ClosesAChain) {
  const DomainPtr value = valueOf(4, {i <= j, k <= n, j <= k});
  value->forget(j.index());
  value->forget(k.index());
  EXPECT_EQ(value->constraints(), std::vector{i <= n});
}

TEST(Tvpi, StoresNoRelationThatBoundsImply) {
  const DomainPtr value = valueOf(2, {i <= j, i <= 5, j >= 5});
  EXPECT_EQ(value->independentBlocks().size(), 2U);
}

TEST(Tvpi, TightensAcrossPlanes) {
  const DomainPtr value = valueOf(3, {4 * j <= k, k <= 4 * j + 3, k >= 0, k <= 1000});
  value->assign(i.index(), 2 * j, 1);
  value->assume(k == 7);
  EXPECT_EQ(value->range(i.index()), Interval::point(2));
}

TEST(Tvpi, UsesEqualitiesAndRelationsInLongerConstraints) {
  EXPECT_TRUE(valueOf(3, {i == j, i - 2 * j + k <= 0})->entails(k <= j));
  const DomainPtr middle = valueOf(3, {i < j, 2 * k <= i + j, i + j <= 2 * k + 1});
  EXPECT_TRUE(middle->entails(i <= k) && middle->entails(k < j));
  const DomainPtr sum = valueOf(4, {i >= 0, j >= 1, k >= 2, i + j + k + n <= 10});
  EXPECT_EQ(sum->bounds(i + n), Interval::atMost(7));
}

TEST(Tvpi, AssignsASumOfManyVariables) {
  const DomainPtr value = valueOf(4, {j >= 0, j <= k, k <= 5, i <= n});
  value->assign(i.index(), i + j - k + 1, 1);
  EXPECT_EQ(value->bounds(i - n), Interval::atMost(1));
}

TEST(Tvpi, ABooleanFlagSeparatesTwoStates) {
  const DomainPtr value = valueOf(2, {i >= -9, i <= -1, j == 0});
  value->join(*valueOf(2, {i >= 1, i <= 9, j == 1}));
  EXPECT_TRUE(where(*value, {i == 0})->isEmpty());
  EXPECT_EQ(where(*value, {j == 1})->range(i.index()), Interval::closed(1, 9));
}

TEST(Tvpi, BoundsAnEscapedStringByTwiceItsLength) {
  const DomainPtr head = valueOf(4, {n >= 1, n <= 100000, k == 2 * n, i == 0, j == 0});
  const Constraint tests[] = {i <= n};
  const auto body = [](Domain &state) {
    state.assume(i < n);
    const DomainPtr escaped = state.clone();
    escaped->assign(j.index(), j + 1, 1);
    state.join(*escaped);
    state.assign(j.index(), j + 1, 1);
    state.assign(i.index(), i + 1, 1);
  };
  solveLoop(*head, body, {.thresholds = tests});
  EXPECT_TRUE(where(*head, {i < n})->entails(j + 1 < k));
  EXPECT_TRUE(head->entails(j <= k));
  EXPECT_FALSE(head->entails(j < k));
}

// Reads the character j at index i of a string whose first NUL is at k.
void readCharacter(Domain &state) {
  state.forget(j.index());
  const DomainPtr atEnd = where(state, {i == k, j == 0});
  const DomainPtr beyond = where(state, {i > k, j >= 0, j <= 255});
  state.assumeAll(std::vector{i < k, j >= 1, j <= 255});
  state.join(*atEnd);
  state.join(*beyond);
}

TEST(Tvpi, LandmarksFindTheEndOfAString) {
  const DomainPtr head = valueOf(3, {i == 0, k == 10});
  const Constraint tests[] = {i == k, i > k};
  const auto body = [](Domain &state) {
    readCharacter(state);
    state.assume(j >= 1);
    state.assign(i.index(), i + 1, 1);
  };
  EXPECT_EQ(solveLoop(*head, body, {.name = "landmarks", .thresholds = tests}), 1);
  EXPECT_EQ(head->range(i.index()), Interval::closed(0, 10));
  readCharacter(*head);
  EXPECT_EQ(where(*head, {j == 0})->range(i.index()), Interval::point(10));
}

TEST(Tvpi, LandmarksMoveEveryUnstableBound) {
  const Constraint tests[] = {i >= 50};
  const auto body = [](Domain &state) {
    state.assume(i < 50);
    state.assign(i.index(), i + 1, 1);
    state.assign(j.index(), j + 3, 1);
  };
  const DomainPtr head = valueOf(2, {i == 0, j == 0}), plain = head->clone();
  solveLoop(*head, body, {.name = "landmarks", .thresholds = tests});
  solveLoop(*plain, body, {.thresholds = tests});
  EXPECT_EQ(head->range(j.index()), Interval::closed(0, 150));
  EXPECT_EQ(plain->range(j.index()), Interval::atLeast(0));
}

// Closure would give each dropped bound back, one higher, from the other (Mine's example).
TEST(Tvpi, WideningEndsThoughClosureRestoresBounds) {
  for (const bool integers : {false, true}) {
    const std::vector<Constraint> band = {i - j <= 1, j - i <= 1};
    const DomainPtr head = where(*valueOf(2, band, {.integers = integers}), {i <= 1, j <= 0});
    int changes = 0;
    for (int round = 1; round < 40; ++round) {
      const DomainPtr next = where(*valueOf(2, band, {.integers = integers}),
                                   {i <= round + 1 - round % 2, j <= round + round % 2});
      changes += head->includes(*next) ? 0 : 1;
      head->widen(*next, {});
      head->concatenate(*head->universe(1));
      head->removeDimensions(std::vector<Dim>{2});
    }
    EXPECT_LE(changes, 3);
    EXPECT_TRUE(head->entails(band[0]));
  }
}

TEST(Tvpi, NarrowingRecoversARelation) {
  const DomainPtr value = valueOf(2, {i >= 0, j >= 0});
  value->narrow(*valueOf(2, {i >= 0, i <= j}));
  EXPECT_TRUE(value->entails(i <= j));
}

TEST(Tvpi, LimitsDropInequalitiesOrThrow) {
  std::vector<Constraint> parabola;
  for (int slope = 1; slope <= 20; ++slope)
    parabola.push_back(2 * slope * i - j <= slope * slope);
  const auto meter = std::make_shared<WorkMeter>();
  DomainOptions options{.workBudget = 100000, .overBudget = OverBudget::Coarsen, .meter = meter};
  parabola.resize(tvpi::coarseEdgeLimit + 5);
  EXPECT_EQ(valueOf(2, parabola, options)->constraints().size(), tvpi::coarseEdgeLimit);
  options.maxCoefficientBits = 3;
  parabola.resize(3);
  EXPECT_TRUE(valueOf(2, parabola, options)->entails(parabola.back()));
  EXPECT_TRUE(valueOf(2, {9 * i <= j}, options)->isUniverse());
  EXPECT_EQ(meter->coarsenings(), 2U);
  options.overBudget = OverBudget::Throw;
  EXPECT_THROW(valueOf(2, {9 * i <= j}, options), BudgetExceeded);
}

} // namespace
} // namespace numan::test
