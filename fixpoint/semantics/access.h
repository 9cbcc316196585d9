// The checks of a memory access: bounds, null and lifetime.
#pragma once

#include "semantics/checks.h"

namespace numan::fixpoint {

/// Checks that `length` bytes at the pointer lie in a live object, and returns the pointer of the
/// executions on which they do. The check's first subject, if any, is the pointer's expression.
/// Without a site, nothing is checked and no execution ends.
Operand checkAccess(Step &step, const CheckRef &check, Operand pointer, const Operand &length);

/// Evaluates an ir::Op::Index.
Operand checkIndex(Step &step, const ir::Expr &expr);

/// Unless the region `mayBeAbsent`, it exists on every execution of the state.
Operand sizeOfRegion(Step &step, RegionId id, const Region &region, bool mayBeAbsent = false);
/// The bytes from the pointer to the end of its object.
Operand bytesLeft(Step &step, const Operand &pointer);

} // namespace numan::fixpoint
