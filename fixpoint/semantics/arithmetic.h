// C's integer operators on top of exact numbers: wrap-around, overflow, division, masks and shifts.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// For the operators from Add to Xor.
Operand evaluateArithmetic(Step &step, ir::ExprId id);

/// The exact product of two numbers. `key` tells apart the products that a state may remember.
Operand multiply(Step &step, Operand a, Operand b, std::uint64_t key);
Operand square(Step &step, Operand a, std::uint64_t key);
/// The quotient by a positive constant, rounded down or towards zero.
Operand divideByConstant(Step &step, Operand a, Wide divisor, bool roundsDown);

} // namespace numan::fixpoint
