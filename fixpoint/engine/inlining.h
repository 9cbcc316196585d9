// Which calls a modular pass analyses in their caller's state.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// `frames` are the function that is being analysed, and those already inlined into it.
bool isWorthInlining(const Step &step, const std::vector<ir::FunctionId> &frames,
                     ir::FunctionId callee, const Arguments &arguments);

/// Once its parameters are bound, an inlined callee remembers of its fields what the caller does.
void lendFields(Step &step, ir::FunctionId callee, const ir::Call &call);
/// The reverse, when it has returned.
void returnFields(Step &step, ir::FunctionId callee, const ir::Call &call);

} // namespace numan::fixpoint
