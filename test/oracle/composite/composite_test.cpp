// Powersets and products against PPL's.
#include "core/covering.h"
#include "support/ppl.h"
#include "support/random.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using Polyhedron = ppl::NNC_Polyhedron;
using Union = ppl::Pointset_Powerset<Polyhedron>;

constexpr Dim dimension = 2;

DomainPtr randomUnion(Random &random) {
  const DomainPtr top = makeUniverse("powerset(poly-nnc)", dimension);
  DomainPtr value = top->clone();
  value->setEmpty();
  for (std::size_t count = random.below(4); count > 0; --count) {
    const DomainPtr piece = top->clone();
    piece->assumeAll(
        random.constraints(1 + random.below(3), dimension, FormShape::Octagonal, 2, true));
    value->join(*piece);
  }
  return value;
}

Union toUnion(const Domain &value) {
  Union result(value.dimension(), ppl::EMPTY);
  for (const DomainPtr &disjunct : value.disjuncts())
    result.add_disjunct(toPplPolyhedron(*disjunct));
  return result;
}

/// Calls the check on pairs of random unions, with their counterparts.
template <class Check> void forRandomPairs(unsigned count, Check check) {
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const DomainPtr a = randomUnion(random), b = randomUnion(random);
    Union theirs = toUnion(*a);
    check(random, *a, *b, theirs, toUnion(*b));
  }
}

void expectSameDisjuncts(const Domain &value, const Union &theirs) {
  theirs.omega_reduce();
  EXPECT_EQ(value.disjuncts().size(), theirs.size());
  EXPECT_TRUE(toUnion(value) == theirs);
}

TEST(PowersetOracle, OperationsGiveTheSameDisjuncts) {
  forRandomPairs(600, [](Random &random, Domain &a, const Domain &b, Union &p, const Union &q) {
    const LinearExpr expr = random.expr(dimension);
    switch (random.below(7)) {
    case 0:
      a.join(b), p.upper_bound_assign(q);
      break;
    case 1:
      a.meet(b), p.intersection_assign(q);
      break;
    case 2:
      a.assign(0, expr, 2), p.affine_image(ppl::Variable(0), toPpl(expr), 2);
      break;
    case 3:
      a.preimage(1, expr, 1), p.affine_preimage(ppl::Variable(1), toPpl(expr));
      break;
    case 4:
      a.concatenate(b), p.concatenate_assign(q);
      break;
    case 5:
      a.closeTopologically(), p.topological_closure_assign();
      break;
    default:
      a.collapse(1), p.collapse();
    }
    // PPL does not always notice that an operation has made a disjunct redundant.
    Union fresh(p.space_dimension(), ppl::EMPTY);
    for (const auto &disjunct : p)
      fresh.add_disjunct(disjunct.pointset());
    expectSameDisjuncts(a, fresh);
  });
}

TEST(PowersetOracle, ComparisonsAgree) {
  forRandomPairs(500, [](Random &, Domain &a, const Domain &b, Union &p, const Union &q) {
    const Domain *const parts[] = {&a};
    EXPECT_EQ(a.includes(b), p.contains(q));
    EXPECT_EQ(!findUncoveredPoint(b, parts), p.geometrically_covers(q));
    EXPECT_EQ(a.isDisjointFrom(b), p.is_disjoint_from(q));
  });
}

TEST(PowersetOracle, DifferenceHasTheSamePoints) {
  forRandomPairs(300, [](Random &, Domain &a, const Domain &b, Union &p, const Union &q) {
    a.subtract(b);
    p.difference_assign(q);
    EXPECT_TRUE(toUnion(a).geometrically_equals(p));
  });
}

TEST(PowersetOracle, MergingKeepsThePointsAndLeavesNoExactPair) {
  forRandomPairs(300, [](Random &, Domain &a, const Domain &b, Union &p, const Union &q) {
    a.join(b);
    p.upper_bound_assign(q);
    a.mergeDisjuncts();
    Union merged = toUnion(a);
    EXPECT_TRUE(merged.geometrically_equals(p));
    merged.pairwise_reduce();
    EXPECT_EQ(merged.size(), a.disjuncts().size());
  });
}

TEST(PowersetOracle, WideningsContainBothOperands) {
  forRandomPairs(200, [](Random &random, Domain &a, const Domain &b, Union &p, const Union &q) {
    a.widen(b, {.name = random.oneIn(2) ? "bhz03" : "bgp99"});
    EXPECT_TRUE(toUnion(a).contains(p) && toUnion(a).contains(q));
  });
}

/// Refines ours and theirs alike; ours may know that it is empty where theirs does not.
template <class Theirs> void expectSameProduct(const char *name) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const DomainPtr ours = makeUniverse(name, dimension);
    Theirs theirs(dimension);
    for (int step = 0; step < 2; ++step) {
      const Constraint constraint = random.constraint(dimension, FormShape::General);
      const Congruence congruence = random.congruence(dimension);
      ours->assume(constraint), theirs.refine_with_constraint(toPpl(constraint));
      ours->assumeCongruence(congruence), theirs.refine_with_congruence(toPpl(congruence));
    }
    for (int probe = 0; probe < 20; ++probe) {
      const Coordinates point = random.point(dimension, false);
      const Generator generator = Generator::fromCoordinates(Generator::Kind::Point, point);
      ASSERT_EQ(ours->containsPoint(point),
                theirs.relation_with(toPpl(generator)) == ppl::Poly_Gen_Relation::subsumes())
          << name << ' ' << seed;
    }
    ASSERT_TRUE(ours->isEmpty() || (theirs.domain1().contains(toPplPolyhedron(*ours)) &&
                                    theirs.domain2().contains(toPplGrid(*ours))))
        << name << ' ' << seed;
  }
}

TEST(ProductOracle, HasTheSamePointsAndComponentsAtLeastAsTight) {
  using Products = ppl::Domain_Product<Polyhedron, ppl::Grid>;
  expectSameProduct<Products::Direct_Product>("direct(poly-nnc,grid)");
  expectSameProduct<Products::Smash_Product>("smash(poly-nnc,grid)");
  expectSameProduct<Products::Constraints_Product>("constraints(poly-nnc,grid)");
  expectSameProduct<Products::Constraints_Product>("poly-nnc+grid");
}

} // namespace
} // namespace numan::test
