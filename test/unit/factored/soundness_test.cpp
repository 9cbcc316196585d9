// Random programs run on factored values and on concrete states side by side.
#include "support.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>

namespace numan {
namespace {

constexpr std::array<Dim, 6> indices = {0, 1, 7, 64, 1000, 4294967295};
using Point = std::array<Integer, indices.size()>;

Integer valueAt(const LinearExpr &expr, const Point &point) {
  Integer sum = expr.constant();
  for (std::size_t i = 0; i < indices.size(); ++i)
    sum.addMul(expr.coefficient(indices[i]), point[i]);
  return sum;
}

bool holdsAt(const Constraint &constraint, const Point &point) {
  const int sign = valueAt(constraint.expr(), point).sign();
  return constraint.isEquality() ? sign == 0 : constraint.isStrict() ? sign < 0 : sign <= 0;
}

bool holdsAt(const Congruence &congruence, const Point &point) {
  return divides(congruence.modulus(), valueAt(congruence.expr(), point));
}

bool describes(const Factored &value, const Point &point) {
  const auto holds = [&](const auto &condition) { return holdsAt(condition, point); };
  return std::ranges::all_of(value.constraints(), holds) &&
         std::ranges::all_of(value.congruences(), holds);
}

/// A value and some states that it must hold.
struct Run {
  Factored value;
  std::vector<Point> points;
};

class Program {
public:
  explicit Program(unsigned seed) : random_(seed) {}

  Run start(const Factored &top) {
    Run run{top, std::vector<Point>(8)};
    for (std::size_t i = 0; i < indices.size(); ++i)
      assignRange(run, i);
    return run;
  }

  void step(Run &run, int depth) {
    switch (between(0, depth > 0 ? 11 : 7)) {
    case 0:
      return assignRange(run, place());
    case 1:
      return forget(run);
    case 2:
    case 3:
      return assumeConstraint(run);
    case 4:
      return assumeOther(run);
    case 8:
      return meet(run);
    case 9:
      return loop(run);
    case 10:
    case 11:
      return branch(run, depth);
    default:
      return assign(run, place(), form());
    }
  }

  void check(const Run &run) {
    const LinearExpr probe = form();
    const Interval values = run.value.bounds(probe);
    const Stride stride = run.value.congruence(probe);
    const std::vector<Factored> cases = run.value.disjuncts();
    for (const Point &point : run.points) {
      ASSERT_TRUE(values.contains(valueAt(probe, point)));
      ASSERT_TRUE(divides(stride.modulus, valueAt(probe, point) - stride.residue));
    }
    ASSERT_TRUE(std::ranges::any_of(
        cases, [&](const Factored &one) { return describes(one, run.points.back()); }));
  }

private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  std::size_t place() { return random_() % indices.size(); }

  LinearExpr form() {
    LinearExpr expr = between(-3, 3);
    for (int terms = between(1, 3); terms > 0; --terms)
      expr.addTerm(indices[place()], between(0, 2) ? 2 * between(0, 1) - 1 : between(-2, 3));
    return expr;
  }

  static void assign(Run &run, std::size_t i, const LinearExpr &expr) {
    run.value.assign(Variable(indices[i]), expr);
    for (Point &point : run.points)
      point[i] = valueAt(expr, point);
  }

  void assignRange(Run &run, std::size_t i) {
    const int low = between(-3, 3), step = between(1, 2), steps = between(0, 2);
    const bool wide = between(0, 4) == 0;
    const Integer high = wide ? 2147483647 : low + step * steps;
    run.value.assignRange(Variable(indices[i]), Interval::closed(low, high),
                          {step, floorMod(low, step)});
    for (Point &point : run.points)
      point[i] = wide && step == 1 && between(0, 1) ? high : low + step * between(0, steps);
  }

  void forget(Run &run) {
    const std::size_t i = place(), j = place();
    run.value.keepOnly(
        [&](Variable v) { return v.index() != indices[i] && v.index() != indices[j]; });
    EXPECT_FALSE(run.value.mentions(Variable(indices[i])));
    for (Point &point : run.points)
      point[i] = between(-9, 9);
  }

