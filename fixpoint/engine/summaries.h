// Calls analysed apart from their caller, on the regions that the callee can reach, and cached. A
// function has a few contexts of its own; all further ones, and deep recursion, share a general one
// whose input and output grow by widening. Relations among parameters and sizes go in; none come
// out, except in a library: see call_relations.h.
//
// Why recursion is sound. A recursive call gets the general effect so far, which starts empty.
// solve() analyses the body again until neither the general input nor the effect has grown. Then
// the body, run on that input with that effect for its inner calls, stays within the effect, so by
// induction on the depth of a real execution the effect covers it. The last round records the
// checks, from an input that covers every call. What was computed from an unfinished effect is
// reused only in the same epoch, which ends when any such effect grows.
#pragma once

#include "engine/calls.h"

#include <deque>
#include <set>

namespace numan::fixpoint {

class Interpreter;

class Summaries final : public SeparateCalls {
public:
  explicit Summaries(Interpreter &interpreter);

  Arguments call(Step &step, ir::FunctionId function, const Arguments &arguments) override;

private:
  struct Effect {
    State output = State::bottom(); ///< The results, and the regions.
    Writes writes;
  };
  struct Entry {
    State input = State::bottom(); ///< The parameters, and the regions.
    Effect effect;
    bool isRecorded = false;
    Targets listed; ///< What its argument lists could point to.
  };
  struct General : Entry {
    /// From the first inputs, as thresholds for the later ones.
    std::set<Wide> thresholds;
    std::set<Constraint> relations;
    static constexpr unsigned joins = 3;
    WideningSchedule inputSchedule{joins}, outputSchedule{joins};
    bool isStale = true;
    std::size_t depth = 0; ///< Its rank, from 1, among those being computed; 0 if it is not.
    /// The outermost unfinished summary that it used. It then holds only while `epoch` is current.
    General *dependsOn = nullptr;
    std::uint64_t epoch = 0;
  };
  struct Cache {
    std::optional<Targets> globals;
    std::deque<Entry> exact;
    unsigned exactCount = 0;
    General general;
  };

  const Targets &globalsOf(ir::FunctionId function);
  Targets listedFor(ir::FunctionId function, const State &state) const;
  Factored relationsOfInput(Step &step, ir::FunctionId function, Arguments arguments,
                            const Targets &regions);
  static void noteThresholds(General &general, const State &input);
  State inputOf(Step &step, ir::FunctionId function, const Arguments &arguments);
  Effect analyse(ir::FunctionId function, const State &input);
  std::optional<Effect> exactEffect(ir::FunctionId function, const State &input);
  Effect generalEffect(ir::FunctionId function, const State &input);
  void generalise(General &general, const State &input);
  void solve(ir::FunctionId function, General &general);
  void dependOn(General *general);
  void bury(Effect &effect, const State &input) const;
  void apply(Step &step, const State &input, const Effect &effect);

  Interpreter &interpreter_;
  Pass &pass_;
  std::map<ir::FunctionId, Cache> caches_;
  std::size_t openCount_ = 0;
  General *outermostUsed_ = nullptr;
  std::uint64_t epoch_ = 0;
};

} // namespace numan::fixpoint
