// The widening of TVPI systems (Simon, King and Howe, section 3.2.8), with thresholds and with
// landmarks (Simon and King, "Widening Polyhedra with Landmarks").
#pragma once

#include "tvpi/system.h"

namespace numan::tvpi {

/// The result of a widening, as it was before any closure. The next widening starts from it, since
/// closure could bring back for ever what was dropped.
struct Widened {
  System system;
  /// How often the chain has been extrapolated to a landmark.
  std::size_t extrapolations = 0;
};

/// Widens a value that is `unclosed`, and `older` once closed, by a closed one that contains it.
///
/// An inequality is kept if `larger` satisfies it. A pair of variables also takes over the
/// inequalities of `larger` that touch `older`, but only in a step in which it loses a bound or
/// gains a dimension; that happens finitely often, so the chain ends. With `landmarks`, unstable
/// inequalities move on until the nearest threshold is reached, at most once for each threshold.
Widened widen(const Widened &unclosed, const System &older, const System &larger,
              std::span<const Constraint> thresholds, bool landmarks, bool overIntegers);

} // namespace numan::tvpi
