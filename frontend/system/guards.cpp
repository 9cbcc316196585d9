// For a call such as `require(k < 8)`, whose callee tests its argument, makes the test in the
// caller too, where the variables that it speaks of are. Each outcome has its own copy of the call,
// and ends there if the callee can't return.
#include "cfg/simplify.h"
#include "system/splice.h"

#include <algorithm>
#include <set>

namespace numan::frontend::system {
namespace {

/// A variable that a condition compares with zero.
struct ZeroTest {
  VarId variable = none;
  bool holdsForZero = false;
};

ZeroTest zeroTestOf(const Expressions &exprs, ExprId id) {
  const ir::Expr expr = exprs[id];
  if (expr.op == Op::Var)
    return {expr.id};
  if (expr.op == Op::ZExt || expr.op == Op::SExt)
    return zeroTestOf(exprs, expr.operands[0]);
  if ((expr.op != Op::Eq && expr.op != Op::Ne) || exprs.constantOf(expr.operands[1]) != 0)
    return {};
  const ZeroTest inner = zeroTestOf(exprs, expr.operands[0]);
  return {inner.variable, inner.holdsForZero != (expr.op == Op::Eq)};
}

/// Whether the expression is 0 or 1 by its very form.
bool isZeroOrOne(const Expressions &exprs, ExprId id) {
  const ir::Expr expr = exprs[id];
  if (expr.op == Op::And || expr.op == Op::Or || expr.op == Op::Xor)
    return isZeroOrOne(exprs, expr.operands[0]) && isZeroOrOne(exprs, expr.operands[1]);
  return expr.type.bits == 1 || (expr.op == Op::ZExt && isZeroOrOne(exprs, expr.operands[0])) ||
         (expr.op == Op::Constant && (expr.value == 0 || expr.value == 1));
}

class GuardCalls {
public:
  explicit GuardCalls(Editor &editor)
      : editor_(editor), program_(editor.program), exprs_(editor.exprs),
        count_(static_cast<FunctionId>(program_.functions.size())), stops_(count_),
        isAssigned_(program_.variables.size()), isNumber_(program_.variables.size()) {}

  void run() {
    constexpr unsigned deepestStop = 3;
    for (const ir::Function &function : program_.functions)
      noteAssignments(function);
    for (unsigned depth = 0; depth < deepestStop; ++depth)
      for (FunctionId id = 0; id < count_; ++id)
        if (const ir::Function &function = program_.functions[id]; !function.blocks.empty())
          stops_[id] = !mayReturn(function, none, false);
    for (FunctionId id = 0; id < count_; ++id)
      findGuard(id);
    for (FunctionId id = 0; id < count_ && !guards_.empty(); ++id) {
      bool isChanged = false;
      replaceCalls(editor_, id, [&](const ir::Call &call) {
        std::vector<ir::Block> blocks = split(call);
        isChanged |= !blocks.empty();
        return blocks;
      });
      if (std::vector<ir::Block> &blocks = program_.functions[id].blocks; isChanged) {
        threadTemporaries(program_, exprs_, blocks);
        simplifyBlocks(program_, exprs_, blocks);
      }
    }
  }

private:
  struct Guard {
    std::size_t position;
    ir::Type type;
    std::array<bool, 2> returns; ///< By whether the argument is other than zero.
    bool isSmall;
  };

  void noteAssignments(const ir::Function &function) {
    for (const VarId parameter : function.parameters)
      isNumber_[parameter] = true;
    for (const ir::Block &block : function.blocks)
      for (const ir::Statement &statement : block.statements)
        if (statement.kind == ir::Statement::Assign) {
          isAssigned_[statement.id] = true;
          if (!isZeroOrOne(exprs_, statement.value))
            isNumber_[statement.id] = true;
        } else if (statement.kind == ir::Statement::Call) {
          for (const VarId result : program_.calls[statement.id].results)
            isAssigned_[result] = isNumber_[result] = true;
        }
  }

