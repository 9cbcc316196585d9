// What one pass learns of each check, in each calling context, and what that rests on.
#pragma once

#include "numan/fixpoint/results.h"

#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

namespace numan::fixpoint {

/// A chain of calls from the entry function, which is context 0.
using ContextId = std::uint32_t;

class Findings {
public:
  /// With a program, for all its checks; without, for the few of one function.
  Findings() = default;
  explicit Findings(const ir::Program &program) : slotOf_(program.sites.size()) {}

  ContextId enter(ContextId caller, ir::SiteId call);
  /// The latest calls of the chain, outermost first.
  std::vector<ir::SiteId> callChain(ContextId context, std::size_t most = SIZE_MAX) const;
  /// Says that the context was served from a cache, so that not all its visits were seen.
  void markShared(ContextId context) { contexts_[context].isShared = true; }

  /// The check holds on some execution.
  void holds(ir::SiteId site, CheckKind kind, ContextId context) {
    if (Outcome &outcome = outcomeOf(site, kind); outcome.latestHeld != context)
      addHolds(outcome, site, kind, context);
  }
  /// Some execution may fail it; all those of this visit do if it `isCertain`. Returns where to put
  /// the reason, if one is wanted.
  Reason *fail(ir::SiteId site, CheckKind kind, ContextId context, bool isCertain);

  void assume(ir::Position position, Assumption::Kind kind, std::string name = "") {
    assumptions.insert({position, kind, std::move(name)});
  }

  std::vector<Check> verdicts() const;

  std::set<Assumption> assumptions;
  std::set<Fallback> fallbacks;
  /// The sites whose check always failed, and past which the pass went on.
  std::set<ir::SiteId> survivedFailures;

private:
  struct Context {
    ContextId caller = ir::none;
    ir::SiteId call = ir::none;
    bool isShared = false;
  };
  struct Outcome {
    ContextId latestHeld = ir::none;
    bool mayFail = false;
  };
  struct Failures {
    Reason first;
    std::map<ContextId, Reason> certain;
  };

  static std::uint64_t keyOf(ir::SiteId site, CheckKind kind) {
    return std::uint64_t(site) * checkKindCount + static_cast<unsigned>(kind);
  }
  Outcome &outcomeOf(ir::SiteId site, CheckKind kind) {
    std::uint32_t &slot = slotOf_.empty() ? sparseSlotOf_[site] : slotOf_[site];
    if (!slot) {
      outcomes_.emplace_back();
      slot = static_cast<std::uint32_t>(outcomes_.size());
      sites_.emplace_back(site, slot - 1);
    }
    return outcomes_[slot - 1][static_cast<unsigned>(kind)];
  }
  void addHolds(Outcome &outcome, ir::SiteId site, CheckKind kind, ContextId context);
  bool alwaysFails(std::uint64_t key, ContextId context) const;

  std::vector<Context> contexts_{1};
  std::unordered_map<std::uint64_t, ContextId> children_;
  std::vector<std::uint32_t> slotOf_; ///< By site: 1 + its index in outcomes_, or 0.
  std::unordered_map<ir::SiteId, std::uint32_t> sparseSlotOf_;
  std::vector<std::pair<ir::SiteId, std::uint32_t>> sites_; ///< With their indices.
  std::vector<std::array<Outcome, checkKindCount>> outcomes_;
  std::unordered_set<std::uint64_t> held_; ///< Keys and contexts.
  std::unordered_map<std::uint64_t, Failures> failures_;
};

} // namespace numan::fixpoint
