// The functions that a call through a pointer may reach.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// Checks the pointer too. None stands for a function outside the program.
std::vector<ir::FunctionId> calleesOf(Step &step, const ir::Call &call, const Value &pointer);
/// Keeps the executions that reach the callee. That may tell which objects it is called on.
Arguments argumentsFor(Step &step, const ir::Call &call, ir::FunctionId callee,
                       Arguments arguments);

} // namespace numan::fixpoint
