// How a model runs the program's own functions, which must have bodies.
#pragma once

#include "semantics/arguments.h"

namespace numan::fixpoint {

class Callbacks {
public:
  virtual ~Callbacks() = default;
  /// Calls the function once. Returns what its results may point to.
  virtual Targets callBack(Step &step, ir::FunctionId function, const Arguments &arguments) = 0;
  /// Likewise, but the function sees the caller's relations, and its results are dropped. It
  /// finishes the step.
  virtual void callInContext(Step &step, ir::FunctionId function, const Arguments &arguments) = 0;
  /// Accounts for a function that may be called at any later time, with any arguments.
  virtual Targets callLater(Step &step, ir::FunctionId function, const Targets &handed) = 0;
};

} // namespace numan::fixpoint
