// Products and powersets through the public interface.
#include "numan/numeric_set.h"
#include "support/random.h"

#include <gtest/gtest.h>

namespace numan {
namespace {

const Variable x(0), y(1);
const DomainOptions integers = {.integers = true};

NumericSet set(const char *domain, const std::vector<Constraint> &constraints,
               const DomainOptions &options = integers) {
  NumericSet result = NumericSet::universe(domain, 2, options);
  result.refineAll(constraints);
  return result;
}

NumericSet unionOf(const char *domain, const std::vector<std::vector<Constraint>> &cases,
                   const DomainOptions &options = integers) {
  NumericSet result = NumericSet::empty(domain, 2, options);
  for (const std::vector<Constraint> &constraints : cases)
    result.join(set(domain, constraints, options));
  return result;
}

TEST(Product, RoundsBoundsToCongruencesInEitherOrder) {
  for (const char *domain : {"poly+grid", "grid+poly", "box+grid", "oct+grid"}) {
    for (const DomainOptions &options : {integers, DomainOptions()}) {
      NumericSet before = set(domain, {x <= 10}, options), after = set(domain, {}, options);
      before.refine(Congruence(x - 1, 2));
      after.refine(Congruence(x - 1, 2));
      after.refine(x <= 10);
      EXPECT_EQ(before.minimizedConstraints(), std::vector{x <= 9}) << domain;
      EXPECT_EQ(after.minimizedConstraints(), std::vector{x <= 9}) << domain;
    }
  }
}

TEST(Product, RoundsRelationsAndPassesEqualitiesBack) {
  NumericSet value = set("poly+grid", {x - y >= 1, x - y <= 6});
  value.refine(Congruence(x, 4));
  value.refine(Congruence(y, 4));
  EXPECT_EQ(value.minimizedConstraints(), std::vector{x == y + 4});
  value.refine(Congruence(x, 8));
  EXPECT_EQ(value.frequency(y), (Frequency{8, 4}));
}

TEST(Product, EachReductionFindsMoreThanTheLast) {
  const auto boundsIn = [](const char *domain) {
    NumericSet value = set(domain, {x == y});
    value.refine(Congruence(x, 3));
    value.refineAll({x >= 0, x <= 10});
    return value.bounds(y);
  };
  EXPECT_EQ(boundsIn("direct(box,grid)"), Interval::all());
  EXPECT_EQ(boundsIn("smash(box,grid)"), Interval::all());
  EXPECT_EQ(boundsIn("constraints(box,grid)"), Interval::closed(0, 10));
  EXPECT_EQ(boundsIn("box+grid"), Interval::closed(0, 9));
}

TEST(Product, SmashKeepsAnEmptyOperandOutOfAJoin) {
  const auto boundsIn = [](const char *domain) {
    NumericSet value = set(domain, {x >= 50, x <= 60});
    value.refine(Congruence(y, 2));
    value.refine(Congruence(y - 1, 2));
    value.join(set(domain, {x >= 0, x <= 1}));
    return value.bounds(x);
  };
  EXPECT_EQ(boundsIn("direct(box,grid)"), Interval::closed(0, 60));
  EXPECT_EQ(boundsIn("smash(box,grid)"), Interval::closed(0, 1));
}

TEST(Product, OfAPowersetHasDisjuncts) {
  NumericSet value = unionOf("powerset(box)+grid", {{x >= 0, x <= 3}, {x >= 9, x <= 11}});
  value.refine(Congruence(x, 2));
  ASSERT_EQ(value.disjuncts().size(), 2U);
  EXPECT_EQ(value.disjuncts()[1].kind().name(), "box+grid");
  EXPECT_EQ(value.disjuncts()[1].bounds(x), Interval::point(10));
}

TEST(Powerset, ReducesMergesAndCollapses) {
  NumericSet value = unionOf(
      "powerset(box)", {{x == 1}, {x >= 0, x <= 3}, {x >= 7, x <= 9}, {x >= 4, x <= 6}, {x == 50}});
  EXPECT_EQ(value.disjuncts().size(), 4U);
  const NumericSet unmerged = value;
  value.mergeDisjuncts();
  EXPECT_EQ(value, unionOf("powerset(box)", {{x >= 0, x <= 9}, {x == 50}}));
  EXPECT_FALSE(unmerged.contains(value));
  EXPECT_TRUE(unmerged.hasSamePoints(value));
  value.collapse();
  EXPECT_EQ(value, set("powerset(box)", {x >= 0, x <= 50}));
}

TEST(Powerset, ALimitJoinsTheNearestDisjuncts) {
  const DomainOptions two = {.integers = true, .maxDisjuncts = 2};
  EXPECT_EQ(unionOf("powerset(box)", {{x == 0, y == 0}, {x == 9, y == 5}, {x == 2, y == 0}}, two),
            unionOf("powerset(box)", {{x >= 0, x <= 2, y == 0}, {x == 9, y == 5}}, two));
}

TEST(Powerset, WideningKeepsAFlagApart) {
  for (const char *name : {"bhz03", "bgp99"}) {
    NumericSet value = unionOf("powerset(box)", {{y == 0, x == -5}, {y == 7, x >= 0, x <= 1}});
    value.widen(set("powerset(box)", {y == 7, x >= 0, x <= 2}), {.name = name});
    EXPECT_EQ(value, unionOf("powerset(box)", {{y == 0, x == -5}, {y == 7, x >= 0}})) << name;
  }
}

TEST(Powerset, Bhz03ConvergesWhereDisjunctsKeepComing) {
  for (const char *domain : {"powerset(box)", "powerset(oct)", "powerset(poly)"}) {
    NumericSet value = set(domain, {x == 0, y == 0});
    for (int round = 0;; ++round) {
      NumericSet next = value;
      next.affineImage(x, x + 2);
      if (value.contains(next))
        break;
      ASSERT_LT(round, 8) << domain;
      value.widen(next);
    }
    EXPECT_EQ(value.bounds(x), Interval::atLeast(0)) << domain;
    EXPECT_EQ(value.bounds(y), Interval::point(0)) << domain;
  }
}

TEST(Powerset, DifferenceOverTheIntegersHasExactlyTheRightPoints) {
  const std::vector<Coordinates> points = test::integerPoints(2, 5);
  for (unsigned seed = 0; seed < 120; ++seed) {
    test::Random random(seed);
    const char *domain = seed % 2 ? "powerset(oct)" : "powerset(poly+grid)";
    const auto draw = [&] {
      NumericSet value = set(domain, random.constraints(3, 2, test::FormShape::Octagonal));
      if (seed % 2 == 0)
        value.refine(random.congruence(2));
      return value;
    };
    const NumericSet whole = draw(), first = draw(), second = draw();
    NumericSet removed = first, rest = whole;
    removed.join(second);
    rest.subtract(removed);
    for (const Coordinates &point : points)
      ASSERT_EQ(rest.containsPoint(point),
                whole.containsPoint(point) && !removed.containsPoint(point))
          << seed;
  }
}

} // namespace
} // namespace numan
