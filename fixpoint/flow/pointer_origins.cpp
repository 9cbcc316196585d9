#include "flow/pointer_origins.h"

#include "flow/walk.h"

#include <algorithm>

namespace numan::fixpoint {

class PointerOrigins::Search {
public:
  using Path = PointerOrigin::Path;
  /// The calls whose results led here, the innermost last.
  using Calls = std::vector<const ir::Call *>;

  Search(const PointerOrigins &all, Stop stop)
      : all_(all), index_(all.index_), program_(index_.program), stop_(stop) {}

  void follow(ir::ExprId id, Path path, const Calls &calls) {
    const ir::Expr &expr = program_.exprs[id];
    switch (expr.op) {
    case ir::Op::Constant:
      return add({expr.value == 0 ? PointerOrigin::Null : PointerOrigin::Number}, path);
    case ir::Op::IntToPtr:
    case ir::Op::Function:
      return add({PointerOrigin::Number}, path);
    case ir::Op::Address: {
      const ir::Object &object = program_.objects[expr.id];
      return add({PointerOrigin::Object, object.cType,
                  object.size == ir::Object::unknownSize ? sizeOfType(object.cType) : object.size},
                 path);
    }
    case ir::Op::Select:
      follow(expr.operands[1], path, calls);
      return follow(expr.operands[2], path, calls);
    case ir::Op::PtrAdd:
      if (const ir::Expr &bytes = program_.exprs[expr.operands[1]];
          bytes.op == ir::Op::Constant && bytes.value > INT32_MIN && bytes.value < INT32_MAX)
        path.offset += static_cast<Offset>(bytes.value);
      else
        path.isIndexed = true;
      path.isConfined |= expr.value > 0 && !path.isCast;
      path.isCast |= expr.value == ir::wholeObject;
      return follow(expr.operands[0], path, calls);
    case ir::Op::Load:
    case ir::Op::VolatileLoad:
      return followLoad(expr.operands[0], path);
    case ir::Op::Var:
      return followVariable(expr.id, path, calls);
    default:
      return add({}, path);
    }
  }

  void followResult(const ir::Call &call, std::size_t result, const Path &path, Calls calls) {
    const ir::FunctionId id = directCallee(program_, call);
    const ir::Function *callee = id == ir::none ? nullptr : &program_.functions[id];
    const FunctionIndex *known = callee ? &index_.functions[id] : nullptr;
    const bool allocates = !known         ? all_.pointers_.hookOf(call) != nullptr
                           : known->model ? known->model->has(LibraryModel::allocates)
                           : known->nest  ? known->isAllocator && stop_ == AtDeclared
                                          : callee->prototype.returnsNewObject;
    if (allocates)
      return add({PointerOrigin::New, ir::none, sizeAskedBy(call, calls), call.site}, path);
    if (known && known->nest && result < callee->results.size() && calls.size() < deepest) {
      calls.push_back(&call);
      return followVariable(callee->results[result], path, calls);
    }
    if (callee && isRecord(program_, pointeeOf(callee->prototype.result)))
      return addPointee(callee->prototype.result, path);
    add({PointerOrigin::Outside, ir::none, sizeAskedBy(call, calls)}, path);
  }

  std::vector<PointerOrigin> found;

private:
  static constexpr std::size_t deepest = 6, mostVariables = 400;

  ir::CTypeId pointeeOf(ir::CTypeId pointer) const {
    return pointer == ir::none ? ir::none : program_.cTypes[pointer].element;
  }
  Wide sizeOfType(ir::CTypeId type) const {
    return type == ir::none ? 0 : program_.cTypes[type].size;
  }

  void add(PointerOrigin origin, const Path &path) {
    origin.path = path;
    found.push_back(std::move(origin));
  }
  void addPointee(ir::CTypeId pointer, const Path &path, std::optional<Member> member = {}) {
    const ir::CTypeId type = pointeeOf(pointer);
    add({PointerOrigin::Pointee, type, sizeOfType(type), ir::none, std::move(member)}, path);
  }

  void followLoad(ir::ExprId address, const Path &path) {
    Search holders(all_, AtDeclared);
    holders.depth_ = depth_ + 1;
    if (depth_ > deepest)
      return add({}, path);
    holders.follow(address, {}, {});
    for (const PointerOrigin &holder : holders.found)
      if (const auto member = memberAt(program_, holder.type, Range::constant(holder.path.offset));
          member && program_.cTypes[member->type].kind == ir::CType::Pointer && !holder.path.isCast)
        addPointee(member->type, path, member);
      else if (holder.kind != PointerOrigin::Null)
        add({}, path);
  }

  /// The index of the variable among its function's parameters, or none.
  std::uint32_t positionOf(ir::VarId id) const {
    const ir::FunctionId function = program_.variables[id].function;
    if (function == ir::none)
      return ir::none;
    const std::vector<ir::VarId> &parameters = program_.functions[function].parameters;
    const auto at = std::ranges::find(parameters, id);
    return at == parameters.end() ? ir::none : static_cast<std::uint32_t>(at - parameters.begin());
  }

