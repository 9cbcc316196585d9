// Visitors over the expressions and variables of a program.
#pragma once

#include "numan/frontend/program.h"

namespace numan::fixpoint {

/// Calls visit(node) on the expression and all below it; on nothing if it is none.
template <class F> void forEachNode(const ir::Program &program, ir::ExprId id, F &&visit) {
  if (id == ir::none)
    return;
  const ir::Expr &expr = program.exprs[id];
  visit(expr);
  for (const ir::ExprId operand : expr.operands)
    forEachNode(program, operand, visit);
}

template <class F> void forEachVariable(const ir::Program &program, ir::ExprId id, F &&visit) {
  forEachNode(program, id, [&](const ir::Expr &expr) {
    if (expr.op == ir::Op::Var)
      visit(expr.id);
  });
}

/// Calls visit(id) on each expression that the statement evaluates.
template <class F>
void forEachRoot(const ir::Program &program, const ir::Statement &statement, F &&visit) {
  for (const ir::ExprId root : {statement.value, statement.address})
    if (root != ir::none)
      visit(root);
  if (statement.kind == ir::Statement::Call) {
    visit(program.calls[statement.id].callee);
    for (const ir::ExprId argument : program.calls[statement.id].arguments)
      visit(argument);
  }
}

/// Calls visit(id) on each variable that the statement assigns.
template <class F>
void forEachAssigned(const ir::Program &program, const ir::Statement &statement, F &&visit) {
  if (statement.kind == ir::Statement::Assign)
    visit(statement.id);
  else if (statement.kind == ir::Statement::Call)
    for (const ir::VarId result : program.calls[statement.id].results)
      visit(result);
}

/// The function that a call names, or none.
inline ir::FunctionId directCallee(const ir::Program &program, const ir::Call &call) {
  const ir::Expr &callee = program.exprs[call.callee];
  return callee.op == ir::Op::Function ? callee.id : ir::none;
}

inline bool isComparison(ir::Op op) { return op >= ir::Op::Eq && op <= ir::Op::ULe; }
inline bool isIntegerCast(ir::Op op) { return op >= ir::Op::ZExt && op <= ir::Op::Trunc; }

/// The expression under any integer casts.
inline ir::ExprId withoutCasts(const ir::Program &program, ir::ExprId id) {
  while (isIntegerCast(program.exprs[id].op))
    id = program.exprs[id].operands[0];
  return id;
}

/// A displacement in bytes, as an index and the constant size of an element. The product is exact.
inline std::pair<ir::ExprId, ir::Int128> scaledIndex(const ir::Program &program, ir::ExprId bytes) {
  const ir::Expr &expr = program.exprs[bytes];
  if (expr.op == ir::Op::Mul && expr.site == ir::none && expr.type.isSigned)
    if (const ir::Expr &size = program.exprs[expr.operands[1]];
        size.op == ir::Op::Constant && size.value > 0 && size.value <= INT32_MAX)
      return {expr.operands[0], size.value};
  return {bytes, 1};
}

/// An address as a pointer and a constant number of bytes from it.
inline std::pair<ir::ExprId, ir::Int128> splitAddress(const ir::Program &program, ir::ExprId id) {
  ir::Int128 offset = 0;
  for (; program.exprs[id].op == ir::Op::PtrAdd; id = program.exprs[id].operands[0]) {
    const ir::Expr &bytes = program.exprs[program.exprs[id].operands[1]];
    if (bytes.op != ir::Op::Constant)
      break;
    offset += bytes.value;
  }
  return {id, offset};
}

/// The pointer that an address is an offset from.
inline const ir::Expr &baseOf(const ir::Program &program, ir::ExprId address) {
  while (program.exprs[address].op == ir::Op::PtrAdd)
    address = program.exprs[address].operands[0];
  return program.exprs[address];
}

} // namespace numan::fixpoint
