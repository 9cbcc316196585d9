#include "flow/constants.h"

#include "flow/walk.h"
#include "numan/fixpoint/results.h"

#include <set>

namespace numan::fixpoint {

std::vector<Wide> boundsIn(const ir::Program &program, const ir::Function &function) {
  using enum ir::Op;
  std::set<Wide> bounds;
  const auto visit = [&](const ir::Expr &expr) {
    if (!isComparison(expr.op) && expr.op != SRem && expr.op != URem && expr.op != And &&
        expr.op != Index)
      return;
    for (const ir::ExprId operand : {expr.operands[0], expr.operands[1]})
      if (const ir::Expr &bound = program.exprs[operand];
          bound.op == Constant && -informativeLimit < bound.value && bound.value < informativeLimit)
        bounds.insert({bound.value - 1, bound.value, bound.value + 1});
  };
  for (const ir::Block &block : function.blocks) {
    forEachNode(program, block.terminator.value, visit);
    for (const ir::Statement &statement : block.statements)
      forEachRoot(program, statement, [&](ir::ExprId root) { forEachNode(program, root, visit); });
  }
  return {bounds.begin(), bounds.end()};
}

} // namespace numan::fixpoint
