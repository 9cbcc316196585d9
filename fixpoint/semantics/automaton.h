// The statements of a counter automaton, whose numbers are unbounded and live in the relations
// alone.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

void assignInAutomaton(Step &step, const ir::Statement &statement);
void assumeInAutomaton(Step &step, ir::ExprId condition, bool holds);

} // namespace numan::fixpoint
