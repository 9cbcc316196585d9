// Conditions. Comparing evaluates the operands once; constraining then keeps one outcome, in that
// state or in a copy of it.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

struct Comparison {
  enum Sort : std::uint8_t {
    Numbers,
    Offsets, ///< Of two addresses in one object.
    Addresses,
    Floats,
  };
  /// The outcomes for which a condition holds, as a mask.
  enum Order : std::uint8_t {
    equal = ir::floatEqual,
    greater = ir::floatGreater,
    less = ir::floatLess,
    unordered = ir::floatNan
  };

  Sort sort = Numbers;
  unsigned holdsFor = 0;
  /// `right` is none for a condition that is compared with zero.
  ir::ExprId left = ir::none, right = ir::none;
  Operand a, b;
  /// By the ranges alone: constrain() may still find that an outcome has no execution.
  bool mayHold = true, mayFail = true;

  /// Of Offsets: whether the addresses may compare as less, or greater, where the offsets do not.
  bool mayWrapToLess = false, mayWrapToGreater = false;

  unsigned orders(bool holds) const {
    return holds ? holdsFor : ~holdsFor & (sort == Floats ? 15U : 7U);
  }
};

Comparison compare(Step &step, ir::ExprId condition);
/// Compares an evaluated integer with a constant.
Comparison compareWith(ir::ExprId id, const Operand &value, Wide constant, unsigned holdsFor);
/// Keeps the executions on which the operands compare in one of the orders.
void constrainTo(Step &step, const Comparison &comparison, unsigned orders);
inline void constrain(Step &step, const Comparison &comparison, bool holds) {
  constrainTo(step, comparison, comparison.orders(holds));
}

/// Whether two addresses are certainly in the same object.
bool shareOneObject(Step &step, const Operand &a, const Operand &b);

} // namespace numan::fixpoint
