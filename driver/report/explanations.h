// The words for what the engine found out about a failure, and for what it assumed.
#pragma once

#include "numan/fixpoint/results.h"

namespace numan::driver {

/// `'out' points to 2*n bytes`; empty if there is nothing to say.
std::string describe(const ir::Program &program, const ir::Site &site,
                     const fixpoint::Reason &reason);

inline std::string describe(const ir::Assumption &assumption) { return assumption.message; }
std::string describe(const fixpoint::Assumption &assumption);
std::string describe(const fixpoint::Fallback &fallback);

} // namespace numan::driver
