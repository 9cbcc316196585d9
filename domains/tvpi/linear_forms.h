// Forms and constraints in any number of variables, on a closed system that is not empty (Simon,
// King and Howe, sections 3.2.6 and 3.2.7).
#pragma once

#include "tvpi/system.h"

namespace numan::tvpi {

/// The maxima of a form and of its negation: exact over the rationals.
Bounds extents(const System &system, const LinearExpr &expr);

/// Removes fixed variables from a form, and one of any two that an equality relates, but never
/// `spared`, which may be one past the last. On the system, the result is a positive multiple of
/// the form.
LinearExpr substituteEqualities(const System &system, LinearExpr expr, Dim spared = noDim);

/// What a constraint in three or more variables implies for each pair of them, or only for the
/// pairs that have the variable `only`. For three variables these are the exact projections.
/// Nothing if the constraint is seen to contradict the system.
std::optional<std::vector<Relation>> approximate(const System &system, const Constraint &constraint,
                                                 Dim only = noDim);

} // namespace numan::tvpi
