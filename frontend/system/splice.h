// Puts other code in the place of calls.
#pragma once

#include "system/system.h"

namespace numan::frontend::system {

/// Gives the blocks that stand for a call, or none to keep it. They start at the first, and go on
/// with the caller's code where they Return.
using Replacement = std::function<std::vector<ir::Block>(ir::Call call)>;

/// The calls in the new blocks are left as they are.
void replaceCalls(Editor &editor, FunctionId function, const Replacement &replacement);

} // namespace numan::frontend::system
