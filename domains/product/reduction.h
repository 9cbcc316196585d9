// How two values that describe one set tighten each other.
#pragma once

#include "core/domain.h"
#include "numan/domain_traits.h"

namespace numan::product {

enum class Reduction {
  /// The components never meet.
  Direct,
  /// If one is empty, so is the other.
  Smash,
  /// Each also assumes the constraints of the other.
  Constraints,
  /// They also exchange congruences and the bounds of variables, and round bounds to congruences.
  Full,
};

inline bool holdsCongruences(const Domain &value) {
  return hasTrait(value.kind(), Trait::Congruences);
}
inline bool holdsInequalities(const Domain &value) {
  return !hasTrait(value.kind(), Trait::NoInequalities);
}

/// A bounded number of exchanges, so not always a fixpoint.
void reduce(Domain &first, Domain &second, Reduction reduction);
/// The inequality, moved inwards to the nearest value that its form takes on the grid.
Constraint roundedOn(const Domain &grid, const Constraint &constraint);

} // namespace numan::product
