// The operations of machine integers on ranges. A bit pattern is represented by any integer that
// is congruent to it modulo 2^bits, so that sums and products need no wrapping until a sign
// matters.
#pragma once

#include "value/range.h"

#include <optional>

namespace numan::fixpoint {

/// The multiple of 2^bits whose addition brings the whole range into the type, if there is one.
std::optional<Wide> shiftIntoType(const Range &range, unsigned bits, bool isSigned);
/// The values that the range's bit patterns have in the type.
Range wrap(const Range &range, unsigned bits, bool isSigned);
/// The same bit patterns, as values of one of the two types; the preferred one unless it loses.
Range representable(const Range &range, unsigned bits, bool preferSigned);
/// The members of `range` that have the bit pattern of a member of `allowed`.
Range meetModulo(const Range &range, const Range &allowed, unsigned bits);

/// Division and remainder truncate, and leave out a zero divisor.
Range quotient(const Range &a, const Range &b);
Range remainder(const Range &a, const Range &b);
/// Rounds down; `count` is within [0, 124].
Range shiftRight(const Range &a, const Range &count);
Range powersOfTwo(const Range &count);
/// The x whose product with the constant `factor`, which is not zero, is in `product`.
Range cofactors(const Range &product, Wide factor);
Range squares(const Range &a);
/// The x whose square is at most `most`, or a few more.
Range rootsUpTo(Wide most);

// On an unbounded two's complement.
Range bitAnd(const Range &a, const Range &b);
Range bitOr(const Range &a, const Range &b);
Range bitXor(const Range &a, const Range &b);

} // namespace numan::fixpoint
