// The weak join and the inversion join of Sankaranarayanan, Colon, Sipma and Manna, as Simon
// describes them in "A Note on the Inversion Join for Polyhedral Analysis".
//
// Let a form a.x reach p on the first operand and q on the second. The weak join keeps
// a.x <= max(p, q). On the segment from a point of the first to one of the second, at 0 <= t <= 1,
//   a.x <= p + t * (q - p),
// and the inversion join is what eliminating t from all of these leaves: for two forms whose
// d = q - p differ in sign, (|dj| ai + |di| aj).x <= |dj| pi + |di| pj. Both constants come from
// the same operand; the bound that the note prints is unsound for two forms of one operand.
#pragma once

#include "poly_inv/constraint_set.h"

namespace numan::poly_inv {

/// A form without a constant, and its maxima on the two operands.
struct Reach {
  LinearExpr form;
  Rational first, second;
};

/// The forms that are bounded on both operands, among: those of their constraints, the variables,
/// and a basis of the forms that are constant on each. Adds the steps taken to `work`; once that
/// is past a budget other than 0, only the variables are still measured.
std::vector<Reach> measureForms(const ConstraintSet &first, const ConstraintSet &second,
                                std::uint64_t budget, std::uint64_t &work);

std::vector<Constraint> weakJoinSystem(const std::vector<Reach> &reaches);

/// The system from which the inversion join eliminates the variable t.
std::vector<Constraint> segmentSystem(const std::vector<Reach> &reaches, Dim t);

} // namespace numan::poly_inv
