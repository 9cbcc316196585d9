#include "auto/knowledge.h"

#include <algorithm>

namespace numan::driver {

using fixpoint::Check;
using fixpoint::Status;

Knowledge::Knowledge(const std::vector<Check> &candidates,
                     std::bitset<fixpoint::checkKindCount> wanted)
    : wanted_(wanted) {
  for (const Check &check : candidates)
    checks.emplace_hint(checks.end(), Key{check.site, check.kind},
                        Check{check.site, check.kind, Status::Warning});
}

bool Knowledge::isOpen(const Check &check) const {
  return check.status == Status::Error ||
         (check.status == Status::Warning && wanted_[static_cast<unsigned>(check.kind)]);
}

std::vector<ir::SiteId> Knowledge::openSites() const {
  std::vector<ir::SiteId> sites;
  for (const auto &[key, check] : checks)
    if (isOpen(check) && (sites.empty() || sites.back() != check.site))
      sites.push_back(check.site);
  return sites;
}

bool Knowledge::hasDoubt() const {
  return std::any_of(checks.begin(), checks.end(), [&](const auto &entry) {
    const Check &check = entry.second;
    return isOpen(check) &&
           (check.status == Status::Warning || check.kind == fixpoint::CheckKind::Assert);
  });
}

std::size_t Knowledge::learn(const std::string &passName, const fixpoint::PassOptions &options,
                             fixpoint::PassResult result) {
  // A pass that goes on past an overflow which the earlier ones took for avoidable sees code, and
  // values, that they did not.
  const bool seesMore =
      hasPass_ && !std::includes(survivedFailures_.begin(), survivedFailures_.end(),
                                 result.survivedFailures.begin(), result.survivedFailures.end());
  const bool seesLess =
      !std::includes(result.survivedFailures.begin(), result.survivedFailures.end(),
                     survivedFailures_.begin(), survivedFailures_.end());
  survivedFailures_.insert(result.survivedFailures.begin(), result.survivedFailures.end());
  // A call through a pointer has the checks of whichever library function it reaches.
  for (const Check &check : result.checks)
    checks.try_emplace(
        {check.site, check.kind},
        Check{check.site, check.kind, hasPass_ ? Status::Unreachable : Status::Warning});

  std::size_t settled = 0;
  auto reached = result.checks.begin();
  for (auto &[key, known] : checks) {
    const bool isReached =
        reached != result.checks.end() && Key{reached->site, reached->kind} == key;
    Check found = isReached ? std::move(*reached++) : Check{known.site, known.kind};
    const bool wasOpen = isOpen(known), wasProved = known.status <= Status::Safe;
    if (!isReached && seesLess && known.status != Status::Unreachable)
      continue;
    if (found.status <= Status::Safe) {
      if (!wasProved)
        known = {known.site, known.kind, found.status, passName};
      else if (found.status < known.status || seesMore)
        known.status = found.status;
    } else if (known.status == Status::Unreachable && seesMore) {
      known = std::move(found);
    } else if (!wasProved &&
               (found.status > known.status || !known.reason ||
                (found.status == known.status && options.domain && options.maxPaths == 1))) {
      known = std::move(found);
    }
    settled += wasOpen && !isOpen(known);
  }

  if (options.wantsInvariants)
    learnInvariants(std::move(result.invariants));
  typeInvariants.insert(result.typeInvariants.begin(), result.typeInvariants.end());
  assumptions.insert(result.assumptions.begin(), result.assumptions.end());
  fallbacks.insert(result.fallbacks.begin(), result.fallbacks.end());
  // A spent budget is no loss where it left nothing unproved.
  if (!invariants && openSites().empty())
    fallbacks.clear();
  if (options.unrollWork)
    mayUnrollMore = result.gaveUpUnrolling;
  hasPass_ = true;
  return settled;
}

void Knowledge::learnInvariants(std::vector<fixpoint::Invariant> found) {
  std::map<ir::PointId, fixpoint::Facts> next;
  for (auto &[point, facts] : found) {
    if (invariants) {
      const auto known = invariants->find(point);
      if (known == invariants->end())
        continue;
      std::vector<std::vector<fixpoint::Relation>> both;
      for (const auto &mine : facts.disjuncts)
        for (const auto &theirs : known->second.disjuncts) {
          both.push_back(theirs);
          both.back().insert(both.back().end(), mine.begin(), mine.end());
        }
      facts.disjuncts = std::move(both);
    }
    next.emplace_hint(next.end(), point, std::move(facts));
  }
  invariants = std::move(next);
}

} // namespace numan::driver
