#include "system/splice.h"

#include "cfg/simplify.h"

#include <algorithm>

namespace numan::frontend::system {
namespace {

/// Code that soon tests a call's result is copied to each return, which keeps the outcomes apart.
bool isShortTest(const ir::Block &rest) {
  constexpr std::size_t longest = 3;
  return rest.terminator.value != none && rest.statements.size() <= longest &&
         std::ranges::all_of(rest.statements, [](const ir::Statement &statement) {
           return statement.kind == ir::Statement::Assign || statement.kind == ir::Statement::Store;
         });
}

void insertBlocks(std::vector<ir::Block> &blocks, BlockId at, std::size_t index,
                  std::vector<ir::Block> code) {
  std::vector<ir::Statement> &statements = blocks[at].statements;
  const ir::Block rest{
      {statements.begin() + static_cast<std::ptrdiff_t>(index) + 1, statements.end()},
      blocks[at].terminator};
  statements.resize(index);
  const BlockId after = append(blocks, rest), first = after + 1;
  blocks[at].terminator = {.targets = {first}};
  std::vector<ir::Block> switches;
  for (ir::Block &block : code) {
    for (BlockId &target : block.terminator.targets)
      target += first;
    if (block.terminator.kind == ir::Terminator::Return && isShortTest(rest)) {
      block.statements.insert(block.statements.end(), rest.statements.begin(),
                              rest.statements.end());
      block.terminator = rest.terminator;
      // As in `while ((option = getopt(...)) != -1) switch (option)`.
      for (BlockId &target : block.terminator.targets)
        if (target < after && blocks[target].statements.empty() &&
            blocks[target].terminator.kind == ir::Terminator::Switch) {
          switches.push_back(blocks[target]);
          target = static_cast<BlockId>(first + code.size() + switches.size() - 1);
        }
    } else if (block.terminator.kind == ir::Terminator::Return) {
      block.terminator = {.targets = {after}};
    }
    blocks.push_back(std::move(block));
  }
  blocks.insert(blocks.end(), switches.begin(), switches.end());
}

} // namespace

void replaceCalls(Editor &editor, FunctionId function, const Replacement &replacement) {
  std::vector<ir::Block> blocks = std::move(editor.program.functions[function].blocks);
  const std::size_t count = blocks.size();
  // From the end of each block, so that what is split off has been seen.
  for (BlockId id = 0; id < count; ++id)
    for (std::size_t index = blocks[id].statements.size(); index-- > 0;)
      if (const ir::Statement statement = blocks[id].statements[index];
          statement.kind == ir::Statement::Call)
        if (auto code = replacement(editor.program.calls[statement.id]); !code.empty()) {
          // The table keeps the call, which must list no checks.
          editor.program.calls[statement.id] = {
              .callee = editor.exprs.function(editor.intrinsic("__numan_enter")),
              .site = editor.program.calls[statement.id].site};
          insertBlocks(blocks, id, index, std::move(code));
        }
  if (blocks.size() > count)
    simplifyBlocks(editor.program, editor.exprs, blocks);
  editor.program.functions[function].blocks = std::move(blocks);
}

} // namespace numan::frontend::system
