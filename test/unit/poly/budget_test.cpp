// Polyhedra past their budgets: exact queries, sound coarsening, and exceptions.
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

DomainOptions coarsening(std::uint64_t workBudget) {
  DomainOptions options;
  options.workBudget = workBudget;
  options.overBudget = OverBudget::Coarsen;
  options.meter = std::make_shared<WorkMeter>();
  return options;
}

DomainPtr cube(const char *name, const DomainOptions &options, int corner) {
  DomainPtr value = makeUniverse(name, 30, options);
  for (Dim variable = 0; variable < 30; ++variable) {
    value->assume(Variable(variable) >= corner);
    value->assume(Variable(variable) <= corner + 1);
  }
  return value;
}

TEST(PolyBudget, AJoinedCubeThrowsByDefaultAndStaysAsItWas) {
  const DomainPtr first = cube("poly", {}, 0);
  EXPECT_THROW(first->join(*cube("poly", {}, 2)), BudgetExceeded);
  EXPECT_EQ(first->bounds(x + y), Interval::closed(0, 2));
  EXPECT_EQ(first->affineDimension(), 30U);
}

TEST(PolyBudget, AJoinedCubeCoarsensToItsBox) {
  for (const char *name : {"poly", "poly-nnc"}) {
    const DomainOptions options = coarsening(100000);
    const DomainPtr first = cube(name, options, 0), second = cube(name, options, 2);
    const DomainPtr joined = first->clone();
    EXPECT_FALSE(first->includes(*second));
    first->forget(5);
    first->assume(Variable(5) == 0);
    EXPECT_EQ(options.meter->coarsenings(), 0U);
    joined->join(*second);
    EXPECT_EQ(options.meter->coarsenings(), 1U);
    EXPECT_TRUE(joined->includes(*first) && joined->includes(*second));
    EXPECT_EQ(joined->range(29), Interval::closed(0, 3));
  }
}

TEST(PolyBudget, TooManyFacetsThrowOrCoarsen) {
  std::vector<Generator> crossPolytope;
  for (Dim variable = 0; variable < 30; ++variable)
    for (const int sign : {1, -1})
      crossPolytope.push_back(Generator::point(LinearExpr::term(variable, sign)));
  for (const OverBudget choice : {OverBudget::Throw, OverBudget::Coarsen}) {
    DomainOptions options = coarsening(100000);
    options.overBudget = choice;
    const DomainPtr value = makeUniverse("poly", 30, options);
    value->setEmpty();
    value->addGenerators(crossPolytope);
    EXPECT_EQ(value->range(7), Interval::closed(-1, 1));
    if (choice == OverBudget::Throw)
      EXPECT_THROW(value->constraints(), BudgetExceeded);
    else
      EXPECT_EQ(value->constraints().size(), 60U);
  }
}

TEST(PolyBudget, AVastSpaceListsNoLines) {
  const DomainPtr value = makeUniverse("poly", 2);
  value->assumeAll(std::vector{x >= 0, y >= x, y <= 3});
  ASSERT_FALSE(value->isEmpty());
  value->addDimensions(30000);
  EXPECT_EQ(value->range(0), Interval::closed(0, 3));
  EXPECT_THROW(value->generators(), BudgetExceeded);
  EXPECT_LT(value->memorySize(), 10'000'000U);
}

TEST(PolyBudget, CoefficientsStayShort) {
  DomainOptions options = coarsening(0);
  options.maxCoefficientBits = 16;
  const DomainPtr limited = makeUniverse("poly", 2, options), exact = makeUniverse("poly", 2);
  for (Domain *value : {limited.get(), exact.get()}) {
    value->assumeAll(std::vector{x >= 0, y >= 0, x + y <= 1});
    for (int round = 0; round < 200; ++round) {
      const DomainPtr before = value->clone();
      value->assign(0, 3 * x + y + 1, 5);
      value->assign(1, 2 * y - x, 7);
      if (round % 16 == 0)
        value->join(*before);
    }
  }
  EXPECT_GT(options.meter->coarsenings(), 0U);
  EXPECT_TRUE(limited->includes(*exact));
  EXPECT_TRUE(limited->range(0).isBounded());
  for (const Constraint &constraint : limited->constraints())
    for (const LinearExpr::Term &term : constraint.expr().terms())
      EXPECT_LE(term.coefficient.bitLength(), 16U);
}

void applyRandom(Random random, Domain &value) {
  const Dim dimension = value.dimension(), variable = random.below(dimension);
  const DomainPtr other = value.universe(dimension);
  const Coordinates centre = random.point(dimension, true);
  for (Dim i = random.below(2 * dimension + 2); i > 0; --i)
    other->assume(random.constraintAround(centre).closure());
  const LinearExpr expr = random.expr(dimension);
  switch (random.below(9)) {
  case 0:
    return value.meet(*other);
  case 1:
    return value.forget(variable);
  case 2:
    return value.assign(variable, expr, 1);
  case 3:
    return value.preimage(variable, expr, 1);
  case 4:
    return value.timeElapse(*other);
  case 5:
    return value.addGenerators(std::vector{Generator::point(expr.withoutConstant())});
  case 6:
    value.removeDimensions(std::vector{variable});
    return value.addDimensions(1);
  default:
    return value.join(*other);
  }
}

void expectExactQueries(Random &random, const Domain &value, const SetupPtr &unlimited) {
  const DomainPtr same = makeUniverse(unlimited, value.dimension());
  same->assumeAll(value.constraints());
  const LinearExpr form = random.expr(value.dimension());
  EXPECT_EQ(value.bounds(form), same->bounds(form));
  EXPECT_EQ(value.entails(form < 3), same->entails(form < 3));
  EXPECT_EQ(value.affineDimension(), same->affineDimension());
  EXPECT_TRUE(value.equals(*same));
}

TEST(PolyBudget, EveryBudgetGivesASupersetAndExactQueries) {
  for (std::uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    DomainOptions options = coarsening(std::uint64_t{1} << random.below(13));
    options.maxCoefficientBits = random.below(2) * 4;
    const char *name = seed % 3 == 0 ? "poly-nnc" : "poly";
    const Dim dimension = 1 + random.below(4);
    const DomainPtr coarse = makeUniverse(name, dimension, options);
    const DomainPtr exact = makeUniverse(name, dimension);
    for (const Constraint &constraint :
         random.constraints(dimension + 2, dimension, FormShape::General, 6, seed % 3 == 0))
      for (Domain *value : {coarse.get(), exact.get()})
        value->assume(constraint);
    for (std::uint64_t step = 0; step < 5; ++step) {
      applyRandom(Random(seed * 8 + step), *coarse);
      applyRandom(Random(seed * 8 + step), *exact);
      ASSERT_TRUE(coarse->checkInvariant() && coarse->includes(*exact));
      EXPECT_TRUE(options.meter->coarsenings() > 0 || exact->includes(*coarse));
    }
    expectExactQueries(random, *coarse, exact->setup());
    const DomainPtr generated = exact->clone();
    generated->setEmpty();
    generated->addGenerators(coarse->generators());
    EXPECT_TRUE(generated->includes(*coarse));
  }
}

} // namespace
} // namespace numan::test
