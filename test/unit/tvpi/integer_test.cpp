// Integer hulls and the exact join over the integers, against listings of points.
#include "support/random.h"
#include "support/samples.h"
#include "tvpi/polygon.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace numan::tvpi {
namespace {

using test::Random;

constexpr int radius = 12;

Polygon integerHullOf(HalfPlanes halfPlanes) {
  for (HalfPlane &halfPlane : halfPlanes)
    halfPlane.normalize();
  sortByAngle(halfPlanes);
  return Polygon::integerHull(std::move(halfPlanes));
}

HalfPlanes randomBoundedPolygon(Random &random) {
  HalfPlanes result = {{1, 0, radius}, {0, 1, radius}, {-1, 0, radius}, {0, -1, radius}};
  const int most = random.oneIn(2) ? 5 : 40;
  for (std::size_t count = random.below(5); count > 0; --count) {
    HalfPlane edge{random.between(1, most), random.between(-most, most),
                   random.between(-2 * most, 6 * most)};
    if (random.oneIn(2))
      edge.a.negate();
    result.push_back(edge);
    if (random.oneIn(5))
      result.push_back({-edge.a, -edge.b, random.between(0, most) - edge.c});
  }
  return result;
}

// The hull of the lowest and the highest integer point of each column.
Polygon hullByListing(const HalfPlanes &halfPlanes) {
  Polygon hull = Polygon::empty();
  for (int x = -radius; x <= radius; ++x) {
    std::vector<int> column;
    for (int y = -radius; y <= radius; ++y)
      if (std::ranges::all_of(halfPlanes, [&](const HalfPlane &h) {
            return h.a.small() * x + h.b.small() * y <= h.c.small();
          }))
        column.push_back(y);
    if (!column.empty())
      hull = Polygon::hull(
          hull, Polygon::fromEdges(
                    {{1, 0, x}, {0, 1, column.back()}, {-1, 0, -x}, {0, -1, -column.front()}}));
  }
  return hull;
}

TEST(IntegerHull, EqualsTheHullOfTheListedPoints) {
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const HalfPlanes halfPlanes = randomBoundedPolygon(random);
    ASSERT_TRUE(integerHullOf(halfPlanes) == hullByListing(halfPlanes)) << seed;
  }
}

// Shears and shifts by whole numbers keep the integer points, and so commute with the integer hull.
TEST(IntegerHull, CommutesWithHugeUnimodularMaps) {
  for (int seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const unsigned bits = random.oneIn(3) ? 150 : random.between(20, 64);
    const Integer p = random.integer(bits), q = random.integer(bits), shift = random.integer(bits);
    const auto mapped = [&](HalfPlanes halfPlanes) {
      for (HalfPlane &h : halfPlanes) {
        h.b += p * h.a;
        h.a += q * h.b;
        h.c += shift * h.a;
      }
      return halfPlanes;
    };
    const HalfPlanes halfPlanes = randomBoundedPolygon(random);
    const Polygon small = hullByListing(halfPlanes);
    ASSERT_TRUE(integerHullOf(mapped(halfPlanes)) ==
                (small.isEmpty() ? small : Polygon::intersection(mapped(small.edges()))))
        << seed;
  }
}

TEST(IntegerHull, CutsTheCornerOfAnUnboundedCone) {
  EXPECT_EQ(integerHullOf({{3, 1, 25}, {3, 5, 50}}).edges(),
            HalfPlanes({{3, 1, 25}, {2, 1, 18}, {1, 1, 12}, {3, 5, 50}}));
}

TEST(IntegerHull, ShrinksALongThinTriangleAtOnce) {
  const Integer length = Integer::powerOfTwo(80);
  const Polygon hull =
      integerHullOf({{-1, 0, 0}, {1, -2 * length, 0}, {1, 2 * length, 2 * length}});
  EXPECT_EQ(hull.edges(), HalfPlanes({{1, 0, 0}, {0, 1, 1}, {-1, 0, 0}, {0, -1, 0}}));
}

TEST(IntegerTvpi, ExactJoinAgreesWithAListingOfPoints) {
  int exact = 0;
  const int pairs = 10000;
  const std::vector<Coordinates> grids[] = {test::integerPoints(2, 2), test::integerPoints(3, 1)};
  for (int seed = 0; seed < pairs; ++seed) {
    Random random(seed);
    const Dim dimension = 2 + random.below(2);
    const int reach = dimension == 2 ? 2 : 1;
    const DomainPtr first = makeUniverse("tvpi", dimension, {.integers = true});
    for (Dim k = 0; k < dimension; ++k)
      first->assumeAll(std::vector{Variable(k) <= reach, Variable(k) >= -reach});
    const DomainPtr second = first->clone();
    first->assumeAll(random.constraints(2, dimension, test::FormShape::TwoVariables, 1));
    second->assumeAll(random.constraints(2, dimension, test::FormShape::TwoVariables, 1));
    const DomainPtr joined = first->clone();
    joined->join(*second);
    const auto systems = {joined->constraints(), first->constraints(), second->constraints()};
    const auto isWitness = [&](const Coordinates &point) {
      const auto holds = [&](const std::vector<Constraint> &system) {
        return std::ranges::all_of(system, [&](const Constraint &c) { return c.holdsAt(point); });
      };
      return holds(*systems.begin()) && std::none_of(systems.begin() + 1, systems.end(), holds);
    };
    Coordinates witness;
    const bool isExact = first->joinIfExact(*second, &witness);
    ASSERT_EQ(isExact, std::ranges::none_of(grids[dimension - 2], isWitness)) << seed;
    ASSERT_TRUE(isExact || (isWitness(witness) && joined->containsPoint(witness))) << seed;
    exact += isExact ? 1 : 0;
  }
  EXPECT_GT(exact, pairs / 5);
  EXPECT_LT(exact, pairs * 4 / 5);
}

} // namespace
} // namespace numan::tvpi
