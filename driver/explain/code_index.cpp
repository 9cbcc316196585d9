#include "explain/code_index.h"

#include <algorithm>

namespace numan::driver {

CodeIndex::CodeIndex(const ir::Program &program)
    : program(program), operations(program.sites.size()), predecessors(program.functions.size()),
      assignments(program.variables.size()), calls(program.functions.size()),
      isAdded_(program.exprs.size()) {
  for (ir::FunctionId function = 0; function < program.functions.size(); ++function) {
    const std::vector<ir::Block> &blocks = program.functions[function].blocks;
    predecessors[function].resize(blocks.size());
    for (ir::BlockId block = 0; block < blocks.size(); ++block) {
      Spot spot{function, block};
      for (; spot.statement < blocks[block].statements.size(); ++spot.statement)
        addStatement(statementAt(spot), spot);
      addExpr(blocks[block].terminator.value, spot);
      for (const ir::BlockId target : blocks[block].terminator.targets)
        predecessors[function][target].push_back(block);
    }
  }
}

Spot CodeIndex::endOf(ir::FunctionId function, ir::BlockId block) const {
  return {function, block,
          static_cast<std::uint32_t>(program.functions[function].blocks[block].statements.size())};
}

const ir::Function *CodeIndex::calleeOf(const ir::Call &call) const {
  const ir::Expr &callee = program.exprs[call.callee];
  return callee.op == ir::Op::Function ? &program.functions[callee.id] : nullptr;
}

bool CodeIndex::isMeantForOtherCases(ir::SiteId site) const {
  const Operation &operation = operations[site];
  if (operation.pointer != ir::none) {
    ir::ExprId base = operation.pointer;
    while (program.exprs[base].op == ir::Op::PtrAdd)
      base = program.exprs[base].operands[0];
    const auto [function, block, statement] = operation.spot;
    return program.exprs[base].op == ir::Op::Var &&
           std::ranges::any_of(predecessors[function][block], [&](ir::BlockId from) {
             return blockAt({operation.spot.function, from}).terminator.kind ==
                    ir::Terminator::Switch;
           });
  }
  if (operation.call)
    return program.exprs[operation.call->callee].op == ir::Op::Var && operation.spot.block != 0;
  const std::vector<Spot> &spots = operation.assertions;
  return !spots.empty() && std::ranges::all_of(spots, [&](const Spot &spot) {
    const ir::Expr &condition = program.exprs[statementAt(spot).value];
    // The second form is that of `assert(!"text")`.
    return (condition.op == ir::Op::Constant && condition.value == 0) ||
           (condition.op == ir::Op::Eq &&
            program.exprs[condition.operands[0]].op == ir::Op::Address &&
            program.exprs[condition.operands[1]].op == ir::Op::Constant);
  });
}

void CodeIndex::addStatement(const ir::Statement &statement, const Spot &spot) {
  addExpr(statement.value, spot);
  addExpr(statement.address, spot);
  if (statement.site != ir::none) {
    Operation &operation = operations[statement.site];
    operation.spot = spot;
    operation.pointer = statement.address;
    if (statement.kind == ir::Statement::Assert)
      operation.assertions.push_back(spot);
  }
  if (statement.kind == ir::Statement::Assign)
    assignments[statement.id].push_back(spot);
  if (statement.kind == ir::Statement::Store)
    stores.push_back(spot);
  if (statement.kind != ir::Statement::Call)
    return;

  const ir::Call &call = program.calls[statement.id];
  addExpr(call.callee, spot);
  operations[call.site] = {.spot = spot, .call = &call};
  if (calleeOf(call))
    calls[program.exprs[call.callee].id].push_back(spot);
  for (const ir::VarId result : call.results)
    assignments[result].push_back(spot);
  for (std::uint32_t i = 0; i < call.arguments.size(); ++i) {
    addExpr(call.arguments[i], spot);
    if (const ir::SiteId site = call.argumentSites[i]; site != ir::none)
      operations[site] = {.spot = spot,
                          .pointer = call.arguments[i],
                          .indices = operations[site].indices,
                          .call = &call,
                          .argument = i};
  }
}

void CodeIndex::addExpr(ir::ExprId id, const Spot &spot) {
  if (id == ir::none || isAdded_[id])
    return;
  isAdded_[id] = true;
  const ir::Expr &expr = program.exprs[id];
  for (const ir::ExprId operand : expr.operands)
    addExpr(operand, spot);
  if (expr.site == ir::none)
    return;
  Operation &operation = operations[expr.site];
  operation.spot = spot;
  if (expr.op == ir::Op::Load || expr.op == ir::Op::VolatileLoad)
    operation.pointer = expr.operands[0];
  else if (expr.op == ir::Op::Index)
    operation.indices.push_back(id);
  else
    operation.arithmetic = id;
}

} // namespace numan::driver
