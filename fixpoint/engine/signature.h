// What a modular pass knows of a function from outside: the arguments of all its calls, and its
// results in terms of them.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

/// A state of the parameters alone, as the call binds them. Exposes the objects that they point to.
State inputOf(Step &step, ir::FunctionId function, const Arguments &arguments);
/// Keeps the values that the parameters have on entry, for the relations of the results.
void keepEntryValues(Step &step, ir::FunctionId function);
/// A state of the results alone, from one in which the function returns.
State outputOf(Step &step, ir::FunctionId function);
/// The results of a call. Their forms outlast any write.
Arguments resultsOf(Step &step, ir::FunctionId function, const State &output,
                    const Arguments &arguments);

} // namespace numan::fixpoint
