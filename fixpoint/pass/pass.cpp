#include "pass/pass.h"

#include "numan/domain_traits.h"

#include <numeric>

namespace numan::fixpoint {

Reach reachOfRun(const ProgramIndex &index, ir::FunctionId entry) {
  std::vector<ir::FunctionId> roots = index.program.constructors;
  roots.insert(roots.end(), index.program.destructors.begin(), index.program.destructors.end());
  roots.insert(roots.end(), index.program.interruptHandlers.begin(),
               index.program.interruptHandlers.end());
  roots.push_back(entry);
  return index.reach(roots, true);
}

/// A modular pass over a library starts from all its entries.
static Reach reachOfAll(const ProgramIndex &index) {
  std::vector<ir::FunctionId> all(index.functions.size());
  std::iota(all.begin(), all.end(), 0);
  return index.reach(all, true);
}

Pass::Pass(const ProgramIndex &index, ir::FunctionId entry, const PassOptions &options)
    : Space(index.program), index(index), entry(entry),
      reach(options.isModular && !index.program.functions[entry].isStart()
                ? reachOfAll(index)
                : reachOfRun(index, entry)),
      options(options), budget(options, work), findings(program) {
  if (!options.domain)
    return;
  if (options.slice)
    slice.emplace(index, reach.functions, *options.slice);
  FactoringOptions factoring{.enabled = options.factors, .maxBlockSize = options.maxBlockSize};
  factoring.wideLimit = options.largeBound.value_or(factoring.wideLimit);
  useDomain(*options.domain, options.domainOptions, factoring, options.isModular);
}

void adaptToAutomaton(PassOptions &options) {
  constexpr unsigned narrowings = 4;
  options.keepsRanges = false;
  options.domainNarrowings = narrowings;
  // It has few variables, and blocks would blur the comparison of parallelotope heuristics.
  options.factors = !hasTrait(*options.domain, Trait::ChoosesDirections);
}

} // namespace numan::fixpoint
