// Exact decisions on any values, by search over their constraints and congruences.
#pragma once

#include "core/domain.h"

#include <optional>
#include <span>

namespace numan {

/// A point of the value, an integer one if it is over the integers, if there is any.
std::optional<Coordinates> findPoint(const Domain &value);

/// A point of `whole` that lies in none of the parts; nothing if they cover it. The parts have the
/// dimension and number type of `whole`, and may be of any domains.
std::optional<Coordinates> findUncoveredPoint(const Domain &whole,
                                              std::span<const Domain *const> parts);

/// The join of one or more values of a domain, if it is exactly their union. Otherwise null, and
/// *witness, unless that is null, is a point of the join that lies in none of them.
DomainPtr exactJoinOf(std::span<const Domain *const> values, Coordinates *witness = nullptr);

} // namespace numan
