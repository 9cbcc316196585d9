// Recording the outcome of a check in the pass's findings.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// A check, and the expressions whose variables explain a failure.
struct CheckRef {
  ir::SiteId site = ir::none;
  CheckKind kind = CheckKind::Bounds;
  std::array<ir::ExprId, 2> subjects{ir::none, ir::none};

  CheckRef as(CheckKind other) const { return {site, other, subjects}; }
};

/// Where a call is checked against one of its callee's preconditions.
inline CheckRef checkOf(const ir::Call &call, const ir::Precondition &precondition) {
  const bool hasSite = precondition.argument < call.argumentSites.size() &&
                       call.argumentSites[precondition.argument] != ir::none;
  return {hasSite ? call.argumentSites[precondition.argument] : call.site,
          precondition.isNullCheck ? CheckKind::Null : CheckKind::Bounds};
}

inline bool records(const Step &step, const CheckRef &check) {
  return check.site != ir::none && step.pass.mode.isRecording && !step.isPeeking && !step.isOver();
}
/// Whether proving the check is worth relational queries.
inline bool isWanted(const Step &step, CheckKind kind) {
  return step.pass.options.checks[static_cast<unsigned>(kind)];
}

inline void noteHolds(Step &step, const CheckRef &check) {
  if (!records(step, check))
    return;
  step.pass.findings.holds(check.site, check.kind, step.pass.mode.context);
  if (step.pass.observer)
    step.pass.observer->recorded(step.pass, step.state, check.site, check.kind, true);
}

/// Records that the check may fail, or that it does if `isCertain`. Returns the reason, with its
/// facts and call chain, if it wants a detail.
Reason *noteFailure(Step &step, const CheckRef &check, bool isCertain);
/// Tells the pass's observer that the check fails where the number is positive, if not elsewhere
/// too.
void noteViolation(Step &step, const CheckRef &check, const Operand &excess);
/// Records both outcomes of a check on which the state has nothing to say.
Reason *noteUnproved(Step &step, const CheckRef &check);

} // namespace numan::fixpoint
