// Forgetting what regions hold, where code that is not seen may have written them.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The region now holds anything, which may include addresses made from `madeFrom`.
void clobber(Step &step, RegionId id, const Targets &madeFrom = {});
/// Clobbers every region whose address has escaped, and the exported globals too if asked.
void clobberEscaped(Step &step, bool withExported, const Targets &madeFrom = {});
/// Accounts for a write through a foreign pointer, which was made from the candidates if from
/// anything. A modular pass also knows which objects the outside can have the address of.
void clobberForeign(Step &step, const Targets &candidates, bool withExported,
                    const Targets &madeFrom);
bool isWritable(const Pass &pass, RegionId id);

/// The regions, and functions, that can be reached from the roots through stored addresses.
Targets reachableFrom(Step &step, const Targets &roots);

/// Makes the state cover any later one, as far as memory goes. The frame of `running`, unless that
/// is none, counts as changeable too.
void forgetChangeableMemory(Step &step, ir::FunctionId running);

} // namespace numan::fixpoint
