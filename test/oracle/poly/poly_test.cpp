// Polyhedra against PPL's, in lockstep on random sequences of operations.
#include "support/ppl.h"
#include "support/random.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace numan::test {
namespace {

struct Variant {
  const char *label;
  bool closed;
  /// Numbers are scaled by up to so many bits, to reach the 128-bit and the GMP kernels.
  unsigned extraBits;
  /// Coarsening converts at once, where throwing leaves generators pending.
  OverBudget overBudget;
  int sequences;
};

std::ostream &operator<<(std::ostream &out, const Variant &variant) { return out << variant.label; }

template <class Range> std::ptrdiff_t lengthOf(const Range &range) {
  return std::distance(range.begin(), range.end());
}

struct Twin {
  DomainPtr ours;
  ppl::NNC_Polyhedron theirs;

  Twin copy() const { return {ours->clone(), theirs}; }
};

class Lockstep {
public:
  Lockstep(const Variant &variant, std::uint64_t seed) : variant_(variant), random_(seed) {
    DomainOptions options;
    options.overBudget = variant.overBudget;
    setup_ = makeSetup(DomainKind::parse(variant.closed ? "poly" : "poly-nnc"), options);
  }

  Random &random() { return random_; }

  Twin value(Dim dimension) {
    Twin twin{makeUniverse(setup_, dimension), ppl::NNC_Polyhedron(dimension)};
    if (random_.oneIn(3)) {
      twin.ours->setEmpty();
      twin.theirs = ppl::NNC_Polyhedron(dimension, ppl::EMPTY);
      if (!random_.oneIn(8))
        addGenerators(twin);
    } else {
      const Coordinates centre = random_.point(dimension, false);
      for (std::size_t i = random_.below(2 * dimension + 2); i > 0; --i)
        assume(twin, random_.oneIn(8) ? constraint(dimension) : random_.constraintAround(centre));
    }
    if (random_.oneIn(2))
      twin.ours->isEmpty();
    return twin;
  }

  Constraint constraint(Dim dimension) {
    using Kind = Constraint::Kind;
    return {expr(dimension), random_.oneIn(6)   ? Kind::Equal
                             : random_.oneIn(3) ? Kind::Less
                                                : Kind::LessEqual};
  }

  void assume(Twin &twin, const Constraint &given) const {
    const Constraint constraint = variant_.closed ? given.closure() : given;
    twin.ours->assume(constraint);
    twin.theirs.add_constraint(toPpl(constraint));
  }

  void step(Twin &twin) {
    const Dim dimension = twin.ours->dimension();
    switch (random_.below(8)) {
    case 0:
      return assume(twin, constraint(dimension));
    case 1:
      return addGenerators(twin);
    case 2:
      return changeDimensions(twin);
    case 3:
    case 4:
      return combine(twin, value(dimension));
    default:
      if (dimension > 0)
        transfer(twin, random_.below(dimension));
    }
  }

  void compareQueries(const Twin &twin) {
    const Dim dimension = twin.ours->dimension();
    const LinearExpr form = expr(dimension);
    const std::optional<Optimum> top = twin.ours->maximize(form);
    const Interval::End upper = twin.ours->bounds(form).upper();
    mpz_class numerator, denominator;
    bool attained = false;
    ASSERT_EQ(top.has_value(), twin.theirs.maximize(toPpl(form), numerator, denominator, attained));
    if (top) {
      EXPECT_EQ(top->value, Rational(fromPpl(numerator), fromPpl(denominator)));
      EXPECT_EQ(top->attained, attained);
      EXPECT_EQ(form.evaluate(top->point), top->value);
      EXPECT_EQ(twin.ours->containsPoint(top->point), attained);
      EXPECT_EQ(upper.value, top->value);
      EXPECT_EQ(upper.isClosed(), attained);
    }
    EXPECT_EQ(twin.ours->bounds(-form), -twin.ours->bounds(form));
    if (dimension > 0) {
      EXPECT_EQ(twin.ours->range(dimension - 1), twin.ours->bounds(Variable(dimension - 1)));
    }
    const Constraint test = constraint(dimension);
    EXPECT_EQ(
        twin.ours->entails(test),
        twin.theirs.relation_with(toPpl(test)).implies(ppl::Poly_Con_Relation::is_included()));
    const Twin other = value(dimension);
    EXPECT_EQ(twin.ours->includes(*other.ours), twin.theirs.contains(other.theirs));
    EXPECT_EQ(other.ours->includes(*twin.ours), other.theirs.contains(twin.theirs));
    EXPECT_EQ(twin.ours->isDisjointFrom(*other.ours), twin.theirs.is_disjoint_from(other.theirs));
    EXPECT_EQ(twin.ours->isEmpty(), twin.theirs.is_empty());
    EXPECT_EQ(twin.ours->isUniverse(), twin.theirs.is_universe());
    EXPECT_EQ(twin.ours->affineDimension(), twin.theirs.affine_dimension());
  }

private:
  LinearExpr expr(Dim dimension) {
    const LinearExpr small = random_.expr(dimension);
    if (variant_.extraBits == 0 || random_.oneIn(2))
      return small;
    return small * random_.integer(variant_.extraBits) + random_.expr(dimension);
  }

