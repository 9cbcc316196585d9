// The stored pointers that a library itself may set to less than a whole struct: to a number, to
// bytes, to a smaller object, or by a write that does not name them.
#pragma once

#include "flow/stored_pointers.h"

namespace numan::fixpoint {

StoredPointers withoutBrokenLinks(const ProgramIndex &index, StoredPointers pointers);

} // namespace numan::fixpoint
