// Unions and differences of grids. A grid that lies strictly inside another holds at most half of
// its points, so two grids make up a third only if one includes the other or they are its halves.
#pragma once

#include "grid/description.h"
#include "numan/rational.h"

#include <optional>

namespace numan::grid {

/// A row of generators without its first column.
Coordinates coordinatesOf(const Lattice &generators, std::size_t r);
bool containsPoint(const Lattice &generators, std::span<const Rational> point);

bool isJoinExact(const Lattice &a, const Lattice &b);
/// A point of the join that lies in neither grid; the join must not be exact.
Coordinates pointOutsideBoth(const Lattice &a, const Lattice &b);
/// The rest of `whole`, if `part`, which lies strictly inside it, is one half of it.
std::optional<Lattice> otherHalf(const Lattice &whole, const Lattice &part);

} // namespace numan::grid
