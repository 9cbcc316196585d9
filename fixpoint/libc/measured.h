// The length of a string that has no terminator of its own, because its pointer has several
// targets, as in `strlen(argv[i])`. Each call of strlen keeps its result in a dimension, which a
// later call on the same expression may use if nothing between the two can have changed the string.
#pragma once

#include "libc/library_call.h"

namespace numan::fixpoint {

/// Keeps the result of a call of strlen, and returns it. That of a fresh token is not zero.
Operand rememberLength(LibraryCall &call, Operand length);
/// Relates the length of a string argument to what strlen said of it just before, if it did.
Operand recallLength(LibraryCall &call, std::size_t index, const Operand &length);
/// Likewise for the length of printed text, which `snprintf(NULL, 0, ...)` keeps.
Operand measuredOutput(LibraryCall &call, std::size_t format, const Operand &length,
                       bool isRepeatable);

} // namespace numan::fixpoint
