// Known results of NumericSet, and exact joins of several operands against the listing of points.
#include "support/set_source.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace numan::test {
namespace {

NumericSet box(const std::vector<Constraint> &constraints, bool integers = false) {
  return NumericSet::fromConstraints("box", 2, constraints, {.integers = integers});
}

TEST(Box, PropagatesConstraints) {
  NumericSet set = box({x >= 0, y > 1});
  set.refineAll({2 * y <= x, x + y <= 10});
  EXPECT_EQ(set.bounds(x).lower(), Interval::End::open(2));
  EXPECT_TRUE(set.relationWith(y < 5).included);
  NumericSet halving = box({x <= 1, y <= 1});
  halving.refineAll({2 * x <= y, 2 * y <= x});
  EXPECT_TRUE(halving.containsPoint({0, 0}));
  NumericSet integers = box({x >= 0, y >= 0}, true);
  integers.refine(2 * x + 3 * y < 8);
  EXPECT_EQ(integers.toString(), "x0 >= 0, x0 <= 3, x1 >= 0, x1 <= 2");
}

TEST(Box, JoinsExactlyAcrossAnOpenEndOrBetweenIntegers) {
  EXPECT_TRUE(box({x < 1}).joinIfExact(box({x >= 1})));
  EXPECT_FALSE(box({x < 1}).joinIfExact(box({x > 1})));
  EXPECT_FALSE(box({x <= 1}).joinIfExact(box({x >= 2})));
  EXPECT_TRUE(box({x <= 1}, true).joinIfExact(box({x >= 2}, true)));
}

TEST(Widening, HonoursTokensThresholdsAndBounds) {
  NumericSet set = box({x == 0});
  unsigned tokens = 1;
  set.widen(box({x == 1}), {.tokens = &tokens});
  EXPECT_EQ(set.bounds(x), Interval::closed(0, 1));
  set.widen(box({x == 2}), {.thresholds = {x <= 1, x <= 7}, .tokens = &tokens});
  EXPECT_EQ(set.bounds(x), Interval::closed(0, 7));

  NumericSet wedge = NumericSet::fromConstraints("poly", 2, {y >= x, y >= -x});
  wedge.widen(NumericSet::fromConstraints("poly", 2, {2 * y >= x, 2 * y >= -x}), {.bounded = true});
  EXPECT_EQ(wedge.toString(), "x1 >= 0");

  NumericSet grid = NumericSet::fromCongruences("grid", 1, {{x, 12}});
  grid.widen(NumericSet::fromCongruences("grid", 1, {{x, 6}}), {.congruenceThresholds = {{x, 3}}});
  EXPECT_TRUE(grid.relationWith(Congruence(x, 3)).included);
}

TEST(Generators, MustSuitTheDomain) {
  const Generator origin = Generator::point();
  EXPECT_THROW(NumericSet::fromGenerators("poly", 1, {Generator::ray(x)}), InvalidArgument);
  EXPECT_THROW(NumericSet::fromGenerators("poly", 1, {origin, Generator::closurePoint(x)}),
               UnsupportedConstraint);
  EXPECT_THROW(NumericSet::fromGenerators("grid", 1, {origin, Generator::ray(x)}),
               UnsupportedConstraint);
  EXPECT_EQ(NumericSet::fromGenerators("box", 1, {Generator::closurePoint(x), origin}).toString(),
            "x0 >= 0, x0 < 1");
}

TEST(Constraints, AParallelotopeRefusesOneTooMany) {
  EXPECT_THROW(NumericSet::fromConstraints("par", 2, {x >= 0, y >= 0, x + y <= 1}),
               UnsupportedConstraint);
}

TEST(IntegerPoints, AreFoundAndRoundedTo) {
  NumericSet strip = NumericSet::fromConstraints("poly", 2, {3 * (x - y) >= 1, 3 * (x - y) <= 2});
  EXPECT_FALSE(strip.containsIntegerPoint());
  strip.dropSomeNonIntegerPoints();
  EXPECT_TRUE(strip.isEmpty());
}

TEST(Dump, VersionOneStaysReadable) {
  const std::string text = "numan-dump 1\ndomain box rationals dimension 1\nconstraints 2\n"
                           "1 0 -1 0 <=\n1 0 2 -3 <\ncongruences 0\nchecksum 1314703853901818862\n";
  const NumericSet set = NumericSet::load(text);
  EXPECT_EQ(set.toString(), "x0 >= 0, 2*x0 < 3");
  EXPECT_EQ(set.dump(), text);
  std::string windows;
  for (const char c : text)
    windows += c == '\n' ? "\r\n" : std::string(1, c);
  EXPECT_EQ(NumericSet::load(windows), set);
  EXPECT_THROW(NumericSet::load("numan-dump 2" + text.substr(12)), DamagedDump);
  EXPECT_THROW(NumericSet::load(""), DamagedDump);
}

TEST(ExactJoin, OfAPinwheelNeedsItsCentre) {
  std::vector<NumericSet> parts = {
      box({x >= 0, x <= 2, y >= 0, y <= 1}), box({x >= 2, x <= 3, y >= 0, y <= 2}),
      box({x >= 1, x <= 3, y >= 2, y <= 3}), box({x >= 0, x <= 1, y >= 1, y <= 3})};
  Coordinates witness;
  EXPECT_FALSE(NumericSet::exactJoin(parts, &witness));
  parts.push_back(box({x > 1, x < 2, y > 1, y < 2}));
  EXPECT_TRUE(parts.back().containsPoint(witness));
  EXPECT_EQ(NumericSet::exactJoin(parts), box({x >= 0, x <= 3, y >= 0, y <= 3}));
}

TEST(ExactJoin, OfGridsFindsACoveringSystem) {
  std::vector<NumericSet> classes;
  for (const auto &[residue, modulus] : {std::pair{0, 2}, {0, 3}, {1, 4}, {5, 6}, {7, 12}}) {
    EXPECT_TRUE(classes.size() < 2 || !NumericSet::exactJoin(classes));
    classes.push_back(NumericSet::fromCongruences("grid", 1, {{x - residue, modulus}}));
  }
  EXPECT_EQ(NumericSet::exactJoin(classes), NumericSet::fromCongruences("grid", 1, {{x, 1}}));
}

TEST(ExactJoin, OfThreeIntegerSetsAgreesWithTheirPoints) {
  const std::vector<Coordinates> points = integerPoints(2, 3);
  for (const char *name : {"box", "oct", "poly"}) {
    const SetSource source({name, true});
    int exact = 0;
    for (unsigned seed = 0; seed < 100; ++seed) {
      Random random(seed);
      std::vector<NumericSet> parts(3, source.universe(2));
      NumericSet joined = NumericSet::empty(name, 2, {.integers = true});
      for (NumericSet &part : parts) {
        part.refineAll({x >= -3, x <= 3, y >= -3, y <= 3});
        part.refineAll(random.constraints(2, 2, FormShape::Octagonal, 3));
        joined.join(part);
      }
      const bool covered = std::all_of(points.begin(), points.end(), [&](const Coordinates &p) {
        return !joined.containsPoint(p) || parts[0].containsPoint(p) || parts[1].containsPoint(p) ||
               parts[2].containsPoint(p);
      });
      ASSERT_EQ(NumericSet::exactJoin(parts).has_value(), covered) << name << ", seed " << seed;
      exact += covered;
    }
    EXPECT_TRUE(exact > 5 && exact < 95) << name << " has " << exact << " exact joins";
  }
}

} // namespace
} // namespace numan::test