  void followVariable(ir::VarId id, Path path, const Calls &calls) {
    const ir::Variable &variable = program_.variables[id];
    if (variable.cType != ir::none &&
        (stop_ == AtDeclared ||
         (stop_ == AtRecord && isRecord(program_, pointeeOf(variable.cType)))))
      return addPointee(variable.cType, path);
    const auto visit = [&] {
      return seen_.try_emplace({id, calls.empty() ? nullptr : calls.back(), path.isIndexed,
                                path.isCast, path.isConfined},
                               path.offset);
    };
    if (const auto [at, isNew] = visit();
        !isNew &&
        (at->second == path.offset || std::exchange(path.isIndexed, true) || !visit().second))
      return;
    if (seen_.size() > mostVariables)
      return add({PointerOrigin::Number}, path);
    if (const auto values = all_.values_.find(id); values != all_.values_.end())
      for (const ir::ExprId value : values->second)
        follow(value, path, calls);
    if (const auto assigning = all_.calls_.find(id); assigning != all_.calls_.end())
      for (const ir::Call *call : assigning->second)
        followResult(*call, std::ranges::find(call->results, id) - call->results.begin(), path,
                     calls);
    if (const std::uint32_t position = positionOf(id); position != ir::none)
      followParameter(variable, position, path, calls);
  }

  void followParameter(const ir::Variable &variable, std::uint32_t position, const Path &path,
                       Calls calls) {
    const Calls callers = calls.empty() ? all_.callers_[variable.function] : Calls{calls.back()};
    if (!calls.empty())
      calls.pop_back();
    else if (program_.functions[variable.function].isExported ||
             index_.functions[variable.function].isAddressTaken)
      variable.cType == ir::none ? add({}, path) : addPointee(variable.cType, path);
    for (const ir::Call *call : callers)
      if (position < call->arguments.size())
        follow(call->arguments[position], path, calls);
  }

  /// Leaving out wrap-around.
  Wide leastOf(ir::ExprId id, Calls calls, std::size_t depth) const {
    const ir::Expr &expr = program_.exprs[withoutCasts(program_, id)];
    const auto operand = [&](unsigned at) { return leastOf(expr.operands[at], calls, depth); };
    if (expr.op == ir::Op::Constant)
      return std::clamp<Wide>(expr.value, 0, INT32_MAX);
    if (expr.op == ir::Op::Add || expr.op == ir::Op::Mul)
      return std::min<Wide>(
          expr.op == ir::Op::Add ? operand(0) + operand(1) : operand(0) * operand(1), INT32_MAX);
    if (expr.op != ir::Op::Var || depth > deepest || all_.calls_.contains(expr.id))
      return 0;
    Wide least = INT32_MAX;
    if (const auto values = all_.values_.find(expr.id); values != all_.values_.end())
      for (const ir::ExprId value : values->second)
        least = std::min(least, leastOf(value, calls, depth + 2));
    const std::uint32_t position = positionOf(expr.id);
    if (position == ir::none)
      return least;
    if (calls.empty() || position >= calls.back()->arguments.size())
      return 0;
    const ir::ExprId argument = calls.back()->arguments[position];
    calls.pop_back();
    return std::min(least, leastOf(argument, std::move(calls), depth));
  }

  /// The product of the integers that are passed; 0 if there are none.
  Wide sizeAskedBy(const ir::Call &call, const Calls &calls) const {
    std::optional<Wide> size;
    for (const ir::ExprId argument : call.arguments)
      if (program_.exprs[argument].type.kind == ir::Type::Int)
        size = std::min<Wide>(size.value_or(1) * leastOf(argument, calls, 0), INT32_MAX);
    return size.value_or(0);
  }

  const PointerOrigins &all_;
  const ProgramIndex &index_;
  const ir::Program &program_;
  const Stop stop_;
  std::size_t depth_ = 0; ///< Of loads.
  /// The offset with which each variable was first met.
  std::map<std::tuple<ir::VarId, const ir::Call *, bool, bool, bool>, Offset> seen_;
};

PointerOrigins::PointerOrigins(const ProgramIndex &index, const StoredPointers &pointers)
    : index_(index), pointers_(pointers), callers_(index.program.functions.size()) {
  const ir::Program &program = index.program;
  for (const ir::Function &function : program.functions)
    for (const ir::Block &block : function.blocks)
      for (const ir::Statement &statement : block.statements)
        if (statement.kind == ir::Statement::Assign)
          values_[statement.id].push_back(statement.value);
  for (const ir::Call &call : program.calls) {
    for (const ir::VarId result : call.results)
      calls_[result].push_back(&call);
    if (const ir::FunctionId callee = directCallee(program, call); callee != ir::none)
      callers_[callee].push_back(&call);
  }
}

std::vector<PointerOrigin> PointerOrigins::of(ir::ExprId pointer, Stop stop) const {
  Search search(*this, stop);
  search.follow(pointer, {}, {});
  return std::move(search.found);
}

std::vector<PointerOrigin> PointerOrigins::of(const ir::Call &call, std::size_t result,
                                              Stop stop) const {
  Search search(*this, stop);
  search.followResult(call, result, {}, {});
  return std::move(search.found);
}

} // namespace numan::fixpoint
