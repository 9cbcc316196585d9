// Integer shapes against the list of their points.
#include "support/samples.h"
#include "support/shapes.h"

#include <algorithm>
#include <array>
#include <gtest/gtest.h>

namespace numan::test {
namespace {

constexpr int radius = 2;
using Point = std::array<std::int64_t, 4>;

std::int64_t valueAt(const LinearExpr &expr, const Point &point) {
  std::int64_t value = expr.constant().small();
  for (const LinearExpr::Term &term : expr.terms())
    value += term.coefficient.small() * point[term.variable];
  return value;
}

std::vector<Point> cube(Dim dimension) {
  std::vector<Point> points;
  for (const Coordinates &coordinates : integerPoints(dimension, radius)) {
    Point &point = points.emplace_back();
    for (Dim v = 0; v < dimension; ++v)
      point[v] = coordinates[v].numerator().small();
  }
  return points;
}

std::vector<Point> solutions(std::vector<Point> points, const std::vector<Constraint> &system) {
  for (const Constraint &constraint : system)
    std::erase_if(points, [&](const Point &point) {
      const std::int64_t value = valueAt(constraint.expr(), point);
      return constraint.isEquality() ? value != 0 : value > 0;
    });
  return points;
}

Interval valuesOver(const std::vector<Point> &points, const LinearExpr &form) {
  if (points.empty())
    return Interval::empty();
  std::int64_t least = valueAt(form, points[0]);
  std::int64_t most = least;
  for (const Point &point : points) {
    least = std::min(least, valueAt(form, point));
    most = std::max(most, valueAt(form, point));
  }
  return Interval::closed(least, most);
}

class IntegerShapes : public testing::TestWithParam<const char *> {
protected:
  SetupPtr setup = setupOf(GetParam(), true);
  Random random{7};

  std::vector<Constraint> boundedSystem(Dim dimension) {
    std::vector<Constraint> system =
        random.constraints(random.below(3 * dimension), dimension, arcShape(setup), 3);
    for (Dim v = 0; v < dimension; ++v)
      system.insert(system.end(), {Variable(v) <= radius, Variable(v) >= -radius});
    return system;
  }
};

TEST_P(IntegerShapes, ClosureGivesTheBoundsOfThePoints) {
  const std::vector<Point> all = cube(4);
  for (int trial = 0; trial < 400; ++trial) {
    const std::vector<Constraint> system = boundedSystem(4);
    const DomainPtr atOnce = valueOf(setup, 4, system);
    const DomainPtr oneByOne = makeUniverse(setup, 4);
    for (const Constraint &constraint : system)
      oneByOne->assume(constraint);
    ASSERT_TRUE(atOnce->equals(*oneByOne) && oneByOne->checkInvariant()) << trial;
    const std::vector<Point> points = solutions(all, system);
    for (int probe = 0; probe < 12; ++probe) {
      const LinearExpr form = random.form(4, arcShape(setup));
      ASSERT_EQ(atOnce->bounds(form), valuesOver(points, form)) << describe(*atOnce) << form;
    }
  }
}

TEST_P(IntegerShapes, NoMinimizedConstraintIsImplied) {
  for (int trial = 0; trial < 1000; ++trial) {
    const DomainPtr value = valueOf(setup, 3, random.constraints(6, 3, arcShape(setup), 3));
    const std::vector<Constraint> minimized = value->minimizedConstraints();
    ASSERT_TRUE(valueOf(setup, 3, minimized)->equals(*value)) << describe(*value);
    for (std::size_t i = 0; i < minimized.size(); ++i) {
      std::vector<Constraint> fewer = minimized;
      fewer[i] = Constraint();
      ASSERT_FALSE(valueOf(setup, 3, fewer)->equals(*value)) << describe(*value) << minimized[i];
    }
  }
}

TEST_P(IntegerShapes, GeneralAssignmentsAndTestsKeepEveryPoint) {
  const std::vector<Point> all = cube(3);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::vector<Constraint> system = boundedSystem(3);
    const DomainPtr value = valueOf(setup, 3, system);
    const Constraint test = random.constraint(3, FormShape::General);
    value->assume(test);
    const LinearExpr expr = random.expr(3);
    const std::int64_t divisor = random.oneIn(3) ? 2 : 1;
    value->assign(1, expr, divisor);
    std::vector<Point> points = solutions(solutions(all, system), {test});
    std::erase_if(points, [&](const Point &point) { return valueAt(expr, point) % divisor != 0; });
    for (Point &point : points)
      point[1] = valueAt(expr, point) / divisor;
    ASSERT_TRUE(value->checkInvariant()) << trial;
    ASSERT_EQ(solutions(points, value->constraints()), points) << trial;
  }
}

TEST_P(IntegerShapes, ExactJoinAgreesWithCountingPoints) {
  const std::vector<Point> cubes[] = {cube(2), cube(3)};
  constexpr int pairs = 10000;
  int exact = 0;
  for (int trial = 0; trial < pairs; ++trial) {
    const Dim dimension = trial % 4 == 0 ? 3 : 2;
    const std::vector<DomainPtr> pieces = randomPieces(random, setup, dimension, 2, radius);
    const DomainPtr joined = pieces[0]->clone();
    joined->join(*pieces[1]);
    const std::vector<Point> inJoin = solutions(cubes[dimension - 2], joined->constraints());
    const std::vector<Point> inFirst = solutions(inJoin, pieces[0]->constraints());
    const std::vector<Constraint> second = pieces[1]->constraints();
    const std::size_t inUnion =
        inFirst.size() + solutions(inJoin, second).size() - solutions(inFirst, second).size();
    Coordinates witness;
    const DomainPtr result = pieces[0]->clone();
    const bool isExact = result->joinIfExact(*pieces[1], &witness);
    ASSERT_EQ(isExact, inUnion == inJoin.size()) << describe(*pieces[0]) << describe(*pieces[1]);
    ASSERT_TRUE(result->equals(isExact ? *joined : *pieces[0]));
    ASSERT_TRUE(isExact || (joined->containsPoint(witness) && !pieces[0]->containsPoint(witness) &&
                            !pieces[1]->containsPoint(witness)));
    exact += isExact ? 1 : 0;
  }
  EXPECT_GE(exact, pairs / 5);
  EXPECT_GE(pairs - exact, pairs / 5);
}

INSTANTIATE_TEST_SUITE_P(Graph, IntegerShapes, testing::Values("bds", "oct"));

} // namespace
} // namespace numan::test
