// The state in which an entry function starts.
#pragma once

#include "engine/interpreter.h"

namespace numan::fixpoint {

class Library;

/// Whether the entry runs once, on freshly initialised globals.
bool isProgramStart(const ir::Program &program, ir::FunctionId entry);

/// Lists that the library's calls do not nest, without which nothing is known of a private global.
void noteReentry(Pass &pass);

/// Adds the globals that the pass can reach, as the program starts with them.
void initializeGlobals(Step &step);
/// Gives `main` its argument count, arguments and environment.
void bindMainParameters(Step &step);

/// Runs the constructors and destructors, and gives the pass's entry function its parameters.
/// There is one state, or none.
States startStates(Interpreter &interpreter, const Library &library);

} // namespace numan::fixpoint
