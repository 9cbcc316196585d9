#include "system/system.h"

namespace numan::frontend::system {

FunctionId Editor::intrinsic(const std::string &name) {
  const auto [entry, isNew] = intrinsics_.try_emplace(name);
  if (isNew)
    entry->second = append(program.functions, {.name = name, .isInSystemHeader = true});
  return entry->second;
}

FunctionId Editor::calleeOf(const ir::Call &call) const {
  const ir::Expr &callee = program.exprs[call.callee];
  return callee.op == Op::Function ? callee.id : none;
}

ExprId Editor::rewrite(ExprId id, std::map<ExprId, ExprId> &copies,
                       const std::function<void(ir::Expr &)> &change) {
  if (id == none)
    return none;
  if (const auto known = copies.find(id); known != copies.end())
    return known->second;
  const ir::Expr original = exprs[id];
  ir::Expr node = original;
  for (ExprId &operand : node.operands)
    operand = rewrite(operand, copies, change);
  change(node);
  const bool isSame = node.op == original.op && node.operands == original.operands &&
                      node.id == original.id && node.site == original.site;
  return copies[id] = isSame ? id : exprs.make(node);
}

/// newlib's <ctype.h> indexes a table that it declares without a size, from EOF on.
static void sizeClassTable(ir::Program &program) {
  for (ir::Object &object : program.objects)
    if (object.name == "_ctype_" && object.size == ir::Object::unknownSize)
      object.size = 1 + UINT8_MAX + 1;
}

void addSurroundings(ir::Program &program, const std::vector<const Unit *> &units) {
  Editor editor(program);
  sizeClassTable(program);
  inlineHeaderFunctions(editor);
  expandModels(editor, units);
  splitGuardCalls(editor);
  restateCopiedFields(editor);
  findHandlers(editor);
  joinLinkerSymbols(editor);
  addInterference(editor);
}

} // namespace numan::frontend::system
