// Factored polyhedra against plain ones, and what the option `blockwise` changes.
#include "api/checks.h"
#include "core/derived.h"
#include "support/random.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <thread>

namespace numan::test {
namespace {

constexpr Dim dimension = 7;

/// A factored set, and the same as one polyhedron.
struct Twins {
  explicit Twins(const char *domain)
      : factored(NumericSet::universe(domain, dimension)),
        plain(NumericSetAccess::wrap(makeUniverse(domain, dimension))) {}

  void apply(const std::function<void(NumericSet &)> &change) { change(factored), change(plain); }
  void combine(const Twins &other,
               const std::function<void(NumericSet &, const NumericSet &)> &by) {
    by(factored, other.factored), by(plain, other.plain);
  }
  bool agree() const {
    const NumericSet unfactored = NumericSetAccess::wrap(
        convert(NumericSetAccess::unwrap(factored), NumericSetAccess::unwrap(plain).setup()));
    return factored.checkInvariant() && unfactored == plain;
  }

  NumericSet factored, plain;
};

/// Mostly over one variable or two neighbours, so that several blocks last.
LinearExpr sparseForm(Random &random) {
  const Dim first = random.below(dimension),
            second = random.oneIn(6) ? random.below(dimension) : first / 2 * 2;
  LinearExpr form = LinearExpr::term(first, random.oneIn(2) ? 1 : -random.between(1, 2));
  if (random.oneIn(2))
    form.addTerm(second, random.between(-2, 2));
  return form;
}

Constraint sparseConstraint(Random &random) {
  const LinearExpr expr = sparseForm(random) - random.between(0, 5);
  return random.oneIn(10) ? expr == 0 : random.oneIn(4) ? expr < 0 : expr <= 0;
}

Twins randomBox(const char *domain, Random &random) {
  Twins twins(domain);
  for (Dim index = 0; index < dimension; ++index) {
    const Variable variable(index);
    const std::int64_t low = random.between(-2, 0), high = low + random.between(0, 4);
    const std::size_t shape = random.below(10);
    twins.apply([&](NumericSet &set) {
      if (shape > 0)
        set.refine(variable >= low);
      if (shape > 1)
        set.refine(variable <= high);
    });
  }
  return twins;
}

void transfer(Twins &twins, Random &random) {
  const Variable variable(random.below(dimension));
  const Constraint test = sparseConstraint(random), second = sparseConstraint(random);
  const LinearExpr form = sparseForm(random), expr = random.oneIn(2) ? variable + 1 : form;
  const Integer denominator = random.oneIn(5) ? 2 : 1;
  std::vector<Dim> target = {0, 1, 2, 3, 4, 5, 6};
  std::swap(target[variable.index()], target[random.below(dimension)]);
  const std::function<void(NumericSet &)> changes[] = {
      [&](NumericSet &set) { set.refine(test); },
      [&](NumericSet &set) { set.refineAll({test, second}); },
      [&](NumericSet &set) { set.affineImage(variable, expr, denominator); },
      [&](NumericSet &set) { set.affineImage(variable, expr + 1); },
      [&](NumericSet &set) { set.affinePreimage(variable, expr, denominator); },
      [&](NumericSet &set) { set.unconstrain(variable); },
      [&](NumericSet &set) { set.mapDimensions(target); },
      [&](NumericSet &set) { set.removeDimensions({variable}), set.addDimensionsAtZero(1); },
      [&](NumericSet &set) { set.closeTopologically(); },
      [&](NumericSet &set) {
        if (!set.isEmpty() && !form.isConstant())
          set.addGenerator(Generator::ray(form));
      }};
  twins.apply(changes[random.below(std::size(changes))]);
}

void expectSameAnswers(const Twins &a, const Twins &b, Random &random) {
  const LinearExpr form = sparseForm(random) + sparseForm(random);
  EXPECT_EQ(a.factored.contains(b.factored), a.plain.contains(b.plain));
  EXPECT_EQ(a.factored.isDisjointFrom(b.factored), a.plain.isDisjointFrom(b.plain));
  EXPECT_EQ(a.factored.bounds(form), a.plain.bounds(form));
  EXPECT_EQ(a.factored.affineDimension(), a.plain.affineDimension());
  EXPECT_EQ(a.factored.minimizedConstraints().size(), a.plain.minimizedConstraints().size());
  const std::optional<Optimum> ours = a.factored.maximize(form), theirs = a.plain.maximize(form);
  ASSERT_EQ(ours.has_value(), theirs.has_value());
  if (ours) {
    EXPECT_TRUE(ours->value == theirs->value && form.evaluate(ours->point) == ours->value);
    EXPECT_EQ(a.plain.containsPoint(ours->point), theirs->attained);
  }
}

void combine(Twins &a, const Twins &b, Random &random) {
  const std::vector thresholds = {sparseConstraint(random).closure()};
  // What a widening keeps of a strict constraint depends on the row that is held.
  const bool widens = a.plain.isTopologicallyClosed() && b.plain.isTopologicallyClosed();
  const std::size_t operation = random.below(widens ? 9 : 6);
  a.combine(b, [&](NumericSet &set, const NumericSet &other) {
    const NumericSet before = set;
    if (operation < 3)
      return set.join(other);
    if (operation == 3)
      return set.meet(other);
    if (operation == 4)
      return set.timeElapse(other);
    if (Coordinates witness; operation == 5 && !set.joinIfExact(other, &witness)) {
      EXPECT_FALSE(before.containsPoint(witness) || other.containsPoint(witness));
      set.join(other);
      EXPECT_TRUE(set.containsPoint(witness));
      set = before;
    }
    if (operation > 5)
      operation == 6 ? set.narrow(other) : set.widen(other, {.thresholds = thresholds});
  });
}

TEST(Cartesian, GivesTheResultsOfOnePolyhedron) {
  for (unsigned seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const char *domain = seed % 2 == 0 ? "poly" : "poly-nnc";
    Twins a = randomBox(domain, random);
    for (int round = 0; round < 3 && a.plain.generators().size() < 100; ++round) {
      transfer(a, random);
      Twins b = random.oneIn(5) ? randomBox(domain, random) : a;
      for (std::size_t steps = 1 + random.below(3); steps > 0; --steps)
        transfer(b, random);
      ASSERT_TRUE(a.agree() && b.agree());
      expectSameAnswers(a, b, random);
      combine(a, b, random);
      ASSERT_TRUE(a.agree()) << a.factored << "\n" << a.plain;
    }
  }
}

NumericSet cube(const char *domain, Dim size, int low, int high,
                const DomainOptions &options = {}) {
  std::vector<Constraint> sides;
  for (Dim variable = 0; variable < size; ++variable)
    appendBounds(sides, Variable(variable), Interval::closed(low, high));
  return NumericSet::fromConstraints(domain, size, sides, options);
}

TEST(Cartesian, TheHullOfLargeCubesListsNoVertex) {
  for (const char *domain : {"poly", "poly-nnc"})
    for (const bool integers : {false, true}) {
      NumericSet hull = cube(domain, 16, 0, 1, {.integers = integers});
      hull.join(cube(domain, 16, 2, 3, {.integers = integers}));
      EXPECT_EQ(hull.constraints().size(), 2 * 16 + 16 * 15U);
      EXPECT_EQ(hull.bounds(x - Variable(15)), Interval::closed(-1, 1));
    }
}

TEST(Cartesian, CopiesMayLiveOnSeparateThreads) {
  NumericSet start = cube("poly", 8, 0, 4);
  start.refine(x + y <= 5);
  std::vector<NumericSet> copies(4, start);
  {
    std::vector<std::jthread> threads;
    for (NumericSet &copy : copies)
      threads.emplace_back([&copy] {
        for (int step = 0; step < 50; ++step)
          copy.affineImage(x, x + (copy.isEmpty() ? 0 : 1));
      });
  }
  for (const NumericSet &copy : copies)
    EXPECT_EQ(copy.bounds(x + y), Interval::closed(50, 55));
  EXPECT_EQ(start.bounds(x + y), Interval::closed(0, 5));
}

TEST(Blockwise, AJoinRelatesOnlyWhatAnOperandRelates) {
  for (const char *domain : {"poly", "oct", "tvpi"}) {
    NumericSet set = cube(domain, 300, 0, 1, {.blockwise = true});
    NumericSet other = cube(domain, 300, 2, 3, {.blockwise = true});
    set.refine(x <= y);
    set.join(other);
    EXPECT_EQ(set.bounds(x - y), Interval::closed(-1, 1)) << domain;
    EXPECT_EQ(set.bounds(x - z), Interval::closed(-3, 3)) << domain;
  }
  EXPECT_THROW(cube("oct", 2, 0, 1).join(cube("oct", 2, 0, 1, {.blockwise = true})),
               DomainMismatch);
}

NumericSet stridedIntervals(Random &random) {
  NumericSet set = NumericSet::universe("box+grid", 2, {.integers = true, .blockwise = true});
  for (const Variable variable : {x, y}) {
    const std::int64_t low = random.between(-1, 1), stride = random.between(1, 2);
    set.refineAll({variable >= low, variable <= low + stride * random.between(0, 2)});
    set.refine(Congruence(variable - low, stride));
  }
  return set;
}

TEST(Blockwise, TheExactJoinOfStridedIntervalsAgreesWithTheirPoints) {
  int exactPairs = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const NumericSet a = stridedIntervals(random), b = stridedIntervals(random);
    NumericSet joined = a, result = a;
    joined.join(b);
    const auto isAdded = [&](const Coordinates &point) {
      return joined.containsPoint(point) && !a.containsPoint(point) && !b.containsPoint(point);
    };
    Coordinates witness;
    const bool exact = result.joinIfExact(b, &witness);
    ASSERT_EQ(exact, std::ranges::none_of(integerPoints(2, 5), isAdded)) << seed;
    ASSERT_TRUE(exact ? result == joined : isAdded(witness)) << seed;
    exactPairs += exact ? 1 : 0;
  }
  EXPECT_GT(exactPairs, 40);
}

} // namespace
} // namespace numan::test
