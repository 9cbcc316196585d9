// A block's invariant points are left out of its text, and tell which lines it stands for.
#include "report/graphs.h"

#include "explain/c_text.h"
#include "report/collect.h"

#include <algorithm>

namespace numan::driver {
namespace {

Graph::Node drawNode(const ir::Program &program, const ir::Block &block,
                     std::vector<std::string> statements) {
  Graph::Node node{std::move(statements), block.terminator.targets};
  for (const ir::Statement &statement : block.statements) {
    if (statement.kind != ir::Statement::Point)
      continue;
    const std::uint32_t line = program.points[statement.id].position.line;
    node.firstLine = node.firstLine == 0 ? line : std::min(node.firstLine, line);
    node.lastLine = std::max(node.lastLine, line);
  }
  return node;
}

} // namespace

std::vector<Graph> drawGraphs(const ir::Program &program) {
  const CodeIndex code(program);
  CSpeller speller(code, CSpeller::Named);
  std::vector<Graph> graphs;
  for (const ir::Function &function : program.functions) {
    if (function.blocks.empty() || function.isInSystemHeader)
      continue;
    Graph &graph = graphs.emplace_back(Graph{placeOf(program, function.position), function.name});
    for (const ir::Block &block : function.blocks)
      graph.nodes.push_back(drawNode(program, block, speller.spellBlock(function, block)));
  }
  return graphs;
}

} // namespace numan::driver
