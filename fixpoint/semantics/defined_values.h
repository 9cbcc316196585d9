// Carries what a condition has shown of a variable back to what that was computed from, as from
// `bytes != 0` to the factors of `bytes = width * count`.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The state is one outcome of the condition, which was tested with the variables `before`.
void restrictDefinitions(Pass &pass, State &state, const std::vector<Definition> &definitions,
                         const IntMap<Value> &before);

} // namespace numan::fixpoint
