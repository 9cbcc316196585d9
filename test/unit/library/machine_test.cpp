// Parallel assignment and wrapping, against the points of small sets; and cheap conversions.
#include "support/set_source.h"
#include "support/variables.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

/// Calls the check on a few random sets in three dimensions of each domain over the integers.
template <class Check> void forIntegerSets(Check check) {
  for (const DomainSample &sample : domainSamples()) {
    if (!sample.integers)
      continue;
    const SetSource source(sample);
    for (unsigned seed = 0; seed < 12 && !testing::Test::HasFailure(); ++seed) {
      SCOPED_TRACE(sample.label() + " " + std::to_string(seed));
      Random random(seed);
      const NumericSet set = source.around(random.point(3, true), random);
      std::vector<Coordinates> points = integerPoints(3, 3);
      std::erase_if(points, [&](const Coordinates &point) { return !set.containsPoint(point); });
      check(set, points, random);
    }
  }
}

TEST(ParallelImage, KeepsTheImageOfEachPoint) {
  forIntegerSets([](NumericSet set, const std::vector<Coordinates> &points, Random &random) {
    std::vector<Assignment> assignments;
    for (const Variable variable : {z, x, y})
      if (!random.oneIn(4))
        assignments.push_back({variable, random.expr(3), random.oneIn(4) ? -1 : 1});
    set.parallelImage(assignments);
    for (const Coordinates &point : points) {
      Coordinates image = point;
      for (const auto &[variable, expr, denominator] : assignments)
        image[variable.index()] = expr.evaluate(point) / denominator;
      ASSERT_TRUE(set.containsPoint(image));
    }
  });
}

TEST(ParallelImage, SwapsExactlyAndRefusesARepeat) {
  for (const char *domain : {"bds", "oct", "tvpi", "poly"}) {
    NumericSet set = NumericSet::fromConstraints(domain, 3, {x <= y, y <= 3});
    set.parallelImage({{x, y}, {y, x + 1}, {z, x}});
    const NumericSet expected =
        NumericSet::fromConstraints(domain, 3, {z <= x, x <= 3, y == z + 1});
    EXPECT_EQ(set, expected) << domain;
    EXPECT_THROW(set.parallelImage({{x, 0}, {x, 1}}), InvalidArgument);
    EXPECT_THROW(set.parallelImage({{x, 0}, {y, 1, 0}}), InvalidArgument);
    EXPECT_EQ(set, expected) << domain;
  }
}

TEST(Wrap, KeepsTheWrappedValueOfEachPoint) {
  forIntegerSets([](NumericSet set, const std::vector<Coordinates> &points, Random &random) {
    const MachineType type = {2, random.oneIn(2)};
    const Integer least = type.isSigned ? -2 : 0;
    const Constraint guard = random.constraint(3, FormShape::Octagonal);
    set.wrap({x, z}, type, {.guard = {guard}, .maxCases = random.below(5)});
    for (Coordinates point : points) {
      for (const Dim wrapped : {0, 2})
        point[wrapped] = floorMod(point[wrapped].numerator() - least, 4) + least;
      ASSERT_TRUE(!guard.holdsAt(point) || set.containsPoint(point));
    }
  });
}

TEST(Wrap, KnownResults) {
  const auto wrapped = [](const char *domain, const WrapOptions &options) {
    NumericSet set =
        NumericSet::fromConstraints(domain, 2, {x == y, x >= 250, x <= 260}, {.integers = true});
    set.wrap({x}, {8, false}, options);
    return set;
  };
  EXPECT_EQ(wrapped("powerset(oct)", {}).disjuncts().size(), 2U);
  EXPECT_EQ(wrapped("poly", {.guard = {x < 100}}).bounds(y - x), Interval::point(256));
  EXPECT_EQ(wrapped("poly", {.overflow = Overflow::Impossible}).bounds(y),
            Interval::closed(250, 255));
  EXPECT_TRUE(wrapped("poly", {.overflow = Overflow::GivesAnyValue}).containsPoint({77, 260}));
  EXPECT_EQ(wrapped("poly+grid", {.maxCases = 1}).frequency(y - x), (Frequency{256, 0}));
  EXPECT_THROW(wrapped("poly", {}).wrap({x}, {0, true}), InvalidArgument);
  EXPECT_THROW(wrapped("poly", {}).wrap({z}, {}), DimensionMismatch);
}

TEST(Conversion, AHigherComplexityIsMorePrecise) {
  const NumericSet diamond =
      NumericSet::fromConstraints("poly-inv", 3, {x + y + z <= 1, x - y - z <= 1, 2 * y <= x});
  EXPECT_TRUE(diamond.convertedTo("box", {}, Complexity::Polynomial).isUniverse());
  EXPECT_EQ(diamond.convertedTo("box", {}, Complexity::Simplex), diamond.convertedTo("box"));
  EXPECT_EQ(diamond.convertedTo("box").bounds(x), Interval::atMost(1));
}

TEST(Conversion, ALowComplexityListsNoFacets) {
  // This cross-polytope has 2^24 facets.
  std::vector<Generator> corners;
  for (Dim variable = 0; variable < 24; ++variable)
    for (const int sign : {1, -1})
      corners.push_back(Generator::point(LinearExpr::term(variable, sign)));
  const NumericSet set = NumericSet::fromGenerators("poly", 24, corners, {.workBudget = 100000});
  EXPECT_THROW(set.convertedTo("oct"), BudgetExceeded);
  for (const Complexity complexity : {Complexity::Polynomial, Complexity::Simplex})
    EXPECT_EQ(set.convertedTo("oct", {}, complexity).bounds(x + y), Interval::closed(-1, 1));
}

TEST(Conversion, EveryComplexityKeepsEveryPoint) {
  forIntegerSets([](const NumericSet &set, const std::vector<Coordinates> &points, Random &random) {
    const std::vector<std::string> names = DomainKind::names();
    const NumericSet converted =
        set.convertedTo(names[random.below(names.size())], set.options(),
                        random.oneIn(2) ? Complexity::Polynomial : Complexity::Simplex);
    for (const Coordinates &point : points)
      ASSERT_TRUE(converted.containsPoint(point));
  });
}

} // namespace
} // namespace numan::test
