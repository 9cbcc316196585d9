// Bounds on a loop's variables from the number of times that it has gone round, in the spirit of
// gauges (Venet, CAV 2012). A counter, which moves the same way on every round and has a bounded
// range at the head, tells the rounds; they tell how far each other variable has moved.
#pragma once

#include "engine/activation.h"

namespace numan::fixpoint {

class Gauges {
public:
  /// From the states at the head on the first visit, and on every one. The activation must hold
  /// the drifts of the inner loops for a round from such an invariant.
  Gauges(Activation &activation, Rank head, const States &entering, const States &invariant);

  /// Whether they bound some variable other than the counter.
  bool areUseful() const { return counter_ != ir::none && isAnyOtherBounded_; }
  /// Narrows states at the head, with the counter's last value apart from the others: that one
  /// usually leaves the loop at once, and so spares the body a round's worth of movement.
  States narrow(States states) const;
  /// Over at most `rounds` rounds, if that is given, or else as many as the counter allows.
  Drifts drifts(Wide rounds = infinity) const;

private:
  Range roundsAt(const Range &counter) const;
  void narrow(State &state, const Range &rounds) const;

  Pass &pass_;
  IntMap<Value> first_;
  std::map<ir::VarId, Range> steps_; ///< What one round adds.
  ir::VarId counter_ = ir::none;
  Wide mostRounds_ = infinity;
  bool isAnyOtherBounded_ = false;
};

} // namespace numan::fixpoint
