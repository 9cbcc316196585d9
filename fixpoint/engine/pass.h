// All that the states of one pass have in common: its options, names, findings and work.
#pragma once

#include "engine/findings.h"
#include "engine/landmarks.h"
#include "flow/slice.h"
#include "numan/fixpoint/analyzer.h"
#include "state/state.h"

#include <set>

namespace numan::fixpoint {

class Inputs;

/// Thrown when a pass is asked to stop.
struct Interrupted {};

/// Is told of each way in which a check may fail.
class FailureObserver {
public:
  virtual ~FailureObserver() = default;
  /// The check fails in those of the states that meet `violation`, and perhaps no others.
  virtual void mayFail(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
                       const Constraint &violation) = 0;
  /// The check is recorded as passed, or as failed. Without a violation before it, a failure may
  /// be in any of the states.
  virtual void recorded(Pass &pass, const State &state, ir::SiteId site, CheckKind kind,
                        bool passes) = 0;
};

/// What can run from the entry, constructors and destructors included.
Reach reachOfRun(const ProgramIndex &index, ir::FunctionId entry);

class Pass {
public:
  Pass(const ProgramIndex &index, ir::FunctionId entry, const PassOptions &options);

  /// A state without variables or regions.
  State emptyState() const;
  MemoryView memory() { return {program.isBigEndian, work}; }
  ir::Type sizeType() const { return {ir::Type::Int, false, program.pointerBits}; }
  ir::Type pointerType() const { return {ir::Type::Pointer, false, program.pointerBits}; }
  /// No object is larger, so that differences of pointers fit.
  Wide maxObjectSize() const {
    return std::min<Wide>(powerOfTwo(program.pointerBits - 1), offsetLimit) - 1;
  }

  /// Adds the cost of some relational operations, and what the domain has counted for them.
  void chargeRelations(unsigned operations);
  std::uint64_t coarsenings() const { return meter_->coarsenings(); }
  bool isHurried() const { return work > options.totalWork; }

  bool relatesVariable(ir::VarId variable) const {
    return isRelating && (!slice || slice->hasVariable(variable));
  }
  bool relatesMemory(ir::ExprId address) const {
    return isRelating && (!slice || slice->hasMemory(address));
  }

  void assume(ir::Position position, std::string message) {
    assumptions.insert({position, std::move(message)});
  }

  const ProgramIndex &index;
  const ir::Program &program;
  const PassOptions &options;
  const ir::FunctionId entry;
  const Reach reach;
  std::optional<Slice> slice;
  bool hasCongruences = false;

  Names names;
  Findings findings;
  std::set<ir::Assumption> assumptions, fallbacks;
  std::set<ir::SiteId> wrapped;
  /// What the pointers that were passed as `...` may point to. They come back as unknown values.
  Targets variadicTargets;
  std::uint64_t work = 0;
  FailureObserver *observer = nullptr;
  std::shared_ptr<Inputs> inputs; ///< Of an entry other than `main`.

  // Where the pass is now.
  ContextId context = 0;
  /// Off while a loop is still growing, when states do not yet cover all executions.
  bool isRecording = true;
  /// Whether the running code adds relations; if not, it only drops those that it invalidates.
  bool isRelating = false;
  bool isInLoop = false; ///< Of the running function.
  Landmarks *landmarks = nullptr;
  /// The regions that callers outside the running cached call may point to. Their pointers can't
  /// be updated from here, so these regions keep their names.
  const IntMap<Region> *pinned = nullptr;
  /// The value of Names::clock at the latest write, and free, through a pointer that may point
  /// anywhere.
  std::uint64_t clobberedAllAt = 0, releasedAnyAt = 0;

private:
  std::shared_ptr<WorkMeter> meter_;
  std::uint64_t meteredWork_ = 0;
  std::optional<Factored> noRelations_;
};

} // namespace numan::fixpoint
