// The beginning and end of objects.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// Frees the region's name for a new object, if it can. The present one moves to the older region
/// if it `lives`, and otherwise dies.
void retire(Step &step, RegionId id, bool lives);
/// In a modular pass, each exposed object makes every call dearer. Leaves those on the heap to the
/// store if they are many. No operand may be at hand.
void retireCrowd(Step &step);
/// Adds objects to the region, which then stands for several if it already existed.
void install(Step &step, RegionId id, Region region);
/// Makes a new object of `size` bytes, and returns its address.
Operand allocate(Step &step, RegionId id, Operand size, Contents contents, bool keepsEarlier);
/// The object is gone: pointers to it dangle from now on.
void release(Step &step, RegionId id);
/// Releases the earlier instances of a stack object too.
void releaseInstances(Step &step, ir::ObjectId object);
/// The object that the pointer points to is gone.
void releasePointee(Step &step, const Value &pointer);

} // namespace numan::fixpoint
