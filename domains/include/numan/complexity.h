// How much a conversion between domains may cost.
#pragma once

namespace numan {

enum class Complexity {
  /// The target is refined with the constraints that the source has at hand.
  Polynomial,
  /// Linear programs then find the best bounds on each variable, sum and difference.
  Simplex,
  /// The best result, at a cost that may be exponential.
  Any,
};

} // namespace numan
