// Analyses a program as the user asked: with one domain, or with the escalation of `auto`.
#pragma once

#include "numan/fixpoint/results.h"
#include "numan/frontend/program.h"

#include <atomic>
#include <bitset>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace numan::driver {

struct AnalysisRequest {
  std::vector<ir::FunctionId> entries;
  std::vector<ir::FunctionId> allEntries; ///< With those that other shards analyse.
  std::string domain = "auto";
  std::string widening; ///< Empty for the domain's default.
  std::optional<unsigned> wideningDelay, narrowingDelay;
  std::optional<int> favorAxes;
  bool thresholds = true;
  bool rationals = false;
  /// The kinds worth effort, indexed by CheckKind.
  std::bitset<fixpoint::checkKindCount> checks;
  unsigned effort = 2;
  unsigned budgetDivisor = 1; ///< For tests: makes small programs run out of work.
  unsigned threads = 1;
  /// Once set, the analysis returns soon, with what it has not proved as warnings.
  const std::atomic<bool> *stop = nullptr;
  /// Told what is running, from any thread.
  std::function<void(const std::string &)> progress;
};

/// Invariants are computed for the points that the program has.
fixpoint::Results analyze(const ir::Program &program, const AnalysisRequest &request);

} // namespace numan::driver
