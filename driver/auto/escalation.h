// Climbs the ladder of passes for one entry function, until no check is left open.
#pragma once

#include "auto/allowance.h"
#include "auto/knowledge.h"
#include "numan/fixpoint/contracts.h"
#include "numan/frontend/jobs.h"

#include <mutex>

namespace numan::driver {

/// The engine recurses as deep as the program's calls and loops nest.
inline Workers analysisWorkers(unsigned threads) {
  constexpr unsigned stackBytes = 512U << 20;
  return {threads, stackBytes, true};
}

struct EntryOutcome {
  Knowledge knowledge;
  std::vector<fixpoint::PassStatistics> passes;
  std::vector<ir::FunctionId> functions; ///< Those that can run.
  fixpoint::Requirement contract;        ///< What its Conditional checks need.
  bool wasInterrupted = false;
};

/// What the entries of a library have in common.
struct LibraryPlan {
  Allowance allowance;
  std::vector<ir::SiteId> repeatedAccesses;
  std::vector<ir::FunctionId> entries;
  /// A modular pass over them all, which the first entry that needs it runs.
  struct Shared {
    std::optional<fixpoint::SharedPass> pass;
    std::once_flag flag;
  };
  mutable Shared withRanges, withRelations, withPaths;
};

/// `checksByFunction` lists every check of the program under the function that it is in. An entry
/// with a plan is a library's: its checks may come out Conditional.
EntryOutcome escalate(const fixpoint::Analyzer &analyzer, const ir::Program &program,
                      const AnalysisRequest &request, ir::FunctionId entry,
                      const std::vector<std::vector<fixpoint::Check>> &checksByFunction,
                      const LibraryPlan *plan, unsigned threads);

} // namespace numan::driver
