// The ways in which a call can be analysed apart from its caller.
#pragma once

#include "semantics/arguments.h"
#include <functional>

namespace numan::fixpoint {

class SeparateCalls {
public:
  virtual ~SeparateCalls() = default;
  /// Updates the caller's state, and returns the results.
  virtual Arguments call(Step &step, ir::FunctionId function, const Arguments &arguments) = 0;
  using Outcome = std::function<void(Step &, const Arguments &)>;
  /// Likewise, but may go on in one state for each sort of result.
  virtual void callByResult(Step &step, ir::FunctionId function, const Arguments &arguments,
                            const Outcome &finish) {
    finish(step, call(step, function, arguments));
  }
  /// Whether the call, at the site, has to be one of these.
  virtual bool insists(ir::SiteId /*site*/, ir::FunctionId /*function*/) { return false; }
};

} // namespace numan::fixpoint
