// Code that the analysis can't see: functions without a body or a model, and non-local jumps.
#pragma once

#include "engine/interpreter.h"

namespace numan::fixpoint {

/// It returns anything, writes what its arguments reach, and calls the functions among that.
/// `function` is null if it is not known.
Arguments callExternal(Interpreter &interpreter, Step &step, const ir::Function *function,
                       const ir::Call &call, const Arguments &arguments);

/// Makes the state cover every one in which a longjmp may return to the rank.
void forgetWhatMayChange(Step &step, ir::FunctionId function, Rank rank);

} // namespace numan::fixpoint
