// Where offsets stop telling the order of addresses. No object lies near either end of the address
// space, so an address that is within a margin of its object has not gone round.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// How far an address may lie before and past its object without having wrapped.
Range marginsOf(const ir::Program &program);

/// Whether the address may lie beyond the upper margin of its object, or the lower.
bool mayBeFarPast(Step &step, const Operand &address);
bool mayBeFarBefore(Step &step, const Operand &address);

} // namespace numan::fixpoint
