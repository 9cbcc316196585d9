// The value of an expression in a state. Evaluation runs the expression's checks and keeps the
// executions that pass them.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// An integer comes back as some number with its bit pattern, not yet wrapped to a type.
Operand evaluate(Step &step, ir::ExprId id);
/// The value that an integer has when read with the sign.
Operand evaluateAs(Step &step, ir::ExprId id, bool isSigned);

Operand readVariable(Step &step, ir::VarId variable);

/// What the ranges alone say of an expression whose checks have run.
Value peek(Step &step, ir::ExprId id);
Range peekAs(Step &step, ir::ExprId id, bool isSigned);

/// Makes a value of one type serve as another, as when a call does not match its callee.
Operand coerce(Step &step, Operand operand, const ir::Type &from, const ir::Type &to);

/// The pointer moved by a number of bytes.
Operand movePointer(Step &step, const Operand &pointer, const Operand &bytes);

} // namespace numan::fixpoint
