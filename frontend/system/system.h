// The system around a linked program, written into its code: the functions that models describe,
// the hardware and the linker script of firmware, and the code that runs beside the rest.
#pragma once

#include "cfg/expressions.h"
#include "cfg/unit.h"

#include <functional>
#include <map>

namespace numan::frontend::system {

/// Throws InputError if a model of the user's is malformed.
void addSurroundings(ir::Program &program, const std::vector<const Unit *> &units);

/// A linked program that is being changed.
class Editor {
public:
  explicit Editor(ir::Program &program) : program(program), exprs(program) {}

  /// The engine's function of that name, even if the program has another.
  FunctionId intrinsic(const std::string &name);
  /// The function that a call names, or none.
  FunctionId calleeOf(const ir::Call &call) const;
  SiteId copySite(SiteId site) { return append(program.sites, program.sites[site]); }
  /// A copy of the expression, with change(node) applied from the leaves up, where that changes it.
  ExprId rewrite(ExprId id, std::map<ExprId, ExprId> &copies,
                 const std::function<void(ir::Expr &)> &change);

  ir::Program &program;
  Expressions exprs;

private:
  std::map<std::string, FunctionId> intrinsics_;
};

/// Calls visit(id), with a reference, on each expression that the statement evaluates.
template <class Program, class Statement, class Visit>
void forEachRoot(Program &program, Statement &statement, Visit visit) {
  for (auto *root : {&statement.value, &statement.address})
    if (*root != none)
      visit(*root);
  if (statement.kind != ir::Statement::Call)
    return;
  visit(program.calls[statement.id].callee);
  for (auto &argument : program.calls[statement.id].arguments)
    visit(argument);
}

/// The pointer that an address is an offset from.
inline ir::Expr baseOf(const ir::Program &program, ExprId address) {
  while (program.exprs[address].op == Op::PtrAdd)
    address = program.exprs[address].operands[0];
  return program.exprs[address];
}

// The steps of addSurroundings, in order.
void inlineHeaderFunctions(Editor &editor);
void expandModels(Editor &editor, const std::vector<const Unit *> &units);
void splitGuardCalls(Editor &editor);
void restateCopiedFields(Editor &editor);
void findHandlers(Editor &editor);
void joinLinkerSymbols(Editor &editor);
void addInterference(Editor &editor);

} // namespace numan::frontend::system
