// Grids against PPL's. An integer grid is PPL's grid with every variable congruent to 0 modulo 1.
#include "core/covering.h"
#include "support/ppl.h"
#include "support/samples.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

ppl::Grid fromGenerators(const Domain &value) {
  ppl::Grid grid(value.dimension(), ppl::EMPTY);
  for (const Generator &generator : value.generators())
    grid.add_grid_generator(toPplGridGenerator(generator));
  return grid;
}

/// One of our grids and one of PPL's, put through the same operations.
class Twin {
public:
  Twin(Random &random, const SetupPtr &setup, Dim dimension, unsigned bits)
      : random_(random), bits_(bits), ours_(makeUniverse(setup, dimension)), theirs_(dimension) {
    for (std::size_t count = random.below(dimension + 2); count > 0; --count)
      assumeCongruence();
    keepIntegers();
  }

  void step() {
    const std::size_t operation = random_.below(11);
    if (operation < 5)
      combine(operation, Twin(random_, ours_->setup(), dimension(), bits_));
    else if (operation == 5)
      assumeCongruence();
    else if (dimension() > 0)
      changeVariable(operation - 6, random_.below(dimension()));
    keepIntegers();
  }

  // The checks run on a clone, so that they leave the description as lazy as it was.
  void check() {
    const DomainPtr ours = ours_->clone();
    ASSERT_TRUE(toPplGrid(*ours) == theirs_) << describe(*ours);
    ASSERT_TRUE(fromGenerators(*ours) == theirs_) << describe(*ours);
    ASSERT_TRUE(ours->checkInvariant());
    ASSERT_EQ(ours->affineDimension(), theirs_.affine_dimension());
    const LinearExpr expr = random_.expr(dimension());
    mpz_class period[2];
    mpz_class value[2];
    const std::optional<Frequency> frequency = ours->frequency(expr);
    ASSERT_EQ(frequency.has_value(),
              theirs_.frequency(toPpl(expr), period[0], period[1], value[0], value[1]));
    if (!frequency)
      return;
    ASSERT_EQ(frequency->modulus, Rational(fromPpl(period[0]), fromPpl(period[1])));
    const Integer common = frequency->modulus.denominator() * frequency->residue.denominator();
    const Congruence said(common * expr - (frequency->residue * common).numerator(),
                          (frequency->modulus * common).numerator());
    ppl::Grid restricted = theirs_;
    restricted.add_congruence(toPpl(said));
    ASSERT_TRUE(restricted == theirs_);
  }

private:
  Dim dimension() const { return ours_->dimension(); }

  void keepIntegers() {
    for (Dim v = 0; v < dimension() && ours_->overIntegers(); ++v)
      theirs_.add_congruence(ppl::Variable(v) %= 0);
  }

  LinearExpr expr() {
    LinearExpr result = random_.expr(dimension());
    if (dimension() > 0 && random_.oneIn(3))
      result.addTerm(random_.below(dimension()), random_.integer(bits_));
    return result;
  }

  void assumeCongruence() {
    const Integer modulus = random_.oneIn(6) ? 0 : abs(random_.integer(bits_));
    const LinearExpr form = expr();
    const Congruence congruence(random_.oneIn(2) ? form : form.withoutConstant(), modulus);
    ours_->assumeCongruence(congruence);
    theirs_.add_congruence(toPpl(congruence));
  }

  void combine(std::size_t operation, const Twin &other) {
    EXPECT_EQ(ours_->includes(*other.ours_), theirs_.contains(other.theirs_));
    if (operation == 0) {
      ours_->meet(*other.ours_);
      theirs_.intersection_assign(other.theirs_);
    } else if (operation == 1) {
      ours_->timeElapse(*other.ours_);
      theirs_.time_elapse_assign(other.theirs_);
    } else if (operation == 2) {
      ours_->addGenerators(other.ours_->clone()->generators());
      theirs_.upper_bound_assign(other.theirs_);
    } else {
      ours_->join(*other.ours_);
      theirs_.upper_bound_assign(other.theirs_);
    }
  }

