#include "flow/slice.h"

#include "flow/walk.h"

#include <algorithm>
#include <unordered_map>

namespace numan::fixpoint {

Slice::Node Slice::memoryNode(ir::ExprId address) const {
  const ir::Program &program = index_.program;
  if (const ir::Expr &base = baseOf(program, address);
      base.op == ir::Op::Address && !index_.escapes[base.id])
    return node(Object, base.id);
  const ir::Expr &outermost = program.exprs[address];
  const bool isField =
      outermost.op == ir::Op::PtrAdd && program.exprs[outermost.operands[1]].op == ir::Op::Constant;
  return node(Field,
              isField ? static_cast<std::uint32_t>(program.exprs[outermost.operands[1]].value) : 0);
}

/// The graph of "if this matters, so does that".
class Slice::Builder {
public:
  explicit Builder(const Slice &slice) : slice_(slice), program_(slice.index_.program) {}

  void addFunction(ir::FunctionId id) {
    const ir::Function &function = program_.functions[id];
    const auto &nest = slice_.index_.functions[id].nest;
    if (!nest)
      return;
    function_ = node(Function, id);
    for (const ir::VarId variable : slice_.index_.functions[id].variables)
      needs[node(Variable, variable)].push_back(function_);
    for (Rank rank = 0; rank < nest->exit(); ++rank) {
      const Rank head = nest->innermost[rank];
      const auto loopOf = [&](Rank at) { return node(Loop, std::uint64_t(id) << 28 | at); };
      loop_ = head == ir::none ? function_ : loopOf(head);
      if (head == rank && nest->parent[head] != ir::none)
        needs[loop_].push_back(loopOf(nest->parent[head]));
      const ir::Block &block = function.blocks[nest->blockAt[rank]];
      for (const ir::Statement &statement : block.statements)
        addStatement(statement);
      if (block.terminator.value != ir::none) {
        const Node condition = relate(block.terminator.value);
        if (head != ir::none)
          needs[loop_].push_back(condition);
        // An assertion that became branches depends on them.
        for (const ir::BlockId target : block.terminator.targets)
          for (const ir::Statement &statement : function.blocks[target].statements)
            if (statement.kind == ir::Statement::Assert)
              needs[node(Site, statement.site)].push_back(condition);
      }
    }
  }

  std::unordered_map<Node, std::vector<Node>> needs;

private:
  /// What the expression's value is computed from.
  void collect(ir::ExprId id, std::vector<Node> &inputs) const {
    if (id == ir::none)
      return;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == ir::Op::Var)
      inputs.push_back(node(Variable, expr.id));
    else if (expr.op == ir::Op::Address &&
             program_.objects[expr.id].size == ir::Object::unknownSize)
      inputs.push_back(node(Object, expr.id));
    else if (expr.op == ir::Op::Load)
      inputs.push_back(slice_.memoryNode(expr.operands[0]));
    for (const ir::ExprId operand : expr.operands)
      collect(operand, inputs);
  }

  void depend(Node user, ir::ExprId value) {
    std::vector<Node> &inputs = needs[user];
    inputs.insert(inputs.end(), {function_, loop_});
    collect(value, inputs);
  }

  /// A node that matters exactly when one of the condition's inputs does.
  Node relate(ir::ExprId condition) {
    const Node link = node(Link, condition);
    std::vector<Node> inputs;
    collect(condition, inputs);
    for (const Node input : inputs)
      needs[input].push_back(link);
    needs[link] = std::move(inputs);
    addSites(condition);
    return link;
  }

  void addSites(ir::ExprId root) {
    forEachNode(program_, root, [&](const ir::Expr &expr) {
      if (expr.site != ir::none)
        for (const ir::ExprId operand : expr.operands)
          depend(node(Site, expr.site), operand);
    });
  }

  void addStatement(const ir::Statement &statement) {
    forEachRoot(program_, statement, [&](ir::ExprId root) { addSites(root); });
    switch (statement.kind) {
    case ir::Statement::Assign:
      return depend(node(Variable, statement.id), statement.value);
    case ir::Statement::Store:
      if (statement.site != ir::none)
        depend(node(Site, statement.site), statement.address);
      depend(slice_.memoryNode(statement.address), statement.address);
      return depend(slice_.memoryNode(statement.address), statement.value);
    case ir::Statement::Allocate:
      return depend(node(Object, statement.id), statement.value);
    case ir::Statement::Assert:
      return depend(node(Site, statement.site), statement.value);
    case ir::Statement::Assume:
      relate(statement.value);
      return;
    case ir::Statement::Call:
      return addCall(program_.calls[statement.id]);
    default:
      return;
    }
  }

  void addCall(const ir::Call &call) {
    const Node whole = node(Site, call.site);
    for (const ir::ExprId argument : call.arguments)
      depend(whole, argument);
    for (const ir::SiteId site : call.argumentSites)
      if (site != ir::none)
        needs[node(Site, site)].push_back(whole);

    const ir::FunctionId direct = directCallee(program_, call);
    for (const ir::FunctionId id :
         direct == ir::none ? slice_.index_.addressTaken : std::vector{direct}) {
      const ir::Function &callee = program_.functions[id];
      for (std::size_t i = 0; i < std::min(callee.parameters.size(), call.arguments.size()); ++i)
        depend(node(Variable, callee.parameters[i]), call.arguments[i]);
      for (std::size_t i = 0; i < call.results.size(); ++i)
        needs[node(Variable, call.results[i])].push_back(
            i < callee.results.size() ? node(Variable, callee.results[i]) : whole);
      // A guard on the length of a string bears on the string.
      if (slice_.index_.functions[id].model &&
          std::any_of(call.arguments.begin(), call.arguments.end(), [&](ir::ExprId argument) {
            return program_.exprs[argument].type.kind == ir::Type::Pointer;
          }))
        for (const ir::VarId result : call.results)
          needs[function_].push_back(node(Variable, result));
      // What a library call writes may be a string or a buffer that matters later.
      if (callee.blocks.empty())
        for (const ir::ExprId argument : call.arguments)
          if (const ir::Expr &base = baseOf(program_, argument);
              base.op == ir::Op::Var && base.type.kind == ir::Type::Pointer)
            needs[node(Variable, base.id)].push_back(whole);
    }
  }

  const Slice &slice_;
  const ir::Program &program_;
  Node function_ = 0, loop_ = 0;
};

Slice::Slice(const ProgramIndex &index, const std::vector<ir::FunctionId> &functions,
             const std::vector<ir::SiteId> &sites)
    : index_(index) {
  Builder builder(*this);
  for (const ir::FunctionId function : functions)
    builder.addFunction(function);
  std::vector<Node> pending;
  for (const ir::SiteId site : sites)
    pending.push_back(node(Site, site));
  while (!pending.empty()) {
    const Node next = pending.back();
    pending.pop_back();
    if (nodes_.insert(next).second)
      pending.insert(pending.end(), builder.needs[next].begin(), builder.needs[next].end());
  }
}

} // namespace numan::fixpoint
