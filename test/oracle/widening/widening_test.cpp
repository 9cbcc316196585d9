// Widenings, and the other operations that docs/from-ppl.md qualifies, give PPL's results.
#include "api/checks.h"
#include "support/ppl.h"
#include "support/set_source.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using Union = ppl::Pointset_Powerset<ppl::C_Polyhedron>;

const std::vector<Rational> pplStopPoints = {-2, -1, 0, 1, 2};

ppl::NNC_Polyhedron toNnc(const NumericSet &set) {
  return toPplPolyhedron(NumericSetAccess::unwrap(set));
}
ppl::C_Polyhedron toClosed(const NumericSet &set) { return ppl::C_Polyhedron(toNnc(set)); }

Union toUnion(const NumericSet &set) {
  Union result(set.dimension(), ppl::EMPTY);
  for (const NumericSet &disjunct : set.disjuncts())
    result.add_disjunct(toClosed(disjunct));
  return result;
}

/// Calls the check on pairs of an older set and a larger one. The check returns whether the pair
/// was one that it could judge, as at least a third must be.
template <class Check> void forGrowingPairs(const char *domain, unsigned count, Check check) {
  const SetSource source({domain, false});
  unsigned judged = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    Random random(seed);
    const Dim dimension = 2 + seed % 2;
    NumericSet older = source.around(random.point(dimension, false), random), larger = older;
    if (const Variable moved(random.below(dimension)); random.oneIn(2))
      larger.affineImage(moved, random.oneIn(2) ? moved + 1 : moved + random.expr(dimension));
    else
      larger = source.around(random.point(dimension, false), random);
    NumericSet both = older;
    both.join(larger);
    SCOPED_TRACE(std::to_string(seed) + ": " + older.toString() + " by " + both.toString());
    judged += check(older, both) ? 1 : 0;
  }
  EXPECT_GT(judged, count / 3);
}

TEST(WideningOracle, Cc76OnBoxes) {
  forGrowingPairs("box", 500, [](NumericSet &older, const NumericSet &larger) {
    ppl::Rational_Box expected(toNnc(larger));
    expected.CC76_widening_assign(ppl::Rational_Box(toNnc(older)));
    older.widen(larger, {.stopPoints = pplStopPoints});
    EXPECT_TRUE(ppl::Rational_Box(toNnc(older)) == expected) << older;
    return true;
  });
}

TEST(WideningOracle, BoundedH79) {
  forGrowingPairs("poly", 500, [](NumericSet &older, const NumericSet &larger) {
    ppl::C_Polyhedron expected = toClosed(larger);
    expected.bounded_H79_extrapolation_assign(toClosed(older), ppl::Constraint_System());
    older.widen(larger, {.stopPoints = pplStopPoints});
    EXPECT_TRUE(toClosed(older) == expected) << older;
    return true;
  });
}

bool hasLines(const NumericSet &set) {
  return std::ranges::any_of(set.generators(), [](const Generator &generator) {
    return generator.kind() == Generator::Kind::Line;
  });
}

// With equalities or lines, the heuristics depend on which of many equivalent rows is held.
TEST(WideningOracle, Bhrz03) {
  forGrowingPairs("poly", 1500, [](NumericSet &older, const NumericSet &larger) {
    if (larger.affineDimension() < larger.dimension() || hasLines(older))
      return false;
    ppl::C_Polyhedron expected = toClosed(larger);
    expected.BHRZ03_widening_assign(toClosed(older));
    older.widen(larger, {.name = "bhrz03"});
    EXPECT_TRUE(toClosed(older) == expected) << older;
    return true;
  });
}

TEST(WideningOracle, Bgp99) {
  forGrowingPairs("powerset(poly)", 400, [](NumericSet &older, const NumericSet &larger) {
    Union expected = toUnion(larger);
    expected.BGP99_extrapolation_assign(
        toUnion(older), ppl::widen_fun_ref(&ppl::Polyhedron::H79_widening_assign), 0);
    older.widen(larger, {.name = "bgp99"});
    EXPECT_TRUE(toUnion(older).geometrically_equals(expected)) << older;
    return true;
  });
}

template <class PplCertificate> void expectSameBhz03(WideningCertificate certificate) {
  forGrowingPairs("powerset(poly)", 300, [&](NumericSet &older, const NumericSet &larger) {
    // Where nothing has grown, PPL gives the hull, and numan the set as it is.
    if (older.contains(larger))
      return false;
    Union expected = toUnion(larger);
    expected.BHZ03_widening_assign<PplCertificate>(
        toUnion(older), ppl::widen_fun_ref(&ppl::Polyhedron::H79_widening_assign));
    older.widen(larger, {.name = "bhz03-plain", .certificate = certificate});
    EXPECT_TRUE(toUnion(older).geometrically_equals(expected)) << older;
    return true;
  });
}

TEST(WideningOracle, Bhz03WithH79Certificates) {
  expectSameBhz03<ppl::H79_Certificate>(WideningCertificate::H79);
}

TEST(WideningOracle, Bhz03WithBhrz03Certificates) {
  expectSameBhz03<ppl::BHRZ03_Certificate>(WideningCertificate::Bhrz03);
}

TEST(PowersetOracle, ExpandingByDisjunct) {
  forGrowingPairs("powerset(poly)", 60, [](NumericSet &set, const NumericSet &) {
    Union expected = toUnion(set);
    expected.expand_space_dimension(ppl::Variable(1), 2);
    set.expandDimensionByDisjunct(Variable(1), 2);
    EXPECT_TRUE(toUnion(set).geometrically_equals(expected)) << set;
    return true;
  });
}

} // namespace
} // namespace numan::test
