// Intervals of IEEE floats, with NaN and the infinities, under rounding to nearest. A float is
// keyed by an integer that orders as it does, with -0 just below +0, so that a Range holds the
// interval. Widths other than 32 and 64 bits hold any value.
#pragma once

#include "value/value.h"

namespace numan::fixpoint {

Value anyFloat();
/// The floats from lo to hi; any float if either is NaN.
Value floatsBetween(double lo, double hi, unsigned bits);
double lowestFloat(const Value &value);
double highestFloat(const Value &value);

Value floatFromBits(Wide pattern, unsigned bits);
Range floatToBits(const Value &value, unsigned bits);

/// FAdd, FSub, FMul or FDiv.
Value floatArithmetic(ir::Op op, const Value &a, const Value &b, unsigned bits);
Value floatSquare(const Value &a, unsigned bits);
Value floatNegation(const Value &a);
Value convertFloat(const Value &a, unsigned bits);
Value integerToFloat(const Range &a, unsigned bits);
/// Any value of the type, if the conversion may be undefined.
Range floatToInteger(const Value &a, unsigned bits, bool isSigned);

/// The ir::FloatOutcome mask of what comparing the two may give.
unsigned floatOutcomes(const Value &a, const Value &b);
/// The part of `a` whose comparison with `b` may have one of the outcomes.
Value restrictFloat(const Value &a, const Value &b, unsigned outcomes, unsigned bits);
/// Covers the floats that give a member of `sum`, which is not NaN, when one of `b` is added.
Value floatAddends(const Value &sum, const Value &b, unsigned bits);
/// Covers the integers that convert to a member of `a`.
Range integersRoundingTo(const Value &a, unsigned bits);

} // namespace numan::fixpoint