  void addGenerators(Twin &twin) {
    using Kind = Generator::Kind;
    const Dim dimension = twin.ours->dimension();
    std::vector<Generator> generators;
    for (std::size_t i = 1 + random_.below(dimension + 2); i > 0; --i) {
      const LinearExpr vector = expr(dimension).withoutConstant();
      Kind kind = Kind::Point;
      if (!generators.empty() && !vector.isConstant() && random_.oneIn(4))
        kind = random_.oneIn(4) ? Kind::Line : Kind::Ray;
      else if (!generators.empty() && !variant_.closed && random_.oneIn(2))
        kind = Kind::ClosurePoint;
      generators.emplace_back(kind, vector, random_.between(1, 2));
      twin.theirs.add_generator(toPpl(generators.back()));
    }
    twin.ours->addGenerators(generators);
  }

  void transfer(Twin &twin, Dim variable) {
    const LinearExpr form = expr(twin.ours->dimension());
    const Integer denominator = random_.between(1, 3);
    if (random_.oneIn(5)) {
      twin.ours->forget(variable);
      twin.theirs.unconstrain(ppl::Variable(variable));
    } else if (random_.oneIn(3)) {
      twin.ours->preimage(variable, form, denominator);
      twin.theirs.affine_preimage(ppl::Variable(variable), toPpl(form), toPpl(denominator));
    } else {
      twin.ours->assign(variable, form, denominator);
      twin.theirs.affine_image(ppl::Variable(variable), toPpl(form), toPpl(denominator));
    }
  }

  void combine(Twin &twin, const Twin &other) {
    switch (random_.below(8)) {
    case 0:
    case 1:
      twin.ours->meet(*other.ours);
      return twin.theirs.intersection_assign(other.theirs);
    case 2:
      twin.ours->timeElapse(*other.ours);
      return twin.theirs.time_elapse_assign(other.theirs);
    case 3:
      twin.ours->subtract(*other.ours);
      twin.theirs.poly_difference_assign(other.theirs);
      if (!variant_.closed && !random_.oneIn(3))
        return;
      twin.ours->closeTopologically();
      return twin.theirs.topological_closure_assign();
    default:
      twin.ours->join(*other.ours);
      twin.theirs.poly_hull_assign(other.theirs);
    }
  }

  void changeDimensions(Twin &twin) {
    const Dim dimension = twin.ours->dimension();
    if (dimension < 3 && random_.oneIn(2)) {
      const Twin other = value(random_.below(3));
      twin.ours->concatenate(*other.ours);
      return twin.theirs.concatenate_assign(other.theirs);
    }
    const Dim added = dimension < 4 ? random_.below(2) : 0;
    std::vector<Dim> order(dimension + added), target(dimension + added, noDim);
    std::iota(order.begin(), order.end(), 0);
    for (Dim i = order.size(); i > 1; --i)
      std::swap(order[i - 1], order[random_.below(i)]);
    ppl::Partial_Function map;
    Dim kept = 0;
    for (const Dim variable : order)
      if (!random_.oneIn(4))
        map.insert(variable, target[variable] = kept++);
    twin.ours->remap(std::span(target).first(dimension), kept);
    twin.theirs.add_space_dimensions_and_embed(added);
    twin.theirs.map_space_dimensions(map);
  }

