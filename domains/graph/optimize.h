// The supremum of a linear form over a graph.
#pragma once

#include "graph/graph.h"

#include <optional>

namespace numan::graph {

/// The least upper bound of the form, or of its negation, over the rational points of a graph that
/// is not empty, rounded down to a value that the form can take if the graph is integral.
/// Nothing if there is no bound.
std::optional<Rational> supremum(const Graph &graph, const LinearExpr &form, bool negated = false);
std::optional<Rational> supremum(const Graph &graph, Literal literal);

/// As supremum() for a form of a few terms; for a longer one, what the variables' bounds give.
std::optional<Rational> quickUpperBound(const Graph &graph, const LinearExpr &form);

inline Literal literalOf(const LinearExpr::Term &term, bool negated = false) {
  return {term.variable, (term.coefficient.sign() < 0) != negated};
}

} // namespace numan::graph
