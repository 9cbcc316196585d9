// The variables and memory that some checks depend on, and so are worth a relational domain. It is
// a guess that affects precision only: all else is still analysed, with ranges.
#pragma once

#include "flow/program_index.h"

#include <unordered_set>

namespace numan::fixpoint {

class Slice {
public:
  /// `functions` are those that can run.
  Slice(const ProgramIndex &index, const std::vector<ir::FunctionId> &functions,
        const std::vector<ir::SiteId> &sites);

  bool hasVariable(ir::VarId variable) const { return nodes_.contains(node(Variable, variable)); }
  bool hasFunction(ir::FunctionId function) const {
    return nodes_.contains(node(Function, function));
  }
  bool hasMemory(ir::ExprId address) const { return nodes_.contains(memoryNode(address)); }

private:
  class Builder;
  using Node = std::uint64_t;
  enum Sort : std::uint8_t { Variable, Object, Field, Function, Site, Loop, Link };
  static Node node(Sort sort, std::uint64_t id) { return id << 3 | sort; }
  /// Memory is told apart by name where it has one, and otherwise by the offset of the field.
  Node memoryNode(ir::ExprId address) const;

  const ProgramIndex &index_;
  std::unordered_set<Node> nodes_;
};

} // namespace numan::fixpoint
