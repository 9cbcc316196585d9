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

void addSurroundings(ir::Program &program, const std::vector<const Unit *> &units) {
  Editor editor(program);
  expandModels(editor, units);
}

} // namespace numan::frontend::system
