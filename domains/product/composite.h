// What products and powersets share: combining the answers of the values they are made of.
#pragma once

#include "core/domain.h"

#include <functional>
#include <span>
#include <vector>

namespace numan {

using Parts = std::vector<std::vector<Dim>>;

/// The finest partition in which each value is the product of its projections.
Parts commonBlocks(std::span<const Domain *const> values);

/// The greatest rational of which both are integer multiples.
Rational rationalGcd(const Rational &a, const Rational &b);
/// The progression through a member.
Frequency progression(const Rational &modulus, const Rational &member);
/// The least interval that has the same members of the progression.
Interval roundedTo(const Interval &values, const Frequency &frequency);

/// Applies `widen`, which is given the request without its tokens. If that loses precision while
/// there are tokens, takes one and joins instead.
void widenOrSpendToken(Domain &value, const Domain &next, const WideningRequest &request,
                       const std::function<void(const WideningRequest &)> &widen);

} // namespace numan