  template <class Condition> static void assume(Run &run, const Condition &condition) {
    run.value.assume(condition);
    std::erase_if(run.points, [&](const Point &point) { return !holdsAt(condition, point); });
  }

  /// Every test passes on the first state.
  void assumeConstraint(Run &run) {
    const LinearExpr expr = form();
    const Integer value = valueAt(expr, run.points[0]);
    assume(run, between(0, 5) == 0 ? expr == value : expr < value + between(1, 3));
  }

  void assumeOther(Run &run) {
    LinearExpr expr = form();
    expr -= valueAt(expr, run.points[0]);
    if (between(0, 1))
      return assume(run, Congruence(expr, between(2, 4)));
    expr += 1;
    run.value.assumeNonZero(expr);
    std::erase_if(run.points, [&](const Point &point) { return valueAt(expr, point).isZero(); });
  }

  void branch(Run &run, int depth) {
    Run other = run;
    for (int steps = between(1, 3); steps > 0; --steps) {
      step(run, depth - 1);
      step(other, depth - 1);
    }
    if (run.value.includes(other.value))
      check({run.value, other.points});
    if (between(0, 3) > 0 || !run.value.joinIfExact(other.value))
      run.value.join(other.value);
    run.points.resize(std::min<std::size_t>(run.points.size(), 8));
    run.points.insert(run.points.end(), other.points.begin(), other.points.end());
  }

  void meet(Run &run) {
    Run other{between(0, 1) ? run.value : run.value.top(), run.points};
    assumeConstraint(other);
    assumeConstraint(other);
    if (between(0, 1))
      run.value.meet(other.value);
    else
      run.value.narrow(other.value);
    run.points = other.points;
  }

  void loop(Run &run) {
    const std::size_t i = place(), j = place();
    const LinearExpr first = Variable(indices[i]) + between(-2, 2), second = form();
    const std::vector<Constraint> thresholds = {form() <= 5, form() <= 0,
                                                Variable(indices[i]) <= 20};
    const auto body = [&](Run copy) {
      assign(copy, i, first);
      assign(copy, j, second);
      return copy;
    };
    int rounds = 0;
    for (Factored next = body(run).value; !run.value.includes(next); next = body(run).value) {
      ASSERT_LT(++rounds, 40);
      run.value.widen(next, thresholds);
    }
    for (const Point &point : body(body(body({run.value.bottom(), {run.points[0]}}))).points)
      run.points.push_back(point);
  }

  std::mt19937 random_;
};

void runPrograms(const std::string &domain, const FactoringOptions &factoring, unsigned seeds) {
  const Factored top = integerTop(domain, factoring);
  for (unsigned seed = 0; seed < seeds && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(domain + ", seed " + std::to_string(seed));
    Program program(seed);
    Run run = program.start(top);
    const Run before = run;
    for (int steps = 0; steps < 10 && !testing::Test::HasFailure(); ++steps) {
      program.step(run, 1);
      program.check(run);
    }
    program.check(before);
  }
}

std::vector<std::string> everyDomain() {
  std::vector<std::string> names = DomainKind::names();
  names.insert(names.end(), {"box+grid", "poly+grid", "powerset(box)", "powerset(oct)",
                             "powerset(poly)", "powerset(box)+grid"});
  return names;
}

TEST(FactoredSoundness, KeepsEveryState) {
  for (const std::string &domain : everyDomain())
    runPrograms(domain, {}, 30);
}

TEST(FactoredSoundness, KeepsEveryStateInSmallBlocks) {
  for (const std::string &domain : everyDomain())
    runPrograms(domain, {.maxBlockSize = 3, .strides = true}, 30);
}

TEST(FactoredSoundness, KeepsEveryStateWithoutFactoring) {
  for (const std::string &domain : everyDomain())
    runPrograms(domain, {.enabled = false}, 4);
}

TEST(FactoredSoundness, KeepsEveryStateInCells) {
  runPrograms("box", {.maxBlockSize = 1, .strides = true}, 300);
}

} // namespace
} // namespace numan
