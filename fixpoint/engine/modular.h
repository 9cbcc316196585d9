// The modular pass: each function is analysed by itself, for all its callers at once, over the
// memory in the store. Its cost is near linear in the program.
//
// Why it is sound. A function is analysed again whenever its input, a part of the store that it
// read or the summary of a callee has grown, and the pass ends when nothing is left to do. Each
// function's latest analysis then started from an input that covers all its calls, read a store
// that covers all writes, and used summaries that cover all returns. So by induction on the steps
// of an execution, those analyses cover it, and their verdicts stand.
#pragma once

#include "engine/interpreter.h"
#include "engine/signature.h"
#include "state/claims.h"

#include <functional>

namespace numan::fixpoint {

class Modular final : public SeparateCalls {
public:
  explicit Modular(Interpreter &interpreter);

  /// `start` runs the program from its beginning, in a state of its own.
  PassResult run(const std::function<void()> &start);
  Arguments call(Step &step, ir::FunctionId function, const Arguments &arguments) override;
  void callByResult(Step &step, ir::FunctionId function, const Arguments &arguments,
                    const Outcome &finish) override;
  bool insists(ir::SiteId site, ir::FunctionId function) override;

private:
  using UnitId = Store::Reader;
  struct Output {
    State state = State::bottom();
    WideningSchedule schedule{joins};
    std::set<UnitId> callers;
  };
  /// A function, or the start.
  struct Unit {
    State input = State::bottom();
    Output output;
    std::vector<Output> byResult; ///< Empty until a caller tests the result.
    Footprint writes;
    std::set<UnitId> writingCallers; ///< Their footprints take this one in.
    /// By call site: how often it has made the input grow.
    std::map<ir::SiteId, WideningSchedule> inputSchedules;
    std::vector<Wide> thresholds;
    std::vector<ir::SiteId> callChain; ///< Of its first call.
    std::uint32_t order = 0;           ///< In which they were first called.
    /// A call that has used a summary must go on to, so that the summary comes to cover it.
    std::set<std::pair<ir::SiteId, ir::FunctionId>> separateCalls;
    std::uint64_t inliningEnd = 0; ///< The pass's work at which its analysis has become too dear.
    bool isDear = false;
    unsigned sweep = 0; ///< The latest that analysed it.
    Findings findings;  ///< Of its latest analysis.
  };
  static constexpr unsigned joins = 3;

  Unit &unitOf(UnitId id);
  void wake(UnitId id) { waiting_.emplace(unitOf(id).order, id); }
  /// Analyses it if it is waiting, and this sweep has yet to.
  void catchUp(UnitId id);
  void analyse(UnitId id);
  /// Does once what any call of outside code may do.
  void callHandedOut();
  States runFunction(ir::FunctionId id);
  void extendOutput(const Unit &unit, Output &output, const State &state);
  void wakeCallers(Output &output);
  void addWrites(UnitId id, const Footprint &writes);
  void spreadWrites();
  /// All of a call up to its output.
  Unit &beginCall(Step &step, ir::FunctionId function, Handover &handover);
  void enter(ir::FunctionId function, const State &input, const std::vector<ir::SiteId> &chain);
  Thresholds thresholdsOf(const Unit &unit, const State &state) const;
  PassResult collect();

  Interpreter &interpreter_;
  Pass &pass_;
  Store store_;
  std::optional<Claims> claims_;
  const UnitId startId_;
  const std::function<void()> *start_ = nullptr;
  std::vector<std::unique_ptr<Unit>> units_;
  std::uint32_t unitCount_ = 0;
  unsigned sweep_ = 1;
  std::set<std::pair<std::uint32_t, UnitId>> waiting_, writingMore_;
};

} // namespace numan::fixpoint
