// One forward pass that notes, in terms of the entry's unknowns, where some checks may fail.
#pragma once

#include "contracts/logic.h"
#include "numan/fixpoint/contracts.h"

namespace numan::fixpoint {

/// The callers that get to one check.
struct Sighting {
  /// Whoever makes it fail meets one of these. An empty one says that no contract can help.
  std::vector<Conjunction> failing;
  /// Some of those who may pass it: noted on request, or once a failure is not for lack of room.
  std::vector<Conjunction> holding;
  bool wantsHolding = false, mayHold = false;
};
using Sightings = std::map<CheckKey, Sighting>;

struct Probe {
  Conjunction assumed;                 ///< Of the unknowns, on entry.
  Sightings sightings;                 ///< Those of the checks to watch.
  std::uint32_t nullObject = ir::none; ///< An object whose pointer is null instead.
  PassResult result;
  /// The objects whose bounds each site was checked against.
  std::map<ir::SiteId, std::set<std::uint32_t>> checkedAgainst;

  void run(const Analyzer &analyzer, ir::FunctionId entry, const PassOptions &options,
           const Unknowns &unknowns, const Logic &logic);
};

} // namespace numan::fixpoint
