#include "semantics/checks.h"

#include "pass/snapshot.h"

namespace numan::fixpoint {

Reason *noteFailure(Step &step, const CheckRef &check, bool isCertain) {
  if (!records(step, check))
    return nullptr;
  Pass &pass = step.pass;
  if (pass.observer)
    pass.observer->recorded(pass, step.state, check.site, check.kind, false);
  Reason *reason = pass.findings.fail(check.site, check.kind, pass.mode.context, isCertain);
  if (!reason || !(isCertain || isWanted(step, check.kind)))
    return nullptr;
  reason->facts = describeVariablesOf(pass, step.state, check.subjects);
  reason->callChain = pass.findings.callChain(pass.mode.context);
  reason->entry = pass.entry;
  return reason;
}

void noteViolation(Step &step, const CheckRef &check, const Operand &excess) {
  if (step.pass.observer && records(step, check))
    step.pass.observer->mayFail(step.pass, step.state, check.site, check.kind,
                                excess.form ? *excess.form >= 1 : Constraint());
}

Reason *noteUnproved(Step &step, const CheckRef &check) {
  noteHolds(step, check);
  noteViolation(step, check, {});
  return noteFailure(step, check, false);
}

} // namespace numan::fixpoint
