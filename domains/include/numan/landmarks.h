// Widening with landmarks (Simon and King, "Widening Polyhedra with Landmarks").
#pragma once

#include "numan/constraint.h"

#include <map>
#include <optional>

namespace numan {

/// The tests of one loop that no state has passed yet, and how far away each was in the last two
/// iterations. Give it to NumericSet::refine() at each test, and to widen() at the loop's head.
///
/// A widening then moves the growing bounds by as many iterations as it takes to reach the nearest
/// of those tests, and drops them only when none comes nearer. While a test has been measured only
/// once, it joins. Chains are finite if the tests are finitely many.
class Landmarks {
private:
  friend class LandmarkAccess;

  struct Track {
    std::optional<Rational> previous, current;
    /// How many widenings have waited for it or aimed at it.
    unsigned uses = 0;
  };

  std::map<Constraint, Track> tracks_;
};

} // namespace numan
