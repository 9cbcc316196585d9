// Gives each alarm the place where the knowledge to prove it was lost, and its urgency.
#pragma once

#include "explain/dependences.h"
#include "explain/goals.h"
#include "report/findings.h"

namespace numan::driver {

class OriginFinder {
public:
  OriginFinder(const CodeIndex &code, const fixpoint::Results &results);

  /// `check` is the alarm as it is reported.
  Origin find(const Check &check, const fixpoint::Reason &reason, const Goal &goal) const;

private:
  std::vector<Dependences::Start> startsOf(const Check &check, const fixpoint::Failure &failure,
                                           const Goal &goal) const;
  std::optional<Origin> fromNearMiss(const Check &check, const fixpoint::Failure &failure,
                                     const Goal &goal, const std::vector<Root> &roots) const;
  bool scansString(const Operation &operation, const fixpoint::Failure &failure) const;
  Origin fromRoot(const Root &root, const Goal &goal) const;
  Origin fromFunction(const Check &check, const Goal &goal) const;

  const CodeIndex &code_;
  const ir::Program &program_;
  Dependences dependences_;
  std::set<std::string> overBudget_; ///< Functions.
};

} // namespace numan::driver
