#include "flow/allocators.h"

#include "flow/walk.h"

#include <algorithm>
#include <set>

namespace numan::fixpoint {
namespace {

constexpr std::uint32_t largestAllocator = 100, largestWithCallees = 200;
constexpr unsigned deepestNest = 8;

bool isAllocation(const FunctionIndex &function) {
  return function.isAllocator || (function.model && function.model->has(LibraryModel::allocates));
}

/// Follows values through the variables of one function, in no order.
class Wrapper {
public:
  Wrapper(const ProgramIndex &index, const std::set<std::size_t> &hookArities,
          const ir::Function &function)
      : index_(index), program_(index.program), hookArities_(hookArities), function_(function) {
    for (const ir::VarId parameter : function.parameters)
      if (program_.variables[parameter].type.kind == ir::Type::Int)
        fromCaller_.insert(parameter);
  }

  bool returnsAllocation() {
    for (std::size_t known = SIZE_MAX; known != fromCaller_.size() + allocated_.size();) {
      known = fromCaller_.size() + allocated_.size();
      for (const ir::Block &block : function_.blocks)
        for (const ir::Statement &statement : block.statements)
          visit(statement);
    }
    return allocated_.contains(function_.results.front());
  }

private:
  bool mentions(ir::ExprId id, const std::set<ir::VarId> &variables) const {
    bool found = false;
    forEachVariable(program_, id,
                    [&](ir::VarId variable) { found |= variables.contains(variable); });
    return found;
  }

  bool allocates(const ir::Call &call) const {
    const ir::FunctionId callee = directCallee(program_, call);
    return callee == ir::none ? hookArities_.contains(call.arguments.size())
                              : isAllocation(index_.functions[callee]) ||
                                    !program_.functions[callee].prototype.sizeArguments.empty();
  }

  void visit(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Assign) {
      if (mentions(statement.value, fromCaller_))
        fromCaller_.insert(statement.id);
      if (const ir::Expr &base = baseOf(program_, statement.value);
          base.op == ir::Op::Var && allocated_.contains(base.id))
        allocated_.insert(statement.id);
    } else if (statement.kind == ir::Statement::Call) {
      const ir::Call &call = program_.calls[statement.id];
      if (std::ranges::any_of(call.arguments,
                              [&](ir::ExprId argument) { return mentions(argument, fromCaller_); }))
        (allocates(call) ? allocated_ : fromCaller_)
            .insert(call.results.begin(), call.results.end());
    }
  }

  const ProgramIndex &index_;
  const ir::Program &program_;
  const std::set<std::size_t> &hookArities_;
  const ir::Function &function_;
  std::set<ir::VarId> fromCaller_, allocated_;
};

/// `sizes` has that of each allocator, with those inlined into it.
std::uint32_t sizeWithCallees(const ProgramIndex &index, ir::FunctionId id,
                              const std::vector<std::uint32_t> &sizes, std::uint32_t hookSize) {
  std::uint32_t size = index.functions[id].size;
  for (const ir::Block &block : index.program.functions[id].blocks)
    for (const ir::Statement &statement : block.statements)
      if (statement.kind == ir::Statement::Call) {
        const ir::FunctionId callee =
            directCallee(index.program, index.program.calls[statement.id]);
        size += callee == ir::none ? hookSize : sizes[callee];
      }
  return size;
}

} // namespace

void markAllocators(ProgramIndex &index) {
  const ir::Program &program = index.program;
  std::vector<std::uint32_t> sizes(program.functions.size());
  bool grew = true;
  for (unsigned round = 0; round < deepestNest && std::exchange(grew, false); ++round) {
    std::set<std::size_t> hookArities;
    std::uint32_t hookSize = 0;
    for (const ir::FunctionId id : index.addressTaken)
      if (const FunctionIndex &hook = index.functions[id]; isAllocation(hook)) {
        hookArities.insert(hook.model ? hook.model->signature.size()
                                      : program.functions[id].parameters.size());
        hookSize = std::max(hookSize, sizes[id]);
      }
    for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
      const ir::Function &function = program.functions[id];
      FunctionIndex &own = index.functions[id];
      if (!own.isAllocator && own.nest && own.size <= largestAllocator &&
          function.results.size() == 1 &&
          program.variables[function.results.front()].type.kind == ir::Type::Pointer &&
          Wrapper(index, hookArities, function).returnsAllocation())
        if (const std::uint32_t size = sizeWithCallees(index, id, sizes, hookSize);
            size <= largestWithCallees) {
          sizes[id] = size;
          grew = own.isAllocator = true;
        }
    }
  }
}

} // namespace numan::fixpoint
