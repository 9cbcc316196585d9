// Whether the join of two graphs is their union: Theorems 5.2, 5.4, 6.3 and 6.8 of Bagnara, Hill
// and Zaffanella, "Exact join detection for convex polyhedra and other numerical abstractions".
#pragma once

#include "graph/graph.h"

namespace numan::graph {

/// In O(n^3 + r1 r2), for graphs of r1 and r2 irredundant arcs. If the join is not exact, sets
/// *witness, unless that is null, to a point of it that lies in neither graph.
bool isJoinExact(const Graph &a, const Graph &b, Coordinates *witness);

/// A point of a graph that is not empty; an integer one if the graph is integral.
Coordinates somePoint(Graph graph);

} // namespace numan::graph
