// How a function's own objects meet the store of a modular pass.
//
// A local or a new heap object lives in the state, and is tracked exactly. In the store, its older
// region stands for it. It is exposed once its address is stored in shared memory or handed to
// another function; from then on an address in the older region may be its own, and it is published
// wherever another function may run.
#pragma once

#include "semantics/step.h"

namespace numan::fixpoint {

/// The addresses as other functions see them. Exposes their objects.
Targets shared(Step &step, const Targets &addresses);
/// A number that was made from addresses, or an address with very many targets, becomes foreign.
Value shared(Step &step, Value value);
/// From now on, a foreign pointer may be one of the addresses.
void handOut(Step &step, const Targets &addresses);
bool mayBeForeignTarget(const Step &step, RegionId id);
void exposeAll(Step &step);
/// An address that comes from elsewhere may be that of an exposed object.
void addExposed(const Step &step, Targets &addresses);

/// Adds an exposed object to the store, as it is now.
void publish(Step &step, RegionId id);
void publishExposed(Step &step);
/// Accounts for what other functions have written and freed.
void forgetWritten(Step &step, const Footprint &writes);

/// The value is handed to a function as one of its `...`.
void noteVariableArgument(Step &step, const Value &value, const ir::Type &type);
/// What any of those may point to, and what one that is a pointer may be.
Targets variadicTargets(Step &step);
Value variablePointer(Step &step);

} // namespace numan::fixpoint
