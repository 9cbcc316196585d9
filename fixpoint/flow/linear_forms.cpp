#include "flow/linear_forms.h"

#include "flow/walk.h"
#include "numan/constraint.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

using ir::Op;

std::optional<Test> testOf(const ir::Program &program, const ir::Expr &condition,
                           ir::BlockId block) {
  if (condition.op == Op::Var)
    return Test{Test::AtMostZero, Variable(condition.id), block};
  if (!isComparison(condition.op))
    return std::nullopt;
  const ir::Expr &left = program.exprs[withoutCasts(program, condition.operands[0])];
  if (left.op == Op::SRem || left.op == Op::URem || left.op == Op::And) {
    const auto value = linearForm(program, left.operands[0]),
               by = linearForm(program, left.operands[1]);
    const bool isParity = by && by->isConstant() && by->constant() == (left.op == Op::And ? 1 : 2);
    if (isParity && value && value->terms().size() == 1)
      return Test{Test::Parity, LinearExpr::term(value->terms().front().variable), block};
  }
  const auto a = linearForm(program, condition.operands[0]),
             b = linearForm(program, condition.operands[1]);
  if (!a || !b || (*a - *b).isConstant())
    return std::nullopt;
  if (condition.op == Op::Eq || condition.op == Op::Ne)
    return Test{Test::Sign, (*a == *b).expr(), block};
  const LinearExpr form = *a - *b + (condition.op == Op::SLt || condition.op == Op::ULt ? 1 : 0);
  return Test{Test::AtMostZero, form.terms().front().coefficient > 0 ? form : 1 - form, block};
}

} // namespace

std::optional<LinearExpr>
linearForm(const ir::Program &program, ir::ExprId id,
           const std::function<std::optional<Integer>(const LinearExpr &)> &valueOf) {
  const ir::Expr &expr = program.exprs[id];
  if (expr.type.kind == ir::Type::Float)
    return std::nullopt;
  if (expr.op == Op::Constant) {
    const unsigned unused =
        expr.type.kind == ir::Type::Math || expr.type.bits <= 8 || expr.type.bits > 127
            ? 0
            : 128 - expr.type.bits;
    return Integer::fromInt128(
        static_cast<Int128>(static_cast<unsigned __int128>(expr.value) << unused) >> unused);
  }
  if (expr.op == Op::Var)
    return Variable(expr.id);
  if (isIntegerCast(expr.op))
    return linearForm(program, expr.operands[0], valueOf);
  if (expr.op != Op::Add && expr.op != Op::Sub && expr.op != Op::Mul && expr.op != Op::PtrAdd)
    return std::nullopt;
  const auto a = linearForm(program, expr.operands[0], valueOf),
             b = linearForm(program, expr.operands[1], valueOf);
  if (!a || !b)
    return std::nullopt;
  if (expr.op != Op::Mul)
    return expr.op == Op::Sub ? *a - *b : *a + *b;
  for (const auto &[factor, other] : {std::pair(*a, *b), std::pair(*b, *a)})
    if (const auto value = factor.isConstant() ? factor.constant()
                           : valueOf           ? valueOf(factor)
                                               : std::nullopt)
      return other * *value;
  return std::nullopt;
}

std::vector<Test> testsOf(const ir::Program &program, const ir::Function &function) {
  constexpr std::size_t mostTests = 64;
  std::vector<Test> tests;
  const auto add = [&](ir::ExprId condition, ir::BlockId block) {
    const auto test = testOf(program, program.exprs[condition], block);
    if (test && tests.size() < mostTests &&
        std::none_of(tests.begin(), tests.end(), [&](const Test &known) {
          return known.kind == test->kind && known.form.sameAs(test->form);
        }))
      tests.push_back(*test);
  };
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
    const ir::Block &block = function.blocks[id];
    for (const ir::Statement &statement : block.statements)
      if (statement.kind == ir::Statement::Assert || statement.kind == ir::Statement::Assume)
        add(statement.value, id);
    if (block.terminator.kind == ir::Terminator::Branch)
      add(block.terminator.value, id);
  }
  return tests;
}

} // namespace numan::fixpoint
