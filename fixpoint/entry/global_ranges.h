// The ranges that a library's own code keeps its private globals in, between any two calls.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

struct GlobalRange {
  ir::ObjectId object;
  Slots slots;
  ir::Type type;
  Range range;
  bool isTerminator = false; ///< It ends an array of characters, and is of use only as zero.
};

/// Holds for the initial values, and is kept by each function that outside code can call.
std::vector<GlobalRange> findGlobalRanges(const ProgramIndex &index);

/// Turns the initial globals into those of any later time at which the library may be called.
void ageGlobals(Step &step, const std::vector<GlobalRange> &ranges);

} // namespace numan::fixpoint
