#include "semantics/automaton.h"

#include "flow/linear_forms.h"
#include "flow/walk.h"

namespace numan::fixpoint {
namespace {

using ir::Op;

/// A product is linear if the state fixes one of its factors.
std::optional<LinearExpr> linearIn(const Step &step, ir::ExprId id) {
  return linearForm(step.program, id, [&](const LinearExpr &factor) -> std::optional<Integer> {
    const Interval bounds = step.state.relations->bounds(factor);
    if (bounds.isPoint() && bounds.lower().value.isInteger())
      return bounds.lower().value.numerator();
    return std::nullopt;
  });
}

} // namespace

void assignInAutomaton(Step &step, const ir::Statement &statement) {
  step.pass.chargeRelations(1);
  if (const auto form = linearIn(step, statement.value))
    step.state.relations->assign(Variable(statement.id), *form);
  else
    step.state.relations->forget(Variable(statement.id));
}

void assumeInAutomaton(Step &step, ir::ExprId condition, bool holds) {
  const ir::Expr &expr = step.program.exprs[condition];
  if (expr.op == Op::Constant && (expr.value != 0) != holds)
    return step.end();
  if (!isComparison(expr.op))
    return;
  const auto left = linearIn(step, expr.operands[0]), right = linearIn(step, expr.operands[1]);
  if (!left || !right)
    return;
  const LinearExpr difference = *left - *right;
  if (step.pass.mode.landmarks)
    step.pass.mode.landmarks->note(difference);
  Factored &relations = *step.state.relations;
  step.pass.chargeRelations(1);
  if (expr.op == Op::Eq || expr.op == Op::Ne) {
    (expr.op == Op::Eq) == holds ? relations.assume(difference == 0)
                                 : relations.assumeNonZero(difference);
  } else {
    const Constraint constraint = expr.op == Op::SLt ? difference < 0 : difference <= 0;
    relations.assume(holds ? constraint : constraint.negated());
  }
  if (relations.isBottom())
    step.end();
}

} // namespace numan::fixpoint
