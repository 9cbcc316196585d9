#include "engine/loop.h"

#include "engine/gauges.h"
#include "engine/interpreter.h"
#include "engine/loop_head.h"
#include "engine/row_walk.h"
#include "pass/scoped.h"

#include <bit>

namespace numan::fixpoint {
namespace {

class Loop {
public:
  Loop(Activation &activation, Rank head, Worklist entering)
      : activation_(activation), pass_(activation.pass), options_(pass_.options), head_(head),
        entering_(entering.takeAt(head)), sideEntries_(std::move(entering)),
        rows_(activation, head, entering_) {}

  Worklist run() {
    const Scoped depth(activation_.interpreter.loopDepth, activation_.interpreter.loopDepth + 1);
    if (!entering_.empty())
      outer_ = {entering_.front().origin, entering_.front().trace};
    usesGauges_ = options_.gauges && sideEntries_.empty() && !entering_.empty();
    const bool isAsked = usesGauges_ && activation_.solvingCount > 0;
    States first;
    for (std::size_t index = 0; isAsked && index < entering_.size(); ++index)
      first.push_back({.variables = entering_[index].variables});
    if (options_.unrollWork || options_.peeledIterations)
      unroll();
    const bool isSolved = !entering_.empty() || !sideEntries_.empty();
    if (isSolved)
      solve();
    if (unrolled_ == infinity)
      drifts_.clear();
    else if (isAsked && unrolled_ > 0)
      addUnrolledDrifts(first, isSolved);
    if (activation_.solvingCount > 0)
      activation_.drifts[head_] = std::move(drifts_);
    return std::move(leaving_);
  }

private:
  Activation::Round runRound(States atHead) {
    Worklist pending = sideEntries_;
    pending.add(pass_, head_, rows_.bound(std::move(atHead)), SIZE_MAX);
    Activation::Round round = activation_.runRound(head_, std::move(pending));
    rows_.advance(round.repeating);
    return round;
  }

  void leave(Worklist &leaving) {
    while (!leaving.empty()) {
      const Rank to = leaving.first();
      States states = leaving.takeFirst();
      for (State &state : states) {
        rows_.forget(state);
        state.trace = extendedTrace(outer_.second, to);
        if (activation_.nest.parent[head_] != ir::none)
          state.origin = outer_.first;
      }
      leaving_.add(pass_, to, std::move(states), activation_.maxPaths());
    }
  }

  /// An inner loop may spend more than the one around it, which therefore gives up first.
  std::uint64_t unrollBudget() const {
    constexpr std::uint64_t lateShare = 64;
    const std::uint64_t budget = options_.unrollWork * activation_.interpreter.loopDepth;
    return pass_.budget.isHalfSpent() ? budget / lateShare : budget;
  }

  void unroll() {
    constexpr std::uint64_t firstLookForRest = 16;
    Interpreter::LoopRecord &record = activation_.interpreter.record(activation_.id).loops[head_];
    const std::uint64_t start = pass_.work;
    unsigned undecided = 0;
    for (std::uint64_t iteration = 0; !entering_.empty() || !sideEntries_.empty(); ++iteration) {
      const bool isPeeled = iteration < options_.peeledIterations;
      if (options_.unrollWork && (activation_.isHurried() || pass_.work - start > unrollBudget()))
        record.isTooLong = activation_.interpreter.gaveUpUnrolling = true;
      if (activation_.isHurried() || (!isPeeled && (!options_.unrollWork || record.isTooLong)))
        return;
      if (undecided > (record.isOpenEnded ? 0 : options_.undecidedIterations) && !isPeeled) {
        record.isOpenEnded = true;
        return;
      }
      reduceTo(pass_, entering_, activation_.maxPaths());
      const bool looksForRest =
          entering_.size() == 1 &&
          (undecided > 0 || (iteration >= firstLookForRest && std::has_single_bit(iteration)));
      const State before = looksForRest ? entering_.front() : State::bottom();
      Activation::Round round = runRound(std::move(entering_));
      sideEntries_ = {};
      unrolled_ += unrolled_ < infinity;
      entering_ = std::move(round.repeating);
      leave(round.leaving);
      undecided += !round.hasDecidedExit;
      // A state that comes back as it was may go round any number of times.
      if (looksForRest && std::erase_if(entering_, [&](const State &state) {
            return covers(pass_, before, state);
          }))
        unrolled_ = infinity;
    }
  }

