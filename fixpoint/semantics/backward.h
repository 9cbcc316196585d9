// From what is known of an expression's value to the ranges of the variables and cells that it
// reads. Each function does nothing on none, while peeking, or once the step is over.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The integer has the bit pattern of a member of `allowed`.
void restrictValue(Step &step, ir::ExprId id, const Range &allowed);
/// The pointer is an address with an offset in `allowed`.
void restrictOffset(Step &step, ir::ExprId pointer, const Range &allowed);
void restrictFloatValue(Step &step, ir::ExprId id, const Value &allowed);
void restrictToNull(Step &step, ir::ExprId pointer);
/// If it `wasAccessed`, it is not near null either, nor is the pointer that it is an offset from.
void restrictToNonNull(Step &step, ir::ExprId pointer, bool wasAccessed);

/// The pointer, which has been accessed or called, is into one of the regions.
void restrictTargets(Step &step, ir::ExprId pointer, const Targets &allowed);
/// The pointer has at least so many bytes ahead of it, and behind, within its bounds.
void restrictRoom(Step &step, ir::ExprId pointer, Wide ahead, Wide behind);

/// Tells the running loop that the expression was compared with a number in the range.
void noteLandmark(Step &step, ir::ExprId id, const Range &bound);

} // namespace numan::fixpoint
