// The simplex against PPL's polyhedra, and the integer search against a listing of points.
#include "lp/integer_search.h"
#include "lp/redundancy.h"
#include "lp/simplex.h"
#include "support/ppl.h"
#include "support/random.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace numan::test {
namespace {

bool satisfiesAll(std::span<const Constraint> system, const Coordinates &point) {
  return std::ranges::all_of(system, [&](const Constraint &c) { return c.holdsAt(point); });
}

ppl::NNC_Polyhedron polyhedron(Dim dimension, std::span<const Constraint> system) {
  ppl::NNC_Polyhedron result(dimension);
  result.add_constraints(toPpl(system));
  return result;
}

// Small constants make most vertices degenerate; some systems have numbers around or past a word.
std::vector<Constraint> randomSystem(Random &random, Dim dimension, bool mayBeStrict) {
  std::vector<Constraint> system =
      random.constraints(random.below(3 * dimension + 2), dimension, FormShape::General,
                         random.oneIn(2) ? 1 : 6, mayBeStrict);
  if (random.oneIn(5)) {
    const Integer scale = Integer::powerOfTwo(random.oneIn(3) ? 130 : random.between(28, 63));
    for (Constraint &constraint : system)
      constraint = {scale * constraint.expr() + random.expr(dimension), constraint.kind()};
  }
  return system;
}

void checkMaximum(lp::Simplex &simplex, const std::vector<Constraint> &system,
                  const ppl::NNC_Polyhedron &expected, const LinearExpr &objective) {
  mpz_class numerator, denominator;
  bool attained = false;
  const lp::Optimum optimum = simplex.maximize(objective);
  ASSERT_EQ(optimum.isFinite(),
            expected.maximize(toPpl(objective), numerator, denominator, attained));
  if (!optimum.isFinite())
    return;
  ASSERT_EQ(optimum.value, Rational(fromPpl(numerator), fromPpl(denominator)));
  ASSERT_EQ(optimum.attained, attained);
  ASSERT_TRUE(satisfiesAll(system, simplex.point()));
  ASSERT_EQ(objective.evaluate(attained ? simplex.point() : simplex.closurePoint()), optimum.value);
  ASSERT_EQ(simplex.minimize(-objective).value, -optimum.value);
}

TEST(Simplex, AgreesWithPplOnFeasibilityOptimaAndEntailment) {
  int feasible = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = random.below(6);
    const std::vector<Constraint> system = randomSystem(random, dimension, true);
    const ppl::NNC_Polyhedron expected = polyhedron(dimension, system);
    lp::Simplex simplex(dimension, system);
    ASSERT_EQ(simplex.isFeasible(), !expected.is_empty());
    feasible += simplex.isFeasible() ? 1 : 0;
    for (int query = 0; query < 4; ++query) {
      ASSERT_NO_FATAL_FAILURE(checkMaximum(simplex, system, expected, random.expr(dimension)));
      Constraint probe = random.constraint(dimension, FormShape::General, 6, true);
      if (!system.empty() && random.oneIn(2))
        probe = {system[random.below(system.size())].expr(), probe.kind()};
      ASSERT_EQ(
          simplex.entails(probe),
          expected.relation_with(toPpl(probe)).implies(ppl::Poly_Con_Relation::is_included()));
    }
  }
  EXPECT_GT(feasible, 500);
}

TEST(Simplex, EndsOnBealesCyclingProgram) {
  const Variable a(0), b(1), c(2), d(3);
  const std::vector<Constraint> system = {a >= 0,
                                          b >= 0,
                                          c >= 0,
                                          d >= 0,
                                          c <= 1,
                                          25 * a - 6000 * b - 4 * c + 900 * d <= 0,
                                          25 * a - 4500 * b - c + 150 * d <= 0};
  EXPECT_EQ(lp::Simplex(4, system).maximize(75 * a - 15000 * b + 2 * c - 600 * d).value, 5);
}

TEST(Redundancy, LeavesTheSameSetInAsFewConstraintsAsPpl) {
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = random.below(6);
    const std::vector<Constraint> system = randomSystem(random, dimension, false);
    ppl::C_Polyhedron expected(dimension);
    expected.add_constraints(toPpl(system));
    const std::optional<lp::MinimalSystem> minimal = lp::minimize(dimension, system);
    ASSERT_EQ(minimal.has_value(), !expected.is_empty());
    if (minimal)
      ASSERT_EQ(minimal->all(), lp::canonicalize(fromPpl(expected.minimized_constraints())).all());
  }
}

TEST(IntegerSearch, AgreesWithAListingOfPoints) {
  int onlyRational = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = 1 + random.below(3);
    std::vector<Constraint> system = random.constraints(4, dimension, FormShape::General, 3, true);
    for (Dim variable = 0; variable < dimension; ++variable)
      system.insert(system.end(), {Variable(variable) <= 3, Variable(variable) >= -3});
    const bool exists = std::ranges::any_of(integerPoints(dimension, 3), [&](const auto &point) {
      return satisfiesAll(system, point);
    });
    const lp::IntegerSearch search = lp::findIntegerPoint(dimension, system);
    using Outcome = lp::IntegerSearch::Outcome;
    ASSERT_EQ(search.outcome, exists ? Outcome::Found : Outcome::None);
    ASSERT_TRUE(!exists || (satisfiesAll(system, search.point) &&
                            std::ranges::all_of(search.point, &Rational::isInteger)));
    onlyRational += !exists && lp::Simplex(dimension, system).isFeasible() ? 1 : 0;
  }
  EXPECT_GT(onlyRational, 10);
}

TEST(IntegerSearch, StopsAtItsBudgetOnAnEndlessPrism) {
  const Variable x(0), y(1), z(2);
  const LinearExpr u = x - z, v = y - z;
  const std::vector<Constraint> system = {3 * u + v >= 1, u + 2 * v <= 1, u <= v};
  EXPECT_EQ(lp::findIntegerPoint(3, system, 50).outcome, lp::IntegerSearch::Outcome::BudgetSpent);
}

} // namespace
} // namespace numan::test
