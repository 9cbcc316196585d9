// The convex hull of two products of closed polyhedra, without listing its vertices.
#pragma once

#include "cartesian/cartesian.h"

namespace numan::cartesian {

/// One factor of each product, neither of them empty, and the dimensions that it has in the hull.
struct FactorPair {
  DomainPtr first, second;
  Variables dimensions;
};

/// Constraints of the hull. Nothing if a factor is not closed, or if they would be more than
/// `limit`.
std::optional<std::vector<Constraint>> hullOfProducts(std::span<const FactorPair> factors,
                                                      std::size_t limit);

} // namespace numan::cartesian
