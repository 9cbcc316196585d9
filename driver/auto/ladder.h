// The passes to try on an entry function, cheapest first.
#pragma once

#include "auto/budgets.h"
#include "numan/fixpoint/analyzer.h"

namespace numan::driver {

struct Rung {
  std::string name;
  fixpoint::PassOptions options;
  /// Whether it keeps relations only on what the open checks depend on.
  bool isSliced = false;
  /// Whether it can only help if an earlier pass ran out of work for unrolling.
  bool needsMoreUnrolling = false;
  /// Whether it is skipped when the only open checks are errors other than assertions. Showing
  /// that such code is dead is worth a pass or two, not all.
  bool needsDoubt = false;
  bool mustPay = false; ///< If it is dear and settles little, that counts against later ones.
  bool alwaysRuns = false;
  bool isLastResort = false; ///< It runs only if every pass before it was given up.
};

/// The passes of one wave start from the same open checks, so that they can run side by side and
/// still give what they would one after the other.
using Wave = std::vector<Rung>;

/// `size` is that of the code that the entry can reach, which `isProgram` if it runs once. A higher
/// effort only adds waves at the end.
std::vector<Wave> ladderFor(const ir::Program &program, const AnalysisRequest &request,
                            std::uint64_t size, bool isProgram);

} // namespace numan::driver
