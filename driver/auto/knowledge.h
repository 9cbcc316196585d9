// What the passes so far have shown of one entry function. Each pass is sound, so each check keeps
// the best verdict that any gave it, and each point the intersection of their invariants.
//
// Why that is sound. A pass covers every execution up to its first failure, and all passes mean the
// same executions. So a check that one pass proves, or never reaches, fails first on none of them,
// whatever the others say. Passes differ only in the certain failures that they go on past: a
// verdict of Unreachable gives way to a pass that went further, and is not taken from one that
// stopped sooner.
#pragma once

#include "numan/fixpoint/analyzer.h"

#include <map>
#include <set>

namespace numan::driver {

class Knowledge {
public:
  using Key = std::pair<ir::SiteId, fixpoint::CheckKind>;

  /// `candidates` are the checks in code that the entry can reach; all start as warnings.
  Knowledge(const std::vector<fixpoint::Check> &candidates,
            std::bitset<fixpoint::checkKindCount> wanted);

  /// Returns how many wanted checks the pass settled.
  std::size_t learn(const std::string &passName, const fixpoint::PassOptions &options,
                    fixpoint::PassResult result);
  bool hasPass() const { return hasPass_; }
  /// The sites with a check that would be reported as an alarm.
  std::vector<ir::SiteId> openSites() const;
  /// Whether an open check is a warning or an assertion.
  bool hasDoubt() const;

  std::map<Key, fixpoint::Check> checks;
  /// Of the points that may be reached; nothing until a pass has reported some.
  std::optional<std::map<ir::PointId, fixpoint::Facts>> invariants;
  std::set<fixpoint::TypeInvariant> typeInvariants;
  std::set<fixpoint::Assumption> assumptions;
  std::set<fixpoint::Fallback> fallbacks;
  bool mayUnrollMore = true; ///< Until a pass has unrolled all that it could.

private:
  bool isOpen(const fixpoint::Check &check) const;
  void learnInvariants(std::vector<fixpoint::Invariant> found);

  std::bitset<fixpoint::checkKindCount> wanted_;
  std::set<ir::SiteId> survivedFailures_;
  bool hasPass_ = false;
};

} // namespace numan::driver
