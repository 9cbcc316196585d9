// The candidate invariant at a loop's head: one state for each of a bounded number of partitions,
// each widened by itself.
#pragma once

#include "engine/activation.h"
#include "flow/linear_forms.h"

namespace numan::fixpoint {

class LoopHead {
public:
  LoopHead(Activation &activation, Rank head, bool isHurried);

  void reset(States entering);
  /// Starts from the invariant of an earlier visit too.
  void resume(const State &earlier);
  /// Grows to cover the states, and says whether it had to.
  bool ascend(States repeating);
  /// Shrinks to the states, which must cover all that is reachable, and says whether that gained
  /// anything. With `narrows`, relations follow the domain's narrowing where that is sound.
  bool descend(States reachable, bool narrows);
  States states() const;

  Landmarks landmarks;

private:
  using Key = std::uint32_t;
  struct Part {
    State state;
    WideningSchedule schedule;
  };

  Part newPart(State state) const { return {std::move(state), WideningSchedule(delay_)}; }
  void chooseTests();
  Key pathKey(const State &state) const;
  std::map<Key, State> partition(States states, bool areEntering);
  void split(State state, std::size_t test, Key key, std::vector<std::pair<Key, State>> &out);
  Thresholds thresholdsFor(const Part &part);
  void guessThresholds(const State &state);

  Activation &activation_;
  Pass &pass_;
  const Rank head_;
  const unsigned delay_;
  const Partition partition_;
  std::size_t enteringCount_ = 0;
  std::vector<const Test *> tests_;
  std::map<Key, Part> parts_;
  std::vector<Constraint> guesses_;
};

} // namespace numan::fixpoint
