// How many elements at the start of an array have been written, so that reading one of them gives
// no garbage. The count is remembered with the pointer to the array, and no write can lower it. It
// is not positive where that pointer is null.
#pragma once

#include "flow/guesses.h"
#include "semantics/step.h"

namespace numan::fixpoint {

/// At least so many, behind a pointer that is remembered. The guess says what an element is.
Operand writtenElements(Step &step, const Spelling *pointer, const Guess &guess);
void setWrittenElements(Step &step, const Spelling *pointer, const Guess &guess,
                        const Operand &count);

/// Accounts for a write of `length` bytes.
void noteWrittenBytes(Step &step, const Operand &place, Offset length);
/// Whether the scalars of `size` bytes at the offsets from the place have been written, as far as
/// they lie in the `length` bytes there.
bool isInWrittenElements(Step &step, const Operand &place, const Operand &length,
                         const Range &offsets, Offset size);

/// The counts that an object of `size` bytes takes over from the pointer's, as by realloc.
using CarriedElements = std::vector<std::pair<const Guess *, Operand>>;
CarriedElements carriedElements(Step &step, ir::ExprId pointer, const Operand &size);
void giveElements(Step &step, const Value &address, const CarriedElements &counts);

} // namespace numan::fixpoint
