// Linear constraints and assignments on a graph. Those that arcs can express are exact. For the
// others, the arcs among the variables concerned are bounded by linear programming.
#pragma once

#include "graph/graph.h"
#include "numan/constraint.h"

#include <span>

namespace numan::graph {

void assume(Graph &graph, const Constraint &constraint);
void assumeAll(Graph &graph, std::span<const Constraint> constraints);
/// variable = expr / denominator, with denominator > 0.
void assign(Graph &graph, Dim variable, const LinearExpr &expr, const Integer &denominator);

} // namespace numan::graph
