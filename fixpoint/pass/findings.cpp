#include "pass/findings.h"

#include <algorithm>
#include <utility>

namespace numan::fixpoint {

ContextId Findings::enter(ContextId caller, ir::SiteId call) {
  const auto [at, isNew] = children_.try_emplace(std::uint64_t(caller) << 32 | call,
                                                 static_cast<ContextId>(contexts_.size()));
  if (isNew)
    contexts_.push_back({caller, call});
  return at->second;
}

std::vector<ir::SiteId> Findings::callChain(ContextId context, std::size_t most) const {
  std::vector<ir::SiteId> chain;
  for (; context != 0 && chain.size() < most; context = contexts_[context].caller)
    chain.push_back(contexts_[context].call);
  std::reverse(chain.begin(), chain.end());
  return chain;
}

void Findings::addHolds(Outcome &outcome, ir::SiteId site, CheckKind kind, ContextId context) {
  outcome.latestHeld = context;
  held_.insert(keyOf(site, kind) << 32 | context);
}

Reason *Findings::fail(ir::SiteId site, CheckKind kind, ContextId context, bool isCertain) {
  constexpr std::size_t mostCertainContexts = 8;
  const bool isFirst = !std::exchange(outcomeOf(site, kind).mayFail, true);
  if (!isFirst && !isCertain)
    return nullptr;
  Failures &failures = failures_[keyOf(site, kind)];
  if (!isCertain)
    return &failures.first;
  if (failures.certain.size() == mostCertainContexts || failures.certain.contains(context))
    return nullptr;
  return &failures.certain[context];
}

bool Findings::alwaysFails(std::uint64_t key, ContextId context) const {
  if (held_.contains(key << 32 | context))
    return false;
  for (; context != ir::none; context = contexts_[context].caller)
    if (contexts_[context].isShared)
      return false;
  return true;
}

std::vector<Check> Findings::verdicts() const {
  std::vector<Check> checks;
  auto sites = sites_;
  std::ranges::sort(sites);
  for (const auto &[site, slot] : sites)
    for (unsigned index = 0; index < checkKindCount; ++index) {
      const Outcome &outcome = outcomes_[slot][index];
      const bool mayHold = outcome.latestHeld != ir::none;
      if (!mayHold && !outcome.mayFail)
        continue;
      Check &check = checks.emplace_back(Check{site, static_cast<CheckKind>(index), Status::Safe});
      if (!outcome.mayFail)
        continue;
      const std::uint64_t key = keyOf(site, check.kind);
      const Failures &failures = failures_.at(key);
      check.status = Status::Warning;
      check.reason = failures.certain.empty() ? failures.first : failures.certain.begin()->second;
      for (const auto &[context, reason] : failures.certain)
        if (!mayHold || alwaysFails(key, context)) {
          check.status = Status::Error;
          check.reason = reason;
          break;
        }
    }
  return checks;
}

} // namespace numan::fixpoint
