// Constraints and generators from numbers that are known to have no common factor. Making sure of
// that would cost a gcd, which is dear on long numbers.
#pragma once

#include "numan/constraint.h"

namespace numan {

struct NormalFormAccess {
  static Constraint inequality(LinearExpr expr) {
    Constraint result;
    result.expr_ = std::move(expr);
    return result;
  }

  /// The divisor is positive.
  static Generator vertex(Generator::Kind kind, LinearExpr expr, Integer divisor) {
    Generator result(kind, {});
    result.expr_ = std::move(expr);
    result.divisor_ = std::move(divisor);
    return result;
  }
};

} // namespace numan
