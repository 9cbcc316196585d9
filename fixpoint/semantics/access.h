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

/// The size of the pointer's only object, which exists since the pointer is its address.
Operand sizeOfTarget(Step &step, const Value &pointer);
/// The size of a region that some executions may lack. Theirs is an arbitrary number, so if the
/// result has a form, it has no range: the two could contradict each other, and end a live path.
Operand sizeOfRegion(Step &step, RegionId id);
/// Whether `end` is at most the region's size wherever that exists.
bool provesWithin(Step &step, RegionId id, const Operand &end);
/// The bytes from the pointer to the end of its object.
Operand bytesLeft(Step &step, const Operand &pointer);

} // namespace numan::fixpoint
