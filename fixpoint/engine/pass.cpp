#include "engine/pass.h"

#include "numan/domain_traits.h"

namespace numan::fixpoint {

Reach reachOfRun(const ProgramIndex &index, ir::FunctionId entry) {
  std::vector<ir::FunctionId> roots = index.program.constructors;
  roots.insert(roots.end(), index.program.destructors.begin(), index.program.destructors.end());
  roots.push_back(entry);
  return index.reach(roots, true);
}

Pass::Pass(const ProgramIndex &index, ir::FunctionId entry, const PassOptions &options)
    : index(index), program(index.program), options(options), entry(entry),
      reach(reachOfRun(index, entry)), names(program), findings(program),
      meter_(std::make_shared<WorkMeter>()) {
  if (!options.domain)
    return;
  if (options.slice)
    slice.emplace(index, reach.functions, *options.slice);
  DomainOptions domainOptions = options.domainOptions;
  domainOptions.meter = meter_;
  hasCongruences = domainOptions.integers && hasTrait(*options.domain, Trait::Congruences);
  // A model has few variables, and blocks would blur the comparison of parallelotope heuristics.
  const bool isWhole = program.isModel && hasTrait(*options.domain, Trait::ChoosesDirections);
  noRelations_.emplace(*options.domain, domainOptions,
                       FactoringOptions{.enabled = !isWhole, .maxBlockSize = options.maxBlockSize});
}

State Pass::emptyState() const { return {.relations = noRelations_}; }

void Pass::chargeRelations(unsigned operations) {
  // In the time of one step of the engine, a domain takes about this many of its own.
  constexpr std::uint64_t domainStepsPerStep = 16, stepsPerOperation = 8;
  const std::uint64_t metered = meter_->work() / domainStepsPerStep;
  work += operations * stepsPerOperation + metered - std::exchange(meteredWork_, metered);
}

} // namespace numan::fixpoint
