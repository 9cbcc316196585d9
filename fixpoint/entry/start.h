// The state in which an entry function starts.
#pragma once

#include "engine/interpreter.h"

namespace numan::fixpoint {

/// Whether the entry runs once, on freshly initialised globals.
bool isProgramStart(const ir::Program &program, ir::FunctionId entry);

/// Adds the globals that the pass can reach, as the program starts with them.
void initializeGlobals(Step &step);
/// Gives `main` its argument count, arguments and environment.
void bindMainParameters(Step &step);

/// Runs the pass's entry function, with the constructors and destructors.
void runEntry(Interpreter &interpreter);

} // namespace numan::fixpoint
