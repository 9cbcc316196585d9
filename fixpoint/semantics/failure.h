// The facts about an access that may fail.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

inline Span spanOf(const Range &range) { return {range.lo(), range.hi()}; }

/// For `length` bytes at `offset` in the target, accessed at the site.
Failure overrunOf(Step &step, ir::SiteId site, RegionId target, const Range &offset,
                  const Range &length);

} // namespace numan::fixpoint
