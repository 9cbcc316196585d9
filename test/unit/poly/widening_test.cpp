// The widenings of polyhedra: known results, and a certificate that falls along every chain.
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

DomainPtr plane(const std::vector<Constraint> &constraints, const char *name = "poly") {
  DomainPtr value = makeUniverse(name, 2);
  value->assumeAll(constraints);
  return value;
}

DomainPtr generated(const std::vector<Generator> &generators) {
  DomainPtr value = plane({Constraint::contradiction()});
  value->addGenerators(generators);
  return value;
}

DomainPtr widened(const DomainPtr &older, const DomainPtr &next, const WideningRequest &request) {
  DomainPtr result = older->clone();
  result->widen(*next, request);
  return result;
}

TEST(PolyWidening, H79KeepsConstraintsThatCouldReplaceOldOnes) {
  const DomainPtr result = widened(plane({x >= 0, x <= 1, y == 0}), plane({x == 2, y == 2}), {});
  EXPECT_TRUE(result->equals(*plane({y >= 0, y <= x, 2 * x - y <= 2})));
}

TEST(PolyWidening, AStrictBoundThatIsReachedIsClosed) {
  const DomainPtr result = widened(plane({x > 0, x < 1, y > 0}, "poly-nnc"),
                                   plane({x >= 0, x < 2, y > 0}, "poly-nnc"), {});
  EXPECT_TRUE(result->equals(*plane({x >= 0, y > 0}, "poly-nnc")));
}

TEST(PolyWidening, Bhrz03CombinesConstraintsAtAVertexThatH79Loses) {
  const DomainPtr older = plane({y >= x, y >= -x}), next = plane({2 * y >= x, 2 * y >= -x});
  EXPECT_TRUE(widened(older, next, {.name = "h79"})->isUniverse());
  EXPECT_TRUE(widened(older, next, {.name = "bhrz03"})->equals(*plane({y >= 0})));
}

TEST(PolyWidening, Bhrz03FollowsAMovingPoint) {
  const Generator left = Generator::point(-x), right = Generator::point(x);
  const DomainPtr older = generated({left, right, Generator::point(y)});
  const DomainPtr next = generated({left, right, Generator::point(2 * y)});
  const DomainPtr result = widened(older, next, {.name = "bhrz03"});
  EXPECT_TRUE(result->includes(*next));
  EXPECT_FALSE(result->includes(*widened(older, next, {.name = "h79"})));
}

TEST(PolyWidening, Bhrz03TurnsARayToTheNextAxis) {
  const DomainPtr older = plane({y >= 0, y <= x}), next = plane({y >= 0, y <= 2 * x});
  EXPECT_TRUE(widened(older, next, {.name = "bhrz03"})->equals(*plane({x >= 0, y >= 0})));
}

TEST(PolyWidening, TokensAreSpentOnlyOnALoss) {
  unsigned tokens = 1;
  const DomainPtr older = plane({x >= 0, x <= 1}), next = plane({x >= 0, x <= 2});
  EXPECT_TRUE(widened(older, older, {.tokens = &tokens})->equals(*older));
  EXPECT_TRUE(widened(older, next, {.tokens = &tokens})->equals(*next));
  EXPECT_EQ(tokens, 0U);
  EXPECT_TRUE(widened(older, next, {.tokens = &tokens})->equals(*plane({x >= 0})));
}

TEST(PolyWidening, LimitedExtrapolationKeepsTheThresholdsThatHold) {
  const std::vector thresholds{x + y <= 1, x + y <= 9};
  const DomainPtr result =
      widened(plane({x == 0, y == 0}), plane({x == 1, y == 1}), {.thresholds = thresholds});
  EXPECT_TRUE(result->equals(*plane({x == y, x >= 0, x + y <= 9})));
}

TEST(PolyWidening, NarrowingRecoversARelationalBound) {
  const DomainPtr value = plane({x >= 0, y >= 0});
  value->narrow(*plane({x >= 1, x <= y + 1}));
  EXPECT_TRUE(value->equals(*plane({x >= 0, y >= 0, x <= y + 1})));
}

TEST(PolyWidening, TheCertificateFallsWheneverTheValueGrows) {
  for (std::uint64_t seed = 0; seed < 1200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = 1 + random.below(3);
    const DomainPtr value = makeUniverse(seed % 2 == 0 ? "poly" : "poly-nnc", dimension);
    const Coordinates centre = random.point(dimension, false);
    for (Dim i = 0; i < 3 * dimension; ++i)
      value->assume(random.constraintAround(centre));
    for (int step = 0; step < 8; ++step) {
      const DomainPtr before = value->clone(), next = value->clone();
      const Dim variable = random.below(dimension);
      next->assume(random.constraintAround(centre));
      next->assign(variable, random.oneIn(2) ? Variable(variable) + 1 : random.expr(dimension), 1);
      value->widen(*next, {.name = seed % 4 < 2 ? "h79" : "bhrz03"});
      ASSERT_TRUE(value->includes(*before) && value->includes(*next));
      ASSERT_TRUE(before->includes(*value) || value->certificate() < before->certificate());
    }
  }
}

} // namespace
} // namespace numan::test
