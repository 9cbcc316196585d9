#include "flow/inductions.h"

#include "flow/walk.h"

#include <algorithm>
#include <map>
#include <set>

namespace numan::fixpoint {
namespace {

using ir::Op;

/// Whether the expression is the variable plus some amounts, modulo the variable's width.
bool collectIncrements(const ir::Program &program, ir::ExprId id, Rank rank, Induction &induction) {
  const ir::Expr &expr = program.exprs[id];
  if (expr.type.bits < program.variables[induction.variable].type.bits)
    return false;
  if (expr.op == Op::Var)
    return expr.id == induction.variable;
  if (isIntegerCast(expr.op))
    return collectIncrements(program, expr.operands[0], rank, induction);
  if (expr.op != Op::Add && expr.op != Op::Sub && expr.op != Op::PtrAdd)
    return false;
  for (const unsigned side : {0, 1})
    if ((side == 0 || expr.op == Op::Add) &&
        collectIncrements(program, expr.operands[side], rank, induction)) {
      induction.increments.push_back({rank, expr.operands[1 - side], expr.op == Op::Sub});
      return true;
    }
  return false;
}

} // namespace

std::vector<Induction> inductionsOf(const ir::Program &program, const ir::Function &function,
                                    const LoopNest &nest, Rank head,
                                    const std::vector<ir::VarId> &live) {
  std::map<ir::VarId, Induction> candidates;
  std::set<ir::VarId> assigned, irregular;
  for (Rank rank = head; rank < nest.loopEnd[head]; ++rank) {
    const ir::Block &block = function.blocks[nest.blockAt[rank]];
    for (const ir::BlockId target : block.terminator.targets) {
      const Rank to = nest.rankOf[target];
      for (Rank loop = nest.innermost[to];
           to < nest.loopEnd[head] && loop != ir::none && loop > rank; loop = nest.parent[loop])
        if (loop != to)
          return {};
    }
    for (const ir::Statement &statement : block.statements) {
      // A longjmp may come back to a call with any number of increments made.
      if (statement.kind == ir::Statement::Call)
        if (const ir::FunctionId callee = directCallee(program, program.calls[statement.id]);
            callee != ir::none && program.functions[callee].returnsTwice)
          return {};
      forEachAssigned(program, statement, [&](ir::VarId variable) {
        assigned.insert(variable);
        Induction &induction = candidates.try_emplace(variable, Induction{variable}).first->second;
        if (statement.kind != ir::Statement::Assign ||
            !collectIncrements(program, statement.value, rank, induction))
          irregular.insert(variable);
      });
    }
  }

  const auto isSteady = [&](const Induction::Increment &increment) {
    bool steady = true;
    forEachNode(program, increment.amount, [&](const ir::Expr &expr) {
      steady &= expr.op != Op::Load && !(expr.op == Op::Var && assigned.contains(expr.id));
    });
    return steady;
  };
  std::vector<Induction> inductions;
  for (auto &[variable, induction] : candidates)
    if (!irregular.contains(variable) && std::binary_search(live.begin(), live.end(), variable) &&
        std::all_of(induction.increments.begin(), induction.increments.end(), isSteady))
      inductions.push_back(std::move(induction));
  return inductions;
}

} // namespace numan::fixpoint
