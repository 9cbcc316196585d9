// What a test of a character's class says of the character.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// If the expression masks an entry of glibc's table of classes, as the macros of <ctype.h> do,
/// keeps the characters for which it has the value.
void noteClassTest(Step &step, ir::ExprId id, const Range &value);

} // namespace numan::fixpoint
