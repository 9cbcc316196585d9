// Copies the inline functions of system headers into their callers, so that their checks stand on
// the user's lines, one set for each call.
#include "system/splice.h"

#include <algorithm>

namespace numan::frontend::system {
namespace {

class Inliner {
public:
  Inliner(Editor &editor, FunctionId caller, const ir::Call &call)
      : editor_(editor), program_(editor.program), caller_(caller), call_(call),
        callee_(program_.functions[editor.calleeOf(call)]) {}

  std::vector<ir::Block> run() {
    std::vector<ir::Block> blocks = callee_.blocks;
    for (ir::Block &block : blocks) {
      std::erase_if(block.statements, [](auto &each) { return each.kind == ir::Statement::Point; });
      for (ir::Statement &statement : block.statements)
        rename(statement);
      block.terminator.value = expr(block.terminator.value);
    }
    std::vector<ir::Statement> entry;
    for (std::size_t index = 0; index < call_.arguments.size(); ++index)
      entry.push_back(
          {ir::Statement::Assign, variable(callee_.parameters[index]), call_.arguments[index]});
    blocks[0].statements.insert(blocks[0].statements.begin(), entry.begin(), entry.end());
    for (ir::Block &block : blocks)
      if (block.terminator.kind == ir::Terminator::Return)
        leave(block.statements);
    return blocks;
  }

private:
  void leave(std::vector<ir::Statement> &statements) {
    for (const auto &[original, copy] : objects_)
      statements.push_back({ir::Statement::Release, copy});
    for (std::size_t index = 0; index < call_.results.size(); ++index)
      statements.push_back({ir::Statement::Assign, call_.results[index],
                            editor_.exprs.variable(variable(callee_.results[index]))});
  }

  template <class Entry>
  std::uint32_t copyOnce(std::map<std::uint32_t, std::uint32_t> &copies, std::vector<Entry> &table,
                         std::uint32_t id) {
    const auto [entry, isNew] = copies.try_emplace(id);
    if (isNew) {
      entry->second = append(table, table[id]);
      table.back().function = caller_;
    }
    return entry->second;
  }

  VarId variable(VarId id) {
    const VarId copy = copyOnce(variables_, program_.variables, id);
    program_.variables[copy].name.clear();
    return copy;
  }

  ObjectId object(ObjectId id) {
    return program_.objects[id].function == none ? id : copyOnce(objects_, program_.objects, id);
  }

  SiteId site(SiteId id) {
    if (id == none)
      return none;
    const SiteId copy = copyOnce(sites_, program_.sites, id);
    const ir::Site &call = program_.sites[call_.site];
    program_.sites[copy].position = call.position;
    program_.sites[copy].length = call.length;
    program_.sites[copy].text = call.text;
    program_.sites[copy].subject.clear();
    return copy;
  }

  ExprId expr(ExprId id) {
    return editor_.rewrite(id, exprs_, [&](ir::Expr &node) {
      node.site = site(node.site);
      if (node.op == Op::Var || node.op == Op::Address)
        node.id = node.op == Op::Var ? variable(node.id) : object(node.id);
    });
  }

  void rename(ir::Statement &statement) {
    statement.site = site(statement.site);
    if (statement.kind == ir::Statement::Assign) {
      statement.id = variable(statement.id);
    } else if (statement.kind == ir::Statement::Allocate ||
               statement.kind == ir::Statement::Release) {
      statement.id = object(statement.id);
    } else if (statement.kind == ir::Statement::Call) {
      ir::Call call = program_.calls[statement.id];
      call.site = site(call.site);
      for (SiteId &argument : call.argumentSites)
        argument = site(argument);
      for (VarId &result : call.results)
        result = variable(result);
      statement.id = append(program_.calls, std::move(call));
    }
    forEachRoot(program_, statement, [&](ExprId &root) { root = expr(root); });
  }

  Editor &editor_;
  ir::Program &program_;
  const FunctionId caller_;
  const ir::Call call_;
  const ir::Function callee_;
  std::map<std::uint32_t, std::uint32_t> variables_, objects_, sites_, exprs_;
};

/// The small functions of system headers that have a check, or call one that has.
std::vector<bool> worthCopying(const Editor &editor) {
  constexpr std::size_t largest = 60;
  const ir::Program &program = editor.program;
  std::vector<bool> isWorth(program.functions.size());
  for (const ir::Site &site : program.sites)
    if (site.kind != ir::Site::Call && site.function != none &&
        program.functions[site.function].isInSystemHeader)
      isWorth[site.function] = true;
  for (const ir::Call &call : program.calls)
    if (const FunctionId callee = editor.calleeOf(call), caller = program.sites[call.site].function;
        callee != none && isWorth[callee] && program.functions[caller].isInSystemHeader)
      isWorth[caller] = true;
  for (FunctionId id = 0; id < isWorth.size(); ++id) {
    const ir::Function &function = program.functions[id];
    std::size_t size = function.blocks.size();
    for (const ir::Block &block : function.blocks)
      size += block.statements.size();
    if (size == 0 || size > largest || function.isVariadic || !function.preconditions.empty())
      isWorth[id] = false;
  }
  for (const ir::Object &object : program.objects)
    if (object.kind == ir::Object::Alloca)
      isWorth[object.function] = false;
  return isWorth;
}

bool fits(const Editor &editor, const ir::Call &call, const ir::Function &callee) {
  const auto typeOf = [&](VarId id) { return editor.program.variables[id].type; };
  return std::ranges::equal(call.results, callee.results, haveSameShape, typeOf, typeOf) &&
         std::ranges::equal(
             call.arguments, callee.parameters, haveSameShape,
             [&](ExprId id) { return editor.exprs.typeOf(id); }, typeOf);
}

} // namespace

void inlineHeaderFunctions(Editor &editor) {
  constexpr unsigned deepest = 3;
  const ir::Program &program = editor.program;
  const std::vector<bool> isWorth = worthCopying(editor);
  if (std::ranges::count(isWorth, true) == 0)
    return;
  for (FunctionId caller = 0; caller < isWorth.size(); ++caller)
    for (unsigned depth = 0; depth < deepest && !program.functions[caller].isInSystemHeader;
         ++depth)
      replaceCalls(editor, caller, [&](const ir::Call &call) {
        const FunctionId callee = editor.calleeOf(call);
        return callee < isWorth.size() && isWorth[callee] &&
                       fits(editor, call, program.functions[callee])
                   ? Inliner(editor, caller, call).run()
                   : std::vector<ir::Block>();
      });
}

} // namespace numan::frontend::system
