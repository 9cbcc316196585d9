// The relations that pass through a cached call in a library: those on the scalars and strings of
// the regions that the callee can reach, on its results, and on what never changes.
#pragma once

#include "semantics/arguments.h"

#include <set>

namespace numan::fixpoint {

/// A callee can't rename what it is given, so its own new objects would share a region with those
/// from the same place. Before a recursive call, the latter become older ones.
Arguments withOlderObjects(Step &step, Arguments arguments);

/// Whether relations on the dimension go into a callee that is given the regions, and come out.
bool passesThroughCall(const Pass &pass, Dim dim, const Targets &regions);
/// Keeps of a state at the function's exit what its caller can use.
void keepForCaller(Pass &pass, State &exit, ir::FunctionId function, const State &input);
/// Adds what `output` says to the caller's state, in which the `written` regions have been
/// replaced.
void learnFromCallee(Step &step, ir::FunctionId function, const State &input, const State &output,
                     const Targets &written, Arguments &results);

/// Adds, as thresholds, that a number fits an object or the room ahead of a pointer. A library's
/// contract says so on entry, and a widening may lose what the relations then only imply.
void addRoomThresholds(const Pass &pass, const State &state, Thresholds &thresholds);

/// The relations on variables of outer frames that are dropped while a callee runs in their state.
/// It can't change them, so they hold again when it returns.
class SetAside {
public:
  /// Call it on each state that enters the callee, before it loses the variables.
  void add(Pass &pass, const State &state, ir::FunctionId callee,
           const std::vector<Variable> &dropped);
  void restore(Step &step) const;

private:
  std::optional<Factored> relations_;
  std::set<Dim> dropped_;
};

} // namespace numan::fixpoint
