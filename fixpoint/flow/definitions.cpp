#include "flow/definitions.h"

#include "flow/program_index.h"
#include "flow/walk.h"

#include <algorithm>
#include <bit>
#include <set>

namespace numan::fixpoint {
namespace {

/// Reads the statements that lead up to a condition, from the last to the first.
class DefinitionSearch {
public:
  DefinitionSearch(const ProgramIndex &index, ir::ExprId condition)
      : index_(index), program_(index.program) {
    want(condition);
  }

  bool isOver() const { return wanted_.empty() || stepsLeft_ == 0; }
  void passEdge() { --stepsLeft_; }

  void pass(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Point)
      return;
    --stepsLeft_;
    if (statement.kind == ir::Statement::Assign)
      define({statement.id, statement.value});
    else if (statement.kind == ir::Statement::Call)
      passCall(program_.calls[statement.id]);
    else
      isMemoryChanged_ |= statement.kind == ir::Statement::Store ||
                          statement.kind == ir::Statement::Allocate ||
                          statement.kind == ir::Statement::Release;
  }

  std::vector<Definition> found;

private:
  void want(ir::ExprId id) {
    forEachVariable(program_, id, [&](ir::VarId variable) { wanted_.insert(variable); });
  }

  bool takesMagnitude(const ir::Call &call, ir::FunctionId callee) const {
    static const std::set<std::string_view> integers{"abs", "labs", "llabs", "imaxabs"},
        floats{"fabs", "fabsf"};
    if (!index_.functions[callee].model || call.arguments.size() != 1 || call.results.size() != 1)
      return false;
    const ir::Type &given = program_.exprs[call.arguments[0]].type,
                   &result = program_.variables[call.results[0]].type;
    return given.kind == result.kind && given.bits == result.bits &&
           given.kind != ir::Type::Pointer &&
           (given.kind == ir::Type::Float ? floats : integers)
               .contains(program_.functions[callee].name);
  }

  void passCall(const ir::Call &call) {
    const ir::FunctionId callee = directCallee(program_, call);
    // A jump may come back to the call with other values.
    if (callee == ir::none || program_.functions[callee].returnsTwice)
      return wanted_.clear();
    if (takesMagnitude(call, callee))
      return define({call.results[0], call.arguments[0], true});
    isMemoryChanged_ = true;
    for (const ir::VarId result : call.results) {
      changed_.insert(result);
      wanted_.erase(result);
    }
  }

  void define(const Definition &definition) {
    changed_.insert(definition.variable);
    const ir::Type::Kind kind = program_.variables[definition.variable].type.kind;
    if (wanted_.erase(definition.variable) == 0 ||
        (kind != ir::Type::Int && kind != ir::Type::Float))
      return;
    bool holds = true, hasInput = false;
    forEachNode(program_, definition.value, [&](const ir::Expr &expr) {
      using enum ir::Op;
      hasInput |= expr.op == Var || expr.op == Load;
      holds &= expr.op == Var ? !changed_.contains(expr.id)
               : expr.op == Load || expr.op == BytesLeft
                   ? !isMemoryChanged_
                   : expr.op != Unknown && expr.op != VolatileLoad;
    });
    if (holds && hasInput) {
      found.push_back(definition);
      want(definition.value);
    }
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  std::set<ir::VarId> wanted_, changed_;
  bool isMemoryChanged_ = false;
  unsigned stepsLeft_ = 24;
};

/// By block; none unless exactly one edge leads there.
std::vector<ir::BlockId> onlyPredecessors(const ir::Function &function) {
  std::vector<ir::BlockId> predecessors(function.blocks.size(), ir::none);
  std::vector<unsigned> edges(function.blocks.size());
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id)
    for (const ir::BlockId target : function.blocks[id].terminator.targets)
      predecessors[target] = edges[target]++ == 0 ? id : ir::none;
  return predecessors;
}

void addDefinitions(const ProgramIndex &index, const ir::Function &function, Definitions &all) {
  const std::vector<ir::BlockId> predecessors = onlyPredecessors(function);
  const auto add = [&](ir::ExprId condition, ir::BlockId block, std::size_t position) {
    DefinitionSearch search(index, condition);
    while (!search.isOver() && (position > 0 || predecessors[block] != ir::none))
      if (position > 0) {
        search.pass(function.blocks[block].statements[--position]);
      } else {
        search.passEdge();
        block = predecessors[block];
        position = function.blocks[block].statements.size();
      }
    // Copied code shares its conditions.
    if (const auto [known, isNew] = all.try_emplace(condition, search.found); !isNew)
      std::erase_if(known->second, [&](const Definition &definition) {
        return std::ranges::count(search.found, definition) == 0;
      });
  };
  for (const ir::Precondition &precondition : function.preconditions)
    all[precondition.condition].clear();
  for (ir::BlockId id = 0; id < function.blocks.size(); ++id) {
    const ir::Block &block = function.blocks[id];
    for (std::size_t position = 0; position < block.statements.size(); ++position)
      if (const ir::Statement &statement = block.statements[position];
          statement.kind == ir::Statement::Assume || statement.kind == ir::Statement::Assert)
        add(statement.value, id, position);
    if (block.terminator.kind == ir::Terminator::Branch)
      add(block.terminator.value, id, block.statements.size());
  }
}

} // namespace

Definitions findDefinitions(const ProgramIndex &index) {
  Definitions all;
  for (const ir::Function &function : index.program.functions)
    addDefinitions(index, function, all);
  std::erase_if(all, [](const auto &entry) { return entry.second.empty(); });
  return all;
}

bool isSameValue(const ir::Program &program, ir::ExprId a, ir::ExprId b) {
  if (a == ir::none || b == ir::none)
    return a == b;
  const ir::Expr &x = program.exprs[a], &y = program.exprs[b];
  if (x.op == ir::Op::Index || y.op == ir::Op::Index)
    return isSameValue(program, x.op == ir::Op::Index ? x.operands[0] : a,
                       y.op == ir::Op::Index ? y.operands[0] : b);
  const bool isDetermined = x.op != ir::Op::Unknown && x.op != ir::Op::VolatileLoad;
  return isDetermined && x.op == y.op && x.type == y.type && x.id == y.id && x.value == y.value &&
         std::bit_cast<std::uint64_t>(x.real) == std::bit_cast<std::uint64_t>(y.real) &&
         std::ranges::equal(x.operands, y.operands, [&](ir::ExprId left, ir::ExprId right) {
           return isSameValue(program, left, right);
         });
}

} // namespace numan::fixpoint
