// Formulas against their expected text, and against enumeration of a small cube.
#include "formula/formula.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace numan::driver {
namespace {

using fixpoint::Facts;
using fixpoint::Relation;

const Variable n(0), i(1), j(2), k(3), len(4);

Relation relationOf(const LinearExpr &expr, Relation::Kind kind, std::string modulus = "") {
  Relation relation{{}, kind, (-expr.constant()).toString(), std::move(modulus)};
  for (const auto &[variable, coefficient] : expr.terms())
    relation.terms.push_back({static_cast<std::uint32_t>(variable), coefficient.toString()});
  return relation;
}

Facts factsOf(std::vector<fixpoint::Quantity> quantities, const std::vector<Conjunction> &cases) {
  Facts facts{std::move(quantities), {}};
  for (const Conjunction &conjunction : cases) {
    std::vector<Relation> &relations = facts.disjuncts.emplace_back();
    for (const Constraint &c : conjunction.constraints)
      relations.push_back(relationOf(c.expr(), static_cast<Relation::Kind>(c.kind())));
    for (const Congruence &c : conjunction.congruences)
      relations.push_back(relationOf(c.expr(), Relation::Equal, c.modulus().toString()));
  }
  return facts;
}

Formula write(const std::vector<Conjunction> &cases, bool integers = true) {
  std::vector<fixpoint::Quantity> quantities;
  for (const char *name : {"n", "i", "j", "k"})
    quantities.push_back({name, integers ? "-2147483648" : "", integers ? "2147483647" : ""});
  quantities.push_back({"len(a)", "0", "", true});
  return FormulaWriter(integers).write(factsOf(quantities, cases));
}

std::string text(std::vector<Constraint> constraints, std::vector<Congruence> congruences = {}) {
  return write({{std::move(constraints), std::move(congruences)}}).text;
}

TEST(Formula, SolvesEqualitiesForTheLaterVariable) {
  EXPECT_EQ(text({k >= 0, k <= 100, i >= 0, i <= 40, j >= 0, j <= 60, i + j <= k, k <= i + j}),
            "0 <= i <= 40, 0 <= j <= 60, k == i + j");
  EXPECT_EQ(text({i + j == 10}), "j == 10 - i");
  EXPECT_EQ(text({i == 2 * j}), "i == 2*j");
  EXPECT_EQ(text({k == j, k == i}), "j == i, k == i");
  EXPECT_EQ(text({i == 3, j == i + 1, k <= j + n}), "i == 3, j == 4, k <= n + 4");
}

TEST(Formula, ChainsBounds) {
  EXPECT_EQ(text({j >= n, j <= 2 * n}), "n <= j <= 2*n");
  EXPECT_EQ(text({i >= 0, i <= n - 1, n >= 1}), "0 <= i < n");
  EXPECT_EQ(text({n >= 0, n <= i}), "0 <= n <= i");
  EXPECT_EQ(text({i + j >= 0, i + j <= 10}), "0 <= i + j <= 10");
  EXPECT_EQ(text({n <= len}), "n <= len(a)");
}

TEST(Formula, LeavesOutWhatTypesSay) {
  EXPECT_EQ(text({i <= 2147483647, i >= -2147483648LL, len >= 0}), "true");
  EXPECT_EQ(text({i < n, i <= 2147483646}), "i < n");
  EXPECT_EQ(text({i <= 2147483644}, {{i, 4}}), "i % 4 == 0");
  EXPECT_EQ(text({i == 2147483647}), "i == 2147483647");
}

TEST(Formula, UsesRemaindersOnlyAsCDoes) {
  EXPECT_EQ(text({i >= 0, i <= 20}, {{i - 1, 4}}), "1 <= i <= 17, i % 4 == 1");
  EXPECT_EQ(text({}, {{i - 1, 4}}), "(i - 1) % 4 == 0");
  EXPECT_EQ(text({j == 2 * i}, {{j, 2}}), "j == 2*i");
  EXPECT_EQ(text({i >= 0, i <= 3}, {{i - 1, 4}}), "i == 1");
}

TEST(Formula, KeepsDisjunctionsShort) {
  EXPECT_EQ(write({}).text, "unreachable");
  EXPECT_EQ(text({i <= j, j < i}), "unreachable");
  EXPECT_EQ(write({{{i == 0, k == 0}}, {{i >= 1, i <= 9, k == i}}}).text, "0 <= i <= 9, k == i");
  EXPECT_EQ(write({{{n >= 1, i >= 5}}, {{n >= 1, i <= 2, j == 0}}}).text,
            "n >= 1, ((i <= 2 && j == 0) || i >= 5)");
  std::vector<Conjunction> squares;
  for (int root = 2; root < 8; ++root)
    squares.push_back({{i == root * root, j >= i}});
  EXPECT_EQ(write(squares).text, "4 <= i <= 49, j >= 4");
  EXPECT_EQ(write(squares).disjuncts.size(), 6U);
}

TEST(Formula, EnclosesRationals) {
  const Formula formula = write({{{2 * i < 5, 2 * i >= 1, j < i}}}, false);
  EXPECT_EQ(formula.text, "1 <= 2*i < 5, j < i");
  EXPECT_EQ(formula.ranges[1].min, Integer(0));
  EXPECT_EQ(formula.ranges[1].max, Integer(3));
  EXPECT_EQ(formula.ranges[2].min, std::nullopt);
}

constexpr int radius = 3;
constexpr Dim dimension = 3;

Conjunction randomConjunction(std::mt19937 &random) {
  const auto between = [&](int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
  };
  Conjunction conjunction;
  for (int count = between(1, 4); count > 0; --count) {
    LinearExpr expr = between(-4, 2);
    for (int terms = between(1, 3); terms > 0; --terms)
      expr.addTerm(between(0, dimension - 1), between(-2, 2));
    if (const int kind = between(0, 7); kind == 7)
      conjunction.congruences.emplace_back(expr, between(2, 4));
    else
      conjunction.constraints.emplace_back(expr, static_cast<Constraint::Kind>(kind / 3));
  }
  return conjunction;
}

/// The points of the cube that are in the union.
std::vector<Coordinates> enumerate(const std::vector<Conjunction> &cases) {
  std::vector<Coordinates> points;
  constexpr int side = 2 * radius + 1;
  for (int index = 0; index < side * side * side; ++index) {
    const Coordinates point{index % side - radius, index / side % side - radius,
                            index / side / side - radius};
    const auto holds = [&](const auto &relation) { return relation.holdsAt(point); };
    if (std::ranges::any_of(cases, [&](const Conjunction &c) {
          return std::ranges::all_of(c.constraints, holds) &&
                 std::ranges::all_of(c.congruences, holds);
        }))
      points.push_back(point);
  }
  return points;
}

TEST(Formula, KeepsThePointsAndFindsTheirRanges) {
  const std::string low = std::to_string(-radius), high = std::to_string(radius);
  const std::vector<fixpoint::Quantity> cube{{"x", low, high}, {"y", low, high}, {"z", low, high}};
  FormulaWriter writer(true);
  for (unsigned seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::vector<Conjunction> cases(1 + seed % 3);
    std::ranges::generate(cases, [&] { return randomConjunction(random); });
    const Formula formula = writer.write(factsOf(cube, cases));
    const std::vector<Coordinates> points = enumerate(cases);
    ASSERT_TRUE(enumerate(formula.disjuncts) == points) << formula.text;
    ASSERT_TRUE(enumerate(writer.write(factsOf(cube, cases), true).disjuncts) == points);
    for (Dim d = 0; d < dimension && !points.empty(); ++d) {
      const auto [min, max] = std::ranges::minmax(points, {}, [d](auto &p) { return p[d]; });
      ASSERT_EQ(formula.ranges[d].min, min[d].floor()) << formula.text;
      ASSERT_EQ(formula.ranges[d].max, max[d].floor()) << formula.text;
    }
    std::ranges::reverse(cases);
    ASSERT_EQ(writer.write(factsOf(cube, cases)).text, formula.text);
  }
}

} // namespace
} // namespace numan::driver
