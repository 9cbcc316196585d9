// The options of widen(): powersets, stop points, landmarks and fixed matrices.
#include "support/set_source.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <functional>

namespace numan::test {
namespace {

NumericSet setOf(std::string_view domain, const std::vector<Constraint> &constraints,
                 const DomainOptions &options = {}) {
  NumericSet set = NumericSet::universe(domain, 3, options);
  set.refineAll(constraints);
  return set;
}

NumericSet joined(NumericSet a, const NumericSet &b) {
  a.join(b);
  return a;
}

/// Widens until the body adds nothing. Returns the number of widenings, or 100 if that is too few.
int iterate(NumericSet &head, const WideningOptions &options,
            const std::function<NumericSet(NumericSet)> &body) {
  int rounds = 0;
  for (NumericSet next = body(head); rounds < 100 && !head.contains(next); next = body(head)) {
    head.widen(next, options);
    ++rounds;
  }
  return rounds;
}

TEST(PowersetWidening, Bgp99EndsOnALoopThatDoublesTheCases) {
  for (const char *domain : {"powerset(poly)", "powerset(oct)", "powerset(box)"})
    for (const bool integers : {false, true}) {
      NumericSet head = setOf(domain, {x == 1, y == 0}, {.integers = integers});
      const int rounds = iterate(head, {.name = "bgp99"}, [](NumericSet left) {
        if (left.disjuncts().size() > 64)
          throw std::length_error("too many disjuncts");
        NumericSet right = left;
        left.affineImage(x, 3 * x);
        right.affineImage(x, 3 * x + 2);
        right.affineImage(y, y + 2);
        return joined(left, right);
      });
      EXPECT_LT(rounds, 20) << domain;
      EXPECT_EQ(head.bounds(y), Interval::atLeast(0)) << domain;
    }
}

TEST(PowersetWidening, KeepsABoundOfTheHull) {
  const char *domain = "powerset(poly)";
  NumericSet set = joined(setOf(domain, {y <= -1}), setOf(domain, {x == 0, y >= -3, y <= 0}));
  set.widen(setOf(domain, {x == -1, y >= -3, y <= 0}));
  EXPECT_EQ(set.bounds(y), Interval::atMost(0));
}

TEST(PowersetWidening, IsNeverCoarserThanTheWidenedHull) {
  for (const std::string base : {"poly", "poly-nnc", "oct", "box"}) {
    const SetSource source({"powerset(" + base + ")", false});
    for (unsigned seed = 0; seed < 150; ++seed) {
      Random random(seed);
      NumericSet older = source.around(random.point(2, true), random);
      const NumericSet next = source.around(random.point(2, true), random), before = older;
      NumericSet hull = older.convertedTo(base);
      hull.widen(next.convertedTo(base));
      older.widen(next);
      ASSERT_TRUE(older.contains(before) && older.contains(next)) << base << ' ' << seed;
      ASSERT_TRUE(hull.covers(older)) << base << ' ' << seed;
    }
  }
}

TEST(PowersetWidening, TheCertificateDecidesWhatIsProgress) {
  // A ray that turns onto an axis is progress to BHRZ03 only.
  const NumericSet older = setOf("powerset(poly)", {y >= x, y <= 2 * x, z == 0});
  const NumericSet next = setOf("powerset(poly)", {y >= 0, y <= 2 * x, z == 0});
  NumericSet fine = older, coarse = older;
  fine.widen(next, {.certificate = WideningCertificate::Bhrz03});
  coarse.widen(next, {.certificate = WideningCertificate::H79});
  EXPECT_EQ(fine, next);
  EXPECT_EQ(coarse, setOf("powerset(poly)", {y <= 2 * x, z == 0}));
}

TEST(PowersetWidening, TheBaseWideningCanBeNamed) {
  NumericSet set = setOf("powerset(poly)", {y >= x, y >= -x});
  const NumericSet next = setOf("powerset(poly)", {2 * y >= x, 2 * y >= -x});
  EXPECT_THROW(set.widen(next, {.baseName = "none"}), UnknownName);
  set.widen(next, {.name = "bgp99", .baseName = "bhrz03"});
  EXPECT_EQ(set, setOf("powerset(poly)", {y >= 0}));
}

TEST(StopPoints, ABoundGoesToTheNextOne) {
  for (const char *domain : {"box", "oct", "poly", "tvpi"}) {
    NumericSet set = setOf(domain, {x >= 0, x <= 1, y >= 0, y <= 1});
    set.widen(setOf(domain, {x >= -3, x <= 3, y >= 0, y <= 11}), {.stopPoints = {10, -5, 4}});
    EXPECT_EQ(set.bounds(x), Interval::closed(-5, 4)) << domain;
    EXPECT_EQ(set.bounds(y), Interval::atLeast(0)) << domain;
  }
}

/// The loop of Fig. 35 in Simon, King and Howe: y is the character at index x of a string whose
/// first NUL is at z.
NumericSet readCharacter(NumericSet state, Landmarks &landmarks) {
  state.unconstrain(y);
  NumericSet atEnd = state, beyond = state;
  state.refine(x < z, landmarks);
  state.refineAll({y >= 1, y <= 255});
  atEnd.refine(x == z, landmarks);
  atEnd.refine(y == 0);
  beyond.refine(x > z, landmarks);
  beyond.refineAll({y >= 0, y <= 255});
  return joined(joined(state, atEnd), beyond);
}

TEST(Landmarks, FindTheEndOfAString) {
  for (const char *domain : {"tvpi", "poly", "poly-inv"}) {
    Landmarks landmarks;
    NumericSet head = setOf(domain, {x == 0, z == 10}, {.integers = true});
    std::vector<Interval> indices;
    iterate(head, {.landmarks = &landmarks}, [&](const NumericSet &state) {
      indices.push_back(state.bounds(x));
      NumericSet next = readCharacter(state, landmarks);
      next.refine(y >= 1, landmarks);
      next.affineImage(x, x + 1);
      return next;
    });
    EXPECT_EQ(indices,
              (std::vector{Interval::point(0), Interval::closed(0, 1), Interval::closed(0, 10)}))
        << domain;
  }
}

TEST(Landmarks, ChainsEndWhenATestIsNeverReached) {
  for (const char *domain : {"box", "oct", "poly", "powerset(box)"}) {
    Landmarks landmarks;
    NumericSet head = setOf(domain, {x == 0});
    const int rounds = iterate(head, {.landmarks = &landmarks}, [&](NumericSet state) {
      NumericSet(state).refine(x >= 2, landmarks);
      state.affineImage(x, x + 1, 2);
      return state;
    });
    EXPECT_LT(rounds, 40) << domain;
    EXPECT_TRUE(head.containsPoint({Rational(1023, 1024), 0, 0})) << domain;
  }
}

TEST(FixedMatrix, DropsTheBoundsThatTheNextValuePasses) {
  const SetSource source({"par", false});
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    NumericSet older = source.around(random.point(3, false), random);
    const NumericSet next = source.around(random.point(3, false), random);
    NumericSet expected = source.universe(3).convertedTo("poly");
    for (const Constraint &constraint : older.constraints())
      for (const Constraint &half : constraint.inequalities())
        if (next.relationWith(half).included)
          expected.refine(half);
    older.widen(next, {.name = "fixed"});
    ASSERT_TRUE(older.hasSamePoints(expected)) << seed;
  }
}

} // namespace
} // namespace numan::test
