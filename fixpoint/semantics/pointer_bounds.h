// The bounds of a pointer in relations: where they end, and which object they are of. This is what
// relates a length to a pointer that has several targets, or a summarised one.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The offset at which the address's bounds end.
Operand endOf(Step &step, const Operand &pointer);
/// A number that is the same for two addresses only if they are in one object.
std::optional<LinearExpr> objectOf(Step &step, const Operand &pointer);

/// Makes a dimension hold a scalar of the type.
void assignScalar(Step &step, Dim dim, const ir::Type &type, const Operand &value);
/// Makes a dimension hold a pointer, with its companions.
void assignPointer(Step &step, Dim dim, const Operand &pointer);

/// Forgets all of the end of a pointer that has a source, but the room that it carries.
void freeEnd(Step &step, const Operand &pointer);
/// Once the pointer is known not to be null, relates its own end to that of its only object again.
void tieEnd(Step &step, const Operand &pointer);
/// What a failed allocation gives: null, with the end that the object would have had, so that a
/// join with the other outcome keeps its relations.
Operand nullFor(Step &step, const Operand &size);
/// Adds to the room that a pointer carries what its offset, its end and its object show by now.
void refreshRoom(Step &step, Operand &pointer);
/// Confines the pointer to the member array of `size` bytes that starts there.
void confine(Step &step, Operand &pointer, Wide size);

} // namespace numan::fixpoint