  /// Given whether the parameter, unless that is none, is other than zero.
  bool mayReturn(const ir::Function &function, VarId parameter, bool isSet) const {
    const auto mayGive = [&](ExprId condition, bool outcome) {
      if (const auto constant = exprs_.constantOf(condition))
        return (*constant != 0) == outcome;
      const ZeroTest test = zeroTestOf(exprs_, condition);
      return parameter == none || test.variable != parameter ||
             (isSet != test.holdsForZero) == outcome;
    };
    const auto goesOn = [&](const ir::Statement &statement) {
      if (statement.kind == ir::Statement::Assert || statement.kind == ir::Statement::Assume)
        return mayGive(statement.value, true);
      const FunctionId callee = statement.kind == ir::Statement::Call
                                    ? editor_.calleeOf(program_.calls[statement.id])
                                    : none;
      return callee == none || !stops_[callee];
    };
    std::vector<bool> isSeen(function.blocks.size());
    for (std::vector<BlockId> pending{0}; !pending.empty();) {
      const BlockId id = pending.back();
      pending.pop_back();
      const ir::Terminator &end = function.blocks[id].terminator;
      if (isSeen[id] || !std::ranges::all_of(function.blocks[id].statements, goesOn))
        continue;
      isSeen[id] = true;
      if (end.kind == ir::Terminator::Return)
        return true;
      for (std::size_t edge = 0; edge < end.targets.size(); ++edge)
        if (end.kind != ir::Terminator::Branch || mayGive(end.value, edge == 0))
          pending.push_back(end.targets[edge]);
    }
    return false;
  }

  /// A parameter is a guard if it can stop the function, or else if it may decide a small one's
  /// result.
  void findGuard(FunctionId id) {
    constexpr std::size_t smallSize = 24;
    const ir::Function &function = program_.functions[id];
    std::size_t size = function.blocks.size();
    std::set<VarId> tested;
    for (const ir::Block &block : function.blocks) {
      for (const ir::Statement &statement : block.statements) {
        size += statement.kind != ir::Statement::Point;
        if (statement.kind == ir::Statement::Assert || statement.kind == ir::Statement::Assume)
          tested.insert(zeroTestOf(exprs_, statement.value).variable);
      }
      if (block.terminator.kind == ir::Terminator::Branch)
        tested.insert(zeroTestOf(exprs_, block.terminator.value).variable);
    }
    for (std::size_t position = 0; position < function.parameters.size() && !stops_[id];
         ++position) {
      const VarId parameter = function.parameters[position];
      const ir::Type type = program_.variables[parameter].type;
      if (!tested.contains(parameter) || isAssigned_[parameter] || type.kind != ir::Type::Int)
        continue;
      const Guard guard{
          position,
          type,
          {mayReturn(function, parameter, false), mayReturn(function, parameter, true)},
          size <= smallSize};
      if (!guard.returns[0] || !guard.returns[1]) {
        guards_[id] = guard;
        return;
      }
      if (guard.isSmall)
        guards_.try_emplace(id, guard);
    }
  }

  bool isCondition(ExprId id) const {
    const ir::Expr expr = exprs_[id];
    return isZeroOrOne(exprs_, id) ||
           (expr.op == Op::Var && program_.variables[expr.id].name.empty() &&
            isAssigned_[expr.id] && !isNumber_[expr.id]);
  }

  std::vector<ir::Block> split(const ir::Call &call) {
    const auto found = guards_.find(editor_.calleeOf(call));
    if (found == guards_.end() || found->second.position >= call.arguments.size())
      return {};
    const Guard &guard = found->second;
    const ExprId argument = call.arguments[guard.position];
    const Traits traits = exprs_.traits(argument);
    const bool mayStop = !guard.returns[0] || !guard.returns[1];
    if (!haveSameShape(exprs_.typeOf(argument), guard.type) || traits.isArbitrary ||
        !(traits.readsVariable || traits.readsMemory) ||
        !(isCondition(argument) ? mayStop || !call.results.empty() : mayStop && guard.isSmall))
      return {};
    std::vector<ir::Block> blocks(1);
    // The checks keep their order.
    for (std::size_t position = 0; position < guard.position; ++position)
      if (exprs_.traits(call.arguments[position]).hasCheck)
        blocks[0].statements.push_back({ir::Statement::Evaluate, none, call.arguments[position]});
    blocks[0].terminator = {ir::Terminator::Branch, exprs_.truth(argument), {1, 2}};
    for (const bool isSet : {true, false}) {
      ir::Call copy = call;
      if (!isSet || isCondition(argument))
        copy.arguments[guard.position] = exprs_.constant(guard.type, isSet);
      blocks.push_back({{{ir::Statement::Call, append(program_.calls, std::move(copy))}},
                        {guard.returns[isSet] ? ir::Terminator::Return : ir::Terminator::Goto}});
    }
    return blocks;
  }

  Editor &editor_;
  ir::Program &program_;
  Expressions &exprs_;
  const FunctionId count_;
  std::vector<bool> stops_; ///< By function: whether it never returns.
  /// By variable: whether some statement assigns it, and whether it may be other than 0 or 1.
  std::vector<bool> isAssigned_, isNumber_;
  std::map<FunctionId, Guard> guards_;
};

} // namespace

void splitGuardCalls(Editor &editor) { GuardCalls(editor).run(); }

} // namespace numan::frontend::system
