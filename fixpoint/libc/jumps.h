// What `setjmp` and its variants do to memory (C17 7.13.1.1).
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// Checks the `jmp_buf`, and fills it.
void fillJumpBuffer(Step &step, const ir::Function &function, const ir::Call &call,
                    const Arguments &arguments);

} // namespace numan::fixpoint
