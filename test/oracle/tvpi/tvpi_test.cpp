// Rational TVPI against PPL's polyhedra: in the plane the two are the same domain, and above it
// each plane of a value must be the exact projection.
#include "support/ppl.h"
#include "support/random.h"
#include "support/samples.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using Polyhedron = ppl::NNC_Polyhedron;

// Inputs whose numbers are small, near the end of a word, or far past it.
class Inputs {
public:
  explicit Inputs(int seed) : random(seed) {
    if (random.oneIn(5))
      scale_ = Integer::powerOfTwo(random.oneIn(3) ? 140 : random.between(29, 64)) - 1;
  }

  Constraint constraint(Dim dimension) {
    const FormShape shape = random.oneIn(4) ? FormShape::Unary : FormShape::TwoVariables;
    LinearExpr expr = random.form(dimension, shape, 4) - random.between(-2, 7);
    if (!scale_.isOne()) {
      expr = scale_ * expr + random.between(-9, 9);
      expr.addTerm(expr.terms().front().variable, random.between(-1, 1));
    }
    return {expr, random.oneIn(8) ? Constraint::Kind::Equal : Constraint::Kind::LessEqual};
  }

  std::vector<Constraint> constraints(Dim dimension, std::size_t most) {
    std::vector<Constraint> result(random.below(most + 1));
    for (Constraint &each : result)
      each = constraint(dimension);
    return result;
  }

  DomainPtr value(Dim dimension) {
    DomainPtr result = makeUniverse("tvpi", dimension);
    result->assumeAll(constraints(dimension, 3 * dimension));
    for (Dim variable = 0; variable < dimension; ++variable)
      result->assign(variable, Variable(variable) + random.between(-3, 3), 1);
    return result;
  }

  Random random;

private:
  Integer scale_ = 1;
};

Polyhedron projection(Polyhedron whole, Dim x, Dim y) {
  ppl::Variables_Set others;
  for (Dim variable = 0; variable < whole.space_dimension(); ++variable)
    if (variable != x && variable != y)
      others.insert(ppl::Variable(variable));
  whole.remove_space_dimensions(others);
  return whole;
}

// Whether the value is the least TVPI system around the polyhedron, and is closed.
testing::AssertionResult isBest(const Domain &value, const Polyhedron &expected) {
  if (!value.checkInvariant() || value.isEmpty() != expected.is_empty())
    return testing::AssertionFailure() << "malformed: " << describe(value);
  for (Dim y = 1; y < value.dimension(); ++y)
    for (Dim x = 0; x < y; ++x)
      if (toPplPolyhedron(*value.project(std::vector{x, y})) != projection(expected, x, y))
        return testing::AssertionFailure() << "x" << x << ", x" << y << " of " << describe(value);
  return testing::AssertionSuccess();
}

// Applies to both an operation on which TVPI is exact or best.
void step(Inputs &inputs, Domain &value, Polyhedron &expected) {
  Random &random = inputs.random;
  const Dim dimension = value.dimension(), variable = random.below(dimension);
  const std::size_t operation = random.below(6);
  if (operation == 0) {
    const std::vector<Constraint> added = inputs.constraints(dimension, random.oneIn(2) ? 1 : 9);
    value.assumeAll(added);
    expected.add_constraints(toPpl(added));
  } else if (operation == 1) {
    const LinearExpr expr =
        random.form(dimension, dimension <= 3 ? FormShape::TwoVariables : FormShape::Unary) +
        random.between(-3, 3);
    const Integer denominator = random.between(1, 3);
    value.assign(variable, expr, denominator);
    expected.affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
  } else if (operation == 2) {
    value.forget(variable);
    expected.unconstrain(ppl::Variable(variable));
  } else if (operation == 3) {
    const DomainPtr other = inputs.value(dimension);
    value.meet(*other);
    expected.intersection_assign(toPplPolyhedron(*other));
  } else {
    const DomainPtr other = inputs.value(dimension);
    EXPECT_EQ(value.includes(*other), expected.contains(toPplPolyhedron(*other)));
    value.join(*other);
    expected.poly_hull_assign(toPplPolyhedron(*other));
  }
}

