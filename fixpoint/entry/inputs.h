// The memory that an entry function's caller hands it, whose parts may overlap.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

class Inputs {
public:
  virtual ~Inputs() = default;
  /// Accounts, in the regions that may overlap it, for a write to the region: of a scalar of
  /// `size` bytes, or of plain bytes.
  virtual void writeAliases(Step &step, RegionId written, std::optional<Offset> size,
                            const Targets &madeFrom) const = 0;
};

} // namespace numan::fixpoint
