#include "semantics/truncation.h"

#include "semantics/evaluate.h"
#include "semantics/memos.h"

namespace numan::fixpoint {

Range promisedRange(const ir::Expr &truncation) {
  return truncation.id == ir::none ? Range()
                                   : Range::ofType(truncation.type.bits, truncation.id == 1);
}

const Spelling *spellingOfBitField(Step &step, ir::ExprId truncation) {
  const std::vector<ir::Expr> &exprs = step.program.exprs;
  const ir::Expr *unit = &exprs[exprs[truncation].operands[0]];
  const bool isShifted = unit->op == ir::Op::LShr;
  if (isShifted)
    unit = &exprs[unit->operands[0]];
  // A cast keeps the relations of its operand instead.
  const bool isCast = !isShifted && exprs[truncation].type.bits % 32 == 0;
  return step.pass.store && unit->op == ir::Op::Load && !isCast ? step.pass.spellings.of(truncation)
                                                                : nullptr;
}

Operand evaluateTruncation(Step &step, ir::ExprId id) {
  const ir::Expr &expr = step.program.exprs[id];
  Operand wide = evaluate(step, expr.operands[0]);
  wide.value.room = {};
  if (wide.value.kind != Value::Number)
    return {wide.value.asNumber(step.program.exprs[expr.operands[0]].type.bits)};
  if (expr.id != ir::none) {
    wide.value.range = meet(wide.range(), promisedRange(expr));
    if (wide.value.isEmpty())
      step.end();
  }
  const Spelling *field = step.isOver() ? nullptr : spellingOfBitField(step, id);
  if (auto known = recall(step, field))
    return *known;
  if (!field || wide.range().fits(expr.type.bits, expr.type.isSigned))
    return wide;
  // It lies nowhere: it is forgotten with its unit.
  return remember(step, field, {.kind = Value::Address}, wide) ? *recall(step, field) : wide;
}

} // namespace numan::fixpoint