  void changeVariable(std::size_t operation, Dim variable) {
    const LinearExpr source = expr();
    const Integer denominator = random_.oneIn(3) ? random_.between(2, 4) : 1;
    if (operation < 2) {
      ours_->assign(variable, source, denominator);
      theirs_.affine_image(ppl::Variable(variable), toPpl(source), toPpl(denominator));
    } else if (operation == 2) {
      ours_->preimage(variable, source, denominator);
      theirs_.affine_preimage(ppl::Variable(variable), toPpl(source), toPpl(denominator));
    } else if (operation == 3) {
      ours_->forget(variable);
      theirs_.unconstrain(ppl::Variable(variable));
    } else {
      const Twin last(random_, ours_->setup(), 1, bits_);
      ours_->concatenate(*last.ours_);
      theirs_.concatenate_assign(last.theirs_);
      ours_->removeDimensions({&variable, 1});
      theirs_.remove_space_dimensions(ppl::Variables_Set(ppl::Variable(variable)));
    }
  }

  Random &random_;
  unsigned bits_;
  DomainPtr ours_;
  ppl::Grid theirs_;
};

TEST(Grids, EqualPplOnRandomSequences) {
  constexpr unsigned sizes[] = {2, 3, 4, 32, 62, 64, 200};
  for (std::uint64_t seed = 0; seed < 1400; ++seed) {
    Random random(seed);
    Twin twin(random, setupOf("grid", seed % 2 == 0), seed % 5, sizes[seed % std::size(sizes)]);
    for (int step = 0; step < 10; ++step) {
      ASSERT_NO_FATAL_FAILURE(twin.check()) << "seed " << seed << ", step " << step;
      twin.step();
    }
  }
}

TEST(Grids, WideningsEqualPpls) {
  Random random(2);
  const SetupPtr setup = setupOf("grid", false);
  for (int trial = 0; trial < 3000; ++trial) {
    const bool byGenerators = trial % 2 == 0;
    auto [older, newer] = randomGridPair(random, setup, 1 + random.below(3));
    newer->join(*older);
    ppl::Grid expected = toPplGrid(*newer);
    if (byGenerators)
      expected.generator_widening_assign(toPplGrid(*older));
    else
      expected.congruence_widening_assign(toPplGrid(*older));
    older->widenBy(*newer, byGenerators ? "generator" : "congruence");
    ASSERT_TRUE(older->includes(*newer) && older->checkInvariant());
    EXPECT_TRUE(toPplGrid(*older) == expected) << trial << describe(*newer) << describe(*older);
  }
}

bool cover(const Domain &a, const Domain &b, const Domain &whole) {
  const Domain *const parts[] = {&a, &b};
  return !findUncoveredPoint(whole, parts);
}

// PPL's difference sometimes loses points. It then calls an inexact join exact, such as that of
// x = 0 (mod 3) and 3x = 2 (mod 3), which has the point 1/3.
TEST(Grids, DifferenceEqualsPplsWhereThatIsSound) {
  Random random(4);
  for (int trial = 0; trial < 3000; ++trial) {
    auto [part, whole] = randomGridPair(random, setupOf("grid", trial % 2 == 0), 2);
    if (random.oneIn(2))
      whole->join(*part);
    ppl::Grid expected = toPplGrid(*whole);
    expected.difference_assign(toPplGrid(*part));
    const DomainPtr theirs = whole->universe(2);
    for (const Congruence &congruence : fromPpl(expected.congruences()))
      theirs->assumeCongruence(congruence);
    const DomainPtr rest = whole->clone();
    rest->subtract(*part);
    ASSERT_TRUE(whole->includes(*rest) && cover(*rest, *part, *whole)) << trial;
    ASSERT_TRUE(rest->equals(*theirs) || !cover(*theirs, *part, *whole)) << trial;
  }
}

TEST(Grids, ExactJoinAgreesWithSearchAndWitnessesAreOutside) {
  Random random(6);
  constexpr int pairs = 10000;
  int exact = 0;
  for (int trial = 0; trial < pairs; ++trial) {
    const auto [a, b] = randomGridPair(random, setupOf("grid", false), 1 + random.below(3));
    const DomainPtr joined = a->clone();
    joined->join(*b);
    const bool expected = cover(*a, *b, *joined);
    Coordinates witness;
    ASSERT_EQ(a->joinIfExact(*b, &witness), expected) << describe(*a) << describe(*b);
    ASSERT_TRUE(expected ? a->equals(*joined)
                         : joined->containsPoint(witness) && !a->containsPoint(witness) &&
                               !b->containsPoint(witness));
    exact += expected ? 1 : 0;
  }
  EXPECT_GE(exact, pairs / 5);
  EXPECT_GE(pairs - exact, pairs / 5);
}

} // namespace
} // namespace numan::test
