// The words for what the engine found out about a failure, and for what it assumed.
#pragma once

#include "explain/goals.h"
#include "report/findings.h"

namespace numan::driver {

/// `could not show that j < len(out): here j <= 2*n, and 'out' points to 2*n bytes`. `facts` are
/// the reason's, as text.
std::string describe(const ir::Program &program, const Check &check, const fixpoint::Reason &reason,
                     const Goal &goal, const std::string &facts);

inline std::string describe(const ir::Assumption &assumption) { return assumption.message; }
std::string describe(const fixpoint::Assumption &assumption);
std::string describe(const fixpoint::Fallback &fallback);

} // namespace numan::driver
