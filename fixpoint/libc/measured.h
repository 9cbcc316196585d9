// The length of a string that has no terminator of its own, because its pointer has several
// targets, as in `strlen(argv[i])`. Each call of strlen keeps its result in a dimension, which a
// later call on the same expression may use if nothing between the two can have changed the string.
#pragma once

#include "libc/library_call.h"

namespace numan::fixpoint {

/// Keeps the result of a call of strlen, and returns it.
Operand rememberLength(LibraryCall &call, const Operand &length);
/// Relates the length of a string argument to what strlen said of it just before, if it did.
Operand recallLength(LibraryCall &call, std::size_t index, const Operand &length);

} // namespace numan::fixpoint
