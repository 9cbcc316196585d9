// One pass, in its parts: the space of its states, its options, mode, budget and findings.
#pragma once

#include "flow/slice.h"
#include "pass/budget.h"
#include "pass/mode.h"
#include "state/store.h"

namespace numan::fixpoint {

class Claims;
class Inputs;
class Pass;

/// Is told of each way in which a check may fail.
class FailureObserver {
public:
  virtual ~FailureObserver() = default;
  /// The check fails in those of the states that meet `violation`, and perhaps no others.
  virtual void mayFail(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
                       const Constraint &violation) = 0;
  /// The check is recorded as holding, or as failing. Without a violation before it, a failure may
  /// be in any of the states.
  virtual void recorded(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
                        bool holds) = 0;
};

/// What can run from the entry, constructors and destructors included.
Reach reachOfRun(const ProgramIndex &index, ir::FunctionId entry);

class Pass : public Space {
public:
  Pass(const ProgramIndex &index, ir::FunctionId entry, const PassOptions &options);

  bool relatesVariable(ir::VarId variable) const {
    return mode.isRelating && (!slice || slice->hasVariable(variable));
  }
  bool relatesMemory(ir::ExprId address) const {
    return mode.isRelating && (!slice || slice->hasMemory(address));
  }

  /// Runs `call`, and returns what it wrote in any state.
  template <class F> Writes writesOf(F &&call) {
    WriteLog outer = std::exchange(mode.writes, {});
    call();
    Writes writes = std::exchange(mode.writes, std::move(outer)).writes();
    mode.writes.note(writes);
    return writes;
  }

  // What is analysed.
  const ProgramIndex &index;
  const ir::FunctionId entry;
  const Reach reach;
  std::shared_ptr<Inputs> inputs; ///< Of an entry other than `main`.
  /// What the pointers that were passed as `...` may point to. They come back as unknown values.
  Targets variadicTargets;
  Store *store = nullptr;   ///< Of a modular pass.
  Claims *claims = nullptr; ///< Of a modular pass with relations.

  const PassOptions &options;
  std::optional<Slice> slice;
  Mode mode;
  const Budget budget;
  Findings findings;
  FailureObserver *observer = nullptr;
};

} // namespace numan::fixpoint
