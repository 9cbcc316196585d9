#include "cfg/simplify.h"

#include <algorithm>
#include <iterator>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace numan::frontend {
namespace {

using ir::Block;
using ir::Statement;
using ir::Terminator;

/// The only successor of a block that ends in a plain jump, or none.
BlockId jumpTarget(const Block &block) {
  const Terminator &end = block.terminator;
  return end.kind == Terminator::Goto && end.targets.size() == 1 ? end.targets[0] : none;
}

template <class Visit> void forEachVariable(const ir::Program &program, ExprId id, Visit &visit) {
  if (id == none)
    return;
  const ir::Expr &expr = program.exprs[id];
  if (expr.op == Op::Var)
    visit(expr.id);
  for (ExprId operand : expr.operands)
    forEachVariable(program, operand, visit);
}

template <class Visit>
void forEachRead(const ir::Program &program, const Statement &statement, Visit &visit) {
  forEachVariable(program, statement.value, visit);
  forEachVariable(program, statement.address, visit);
  if (statement.kind != Statement::Call)
    return;
  const ir::Call &call = program.calls[statement.id];
  forEachVariable(program, call.callee, visit);
  for (ExprId argument : call.arguments)
    forEachVariable(program, argument, visit);
}

void skipEmptyBlocks(std::vector<Block> &blocks) {
  std::vector<BlockId> destination(blocks.size(), none), path;
  for (BlockId start = 0; start < blocks.size(); ++start) {
    BlockId at = start;
    for (; destination[at] == none; at = jumpTarget(blocks[at])) {
      destination[at] = at; // Which also ends a walk round an empty loop.
      if (!blocks[at].statements.empty() || jumpTarget(blocks[at]) == none)
        break;
      path.push_back(at);
    }
    for (BlockId passed : path)
      destination[passed] = destination[at];
    path.clear();
  }
  for (Block &block : blocks)
    for (BlockId &target : block.terminator.targets)
      target = destination[target];
}

void foldBranches(const Expressions &exprs, std::vector<Block> &blocks) {
  for (Block &block : blocks) {
    Terminator &end = block.terminator;
    if (end.kind != Terminator::Branch)
      continue;
    const auto outcome = exprs.constantOf(end.value);
    if (!outcome && end.targets[0] != end.targets[1])
      continue;
    if (exprs.traits(end.value).hasCheck)
      block.statements.push_back({Statement::Evaluate, none, end.value});
    end = {.targets = {end.targets[outcome == 0 ? 1 : 0]}};
  }
}

void keepReachableInOrder(std::vector<Block> &blocks) {
  std::vector<BlockId> postorder, newId(blocks.size(), none);
  std::vector<std::pair<BlockId, std::size_t>> stack{{0, blocks[0].terminator.targets.size()}};
  newId[0] = 0;
  while (!stack.empty()) {
    auto &[block, remaining] = stack.back();
    if (remaining == 0) {
      postorder.push_back(block);
      stack.pop_back();
    } else if (const BlockId next = blocks[block].terminator.targets[--remaining];
               newId[next] == none) {
      newId[next] = 0;
      stack.emplace_back(next, blocks[next].terminator.targets.size());
    }
  }
  std::vector<Block> kept;
  for (auto block = postorder.rbegin(); block != postorder.rend(); ++block)
    newId[*block] = append(kept, std::move(blocks[*block]));
  for (Block &block : kept)
    for (BlockId &target : block.terminator.targets)
      target = newId[target];
  blocks = std::move(kept);
}

std::vector<std::vector<BlockId>> predecessorsOf(const std::vector<Block> &blocks) {
  std::vector<std::vector<BlockId>> predecessors(blocks.size());
  for (BlockId id = 0; id < blocks.size(); ++id)
    for (BlockId target : blocks[id].terminator.targets)
      predecessors[target].push_back(id);
  return predecessors;
}

void mergeStraightLines(std::vector<Block> &blocks) {
  const auto predecessors = predecessorsOf(blocks);
  for (Block &block : blocks)
    for (BlockId next = jumpTarget(block); next != none && predecessors[next].size() == 1;
         next = jumpTarget(block)) {
      Block tail = std::exchange(blocks[next], {});
      std::ranges::copy(tail.statements, std::back_inserter(block.statements));
      block.terminator = std::move(tail.terminator);
    }
}

void dropOverwrittenUnknowns(const ir::Program &program, Block &block) {
  std::unordered_set<VarId> overwritten;
  auto read = [&](VarId variable) { overwritten.erase(variable); };
  std::vector<Statement> kept;
  for (auto statement = block.statements.rbegin(); statement != block.statements.rend();
       ++statement) {
    if (statement->kind == Statement::Assign) {
      const ir::Expr &value = program.exprs[statement->value];
      const bool isFirst = overwritten.insert(statement->id).second;
      if (!isFirst && value.op == Op::Unknown && value.operands[0] == none)
        continue;
    } else if (statement->kind == Statement::Call || statement->kind == Statement::Point) {
      overwritten = std::unordered_set<VarId>(); // A point reads every variable, and a call may
                                                 // lead to a longjmp.
    }
    if (!overwritten.empty())
      forEachRead(program, *statement, read);
    kept.push_back(*statement);
  }
  block.statements.assign(kept.rbegin(), kept.rend());
}

/// The variable that `id` is computed from, if its other operands are constants and it has no site.
VarId soleInput(const ir::Program &program, ExprId id) {
  for (; id != none; id = program.exprs[id].operands[0]) {
    const ir::Expr &expr = program.exprs[id];
    if (expr.op == Op::Var)
      return expr.id;
    const auto varies = [&](ExprId e) { return e != none && program.exprs[e].op != Op::Constant; };
    if (expr.site != none || varies(expr.operands[1]) || varies(expr.operands[2]))
      break;
  }
  return none;
}

class Threader {
public:
  Threader(const ir::Program &program, Expressions &exprs, std::vector<Block> &blocks)
      : program_(program), exprs_(exprs), blocks_(blocks), predecessors_(predecessorsOf(blocks)) {
    auto count = [&](VarId variable) { ++reads_[variable]; };
    for (const Block &block : blocks) {
      for (const Statement &statement : block.statements)
        forEachRead(program, statement, count);
      forEachVariable(program, block.terminator.value, count);
    }
  }

