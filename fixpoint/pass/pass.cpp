#include "pass/pass.h"

#include "numan/domain_traits.h"

namespace numan::fixpoint {

Reach reachOfRun(const ProgramIndex &index, ir::FunctionId entry) {
  std::vector<ir::FunctionId> roots = index.program.constructors;
  roots.insert(roots.end(), index.program.destructors.begin(), index.program.destructors.end());
  roots.insert(roots.end(), index.program.interruptHandlers.begin(),
               index.program.interruptHandlers.end());
  roots.push_back(entry);
  return index.reach(roots, true);
}

Pass::Pass(const ProgramIndex &index, ir::FunctionId entry, const PassOptions &options)
    : Space(index.program), index(index), entry(entry), reach(reachOfRun(index, entry)),
      options(options), budget(options, work), findings(program) {
  if (!options.domain)
    return;
  if (options.slice)
    slice.emplace(index, reach.functions, *options.slice);
  useDomain(*options.domain, options.domainOptions,
            {.enabled = options.factors, .maxBlockSize = options.maxBlockSize}, options.isModular);
}

void adaptToAutomaton(PassOptions &options) {
  constexpr unsigned narrowings = 4;
  options.keepsRanges = false;
  options.domainNarrowings = narrowings;
  // It has few variables, and blocks would blur the comparison of parallelotope heuristics.
  options.factors = !hasTrait(*options.domain, Trait::ChoosesDirections);
}

} // namespace numan::fixpoint
