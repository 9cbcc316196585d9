// Exact joins against the general decision by search, for two operands and for more.
#include "core/covering.h"
#include "graph/layout.h"
#include "support/samples.h"
#include "support/shapes.h"

#include <algorithm>
#include <gtest/gtest.h>

namespace numan::test {
namespace {

using graph::Arc;

bool isExactBySearch(const std::vector<DomainPtr> &pieces) {
  std::vector<const Domain *> operands;
  for (const DomainPtr &piece : pieces)
    operands.push_back(piece.get());
  return exactJoinOf(operands) != nullptr;
}

DomainPtr joinOf(const std::vector<DomainPtr> &pieces) {
  DomainPtr joined = pieces[0]->clone();
  for (const DomainPtr &piece : pieces)
    joined->join(*piece);
  return joined;
}

TEST(ExactJoin, AGapWithOnlyHalfIntegerPointsIsNoGap) {
  const Variable x(0), y(1);
  for (const bool integers : {true, false}) {
    const SetupPtr setup = setupOf("oct", integers);
    EXPECT_EQ(valueOf(setup, 2, {x == y, x + y <= 0})
                  ->joinIfExact(*valueOf(setup, 2, {x == y, x + y >= 2}), nullptr),
              integers);
  }
}

TEST(ExactJoin, AgreesWithSearchOnUnboundedShapesFarFromTheOrigin) {
  Random random(3);
  for (int trial = 0; trial < 2400; ++trial) {
    const SetupPtr setup = setupOf(trial % 2 == 0 ? "oct" : "bds", trial % 4 < 2);
    const Dim dimension = 2 + random.below(6);
    const std::vector<DomainPtr> pieces = randomPieces(random, setup, dimension, 2, 0);
    const bool expected = isExactBySearch(pieces);
    const Integer shift = random.integer(trial % 3 == 0 ? 3 : trial % 3 == 1 ? 61 : 126);
    for (const DomainPtr &piece : pieces)
      piece->assign(0, Variable(0) + shift, 1);
    Coordinates witness;
    ASSERT_EQ(pieces[0]->clone()->joinIfExact(*pieces[1], &witness), expected)
        << describe(*pieces[0]) << describe(*pieces[1]);
    ASSERT_TRUE(expected ||
                (joinOf(pieces)->containsPoint(witness) && !pieces[0]->containsPoint(witness) &&
                 !pieces[1]->containsPoint(witness)));
  }
}

/// Conjecture 5.6 of the exact join paper, for any number of rational BD shapes: the join is
/// inexact just when each shape has an irredundant arc such that, for every cyclic order of every
/// subset of them, the arcs weigh less than the join's arcs from each tail to the next head.
class CycleConditions {
public:
  explicit CycleConditions(const std::vector<DomainPtr> &pieces)
      : pieces_(pieces), joined_(joinOf(pieces)) {}

  bool sayInexact() {
    if (chosen_.size() == pieces_.size())
      return true;
    for (const Constraint &constraint : pieces_[chosen_.size()]->minimizedConstraints()) {
      for (const Constraint &half : constraint.inequalities()) {
        chosen_.push_back(weightedArcOf(half));
        if (cyclesHaveRoom({chosen_.size() - 1}) && sayInexact())
          return true;
        chosen_.pop_back();
      }
    }
    return false;
  }

private:
  using WeightedArc = std::pair<Arc, Rational>;

  static WeightedArc weightedArcOf(const Constraint &constraint) {
    Arc arc{0, 0};
    for (const LinearExpr::Term &term : constraint.expr().terms())
      (term.coefficient.sign() > 0 ? arc.from : arc.to) = term.variable + 1;
    return {arc, Rational(-constraint.expr().constant(), constraint.expr().content())};
  }

  /// Checks the cycle, and every longer one that starts with it.
  bool cyclesHaveRoom(const std::vector<std::size_t> &cycle) const {
    Interval room = Interval::point(0);
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const auto &[arc, weight] = chosen_[cycle[i]];
      const Arc link{arc.from, chosen_[cycle[(i + 1) % cycle.size()]].first.to};
      room += joined_->bounds(graph::Layout{false, false}.formOf(link)).shifted(-weight);
    }
    if (room.upper().isFinite() && room.upper().value.sign() <= 0)
      return false;
    for (std::size_t next = 0; next < chosen_.size(); ++next) {
      std::vector<std::size_t> longer = cycle;
      longer.push_back(next);
      if (std::ranges::count(cycle, next) == 0 && !cyclesHaveRoom(longer))
        return false;
    }
    return true;
  }

  const std::vector<DomainPtr> &pieces_;
  DomainPtr joined_;
  std::vector<WeightedArc> chosen_;
};

TEST(ExactJoin, TheConjectureHoldsForThreeToFiveShapes) {
  Random random(5);
  const SetupPtr setup = setupOf("bds", false);
  for (const std::size_t count : {3U, 4U, 5U}) {
    const int trials = count == 3 ? 2000 : 500;
    int exact = 0;
    for (int trial = 0; trial < trials; ++trial) {
      const std::vector<DomainPtr> pieces =
          randomPieces(random, setup, 2 + random.below(3), count, random.oneIn(2) ? 4 : 0);
      const bool expected = isExactBySearch(pieces);
      ASSERT_EQ(CycleConditions(pieces).sayInexact(), !expected) << count << ", trial " << trial;
      exact += expected ? 1 : 0;
    }
    EXPECT_GE(std::min(exact, trials - exact), trials / 20) << count;
    RecordProperty("exact of " + std::to_string(count), exact);
  }
}

} // namespace
} // namespace numan::test
