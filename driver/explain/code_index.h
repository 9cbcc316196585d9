// Where things are in a program's code: the operation of each site, and the ways to each block.
#pragma once

#include "numan/frontend/program.h"

namespace numan::driver {

/// Just before a statement, or before the terminator that follows the last one.
struct Spot {
  ir::FunctionId function = ir::none;
  ir::BlockId block = 0;
  std::uint32_t statement = 0;
  friend auto operator<=>(const Spot &, const Spot &) = default;
};

/// What a site checks. The members that do not apply to its kind are none or empty.
struct Operation {
  Spot spot;
  ir::ExprId pointer = ir::none; ///< Of an access or an argument.
  std::vector<ir::ExprId> indices;
  ir::ExprId arithmetic = ir::none;
  const ir::Call *call = nullptr;
  std::uint32_t argument = ir::none;
  std::vector<Spot> assertions;
};

class CodeIndex {
public:
  explicit CodeIndex(const ir::Program &program);

  const ir::Block &blockAt(const Spot &spot) const {
    return program.functions[spot.function].blocks[spot.block];
  }
  const ir::Statement &statementAt(const Spot &spot) const {
    return blockAt(spot).statements[spot.statement];
  }
  Spot endOf(ir::FunctionId function, ir::BlockId block) const;
  /// Null if the call is through a pointer.
  const ir::Function *calleeOf(const ir::Call &call) const;
  /// Whether a sure failure there more likely shows that the site is not reached: an assertion such
  /// as `assert(0)`, a use of a pointer in one case of a `switch`, or a callback behind a test.
  bool isMeantForOtherCases(ir::SiteId site) const;

  const ir::Program &program;
  std::vector<Operation> operations;                               ///< By site.
  std::vector<std::vector<std::vector<ir::BlockId>>> predecessors; ///< By function and block.
  std::vector<std::vector<Spot>> assignments;                      ///< By variable, calls included.
  std::vector<std::vector<Spot>> calls;                            ///< By callee; the direct ones.
  std::vector<Spot> stores;

private:
  void addStatement(const ir::Statement &statement, const Spot &spot);
  void addExpr(ir::ExprId id, const Spot &spot);

  std::vector<bool> isAdded_; ///< By expression.
};

} // namespace numan::driver
