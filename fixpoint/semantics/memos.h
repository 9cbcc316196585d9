// The loads that a state remembers, so that a test or a check of `s->n` or `a[i]` bears on its next
// use even where the object is one of many. A memo is only a fact: to forget one is always sound.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// What a load from the address would be remembered as; null if nothing.
const Spelling *spellingOfLoad(Step &step, ir::ExprId address, const ir::Type &type);

std::optional<Operand> recall(Step &step, const Spelling *load);
/// The place, which the pointer gives, now holds the value. Says whether that is remembered.
bool remember(Step &step, const Spelling *load, const Value &pointer, Operand value);
/// The two loads are of one place.
void copyMemo(Step &step, const Spelling *to, const Spelling *from);
/// The load has a value that `known` describes too.
void narrowMemo(Step &step, const Spelling *load, const Value &known);
/// The variable has just been assigned the expression.
void noteHolder(Step &step, ir::VarId variable, ir::ExprId value);
/// Forgets what a write to the slots may change, and holds it against the claims.
void forgetMemosAt(Step &step, RegionId id, const Slots &written);

} // namespace numan::fixpoint
