// Rational BD shapes and octagons against PPL's, which are exact over mpq_class.
#include "support/ppl.h"
#include "support/samples.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using PplBds = ppl::BD_Shape<mpq_class>;
using PplOctagon = ppl::Octagonal_Shape<mpq_class>;

template <class Theirs> SetupPtr setupFor() {
  return setupOf(std::is_same_v<Theirs, PplOctagon> ? "oct" : "bds", false);
}

template <class Theirs> Theirs toPplShape(const Domain &value) {
  Theirs shape(value.dimension());
  shape.add_constraints(toPpl(value.constraints()));
  return shape;
}

/// One of our values and one of PPL's, put through the same operations.
template <class Theirs> class Twin {
public:
  Twin(Random &random, Dim dimension, unsigned bits)
      : random_(random), bits_(bits), ours_(makeUniverse(setupFor<Theirs>(), dimension)),
        theirs_(dimension) {
    assumeSome(random.below(3 * dimension + 1));
  }

  void step() {
    const std::size_t operation = random_.below(10);
    if (operation < 5)
      combine(operation, Twin(random_, dimension(), bits_));
    else if (operation < 7)
      assumeSome(1 + random_.below(4));
    else if (dimension() > 0 && operation < 9)
      assignShifted();
    else if (dimension() > 0)
      replaceVariable();
  }

  void check() {
    ASSERT_TRUE(ours_->checkInvariant());
    ASSERT_TRUE(toPplShape<Theirs>(*ours_) == theirs_) << describe(*ours_);
    ASSERT_EQ(ours_->affineDimension(), theirs_.affine_dimension());
    ASSERT_EQ(ours_->isUniverse(), theirs_.is_universe());
    if (ours_->isEmpty())
      return;
    const ppl::C_Polyhedron polyhedron(toPplPolyhedron(*ours_));
    ASSERT_EQ(ours_->constraints().size(), fromPpl(polyhedron.minimized_constraints()).size());
    const LinearExpr form = random_.form(dimension(), FormShape::General, 5);
    mpz_class top;
    mpz_class bottom;
    bool attained = false;
    const Interval::End expected = polyhedron.maximize(toPpl(form), top, bottom, attained)
                                       ? Interval::End::closed({fromPpl(top), fromPpl(bottom)})
                                       : Interval::End::infinite();
    ASSERT_TRUE(ours_->bounds(form).upper() == expected) << describe(*ours_) << form;
  }

private:
  Dim dimension() const { return ours_->dimension(); }
  Integer divisor() { return random_.oneIn(4) ? abs(random_.integer(bits_)) + 1 : 1; }

  void assumeSome(std::size_t count) {
    std::vector<Constraint> system;
    while (system.size() < count) {
      const LinearExpr form = random_.form(dimension(), arcShape(ours_->setup()));
      const Integer scale = divisor();
      const LinearExpr expr = scale * form - abs(random_.integer(bits_));
      system.push_back(random_.oneIn(12) ? expr == 0 : expr <= random_.between(-1, 0));
    }
    ours_->assumeAll(system);
    theirs_.add_constraints(toPpl(system));
  }

  void assignShifted() {
    const Dim variable = random_.below(dimension());
    const Integer denominator = divisor();
    const std::int64_t sign = random_.between(std::is_same_v<Theirs, PplOctagon> ? -1 : 0, 1);
    LinearExpr expr = LinearExpr::term(random_.below(dimension()), sign * denominator);
    expr.setConstant(random_.integer(bits_));
    ours_->assign(variable, expr, denominator);
    theirs_.affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
  }

  void replaceVariable() {
    const Dim variable = random_.below(dimension());
    if (random_.oneIn(2)) {
      ours_->forget(variable);
      theirs_.unconstrain(ppl::Variable(variable));
      return;
    }
    ours_->removeDimensions({&variable, 1});
    theirs_.remove_space_dimensions(ppl::Variables_Set(ppl::Variable(variable)));
    const Twin last(random_, 1, bits_);
    ours_->concatenate(*last.ours_);
    theirs_.concatenate_assign(last.theirs_);
  }

  void combine(std::size_t operation, Twin other) {
    EXPECT_EQ(ours_->includes(*other.ours_), theirs_.contains(other.theirs_));
    if (operation == 0) {
      ours_->meet(*other.ours_);
      theirs_.intersection_assign(other.theirs_);
      return;
    }
    if (operation < 3) {
      ours_->join(*other.ours_);
      theirs_.upper_bound_assign(other.theirs_);
      return;
    }
    ours_->widen(*other.ours_, {.name = operation == 3 ? "bhmz05" : "cc76"});
    other.theirs_.upper_bound_assign(theirs_);
    if (operation == 3)
      other.theirs_.BHMZ05_widening_assign(theirs_);
    else
      other.theirs_.CC76_extrapolation_assign(theirs_);
    theirs_ = other.theirs_;
  }

  Random &random_;
  unsigned bits_;
  DomainPtr ours_;
  Theirs theirs_;
};

template <class Theirs> class RationalShapes : public testing::Test {};
using PplShapes = testing::Types<PplBds, PplOctagon>;
TYPED_TEST_SUITE(RationalShapes, PplShapes);

TYPED_TEST(RationalShapes, EqualPplOnRandomSequences) {
  constexpr unsigned sizes[] = {2, 3, 4, 58, 61, 63, 64, 125, 200};
  for (std::uint64_t seed = 0; seed < 360; ++seed) {
    Random random(seed);
    Twin<TypeParam> twin(random, seed % 5, sizes[seed % std::size(sizes)]);
    for (int step = 0; step < 8; ++step) {
      ASSERT_NO_FATAL_FAILURE(twin.check()) << "seed " << seed << ", step " << step;
      twin.step();
    }
  }
}

TYPED_TEST(RationalShapes, GeneralImagesLieBetweenTheBestShapeAndItsBox) {
  Random random(11);
  const SetupPtr setup = setupFor<TypeParam>();
  for (int trial = 0; trial < 400; ++trial) {
    const DomainPtr value = valueOf(setup, 4, random.constraints(10, 4, arcShape(setup)));
    ppl::NNC_Polyhedron image = toPplPolyhedron(*value);
    const LinearExpr expr = random.expr(4);
    const Integer denominator = random.between(1, 3);
    value->assign(2, expr, denominator);
    image.affine_image(ppl::Variable(2), toPpl(expr), toPpl(denominator));
    const ppl::NNC_Polyhedron result = toPplPolyhedron(*value);
    ASSERT_TRUE(value->checkInvariant() && result.contains(image)) << trial;
    ASSERT_TRUE(ppl::Rational_Box(result) == ppl::Rational_Box(image)) << trial;
  }
}

} // namespace
} // namespace numan::test
