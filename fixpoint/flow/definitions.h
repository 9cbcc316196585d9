// What the variables in a condition were computed from, so that its outcome bears on that too.
#pragma once

#include "numan/frontend/program.h"

#include <unordered_map>

namespace numan::fixpoint {

class ProgramIndex;

/// Wherever its condition is tested, the variable still equals the expression.
struct Definition {
  ir::VarId variable = ir::none;
  ir::ExprId value = ir::none;
  bool isMagnitude = false; ///< It equals `abs` or `fabs` of the expression instead.
  friend bool operator==(const Definition &, const Definition &) = default;
};

/// By the condition of a branch, an assumption or an assertion; the latest first.
using Definitions = std::unordered_map<ir::ExprId, std::vector<Definition>>;

Definitions findDefinitions(const ProgramIndex &index);

/// Whether two expressions of one statement are written alike, and so have one value.
bool isSameValue(const ir::Program &program, ir::ExprId a, ir::ExprId b);

} // namespace numan::fixpoint
