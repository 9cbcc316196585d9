// The exchange of bounds between a state's ranges and its relations.
#pragma once

#include "numan/fixpoint/results.h"
#include "state/state.h"

namespace numan::fixpoint {

inline Integer toInteger(Wide value) { return Integer::fromInt128(value); }
/// Saturates at ±infinity.
Wide toWide(const Integer &value);

/// The integers that the relations allow the form.
Range boundsOf(Space &space, const Factored &relations, const LinearExpr &form);
bool includes(Space &space, const Factored &outer, const Factored &inner);

/// Whether a bound says more than the type of an int would. The others are kept out of relations,
/// where n bounded variables are 2^n vertices.
inline bool isInformative(Wide bound) {
  return -informativeLimit < bound && bound < informativeLimit;
}
/// Adds the informative bounds of the range that are tighter than `known`.
void assumeInformative(Factored &relations, const LinearExpr &form, const Range &range,
                       const Range &known = {});

/// What the region's own contents say of one of its dimensions.
Range storedRange(Space &space, const Region &region, const DimInfo &info);
/// What the ranges say of a dimension, on every execution.
Range storedRange(Space &space, const State &state, Dim dim);

/// With its companions.
void forgetDim(State &state, Dim dim);
/// With those that are spelt with them.
void forgetMemos(State &state, const std::vector<const Spelling *> &loads);
template <class F> void forgetMemosIf(State &state, F &&isStale) {
  std::vector<const Spelling *> stale;
  state.memos.forEach([&](std::uint64_t, const Memo &memo) {
    if (isStale(memo))
      stale.push_back(memo.load);
  });
  if (!stale.empty())
    forgetMemos(state, stale);
}
/// For a variable that is assigned.
void forgetMemosOn(State &state, ir::VarId variable);
void forgetVariable(State &state, ir::VarId variable);
void forgetRegionDims(Space &space, State &state, RegionId region);

} // namespace numan::fixpoint
