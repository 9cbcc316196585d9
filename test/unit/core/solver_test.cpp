// The mixed integer solver against the listing of points.
#include "core/solver.h"
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace numan::test {
namespace {

bool satisfies(const Coordinates &point, const std::vector<Constraint> &constraints) {
  return std::all_of(constraints.begin(), constraints.end(),
                     [&](const Constraint &constraint) { return constraint.holdsAt(point); });
}

TEST(Solver, FindsTheIntegerOptimumOfBoundedSystems) {
  const DomainPtr client = makeUniverse("box", 3);
  const std::vector<Coordinates> points = integerPoints(3, 3);
  int feasible = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    std::vector<Constraint> constraints = random.constraints(5, 3, FormShape::General, 5, true);
    constraints.insert(constraints.end(), {x <= 3, x >= -3, y <= 3, y >= -3, z <= 3, z >= -3});
    LinearSystem system{{true, true, true}, constraints};
    const Congruence wanted = random.congruence(3), banned(random.expr(3), 3);
    system.require(wanted);
    system.forbid(banned);
    const LinearExpr objective = random.expr(3);
    std::optional<Rational> best;
    for (const Coordinates &point : points)
      if (satisfies(point, constraints) && wanted.holdsAt(point) && !banned.holdsAt(point))
        best = std::max(best, std::optional(objective.evaluate(point)));
    const std::optional<Optimum> optimum = Solver(*client).maximize(system, objective);
    ASSERT_EQ(optimum.has_value(), best.has_value()) << seed;
    if (!best)
      continue;
    ++feasible;
    ASSERT_EQ(optimum->value, *best) << seed;
    ASSERT_EQ(objective.evaluate(optimum->point), *best) << seed;
    ASSERT_TRUE(satisfies(optimum->point, constraints) && wanted.holdsAt(optimum->point)) << seed;
  }
  EXPECT_GT(feasible, 100);
  EXPECT_LT(feasible, 350);
}

TEST(Solver, DecidesUnboundedSystems) {
  const DomainPtr client = makeUniverse("box", 3);
  // Pugh's parallelogram, which has no integer point, drawn out along (1, 1, 1).
  const LinearExpr u = x - z, v = y - z;
  LinearSystem prism{
      {true, true, true},
      {11 * u + 13 * v >= 27, 11 * u + 13 * v <= 45, 7 * u - 9 * v >= -10, 7 * u - 9 * v <= 4}};
  EXPECT_FALSE(Solver(*client).solve(prism));
  prism.integral[2] = false;
  EXPECT_TRUE(satisfies(Solver(*client).solve(prism).value(), prism.constraints));
}

TEST(Solver, MixesRationalsAndCongruences) {
  const DomainPtr client = makeUniverse("box", 2);
  LinearSystem system{{false, false}, {x < 7, y < x}};
  system.require({2 * x - 1, 4});
  const Optimum top = Solver(*client).maximize(system, y).value();
  EXPECT_EQ(top.value, Rational(13, 2));
  EXPECT_FALSE(top.attained);
}

TEST(Solver, StopsAtTheBudget) {
  const DomainPtr client = makeUniverse("box", 2, {.workBudget = 3});
  EXPECT_THROW(Solver(*client).solve({{true, true}, {3 * x + 5 * y == 1}}), BudgetExceeded);
}

} // namespace
} // namespace numan::test
