// Functions whose body the loader picks by calling a resolver (`ifunc`).
#pragma once

#include "cfg/expressions.h"
#include "cfg/unit.h"

namespace numan::frontend {

/// Gives the function, which has its parameters and results, a body that calls the resolver's
/// choice. The resolver runs before the constructors or, with lazy binding, at the call.
void defineByResolver(Unit &unit, Expressions &exprs, FunctionId function, FunctionId resolver);

} // namespace numan::frontend
