// Proves a walk over the rows of `height * width` elements with linear relations. If a loop is to
// go round about as often as one factor of a known product says, three ghosts go with it: the
// other factor, the rounds that are left, and their product. Each round takes one from the second
// and the first from the third, so the relations find that the product is what lies ahead of the
// walk. While a round is left, that is at least one row.
//
// The ghosts keep their equation whatever the loop does, so any guess at its rounds is sound.
#pragma once

#include "engine/activation.h"

namespace numan::fixpoint {

class RowWalk {
public:
  /// Gives the ghosts to those of the entering states that have a use for them.
  RowWalk(Activation &activation, Rank head, States &entering);

  /// The states at the head, with those that have no round left apart.
  States bound(States states) const;
  /// For the states that come back to the head.
  void advance(States &states) const;
  void forget(State &state) const;

private:
  bool movesByRows() const;
  std::optional<LinearExpr> guessRounds(State state) const;
  void start(State &state);
  bool isIn(const State &state) const {
    return left_ != noDim && state.relations->mentions(Variable(left_));
  }

  Activation &activation_;
  Pass &pass_;
  const Rank head_;
  Dim width_ = noDim, left_ = noDim, rest_ = noDim;
};

} // namespace numan::fixpoint
