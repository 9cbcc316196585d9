// What the nodes of a graph stand for. The weight of the arc (i, j) bounds node i minus node j.
// Bounded differences: node 0 is the number zero and node v + 1 is variable v (Mine, PADO 2001).
// Octagons: node 2v is variable v and node 2v + 1 its negation (Mine, HOSC 2006); the arcs (i, j)
// and (bar(j), bar(i)) say the same, and (i, bar(i)) bounds twice node i.
#pragma once

#include "graph/matrix.h"
#include "numan/linear_expr.h"

#include <optional>

namespace numan::graph {

inline Node bar(Node i) { return i ^ 1; }

struct Arc {
  Node from;
  Node to;
};

inline Arc reversed(Arc arc) { return {arc.to, arc.from}; }
/// The other arc of an octagon that says the same.
inline Arc mirrored(Arc arc) { return {bar(arc.to), bar(arc.from)}; }

/// A variable or its negation.
struct Literal {
  Dim variable;
  bool negative;

  Literal operator-() const { return {variable, !negative}; }
};

struct Layout {
  bool octagonal;
  bool integral;

  std::size_t nodeCount(Dim dimension) const { return octagonal ? 2 * dimension : dimension + 1; }
  Dim dimensionOf(std::size_t nodes) const { return octagonal ? nodes / 2 : nodes - 1; }
  Node node(Dim variable) const { return octagonal ? 2 * variable : variable + 1; }
  /// noDim for the zero node.
  Dim variableOf(Node i) const { return octagonal ? i / 2 : i - 1; }

  /// The arc that bounds the literal, multiplied by unaryFactor().
  Arc unaryArc(Literal a) const {
    const Arc arc{node(a.variable), octagonal ? bar(node(a.variable)) : 0};
    return a.negative ? reversed(arc) : arc;
  }
  int unaryFactor() const { return octagonal ? 2 : 1; }
  bool isUnary(Arc arc) const {
    return octagonal ? arc.to == bar(arc.from) : arc.from == 0 || arc.to == 0;
  }
  /// The arc that bounds the sum of two literals of different variables, if there is one.
  std::optional<Arc> sumArc(Literal a, Literal b) const {
    if (octagonal)
      return Arc{unaryArc(a).from, unaryArc(b).to};
    if (a.negative == b.negative)
      return std::nullopt;
    const Arc arc{node(a.variable), node(b.variable)};
    return a.negative ? reversed(arc) : arc;
  }
  /// Whether the arc is the one chosen to stand for itself and its mirror.
  bool isCanonical(Arc arc) const { return !octagonal || arc.from <= bar(arc.to); }

  /// Adds factor times the node to a form.
  void addNode(LinearExpr &form, Node i, const Integer &factor) const {
    if (octagonal || i != 0)
      form.addTerm(variableOf(i), octagonal && i % 2 == 1 ? -factor : factor);
  }
  LinearExpr formOf(Arc arc) const {
    LinearExpr form;
    addNode(form, arc.from, 1);
    addNode(form, arc.to, -1);
    return form;
  }
};

} // namespace numan::graph
