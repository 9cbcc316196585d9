// The private functions whose address a library's caller can get. Values flow between variables and
// objects in no order; an object stands both for its address and for what it holds, and whatever is
// stored through a pointer is taken to reach the caller.
#include "flow/walk.h"
#include "libc/models.h"
#include "numan/fixpoint/analyzer.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

class AddressFlow {
public:
  explicit AddressFlow(const ir::Program &program)
      : program_(program), firstObject_(program.functions.size()),
        firstVariable_(firstObject_ + program.objects.size()),
        outside_(firstVariable_ + program.variables.size()), sources_(outside_ + 1) {
    for (ir::ObjectId id = 0; id < program.objects.size(); ++id) {
      if (program.objects[id].isExported)
        sources_[outside_].push_back(firstObject_ + id);
      for (const ir::Initializer &initializer : program.objects[id].initializers)
        flow(initializer.value, firstObject_ + id);
    }
    for (const ir::Function &function : program.functions) {
      if (function.isExported)
        publishResults(function);
      for (const ir::Block &block : function.blocks)
        for (const ir::Statement &statement : block.statements)
          visit(statement);
    }
  }

  /// Indexed by function.
  std::vector<bool> reachesCaller() const {
    std::vector<bool> found(sources_.size());
    for (std::vector<Node> pending{outside_}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      for (const Node source : sources_[node])
        if (!found[source]) {
          found[source] = true;
          pending.push_back(source);
        }
    }
    return found;
  }

private:
  /// The functions come first, then the objects, the variables and the caller.
  using Node = std::size_t;

  void publishResults(const ir::Function &function) {
    for (const ir::VarId result : function.results)
      sources_[outside_].push_back(firstVariable_ + result);
  }

  void flow(ir::ExprId id, Node to) {
    if (id == ir::none || program_.exprs[id].type.bits < program_.pointerBits)
      return;
    const ir::Expr &expr = program_.exprs[id];
    if (expr.op == ir::Op::Function) {
      sources_[to].push_back(expr.id);
      publishResults(program_.functions[expr.id]);
    } else if (expr.op == ir::Op::Address || expr.op == ir::Op::Var) {
      sources_[to].push_back((expr.op == ir::Op::Var ? firstVariable_ : firstObject_) + expr.id);
    } else {
      for (const ir::ExprId operand : expr.operands)
        flow(operand, to);
    }
  }

  Node placeAt(ir::ExprId address) const {
    const ir::Expr &base = baseOf(program_, address);
    return base.op == ir::Op::Address ? firstObject_ + base.id : outside_;
  }

  void visit(const ir::Statement &statement) {
    if (statement.kind == ir::Statement::Assign)
      flow(statement.value, firstVariable_ + statement.id);
    else if (statement.kind == ir::Statement::Store)
      flow(statement.value, placeAt(statement.address));
    else if (statement.kind == ir::Statement::Call)
      visit(program_.calls[statement.id]);
  }

  void visit(const ir::Call &call) {
    const ir::FunctionId id = directCallee(program_, call);
    const ir::Function *callee = id == ir::none ? nullptr : &program_.functions[id];
    if (callee && callee->blocks.empty())
      return visitExternal(*callee, call);
    for (std::size_t index = 0; index < call.arguments.size(); ++index)
      flow(call.arguments[index], callee && index < callee->parameters.size()
                                      ? firstVariable_ + callee->parameters[index]
                                      : outside_);
    for (std::size_t index = 0;
         callee && index < std::min(call.results.size(), callee->results.size()); ++index)
      sources_[firstVariable_ + call.results[index]].push_back(firstVariable_ +
                                                               callee->results[index]);
  }

  /// A function that is handed to code without a body is analysed at that call.
  void visitExternal(const ir::Function &callee, const ir::Call &call) {
    const LibraryModel *model = findModel(callee.name);
    const bool copies = model && model->has(LibraryModel::copies) && call.arguments.size() > 1;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      for (const ir::VarId result : call.results)
        if (program_.variables[result].type.kind == ir::Type::Pointer)
          flow(call.arguments[index], firstVariable_ + result);
      if (copies && index < 2)
        flow(call.arguments[index], placeAt(call.arguments[1 - index]));
    }
  }

  const ir::Program &program_;
  const Node firstObject_, firstVariable_, outside_;
  std::vector<std::vector<Node>> sources_; ///< By node: those whose values it may get.
};

} // namespace

std::vector<ir::FunctionId> libraryEntries(const ir::Program &program) {
  const std::vector<bool> isHandedOut = AddressFlow(program).reachesCaller();
  std::vector<ir::FunctionId> entries;
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id)
    if (const ir::Function &function = program.functions[id];
        !function.blocks.empty() && !function.isInSystemHeader &&
        (function.isExported || isHandedOut[id]))
      entries.push_back(id);
  return entries;
}

} // namespace numan::fixpoint