void checkMaximum(const Domain &value, const Polyhedron &expected, const LinearExpr &form) {
  mpz_class numerator, denominator;
  bool attained = false;
  const Interval values = value.bounds(form);
  if (expected.maximize(toPpl(form), numerator, denominator, attained))
    ASSERT_EQ(values.upper(), Interval::End::closed({fromPpl(numerator), fromPpl(denominator)}));
  else
    ASSERT_TRUE(values.isEmpty() || !values.upper().isFinite());
}

TEST(PlanarTvpi, EqualsPolyhedraOnRandomSequences) {
  for (int seed = 0; seed < 800; ++seed) {
    SCOPED_TRACE(seed);
    Inputs inputs(seed);
    const DomainPtr value = inputs.value(2);
    Polyhedron expected = toPplPolyhedron(*value);
    for (int steps = 0; steps < 6; ++steps) {
      step(inputs, *value, expected);
      ASSERT_TRUE(isBest(*value, expected));
      ASSERT_NO_FATAL_FAILURE(checkMaximum(*value, expected, inputs.random.expr(2)));
    }
  }
}

TEST(Tvpi, EachPlaneIsTheExactProjection) {
  for (int seed = 0; seed < 250; ++seed) {
    SCOPED_TRACE(seed);
    Inputs inputs(seed);
    const Dim dimension = 3 + inputs.random.below(4);
    const std::vector<Constraint> system = inputs.constraints(dimension, 3 * dimension);
    const DomainPtr value = makeUniverse("tvpi", dimension), atOnce = value->clone();
    for (const Constraint &constraint : system)
      value->assume(constraint);
    atOnce->assumeAll(system);
    ASSERT_EQ(value->constraints(), atOnce->constraints());
    Polyhedron expected(dimension);
    expected.add_constraints(toPpl(system));
    ASSERT_TRUE(isBest(*value, expected));
    ASSERT_NO_FATAL_FAILURE(checkMaximum(*value, expected, inputs.random.expr(dimension)));
    if (dimension == 3 && inputs.random.oneIn(2)) {
      const Constraint general = inputs.random.constraint(3, FormShape::General);
      value->assume(general);
      expected.add_constraint(toPpl(general));
    } else if (dimension > 3) {
      step(inputs, *value, expected);
    }
    ASSERT_TRUE(isBest(*value, expected));
  }
}

TEST(Tvpi, ExactJoinAgreesWithPowersetCovering) {
  int exact = 0;
  const int pairs = 10000;
  for (int seed = 0; seed < pairs; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = random.oneIn(3) ? 3 : 2;
    const DomainPtr first = makeUniverse("tvpi", dimension);
    first->assumeAll(random.constraints(random.below(3), dimension, FormShape::TwoVariables));
    const DomainPtr second = first->clone();
    const LinearExpr cut = random.form(dimension, FormShape::TwoVariables);
    first->assume(cut <= 0);
    second->assume(cut >= random.between(-1, 1));
    second->assumeAll(random.constraints(random.below(2), dimension, FormShape::TwoVariables));

    const DomainPtr joined = first->clone(), result = first->clone();
    joined->join(*second);
    ppl::Pointset_Powerset<Polyhedron> both(toPplPolyhedron(*first));
    both.add_disjunct(toPplPolyhedron(*second));
    Coordinates witness;
    const bool isExact = result->joinIfExact(*second, random.oneIn(2) ? &witness : nullptr);
    ASSERT_EQ(isExact, ppl::check_containment(toPplPolyhedron(*joined), both));
    ASSERT_TRUE(result->equals(isExact ? *joined : *first));
    ASSERT_TRUE(witness.empty() ||
                (joined->containsPoint(witness) && !first->containsPoint(witness) &&
                 !second->containsPoint(witness)));
    exact += isExact ? 1 : 0;
  }
  EXPECT_GT(exact, pairs / 5);
  EXPECT_LT(exact, pairs * 4 / 5);
}

} // namespace
} // namespace numan::test
