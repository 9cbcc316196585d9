// The constraints-only polyhedra against PPL: the inversion join is the hull in the plane and lies
// between the hull and the weak join above it, and the other operations are exact.
#include "support/ppl.h"
#include "support/random.h"
#include "support/samples.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

const Variable x(0), y(1);

DomainPtr valueOf(Dim dimension, const std::vector<Constraint> &system,
                  const DomainOptions &options = {}) {
  DomainPtr value = makeUniverse("poly-inv", dimension, options);
  value->assumeAll(system);
  return value;
}

// Up to three dimensions, one system in five has coefficients near the end of a word, or far past
// it.
std::vector<Constraint> randomSystem(Random &random, Dim dimension) {
  std::vector<Constraint> system;
  const Integer scale = Integer::powerOfTwo(random.oneIn(3) ? 130 : random.between(60, 64));
  const bool huge = dimension <= 3 && random.oneIn(5);
  const Coordinates centre = random.point(dimension, true);
  for (std::size_t count = random.below(3 * dimension + 1); count > 0; --count) {
    LinearExpr form = random.form(dimension, FormShape::General);
    if (huge)
      form = scale * form + random.form(dimension, FormShape::General);
    const Rational bound = form.evaluate(centre) + random.between(0, 5) * (huge ? scale : 1);
    system.push_back(random.oneIn(8) ? Constraint::equalTo(form, form.evaluate(centre))
                                     : Constraint::atMost(form, bound));
  }
  return system;
}

ppl::C_Polyhedron closed(const Domain &value) { return ppl::C_Polyhedron(toPplPolyhedron(value)); }

TEST(InversionJoin, IsTheHullInThePlaneAndContainsItAbove) {
  int strictlyBetter = 0;
  for (int seed = 0; seed < 1200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = seed < 1000 ? 2 : 3 + random.below(2);
    const auto first = randomSystem(random, dimension), second = randomSystem(random, dimension);
    const DomainPtr joined = valueOf(dimension, first), other = valueOf(dimension, second);
    ppl::C_Polyhedron hull = closed(*joined);
    hull.poly_hull_assign(closed(*other));
    joined->join(*other);
    ASSERT_TRUE(joined->checkInvariant());
    ASSERT_TRUE(closed(*joined).contains(hull));
    ASSERT_TRUE(dimension > 2 || closed(*joined) == hull) << describe(*joined);
    ASSERT_EQ(joined->affineDimension(), hull.affine_dimension());

    const DomainPtr weak = valueOf(dimension, first, {.weakJoin = true});
    weak->join(*valueOf(dimension, second, {.weakJoin = true}));
    ASSERT_TRUE(weak->includes(*joined));
    strictlyBetter += joined->includes(*weak) ? 0 : 1;
  }
  EXPECT_GT(strictlyBetter, 100);
}

TEST(InversionJoin, CombinesTwoInequalitiesOfOneOperandSoundly) {
  const DomainPtr value = valueOf(2, {x >= 0, x <= 1, y >= 0, y <= 1});
  value->join(*valueOf(2, {x >= 2, x <= 3, y >= 2, y <= 3}));
  EXPECT_EQ(value->bounds(x - y), Interval::closed(-1, 1));
}

TEST(InversionJoin, JoinsCubesOfThirtyDimensions) {
  std::vector<Constraint> first, second;
  for (Dim k = 0; k < 30; ++k) {
    first.insert(first.end(), {Variable(k) >= 0, Variable(k) <= 1});
    second.insert(second.end(), {Variable(k) >= 2, Variable(k) <= 3});
  }
  const DomainPtr value = valueOf(30, first);
  value->join(*valueOf(30, second));
  EXPECT_EQ(value->bounds(x - Variable(29)), Interval::closed(-1, 1));
}

TEST(PolyInv, OtherOperationsEqualPpl) {
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = 1 + random.below(4);
    const DomainPtr value = valueOf(dimension, randomSystem(random, dimension));
    ppl::C_Polyhedron expected = closed(*value);
    for (int steps = 0; steps < 4; ++steps) {
      const Dim variable = random.below(dimension);
      const DomainPtr other = valueOf(dimension, randomSystem(random, dimension));
      ASSERT_EQ(other->includes(*value), closed(*other).contains(expected));
      if (random.oneIn(4)) {
        value->meet(*other);
        expected.intersection_assign(closed(*other));
      } else if (random.oneIn(3)) {
        value->forget(variable);
        expected.unconstrain(ppl::Variable(variable));
      } else {
        const LinearExpr expr = random.expr(dimension);
        const Integer denominator = random.between(1, 3);
        value->assign(variable, expr, denominator);
        expected.affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
      }
      ASSERT_TRUE(value->checkInvariant());
      ASSERT_TRUE(closed(*value) == expected) << describe(*value);
    }
  }
}

TEST(PolyInv, WideningEqualsPplsH79) {
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = 1 + random.below(3);
    const DomainPtr value = valueOf(dimension, randomSystem(random, dimension));
    const DomainPtr larger = value->clone();
    larger->assign(0, x + random.between(-1, 1), 1);
    larger->assign(dimension - 1, Variable(dimension - 1) + 1, 1);
    larger->join(*value);
    ppl::C_Polyhedron expected = closed(*larger);
    expected.H79_widening_assign(closed(*value));
    value->widenBy(*larger, "");
    ASSERT_TRUE(closed(*value) == expected) << describe(*value);
  }
}

TEST(PolyInv, ProjectionPastItsBudgetThrowsOrIsCoarser) {
  Random random(1);
  std::vector<Constraint> system;
  for (int count = 0; count < 30; ++count)
    system.push_back(random.form(4, FormShape::General, 9) <= 20);
  const DomainPtr exact = valueOf(4, system);
  exact->forget(0);
  EXPECT_THROW(valueOf(4, system, {.workBudget = 2000})->forget(0), BudgetExceeded);

  const auto meter = std::make_shared<WorkMeter>();
  const DomainPtr coarse =
      valueOf(4, system, {.workBudget = 2000, .overBudget = OverBudget::Coarsen, .meter = meter});
  coarse->forget(0);
  EXPECT_EQ(meter->coarsenings(), 1U);
  EXPECT_TRUE(closed(*coarse).strictly_contains(closed(*exact)));
}

TEST(PolyInv, JoinPastItsBudgetStaysSmallAndSound) {
  for (const std::uint64_t budget : {500, 200000}) {
    Random random(2);
    const auto meter = std::make_shared<WorkMeter>();
    const auto polytope = [&] {
      std::vector<Constraint> system;
      for (int count = 0; count < 30; ++count)
        system.push_back(random.form(6, FormShape::General) <= 20);
      return valueOf(6, system,
                     {.workBudget = budget, .overBudget = OverBudget::Coarsen, .meter = meter});
    };
    const DomainPtr first = polytope(), second = polytope(), joined = first->clone();
    joined->join(*second);
    EXPECT_EQ(meter->coarsenings(), 1U);
    EXPECT_LT(joined->constraints().size(), 170U);
    EXPECT_TRUE(joined->includes(*first) && joined->includes(*second));
  }
}

} // namespace
} // namespace numan::test
