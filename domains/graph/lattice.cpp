// Inclusion, join, meet and narrowing, and changes of the set of variables.
#include "graph/graph.h"

#include <numeric>

namespace numan::graph {
namespace {

bool cellsAtMost(const Matrix &a, const Matrix &b) {
  return a.visit([&](auto m) {
    return m.kernels.allAtMost(m.cells, b.cellsAs<WeightOf<decltype(m)>>(), m.count());
  });
}

/// Takes the smaller cells of `other`, or only those that replace an infinite one, and returns
/// the nodes that they join.
std::vector<bool> takeSmallerCells(Matrix &matrix, const Matrix &other, bool onlyInfinite) {
  std::optional<Matrix> spare;
  const Matrix &aligned = matrix.alignWith(other, spare);
  std::vector<unsigned char> touched(matrix.size());
  matrix.visit([&](auto m) {
    const auto *cells = aligned.cellsAs<WeightOf<decltype(m)>>();
    for (Node i = 0; i < m.size; ++i, cells += m.size) {
      auto *row = m.row(i);
      if (m.kernels.allAtMost(row, cells, m.size))
        continue;
      touched[i] = 1;
      for (Node j = 0; j < m.size; ++j) {
        const bool taken = cells[j] < row[j] && !(onlyInfinite && isFinite(row[j]));
        row[j] = taken ? cells[j] : row[j];
        touched[j] |= static_cast<unsigned char>(taken);
      }
    }
  });
  return {touched.begin(), touched.end()};
}

} // namespace

bool Graph::includes(const Graph &other) const {
  if (empty_ || other.empty_)
    return other.empty_;
  if (matrix_.isAlignedWith(other.matrix_))
    return cellsAtMost(other.matrix_, matrix_);
  Matrix mine = matrix_;
  std::optional<Matrix> spare;
  const Matrix &theirs = mine.alignWith(other.matrix_, spare);
  return cellsAtMost(theirs, mine);
}

void Graph::join(const Graph &other) {
  if (other.empty_)
    return;
  if (empty_) {
    *this = other;
    return;
  }
  std::optional<Matrix> spare;
  const Matrix &aligned = matrix_.alignWith(other.matrix_, spare);
  matrix_.visit([&](auto m) {
    m.kernels.maximum(m.cells, aligned.cellsAs<WeightOf<decltype(m)>>(), m.count());
  });
  matrix_.simplify();
}

void Graph::meet(const Graph &other) {
  empty_ = empty_ || other.empty_;
  if (!empty_)
    closeThrough(takeSmallerCells(matrix_, other.matrix_, false));
}

void Graph::narrow(const Graph &next) {
  empty_ = empty_ || next.empty_;
  if (!empty_)
    closeThrough(takeSmallerCells(matrix_, next.matrix_, true));
}

void Graph::forget(Dim variable) {
  const Node first = layout_.node(variable);
  const Node last = layout_.octagonal ? bar(first) : first;
  matrix_.visit([&](auto m) {
    using W = WeightOf<decltype(m)>;
    for (Node x = first; x <= last; ++x) {
      for (Node i = 0; i < m.size; ++i)
        m(x, i) = m(i, x) = infinity<W>();
      m(x, x) = W(0);
    }
  });
}

Graph Graph::gathered(std::span<const Dim> sources) const {
  const std::size_t count = layout_.nodeCount(sources.size());
  ScratchRow<Node> nodes(count);
  nodes[0] = 0;
  for (Dim v = 0; v < sources.size(); ++v) {
    const bool fresh = sources[v] == noDim;
    nodes[layout_.node(v)] = fresh ? noNode : layout_.node(sources[v]);
    if (layout_.octagonal)
      nodes[bar(layout_.node(v))] = fresh ? noNode : bar(layout_.node(sources[v]));
  }
  return {layout_, matrix_.gathered({nodes.data(), count}), empty_};
}

void Graph::concatenate(const Graph &other) {
  const std::size_t shift = layout_.node(dimension()) - layout_.node(0);
  std::vector<Dim> sources(dimension() + other.dimension(), noDim);
  std::iota(sources.begin(), sources.begin() + static_cast<std::ptrdiff_t>(dimension()), 0);
  *this = gathered(sources);
  empty_ = empty_ || other.empty_;
  if (empty_)
    return;
  std::optional<Matrix> spare;
  const Matrix &aligned = matrix_.alignWith(other.matrix_, spare);
  const auto place = [&](Node i) { return layout_.octagonal || i != 0 ? i + shift : 0; };
  matrix_.visit([&](auto m) {
    const auto *cells = aligned.cellsAs<WeightOf<decltype(m)>>();
    for (Node i = 0; i < aligned.size(); ++i)
      for (Node j = 0; j < aligned.size(); ++j)
        m(place(i), place(j)) = *cells++;
  });
  // The two parts are related through their unary bounds alone.
  if (layout_.octagonal) {
    strengthen();
  } else {
    std::vector<bool> zeroNode(nodeCount());
    zeroNode[0] = true;
    closeThrough(zeroNode);
  }
}

} // namespace numan::graph
