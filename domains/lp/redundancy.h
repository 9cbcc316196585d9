// The minimal form of a system of constraints, found by linear programming alone.
#pragma once

#include "numan/constraint.h"

#include <optional>
#include <span>
#include <vector>

namespace numan::lp {

/// The last variable of each equality occurs in no other constraint, no inequality holds as an
/// equality or follows from the others, and both lists are sorted. A closed polyhedron has only one
/// such system. (Among strict inequalities, a redundant one may be left.)
struct MinimalSystem {
  std::vector<Constraint> equalities;
  std::vector<Constraint> inequalities;

  /// The equalities, then the inequalities.
  std::vector<Constraint> all() const;
  friend bool operator==(const MinimalSystem &, const MinimalSystem &) = default;
};

/// Nothing if the system has no rational solution. Adds the steps taken to *work, if given.
std::optional<MinimalSystem> minimize(Dim dimension, std::span<const Constraint> constraints,
                                      std::uint64_t *work = nullptr);

/// The same without linear programming, for constraints known to be consistent and irredundant,
/// with no equality hidden among the inequalities.
MinimalSystem canonicalize(std::span<const Constraint> constraints);

/// Removes a variable from a constraint by adding a multiple of `other`, which must mention it.
/// Unless `other` is an equality, the variable has opposite signs in the two.
Constraint eliminate(const Constraint &constraint, const Constraint &other, Dim variable);

/// Removes the last variable of each equality of a minimal system.
Constraint reduceModulo(Constraint constraint, std::span<const Constraint> equalities);

/// Sorts inequalities, and keeps only the tightest of those that face the same way.
void removeParallel(std::vector<Constraint> &inequalities);

} // namespace numan::lp
