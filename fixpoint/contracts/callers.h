// The callers that a function's code suggests it has, and those that it turns away at once.
#pragma once

#include "contracts/probe.h"

namespace numan::fixpoint {

/// What a careful caller ensures of each object that a pass has `checked` against: that it has the
/// elements that its count says, is a string, or has the fixed number that some guess asks for.
Conjunction naturalCallers(const Unknowns &unknowns, const std::set<std::uint32_t> &checked,
                           const std::map<CheckKey, Formula> &guesses);
/// That the counts among those inequalities are not negative, where their types allow it.
Conjunction countsNotNegative(const Unknowns &unknowns, const Conjunction &natural);

/// Weakens the requirements to admit a null pointer instead of the object, where the pass that
/// started with one shows it harmless. Says whether any changed.
bool admitNull(const Unknowns &unknowns, const Probe &withNull,
               std::map<CheckKey, Formula> &requirements);

} // namespace numan::fixpoint
