// Runs functions for one pass. A callee is analysed in its caller's state, relations and all, while
// it is cheap; a dear or recursive one goes through the summaries instead.
#pragma once

#include "engine/point_log.h"
#include "engine/summaries.h"
#include "flow/inductions.h"
#include "flow/linear_forms.h"
#include "libc/callbacks.h"

namespace numan::fixpoint {

class Interpreter final : public Callbacks {
public:
  struct LoopRecord {
    bool isTooLong = false;   ///< To unroll within the budget.
    bool isOpenEnded = false; ///< Unrolling did not reach its end while the exit was undecided.
    std::optional<std::vector<Induction>> inductions;
  };
  struct FunctionRecord {
    std::uint64_t ownWork = 0;   ///< Without its callees.
    std::uint64_t totalWork = 0; ///< Of the calls that have returned.
    std::uint64_t startedAt = 0; ///< The pass's work when the outermost running call began.
    unsigned running = 0;
    std::map<Rank, LoopRecord> loops;
    std::optional<std::vector<Test>> tests;
  };

  explicit Interpreter(Pass &pass)
      : pass(pass), records_(pass.program.functions.size()), summaries_(*this) {}

  /// Keeps the executions that meet a function's stated contract: for a call at which that has been
  /// checked, or one by a library's caller.
  States assumeContract(ir::FunctionId function, States states);
  void runEntry(States entering);
  /// Runs a function whose parameters have been assigned. At the end, only its results are left of
  /// its variables and frame.
  States runBody(ir::FunctionId function, States entering);
  /// Runs a call statement, which stands at `rank` in `caller`. If its result `isTested`, states
  /// with different ones are worth keeping apart.
  States runCall(const ir::Call &call, States states, ir::FunctionId caller, Rank rank,
                 bool isTested);
  Targets callBack(Step &step, ir::FunctionId function, const Arguments &arguments) override;
  void callInContext(Step &step, ir::FunctionId function, const Arguments &arguments) override;
  Targets callLater(Step &step, ir::FunctionId function, const Targets &handed) override;

  void notePoint(ir::PointId point, const States &states) {
    if (pass.mode.isRecording && pass.options.wantsInvariants)
      for (const State &state : states)
        points.note(pass, point, state);
  }

  FunctionRecord &record(ir::FunctionId function) {
    return records_[function] ? *records_[function]
                              : *(records_[function] = std::make_unique<FunctionRecord>());
  }
  /// What all calls of the function have cost so far.
  std::uint64_t spentOn(ir::FunctionId function);
  bool mayRelate(ir::FunctionId function) const {
    return pass.options.domain && (!pass.slice || pass.slice->hasFunction(function));
  }
  const std::vector<Test> &testsOf(ir::FunctionId function);
  const std::vector<Induction> &inductionsOf(ir::FunctionId function, Rank head);

  Pass &pass;
  SeparateCalls *separateCalls = &summaries_;
  /// In a modular pass: the function that is being analysed, and those inlined into it.
  std::vector<ir::FunctionId> frames;
  PointLog points;
  unsigned loopDepth = 0; ///< Counting the callers' loops.
  bool gaveUpUnrolling = false;

private:
  class Dispatch;
  bool shouldInline(const Step &step, ir::FunctionId function, const Arguments &arguments);

  std::vector<std::unique_ptr<FunctionRecord>> records_;
  Summaries summaries_;
};

/// What the pass has found.
PassResult resultOf(Interpreter &interpreter);

} // namespace numan::fixpoint
