// Taking up an instance of a struct, with what is claimed of it, and putting it down again. All of
// it is for a pass that has claims; state/claims.h says why it is sound.
#pragma once

#include "semantics/guess_meaning.h"
#include "state/claims.h"

namespace numan::fixpoint {

RegionId nameInStore(Step &step, RegionId id);

/// Whether the guess holds of the instances at the pointer. Makes the claims that say so, if they
/// are new; none if one of them is refuted.
std::optional<bool> isClaimed(Step &step, GuessId guess, const Value &starts);
/// The claims of a region, for a function that writes it.
std::vector<ClaimId> claimsOn(Step &step, RegionId id);

/// Before an access through the pointer, remembers the members that go with the accessed one, and
/// assumes what is claimed of them.
void takeUp(Step &step, ir::ExprId address, const Spelling *member, const Operand &pointer,
            bool isWritten);
/// Drops the breaches of the instances that can be shown to be in order again.
void mendBreaches(Step &step);

/// Other code is about to run. Unless it `comesBack` here, nothing can mend what it may see.
void putDown(Step &step, Claims::Reader callee, bool comesBack);

} // namespace numan::fixpoint
