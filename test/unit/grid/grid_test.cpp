// Integer grids: what programs need of them, and exact joins against the list of their points.
#include "support/samples.h"
#include "support/shapes.h"

#include <bitset>
#include <gtest/gtest.h>

namespace numan::test {
namespace {

constexpr Variable x(0), q(1), r(2);

DomainPtr integerGrid(Dim dimension, const std::vector<Congruence> &congruences = {}) {
  DomainPtr grid = makeUniverse(setupOf("grid", true), dimension);
  for (const Congruence &congruence : congruences)
    grid->assumeCongruence(congruence);
  return grid;
}

TEST(IntegerGrid, ARemainderIsCongruentToItsDividend) {
  for (const Integer &modulus : {Integer(4), Integer::powerOfTwo(32), Integer::powerOfTwo(64)}) {
    const DomainPtr grid = integerGrid(3);
    grid->assign(r.index(), x - modulus * q, 1);
    grid->forget(q.index());
    EXPECT_EQ(grid->congruences(), std::vector{Congruence(x - r, modulus)});
    grid->assumeCongruence({x - 1, 2});
    EXPECT_EQ(grid->frequency(r), (Frequency{2, 1}));
  }
}

TEST(IntegerGrid, TheUniverseNeedsNoCongruence) {
  const DomainPtr grid = integerGrid(3, {{x + q, 1}});
  EXPECT_TRUE(grid->isUniverse() && grid->congruences().empty());
  grid->assume(2 * x + 4 * q == 1);
  EXPECT_TRUE(grid->isEmpty());
}

TEST(IntegerGrid, OnlyTheNamedWideningsDropAShrinkingPeriod) {
  for (const std::string_view name : {"", "congruence", "generator"}) {
    const DomainPtr grid = integerGrid(2, {{x - 1, 8}, {q, 3}});
    grid->widen(*integerGrid(2, {{x - 5, 8}, {q, 3}}), {.name = name});
    EXPECT_EQ(grid->frequency(x)->modulus, name.empty() ? 4 : 1) << name;
    EXPECT_EQ(grid->frequency(q)->modulus, 3) << name;
  }
}

TEST(IntegerGrid, BlocksAreTheFinestFactors) {
  const std::vector<std::vector<Dim>> expected{{0, 2}, {1}, {3}};
  EXPECT_EQ(integerGrid(4, {{x - r, 4}, {q + 2 * x - 1, 2}})->independentBlocks(), expected);
}

TEST(IntegerGrid, ExactJoinAgreesWithListingOnePeriod) {
  // Every modulus divides the period.
  constexpr int period = 12;
  constexpr int moduli[] = {2, 2, 2, 3, 4, 4, 6, 12};
  constexpr int pairs = 10000;
  Random random(9);
  const auto randomCongruence = [&] {
    const LinearExpr form = random.form(2, FormShape::General);
    const int modulus = moduli[random.below(std::size(moduli))];
    return Congruence(form + random.between(0, 3), modulus);
  };
  const auto pointsOf = [](const std::vector<Congruence> &system) {
    std::bitset<period * period> points;
    points.set();
    for (const Congruence &congruence : system) {
      const LinearExpr &expr = congruence.expr();
      const std::int64_t a = expr.coefficient(0).small(), b = expr.coefficient(1).small();
      const std::int64_t c = expr.constant().small(), modulus = congruence.modulus().small();
      for (int p = 0; p < period * period; ++p)
        if ((a * (p / period) + b * (p % period) + c) % modulus != 0)
          points.reset(static_cast<std::size_t>(p));
    }
    return points;
  };
  int exact = 0;
  for (int trial = 0; trial < pairs; ++trial) {
    const Congruence shared = random.oneIn(2) ? randomCongruence() : Congruence(x, 1);
    const std::vector<Congruence> first{shared, randomCongruence()};
    const std::vector<Congruence> second{shared, randomCongruence()};
    const DomainPtr a = integerGrid(2, first), b = integerGrid(2, second), joined = a->clone();
    joined->join(*b);
    const bool expected = joined->isEmpty() ||
                          pointsOf(joined->congruences()) == (pointsOf(first) | pointsOf(second));
    Coordinates witness;
    ASSERT_EQ(a->joinIfExact(*b, &witness), expected) << describe(*a) << describe(*b);
    ASSERT_TRUE(expected || (joined->containsPoint(witness) && !a->containsPoint(witness) &&
                             !b->containsPoint(witness)));
    exact += expected ? 1 : 0;
  }
  EXPECT_GE(exact, pairs / 5);
  EXPECT_GE(pairs - exact, pairs / 5);
}

} // namespace
} // namespace numan::test