  Variant variant_;
  Random random_;
  SetupPtr setup_;
};

/// Both descriptions are PPL's set, and neither is longer than PPL's minimal one.
void expectSame(const Twin &twin) {
  const Dim dimension = twin.ours->dimension();
  ASSERT_EQ(dimension, twin.theirs.space_dimension());
  ASSERT_TRUE(toPplPolyhedron(*twin.ours) == twin.theirs);
  ASSERT_TRUE(twin.ours->checkInvariant());
  std::vector<Generator> generators = twin.ours->generators();
  std::ranges::partition(generators, &Generator::isPoint);
  ppl::NNC_Polyhedron generated(dimension, ppl::EMPTY);
  for (const Generator &generator : generators)
    generated.add_generator(toPpl(generator));
  ASSERT_TRUE(generated == twin.theirs);
  EXPECT_LE(std::ssize(twin.ours->minimizedConstraints()),
            lengthOf(generated.minimized_constraints()));
  EXPECT_LE(std::ssize(generators), lengthOf(generated.minimized_generators()));
}

class Polyhedra : public testing::TestWithParam<Variant> {
protected:
  template <class Body> void forEachSeed(int count, Body body) {
    for (int seed = 0; seed < count && !HasFailure(); ++seed) {
      SCOPED_TRACE(testing::Message() << "seed " << seed);
      Lockstep lockstep(GetParam(), static_cast<std::uint64_t>(seed));
      body(lockstep, lockstep.random().below(GetParam().closed ? 5 : 4));
    }
  }
};

TEST_P(Polyhedra, SequencesEqualPpl) {
  forEachSeed(GetParam().sequences, [](Lockstep &lockstep, Dim dimension) {
    Twin twin = lockstep.value(dimension);
    for (int step = 0; step < 6 && !HasFailure(); ++step) {
      const std::optional<Twin> before =
          lockstep.random().oneIn(4) ? std::optional(twin.copy()) : std::nullopt;
      lockstep.step(twin);
      if (before)
        expectSame(*before);
      if (lockstep.random().oneIn(4))
        lockstep.compareQueries(twin);
    }
    expectSame(twin);
  });
}

TEST_P(Polyhedra, ExactJoinEqualsCoveringInPpl) {
  const int pairs =
      GetParam().extraBits == 0 && GetParam().overBudget == OverBudget::Throw ? 10000 : 200;
  int exactPairs = 0;
  forEachSeed(pairs, [&](Lockstep &lockstep, Dim dimension) {
    dimension = std::min<Dim>(dimension, 3);
    Twin first = lockstep.value(dimension), second = first.copy();
    if (lockstep.random().oneIn(4)) {
      second = lockstep.value(dimension);
    } else {
      const Constraint cut = lockstep.constraint(dimension);
      const LinearExpr rest = -cut.expr() + lockstep.random().between(-1, 1);
      lockstep.assume(first, cut);
      lockstep.assume(second, lockstep.random().oneIn(2) ? rest < 0 : rest <= 0);
      if (lockstep.random().oneIn(3))
        lockstep.assume(second, lockstep.constraint(dimension));
    }
    ppl::Pointset_Powerset<ppl::NNC_Polyhedron> parts(first.theirs);
    parts.add_disjunct(second.theirs);
    Twin hull = first.copy();
    hull.theirs.poly_hull_assign(second.theirs);
    Coordinates witness;
    const bool exact = hull.ours->joinIfExact(*second.ours, &witness);
    ASSERT_EQ(exact, ppl::check_containment(hull.theirs, parts));
    EXPECT_TRUE(toPplPolyhedron(*hull.ours) == (exact ? hull : first).theirs);
    exactPairs += exact ? 1 : 0;
    hull.ours->join(*second.ours);
    EXPECT_TRUE(exact ||
                (hull.ours->containsPoint(witness) && !first.ours->containsPoint(witness) &&
                 !second.ours->containsPoint(witness)));
  });
  EXPECT_GT(exactPairs, pairs / 5);
  EXPECT_LT(exactPairs, pairs - pairs / 10);
}

TEST_P(Polyhedra, WideningsLieBetweenTheHullAndH79) {
  forEachSeed(GetParam().sequences / 2, [](Lockstep &lockstep, Dim dimension) {
    const Twin older = lockstep.value(dimension);
    Twin larger = lockstep.value(dimension);
    larger.ours->join(*older.ours);
    larger.theirs.poly_hull_assign(older.theirs);
    const DomainPtr standard = older.ours->clone(), precise = older.ours->clone();
    standard->widen(*larger.ours, {.name = "h79"});
    precise->widen(*larger.ours, {.name = "bhrz03"});
    EXPECT_TRUE(toPplPolyhedron(*precise).contains(larger.theirs));
    EXPECT_TRUE(toPplPolyhedron(*standard).contains(toPplPolyhedron(*precise)));
    // PPL's widening of polyhedra that are not closed depends on its encoding.
    if (GetParam().closed) {
      ppl::C_Polyhedron expected(larger.theirs);
      expected.H79_widening_assign(ppl::C_Polyhedron(older.theirs));
      EXPECT_TRUE(toPplPolyhedron(*standard) == ppl::NNC_Polyhedron(expected));
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Variants, Polyhedra,
                         testing::Values(Variant{"closed", true, 0, OverBudget::Throw, 1500},
                                         Variant{"closedEager", true, 0, OverBudget::Coarsen, 600},
                                         Variant{"closedLong", true, 70, OverBudget::Throw, 200},
                                         Variant{"closedMedium", true, 28, OverBudget::Coarsen,
                                                 200},
                                         Variant{"nnc", false, 0, OverBudget::Throw, 1000},
                                         Variant{"nncEager", false, 0, OverBudget::Coarsen, 300},
                                         Variant{"nncLong", false, 62, OverBudget::Throw, 100}),
                         testing::PrintToStringParamName());

} // namespace
} // namespace numan::test
