// Parallelotopes against PPL's polyhedra: each result contains the exact one, and equals it where
// the paper proves that it does.
#include "support/ppl.h"
#include "support/random.h"
#include "support/samples.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using Exact = ppl::NNC_Polyhedron;

DomainPtr randomValue(Random &random, const SetupPtr &setup, Dim dimension) {
  DomainPtr value = makeUniverse(setup, dimension);
  for (std::size_t count = random.below(dimension + 3); count > 0; --count) {
    const LinearExpr form =
        random.form(dimension, random.oneIn(3) ? FormShape::Unary : FormShape::General);
    const std::int64_t lower = random.between(-5, 2);
    value->assume(form >= lower);
    if (!random.oneIn(4))
      value->assume(form <= lower + random.between(0, 6));
  }
  return value;
}

/// Applies one operation to both, and returns whether it is one that loses nothing on `par`.
bool applyToBoth(Random &random, Domain &value, Exact &exact) {
  const Dim dimension = value.dimension(), variable = random.below(dimension);
  const DomainPtr other = randomValue(random, value.setup(), dimension);
  switch (random.below(7)) {
  case 0: {
    const Constraint constraint = random.constraint(dimension, FormShape::General);
    const bool free = value.bounds(constraint.expr()).isAll() && value.constraints().size() < 2;
    value.assume(constraint);
    exact.add_constraint(toPpl(constraint));
    return free;
  }
  case 1:
    value.forget(variable);
    exact.unconstrain(ppl::Variable(variable));
    return false;
  case 2:
    value.join(*other);
    exact.upper_bound_assign(toPplPolyhedron(*other));
    return false;
  case 3:
    value.meet(*other);
    exact.intersection_assign(toPplPolyhedron(*other));
    return false;
  case 4:
    value.widen(*other, {});
    exact.upper_bound_assign(toPplPolyhedron(*other));
    return false;
  default: {
    const LinearExpr expr = random.expr(dimension);
    const Integer denominator = random.between(1, 3);
    value.assign(variable, expr, denominator);
    exact.affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
    return expr.mentions(variable);
  }
  }
}

void expectSameMaximum(const Domain &value, const LinearExpr &form) {
  mpz_class numerator, denominator;
  bool attained = false;
  const Interval values = value.bounds(form);
  if (toPplPolyhedron(value).maximize(toPpl(form), numerator, denominator, attained))
    EXPECT_EQ(values.upper().value, Rational(fromPpl(numerator), fromPpl(denominator)));
  else
    EXPECT_TRUE(values.isEmpty() || !values.upper().isFinite());
}

TEST(ParOracle, ResultsContainTheExactPolyhedron) {
  for (unsigned seed = 0; seed < 900; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool alone = seed % 2 == 0;
    const SetupPtr setup = makeSetup(DomainKind::parse(alone ? "par" : "par-box"),
                                     {.favorAxes = static_cast<int>(seed % 3) - 1});
    const DomainPtr value = randomValue(random, setup, 1 + random.below(4));
    for (int step = 0; step < 4; ++step) {
      Exact exact = toPplPolyhedron(*value);
      const bool complete = applyToBoth(random, *value, exact) && alone;
      ASSERT_TRUE(value->checkInvariant());
      ASSERT_TRUE(toPplPolyhedron(*value).contains(exact));
      ASSERT_TRUE(!complete || exact.contains(toPplPolyhedron(*value)));
      if (alone)
        expectSameMaximum(*value, random.expr(value->dimension()));
    }
  }
}

TEST(ParOracle, InclusionIsExact) {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const SetupPtr setup = makeSetup(DomainKind::parse(seed % 2 ? "par" : "par-box"));
    const DomainPtr a = randomValue(random, setup, 2), b = randomValue(random, setup, 2);
    ASSERT_EQ(a->includes(*b), toPplPolyhedron(*a).contains(toPplPolyhedron(*b))) << seed;
  }
}

/// Two pieces of one parallelotope, cut across a row or two with or without a gap, or two others.
std::pair<DomainPtr, DomainPtr> randomPair(Random &random, const SetupPtr &setup) {
  const Dim dimension = 1 + random.below(3);
  DomainPtr a = randomValue(random, setup, dimension);
  const std::vector<Constraint> sides = a->constraints();
  if (sides.empty() || random.oneIn(4))
    return {std::move(a), randomValue(random, setup, dimension)};
  DomainPtr b = a->clone();
  for (int cuts = random.oneIn(3) ? 2 : 1; cuts > 0; --cuts) {
    const LinearExpr &form = sides[random.below(sides.size())].expr();
    a->assume(form <= -random.between(1, 2));
    b->assume(form >= -random.between(0, 2));
  }
  return {std::move(a), std::move(b)};
}

TEST(ParOracle, ExactJoinAgreesWithCovering) {
  constexpr unsigned pairs = 10000;
  unsigned exactCount = 0;
  for (unsigned seed = 0; seed < pairs; ++seed) {
    Random random(seed);
    const auto [a, b] = randomPair(
        random, makeSetup(DomainKind::parse("par"), {.favorAxes = static_cast<int>(seed % 2)}));
    ppl::Pointset_Powerset<Exact> both(toPplPolyhedron(*a));
    both.add_disjunct(toPplPolyhedron(*b));
    const DomainPtr joined = a->clone();
    joined->join(*b);
    const bool exact = ppl::check_containment(toPplPolyhedron(*joined), both);
    exactCount += exact;
    Coordinates witness;
    const bool asks = seed % 5 == 0;
    ASSERT_EQ(a->joinIfExact(*b, asks ? &witness : nullptr), exact) << seed;
    if (asks && !exact)
      ASSERT_TRUE(joined->containsPoint(witness) && !a->containsPoint(witness) &&
                  !b->containsPoint(witness));
  }
  EXPECT_GT(exactCount, pairs / 5);
  EXPECT_LT(exactCount, pairs - pairs / 10);
}

} // namespace
} // namespace numan::test