  void run() {
    for (BlockId id = 1; id < blocks_.size(); ++id)
      while (threadFirstUse(id))
        ;
  }

private:
  bool endsByAssigning(BlockId predecessor, BlockId join, VarId variable) const {
    const Block &block = blocks_[predecessor];
    if (predecessor >= join || jumpTarget(block) != join || block.statements.empty())
      return false;
    const Statement &last = block.statements.back();
    return last.kind == Statement::Assign && last.id == variable &&
           exprs_.traits(last.value).depth < ir::maxExprDepth / 4;
  }

  bool threadFirstUse(BlockId id) {
    Block &join = blocks_[id];
    const bool isTerminator = join.statements.empty();
    const ExprId use = isTerminator ? join.terminator.value : join.statements[0].value;
    const VarId variable = soleInput(program_, use);
    const std::vector<BlockId> paths = predecessors_[id];
    if (variable == none || paths.empty() ||
        (isTerminator && join.terminator.kind != Terminator::Branch) ||
        !std::ranges::all_of(paths, [&](BlockId p) { return endsByAssigning(p, id, variable); }))
      return false;
    if (!program_.variables[variable].name.empty() || reads_[variable] != 1) {
      if (isTerminator)
        skipDecidedTest(id, variable);
      return false;
    }
    for (BlockId predecessor : paths) {
      Block &path = blocks_[predecessor];
      const ExprId value = exprs_.substitute(use, variable, path.statements.back().value);
      if (isTerminator) {
        path.statements.pop_back();
        path.terminator = {Terminator::Branch, value, join.terminator.targets};
      } else {
        path.statements.back() = join.statements[0];
        path.statements.back().value = value;
      }
    }
    if (isTerminator)
      return false;
    join.statements.erase(join.statements.begin());
    return !bypassIfEmpty(id);
  }

  /// A path that has just set a flag knows where its test leads.
  void skipDecidedTest(BlockId id, VarId flag) {
    const Terminator test = blocks_[id].terminator;
    for (BlockId predecessor : std::exchange(predecessors_[id], {})) {
      Block &path = blocks_[predecessor];
      const ExprId value = path.statements.back().value;
      const auto outcome = exprs_.constantOf(value)
                               ? exprs_.constantOf(exprs_.substitute(test.value, flag, value))
                               : std::nullopt;
      if (outcome)
        path.terminator.targets[0] = test.targets[*outcome == 0 ? 1 : 0];
      predecessors_[path.terminator.targets[0]].push_back(predecessor);
    }
  }

  /// Lets the paths reach the next join directly, so that it can be threaded in turn.
  bool bypassIfEmpty(BlockId id) {
    const BlockId next = jumpTarget(blocks_[id]);
    if (!blocks_[id].statements.empty() || next == none || next == id)
      return false;
    std::erase(predecessors_[next], id);
    for (BlockId predecessor : std::exchange(predecessors_[id], {})) {
      blocks_[predecessor].terminator.targets[0] = next;
      predecessors_[next].push_back(predecessor);
    }
    return true;
  }

  const ir::Program &program_;
  Expressions &exprs_;
  std::vector<Block> &blocks_;
  std::vector<std::vector<BlockId>> predecessors_;
  std::unordered_map<VarId, unsigned> reads_;
};

} // namespace

void simplifyBlocks(const ir::Program &program, const Expressions &exprs,
                    std::vector<Block> &blocks) {
  skipEmptyBlocks(blocks);
  foldBranches(exprs, blocks);
  skipEmptyBlocks(blocks);
  keepReachableInOrder(blocks);
  mergeStraightLines(blocks);
  keepReachableInOrder(blocks);
  for (Block &block : blocks)
    dropOverwrittenUnknowns(program, block);
}

void threadTemporaries(const ir::Program &program, Expressions &exprs, std::vector<Block> &blocks) {
  Threader(program, exprs, blocks).run();
}

} // namespace numan::frontend