  /// The drifts of inner loops are known for the latest round only, so then nothing is.
  void addUnrolledDrifts(const States &first, bool isSolved) {
    const Drifts solved = std::exchange(drifts_, {});
    const LoopNest &nest = activation_.nest;
    for (Rank inner = head_ + 1; inner < nest.loopEnd[head_]; ++inner)
      if (nest.innermost[inner] == inner)
        activation_.drifts[inner] = {};
    for (const auto &[variable, drift] :
         Gauges(activation_, head_, first, first).drifts(unrolled_ - !isSolved))
      if (!isSolved || solved.contains(variable))
        drifts_[variable] = isSolved ? drift + solved.at(variable) : drift;
  }

  /// The states that can be at the head, given a round from an invariant.
  States reachable(const Activation::Round &round) {
    States next = entering_;
    next.insert(next.end(), round.repeating.begin(), round.repeating.end());
    if (usesGauges_ && !activation_.interpreter.inductionsOf(activation_.id, head_).empty())
      drifts_ = gauges_.emplace(activation_, head_, entering_, next).drifts();
    return next;
  }

  States narrowed(const LoopHead &head) const {
    return gauges_ ? gauges_->narrow(head.states()) : head.states();
  }

  void solve() {
    const Scoped solving(activation_.solvingCount, activation_.solvingCount + 1);
    const bool isHurried = activation_.isHurried();
    LoopHead head(activation_, head_, isHurried);
    head.reset(entering_);
    if (const auto earlier = activation_.earlierInvariants.find(head_);
        earlier != activation_.earlierInvariants.end())
      head.resume(earlier->second);

    const bool mustRecord = pass_.mode.isRecording;
    Activation::Round round = ascend(head);
    if (isHurried)
      activation_.earlierInvariants[head_] = joinAll(pass_, head.states());

    // Whatever is reachable at the head is in `entering_` or came round from an invariant, so each
    // step down is an invariant again.
    const unsigned meets = isHurried ? mustRecord : options_.narrowingDelay;
    const unsigned steps = isHurried ? meets : meets + std::max(options_.domainNarrowings, 1U);
    bool isRecorded = false;
    for (unsigned step = 0; step < steps; ++step) {
      const bool hasShrunk = head.descend(reachable(round), step >= meets);
      if (!hasShrunk && (step > 0 || !gauges_ || !gauges_->areUseful()))
        break;
      isRecorded = step + 1 == steps;
      const Scoped recording(pass_.mode.isRecording, mustRecord && isRecorded);
      round = runRound(narrowed(head));
    }
    if (mustRecord && !isRecorded)
      round = runRound(narrowed(head));
    leave(round.leaving);
  }

  /// Returns the round that confirmed the invariant.
  Activation::Round ascend(LoopHead &head) {
    const Scoped recording(pass_.mode.isRecording, false);
    const Scoped landmarks(pass_.mode.landmarks, options_.thresholds ? &head.landmarks : nullptr);
    while (true) {
      head.landmarks.startRound();
      Activation::Round round = runRound(head.states());
      if (!head.ascend(round.repeating))
        return round;
    }
  }

  Activation &activation_;
  Pass &pass_;
  const PassOptions &options_;
  const Rank head_;
  States entering_;
  Worklist sideEntries_, leaving_;
  const RowWalk rows_;
  /// The origin and trace in the loop around this one.
  std::pair<std::uint32_t, std::uint32_t> outer_;
  bool usesGauges_ = false;
  Wide unrolled_ = 0;
  std::optional<Gauges> gauges_;
  Drifts drifts_;
};

} // namespace

Worklist runLoop(Activation &activation, Rank head, Worklist entering) {
  return Loop(activation, head, std::move(entering)).run();
}

} // namespace numan::fixpoint
