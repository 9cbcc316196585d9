// The worked examples of the parallelotope paper, and the behaviour of the heuristics.
#include "numan/numeric_set.h"
#include "par/parallelotope.h"

#include <gtest/gtest.h>

namespace numan {
namespace {

const Variable x(0), y(1), z(2);

struct Slab {
  LinearExpr form;
  Rational lower, upper;
};

std::vector<Constraint> constraintsOf(const std::vector<Slab> &slabs) {
  std::vector<Constraint> result;
  for (const auto &[form, lower, upper] : slabs) {
    result.push_back(Constraint::atLeast(form, lower));
    result.push_back(Constraint::atMost(form, upper));
  }
  return result;
}

NumericSet set(Dim dimension, const std::vector<Slab> &slabs, const DomainOptions &options = {},
               const char *domain = "par") {
  NumericSet result = NumericSet::universe(domain, dimension, options);
  result.refineAll(constraintsOf(slabs));
  return result;
}

par::Parallelotope plane(const std::vector<Slab> &slabs) {
  par::Parallelotope result(makeSetup(DomainKind::parse("par")), 2);
  result.assumeAll(constraintsOf(slabs));
  return result;
}

const std::vector<Slab> slanted = {{3 * y - x, 0, 2}, {x + 2 * y, 3, 8}};
const std::vector<Slab> diamond = {{x + y, 2, 4}, {y - x, -2, 2}};

TEST(ParPaper, Example1Rotation) {
  const par::Parallelotope source = plane(slanted);
  EXPECT_TRUE(plane(diamond)
                  .rotationOf(source.asFormBounds())
                  .equals(plane({{x + y, 2, {32, 5}}, {y - x, {-16, 5}, 0}})));
}

TEST(ParPaper, Examples2And4ForgetKeepsTwoOfThreeShadows) {
  NumericSet value = set(3, {{x + y + z, -1, 1}, {x + y - z, -1, 1}, {x - y + z, -1, 1}});
  value.unconstrain(x);
  EXPECT_EQ(value, set(3, {{y, -1, 1}, {z, -1, 1}}));
}

TEST(ParPaper, Example3ForgetFindsTheHiddenEquality) {
  NumericSet value = set(2, {{x + y, 0, 0}, {x - y, 0, 0}});
  value.unconstrain(y);
  EXPECT_EQ(value, set(2, {{x, 0, 0}}));
}

TEST(ParPaper, Example5NonInvertibleAssignment) {
  NumericSet value = set(2, {{y - x, 0, 2}, {x + 2 * y, 3, 8}});
  value.affineImage(x, 3);
  EXPECT_EQ(value, set(2, {{x, 3, 3}, {y, 1, {10, 3}}}));
}

NumericSet example6(const DomainOptions &options) {
  NumericSet value = set(2, {{x, 1, 2}, {y, 2, 4}}, options);
  value.join(set(2, {{x, 2, 3}, {y, 1, 3}}, options));
  return value;
}

TEST(ParPaper, Example6InversionJoin) {
  EXPECT_EQ(example6({.favorAxes = 0}), set(2, {{x + y, 3, 6}, {x, 1, 3}}));
  EXPECT_EQ(example6({.favorAxes = 1}), set(2, {{x, 1, 3}, {y, 1, 4}}));
  EXPECT_EQ(example6({.favorAxes = -1}).bounds(x + y), Interval::closed(3, 6));
  EXPECT_EQ(example6({.favorAxes = 0, .weakJoin = true}), set(2, {{x, 1, 3}, {y, 1, 4}}));
}

TEST(ParPaper, Example7WeakIntersection) {
  par::Parallelotope value = plane(slanted);
  const par::Parallelotope other = plane(diamond);
  value.meetWeakly(other.asFormBounds());
  EXPECT_TRUE(value.equals(plane({{3 * y - x, 0, 2}, {x + 2 * y, 3, 7}})));
}

TEST(Par, InvertibleAssignmentIsExact) {
  NumericSet value = set(2, {{x, 0, 1}, {y, 0, 2}});
  value.affineImage(x, 2 * y - 3 * x + 1, 2);
  EXPECT_EQ(value, set(2, {{2 * y - 2 * x, -1, 2}, {y, 0, 2}}));
}

TEST(Par, WideningTakesTheNewMatrixAndNarrowingRestoresABound) {
  const DomainOptions options = {.favorAxes = 0};
  NumericSet value = set(2, {{x, 0, 0}, {y, 0, 0}}, options);
  value.widen(set(2, {{y - 2 * x, 0, 0}, {x, 0, 1}}, options));
  EXPECT_EQ(value.bounds(y - 2 * x), Interval::point(0));
  EXPECT_EQ(value.bounds(x), Interval::atLeast(0));
  value.narrow(set(2, {{y - 2 * x, 0, 0}, {x, 3, 10}}, options));
  EXPECT_EQ(value.bounds(y), Interval::closed(0, 20));
}

TEST(Par, JoinFindsAnEqualityOfThreeRows) {
  const DomainOptions options = {.favorAxes = 0};
  NumericSet value = set(3, {{z - x, 0, 0}, {y, 0, 0}, {x, 0, 5}}, options);
  value.join(set(3, {{z - y, 0, 0}, {x, 0, 0}, {y, 1, 7}}, options));
  EXPECT_EQ(value.bounds(z - x - y), Interval::point(0));
}

TEST(Par, IntegerBoundsAreRounded) {
  EXPECT_EQ(set(2, {{2 * x + 2 * y, 1, 7}}, {.integers = true}).bounds(x + y),
            Interval::closed(1, 3));
  EXPECT_TRUE(set(2, {{2 * x + 2 * y, 1, 1}}, {.integers = true}).isEmpty());
}

TEST(ParBox, HoldsRelationsBesidesEveryBound) {
  const NumericSet value =
      set(3, {{x, 0, 39}, {y, 0, 60}, {z, 0, 500}, {z - x - y, 0, 0}}, {}, "par-box");
  EXPECT_EQ(value.bounds(z), Interval::closed(0, 99));
  EXPECT_EQ(value.bounds(z - x), Interval::closed(0, 60));
}

} // namespace
} // namespace numan
