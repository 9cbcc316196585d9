// What each kind of write, and each new object, means for the claims of its region. Each function
// is to be called before the write, in a pass that has claims.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// Any write to the slots.
void breachAt(Step &step, RegionId id, const Slots &written);
/// A write of one scalar, which may have a spelling.
void breachByStore(Step &step, const Value &place, Offset size, const Spelling *spelling);
/// A write to the array behind a member that is remembered.
void breachByElement(Step &step, GuessId guess, const Spelling *member);
/// Any write to the region, whatever else accounts for it.
void breachGlobals(Step &step, RegionId id);
void breachByZeros(Step &step, const Value &place, const Range &length);
void breachByCopy(Step &step, const Value &to, const Value &from, const Range &length);

/// The state has got a new object.
void breachByBirth(Step &step, RegionId id);
/// The claims of a heap region that hold of a new object in it once the old one is copied there.
std::vector<ClaimId> claimsKeptByMove(Step &step, const Value &old, RegionId id);
/// The state's object has gone to the store if it `lives`, and is dead otherwise.
void retireBreaches(Step &step, RegionId id, bool lives);

} // namespace numan::fixpoint
