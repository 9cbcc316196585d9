#include "libc/measured.h"

#include "flow/walk.h"
#include "semantics/memory.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

Dim dimOfCall(Pass &pass, ir::SiteId site) {
  return pass.names.ghost(std::uint64_t(1) << 61 | site);
}

/// Whether the two have the same value in any state.
bool areAlike(const ir::Program &program, ir::ExprId first, ir::ExprId second) {
  if (first == ir::none || second == ir::none)
    return first == second;
  const ir::Expr &a = program.exprs[first], &b = program.exprs[second];
  return a.op == b.op && a.op != ir::Op::Unknown && a.op != ir::Op::VolatileLoad &&
         a.type == b.type && a.id == b.id && a.value == b.value && a.real == b.real &&
         std::ranges::equal(a.operands, b.operands,
                            [&](ir::ExprId x, ir::ExprId y) { return areAlike(program, x, y); });
}

const LibraryModel *modelOf(const Pass &pass, const ir::Call &call) {
  const ir::FunctionId callee = directCallee(pass.program, call);
  const LibraryModel *model = callee == ir::none ? nullptr : pass.index.functions[callee].model;
  return model && model->accepts(pass.program, call) ? model : nullptr;
}

bool isStrlen(const LibraryModel *model) { return model && model->names == "strlen"; }

/// Whether the statement may change the pointer's value, or any memory that exists.
bool mayDisturb(const Pass &pass, const ir::Statement &statement, ir::ExprId pointer) {
  bool disturbs =
      statement.kind == ir::Statement::Store || statement.kind == ir::Statement::Release;
  forEachAssigned(pass.program, statement, [&](ir::VarId assigned) {
    forEachVariable(pass.program, pointer, [&](ir::VarId used) { disturbs |= used == assigned; });
  });
  if (statement.kind == ir::Statement::Allocate)
    forEachNode(pass.program, pointer, [&](const ir::Expr &expr) {
      disturbs |= expr.op == ir::Op::Address && expr.id == statement.id;
    });
  if (statement.kind != ir::Statement::Call)
    return disturbs;
  const LibraryModel *model = modelOf(pass, pass.program.calls[statement.id]);
  const bool takesOnlyNumbers =
      model && model->signature.find_first_not_of('i') == std::string_view::npos;
  return disturbs ||
         !(isStrlen(model) || (takesOnlyNumbers && model->has(LibraryModel::allocates)));
}

/// Null unless exactly one block jumps to it.
const ir::Block *onlyPredecessor(const ir::Function &function, const ir::Block *block) {
  const auto id = static_cast<ir::BlockId>(block - function.blocks.data());
  const ir::Block *found = nullptr;
  for (const ir::Block &other : function.blocks)
    if (std::ranges::count(other.terminator.targets, id) && std::exchange(found, &other))
      return nullptr;
  return found;
}

/// The site of the call of strlen on the pointer that precedes the statement `end` of the block on
/// every path, or none.
ir::SiteId measurementBefore(Pass &pass, const ir::Function &function, const ir::Block *block,
                             std::size_t end, ir::ExprId pointer) {
  constexpr unsigned mostBlocks = 8;
  for (unsigned count = 0; block && count < mostBlocks; ++count) {
    for (std::size_t index = count == 0 ? end : block->statements.size(); index-- > 0;) {
      const ir::Statement &statement = block->statements[index];
      if (mayDisturb(pass, statement, pointer))
        return ir::none;
      if (statement.kind == ir::Statement::Call)
        if (const ir::Call &call = pass.program.calls[statement.id];
            isStrlen(modelOf(pass, call)) && areAlike(pass.program, call.arguments[0], pointer))
          return call.site;
    }
    block = onlyPredecessor(function, block);
  }
  return ir::none;
}

/// Likewise for the call at a site; none if the site belongs to several statements.
ir::SiteId measurementBefore(Pass &pass, ir::SiteId site, ir::ExprId pointer) {
  const ir::FunctionId owner = pass.program.sites[site].function;
  if (owner == ir::none)
    return ir::none;
  const ir::Function &function = pass.program.functions[owner];
  pass.work += pass.index.functions[owner].size / cost::scannedStatements;
  std::vector<ir::SiteId> found;
  for (const ir::Block &block : function.blocks)
    for (std::size_t index = 0; index < block.statements.size(); ++index)
      if (const ir::Statement &statement = block.statements[index];
          statement.kind == ir::Statement::Call && pass.program.calls[statement.id].site == site)
        found.push_back(measurementBefore(pass, function, &block, index, pointer));
  return found.size() == 1 ? found.front() : ir::none;
}

bool lacksTerminator(LibraryCall &call, std::size_t index, const Operand &length) {
  Value pointer = call.pointer(index).value;
  pointer.mayBeNull = pointer.mayBeNearNull = false;
  return call.step.relates() && !length.range().isConstant() && !onlyRegion(call.step, pointer);
}

} // namespace

Operand rememberLength(LibraryCall &call, const Operand &length) {
  Step &step = call.step;
  if (step.isOver() || !step.state.relations)
    return length;
  const Dim dim = dimOfCall(step.pass, call.site);
  if (!lacksTerminator(call, 0, length)) {
    step.state.relations->forget(Variable(dim));
    return length;
  }
  assignDim(step, dim, length);
  return dimension(step, dim, length.range());
}

Operand recallLength(LibraryCall &call, std::size_t index, const Operand &length) {
  Step &step = call.step;
  if (length.form || !lacksTerminator(call, index, length))
    return length;
  const ir::SiteId earlier = measurementBefore(step.pass, call.site, call.expression(index));
  return earlier == ir::none ? length
                             : dimension(step, dimOfCall(step.pass, earlier), length.range());
}

} // namespace numan::fixpoint
