// The statements of a FAST model, whose numbers are unbounded and live in the relations alone.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

void assignInModel(Step &step, const ir::Statement &statement);
void assumeInModel(Step &step, ir::ExprId condition, bool holds);

} // namespace numan::fixpoint
