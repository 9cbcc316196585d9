// The normal forms and the text of forms, constraints and generators, and the names of domains.
#include "core/row.h"
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

TEST(LinearExpr, ArithmeticCommutesWithEvaluation) {
  Random random(3);
  for (int round = 0; round < 500; ++round) {
    const LinearExpr a = random.expr(4), b = random.expr(4);
    const Coordinates point = random.point(4, false);
    ASSERT_EQ((3 * a - b).evaluate(point), 3 * a.evaluate(point) - b.evaluate(point));
    ASSERT_TRUE((a + b - a).sameAs(b));
    ASSERT_TRUE(toExpr(toRow(a, 4), a.constant()).sameAs(a));
  }
  EXPECT_EQ(LinearExpr::fromTerms({{2, 1}, {0, 4}, {2, -1}, {0, -6}}, -1).toString(), "-2*x0 - 1");
  EXPECT_THROW((x + z).evaluate(Coordinates(2)), DimensionMismatch);
}

TEST(Constraint, HasANormalForm) {
  EXPECT_EQ(2 * x + 4 * y <= 14, x + 2 * y <= 7);
  EXPECT_EQ(y == x, x == y);
  EXPECT_EQ((x + 2 * y <= 7).toString(), "x0 + 2*x1 <= 7");
  EXPECT_EQ((3 < x - z).toString(), "x0 - x2 > 3");
  EXPECT_EQ(Constraint::atMost(x, {1, 2}).toString([](Dim) { return "i"; }), "2*i <= 1");
  EXPECT_TRUE((x - x < 0).isContradiction());
  EXPECT_THROW((x == 1).negated(), InvalidArgument);
}

TEST(Constraint, TighteningKeepsTheIntegerSolutions) {
  Random random(4);
  const std::vector<Coordinates> points = integerPoints(2, 4);
  for (int round = 0; round < 300; ++round) {
    const Constraint constraint = random.constraint(2, FormShape::General, 9, true);
    const Constraint tight = constraint.tightened();
    ASSERT_TRUE(!tight.isStrict() && tight.expr().content() <= 1);
    for (const Coordinates &point : points)
      ASSERT_EQ(tight.holdsAt(point), constraint.holdsAt(point)) << constraint;
  }
}

TEST(Congruence, HasANormalForm) {
  EXPECT_EQ(Congruence(-2 * x - 6, -8), Congruence(x - 1, 4));
  EXPECT_EQ(Congruence(x + 3, 4).toString(), "x0 == 1 (mod 4)");
  EXPECT_TRUE(Congruence(6, 3).isTautology());
  EXPECT_TRUE(Congruence(5, 3).isContradiction());
  EXPECT_TRUE(Congruence(2 * x, 1).holdsAt(Coordinates{{1, 2}}));
}

TEST(Generator, HasANormalForm) {
  EXPECT_EQ(Generator::point(2 * x - 4 * y, -6).toString(), "point(-x0 + 2*x1, 3)");
  EXPECT_EQ(Generator::line(-2 * x), Generator::line(x));
  EXPECT_NE(Generator::ray(-2 * x), Generator::ray(x));
  EXPECT_EQ(Generator::parameter(2 * x).toString(), "parameter(2*x0)");
  EXPECT_THROW(Generator::ray(0), InvalidArgument);
  EXPECT_THROW(Generator::point(x, 0), InvalidArgument);
}

TEST(Row, RankCountsIndependentRows) {
  EXPECT_EQ(rankOf({{1, 2, 3}, {-2, -4, -6}, {0, 1, 1}, {1, 3, 4}}), 2U);
}

TEST(DomainKind, RefusesUnknownNamesWithTheChoices) {
  EXPECT_EQ(DomainKind::parse(" ( box ) ").name(), "box");
  const std::string nested(100000, '(');
  for (const char *name : {"", "boxes", "box+", "box(box)", "box)", "+box", nested.c_str()})
    try {
      DomainKind::parse(name);
      ADD_FAILURE() << name;
    } catch (const UnknownName &error) {
      EXPECT_NE(std::string(error.what()).find("box"), std::string::npos);
    }
  EXPECT_THROW(DomainKind::parse("box").checkWidening("h79"), UnknownName);
}

} // namespace
} // namespace numan::test
