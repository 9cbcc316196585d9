// Which calls a modular pass analyses in their caller's state.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// `frames` are the function that is being analysed, and those already inlined into it.
bool isWorthInlining(const Step &step, const std::vector<ir::FunctionId> &frames,
                     ir::FunctionId callee, const Arguments &arguments);

} // namespace numan::fixpoint
