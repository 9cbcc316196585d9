#include "state/space.h"

#include "numan/domain_traits.h"
#include "state/state.h"

namespace numan::fixpoint {

void Space::useDomain(const DomainKind &kind, DomainOptions options,
                      const FactoringOptions &factoring, bool relatesBounds) {
  relatesBounds_ = relatesBounds;
  options.meter = meter_;
  hasCongruences_ = options.integers && hasTrait(kind, Trait::Congruences);
  noRelations_.emplace(kind, options, factoring);
}

State Space::emptyState() const {
  return {.relations = noRelations_, .relatesBounds = relatesBounds_};
}

void Space::chargeRelations(unsigned operations) {
  const std::uint64_t metered = meter_->work() / cost::domainSteps;
  work += operations * cost::relationalOperation + metered - std::exchange(meteredWork_, metered);
}

} // namespace numan::fixpoint
