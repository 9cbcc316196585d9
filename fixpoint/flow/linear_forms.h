// Expressions read as linear forms over their variables, as if nothing wrapped. For C, that makes
// them guesses: good for choosing thresholds and cases, and not facts.
#pragma once

#include "numan/frontend/program.h"
#include "numan/linear_expr.h"

#include <optional>

namespace numan::fixpoint {

/// `valueOf` may know the value of a factor that is not a constant.
std::optional<LinearExpr>
linearForm(const ir::Program &program, ir::ExprId id,
           const std::function<std::optional<Integer>(const LinearExpr &)> &valueOf = {});

/// A question that a function asks of its variables.
struct Test {
  enum Kind : std::uint8_t {
    AtMostZero, ///< Whether form <= 0.
    Sign,       ///< Whether the form is below, at or above zero.
    Parity,     ///< Whether the form, one variable, is even.
  };
  Kind kind;
  LinearExpr form;
  ir::BlockId block;
};

/// The distinct linear conditions of the function's branches and assertions.
std::vector<Test> testsOf(const ir::Program &program, const ir::Function &function);

} // namespace numan::fixpoint
