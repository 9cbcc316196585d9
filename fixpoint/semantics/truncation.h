// The low bits of an integer: a cast, a result that is known to fit, or a bit-field.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

Operand evaluateTruncation(Step &step, ir::ExprId id);

/// The values that the operand of a Trunc is known to have.
Range promisedRange(const ir::Expr &truncation);
/// What a bit-field is remembered as, beside the load of its unit; null if it is none.
const Spelling *spellingOfBitField(Step &step, ir::ExprId truncation);

} // namespace numan::fixpoint
