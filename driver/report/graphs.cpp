// A block's invariant points are left out of its text, and tell which lines it stands for.
#include "report/graphs.h"

#include "numan/frontend/load.h"
#include "report/collect.h"

#include <algorithm>

namespace numan::driver {
namespace {

Graph::Node drawNode(const ir::Program &program, ir::Block block) {
  Graph::Node node{.targets = block.terminator.targets};
  const auto isPoint = [](const ir::Statement &s) { return s.kind == ir::Statement::Point; };
  for (const ir::Statement &statement : block.statements) {
    if (!isPoint(statement))
      continue;
    const std::uint32_t line = program.points[statement.id].position.line;
    node.firstLine = node.firstLine == 0 ? line : std::min(node.firstLine, line);
    node.lastLine = std::max(node.lastLine, line);
  }
  std::erase_if(block.statements, isPoint);
  node.statements = frontend::printBlock(program, block);
  return node;
}

} // namespace

std::vector<Graph> drawGraphs(const ir::Program &program) {
  std::vector<Graph> graphs;
  for (const ir::Function &function : program.functions) {
    if (function.blocks.empty() || function.isInSystemHeader)
      continue;
    Graph &graph = graphs.emplace_back(Graph{placeOf(program, function.position), function.name});
    for (const ir::Block &block : function.blocks)
      graph.nodes.push_back(drawNode(program, block));
  }
  return graphs;
}

} // namespace numan::driver
