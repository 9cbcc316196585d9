// The weighted graph of a BD shape or an octagon. It is empty or closed at all times: each weight
// is the least bound on its arc over the shape's points, the integer ones if the layout is
// integral. That is shortest-path closure for BD shapes, strong closure for rational octagons and
// tight closure for integer ones. An octagon's mirrored arcs are equal and its unary cells are
// even. An integral graph has denominator 1. The weights of an empty graph mean nothing.
#pragma once

#include "graph/layout.h"
#include "graph/matrix.h"

#include <optional>
#include <span>
#include <vector>

namespace numan::graph {

/// Node `arc.from` minus node `arc.to` is at most `limit`.
struct ArcBound {
  Arc arc;
  Rational limit;
};

/// One side of a variable's new value. Upper side: the value is at most each node plus its offset.
/// Lower side: it is at least each node minus its offset.
struct Envelope {
  struct Link {
    Node node;
    Rational offset;
  };
  std::span<const Link> links;
  /// Octagons only: a bound on twice the value, or on twice its negation.
  std::optional<Rational> doubled;
};

/// Arcs whose closure is the whole graph, none implied over the rationals by the others.
struct Reduction {
  /// Arcs that hold with equality; each stands for its reverse too.
  std::vector<Arc> equalities;
  std::vector<Arc> inequalities;

  /// The inequalities, and both directions of the equalities.
  std::vector<Arc> allArcs() const;
};

class Graph {
public:
  /// The graph without arcs.
  Graph(Layout layout, Dim dimension, const Kernels<Word> &kernels)
      : layout_(layout), matrix_(layout.nodeCount(dimension), kernels) {}

  const Layout &layout() const { return layout_; }
  const Matrix &matrix() const { return matrix_; }
  std::size_t nodeCount() const { return matrix_.size(); }
  Dim dimension() const { return layout_.dimensionOf(nodeCount()); }
  bool isEmpty() const { return empty_; }
  void setEmpty() { empty_ = true; }
  std::optional<Rational> weight(Arc arc) const { return matrix_.at(arc.from, arc.to); }
  bool checkInvariant() const;

  // closure.cpp

  /// Adds one bound, in O(n^2).
  void add(const ArcBound &bound);
  /// Adds bounds among k nodes, in O(k n^2).
  void addAll(std::span<const ArcBound> bounds);
  /// Gives a variable a new value, in O(n) per link. The links refer to the old values. Unless
  /// `total`, some points may have no value within the envelopes, and the graph is closed anew.
  void redefine(Dim variable, const Envelope &upper, const Envelope &lower, bool total);

  // lattice.cpp

  bool includes(const Graph &other) const;
  void join(const Graph &other);
  void meet(const Graph &other);
  /// Takes from `next` the arcs that are missing here.
  void narrow(const Graph &next);
  void forget(Dim variable);
  /// The graph whose variable i is sources[i], or unconstrained where that is noDim.
  Graph gathered(std::span<const Dim> sources) const;
  void concatenate(const Graph &other);

  // reduction.cpp; the graph must not be empty.

  Reduction reduction() const;
  Dim affineDimension() const;
  std::vector<std::vector<Dim>> independentBlocks() const;

  // widening.cpp; `larger` includes this graph.

  void widenBhmz05(const Graph &larger);
  void extrapolateCc76(const Graph &larger);
  void widenKeepingStable(const Graph &larger);

private:
  Graph(Layout layout, Matrix matrix, bool empty)
      : layout_(layout), matrix_(std::move(matrix)), empty_(empty) {}

  /// The limit as a cell; the matrix must have admitted it, unless it is to be rounded down.
  Integer numeratorOf(const Rational &limit) const;
  void admit(const Rational &limit);
  void close();
  /// Closes a graph that was closed until arcs between the marked nodes were lowered.
  void closeThrough(const std::vector<bool> &pivots);
  void makeUnaryCellsEven();
  void strengthen();
  /// Handles the cases where a widening gives `larger`, or this graph unchanged.
  bool widensTrivially(const Graph &larger);
  void keepIrredundantStable(const Graph &larger, bool withSmallStable);

  Layout layout_;
  Matrix matrix_;
  bool empty_ = false;
};

} // namespace numan::graph
