// What a call hands over.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// A call's evaluated arguments.
struct Arguments {
  std::vector<Operand> values;
  std::vector<ir::Type> types;
  std::span<const ir::ExprId> expressions; ///< Of a call that the program spells out.
};

/// Assigns the arguments to the parameters; those that are missing get any value.
void bindParameters(Step &step, const ir::Function &function, const Arguments &arguments);

} // namespace numan::fixpoint
