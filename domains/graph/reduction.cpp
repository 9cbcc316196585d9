// The structure of a closed graph: its equalities, its irredundant arcs, its independent parts.
// Reduction follows Bagnara, Hill, Mazzi and Zaffanella (SAS 2005): nodes at a fixed distance from
// one another form a class, and only arcs between the leaders of classes can be irredundant.
#include "graph/graph.h"

#include <algorithm>

namespace numan::graph {
namespace {

/// For each node, the first one at a fixed distance from it.
std::vector<Node> findLeaders(const Matrix &matrix, bool octagonal) {
  std::vector<Node> leaders(matrix.size());
  matrix.visit([&](auto m) {
    for (Node i = 0; i < m.size; ++i) {
      // In an octagon the arc back to i has a mirror in a single row, which is faster to scan.
      const auto isTied = [&](Node j) {
        return isFinite(m(i, j)) && -m(i, j) == (octagonal ? m(bar(i), bar(j)) : m(j, i));
      };
      Node leader = 0;
      while (leader < i && !isTied(leader))
        ++leader;
      leaders[i] = leader;
    }
  });
  return leaders;
}

/// In an octagon, the constants form one class, which is its own mirror and has no arcs to keep.
bool isConstantClass(const std::vector<Node> &leaders, bool octagonal, Node i) {
  return octagonal && leaders[i] == leaders[bar(i)];
}

/// What the unary bounds alone give for an arc.
template <class W> W fromUnaryBounds(Square<const W> m, bool octagonal, Node i, Node j) {
  return octagonal ? pathSum(half(m(i, bar(i))), half(m(bar(j), j))) : pathSum(m(i, 0), m(0, j));
}

template <class W> bool isUnaryArcNeeded(Square<const W> m, std::span<const Node> free, Node i) {
  return isFinite(m(i, bar(i))) && std::ranges::all_of(free, [&](Node k) {
           return k / 2 == i / 2 || m(i, bar(i)) < pathSum(m(i, k), m(i, bar(k)));
         });
}

template <class W>
void addIrredundantArcs(Square<const W> m, const Layout &layout, std::span<const Node> free,
                        std::vector<Arc> &arcs) {
  ScratchRow<W> upperOfNegation(m.size);
  for (Node j = 0; layout.octagonal && j < m.size; ++j)
    upperOfNegation[j] = half(m(bar(j), j));
  ScratchRow<W> implied(m.size);
  for (const Node i : free) {
    std::fill_n(implied.data(), m.size, infinity<W>());
    if (layout.octagonal)
      m.kernels.relax(implied.data(), 1, m.size, &upperOfNegation[bar(i)], upperOfNegation.data());
    for (const Node k : free) {
      // A path that starts with an implied arc is no shorter than one that has been tried.
      if (k == i || !(m(i, k) < implied[k]))
        continue;
      const W withoutArc = implied[k];
      m.kernels.relax(implied.data(), 1, m.size, &m(i, k), m.row(k));
      implied[k] = withoutArc;
    }
    if (layout.octagonal && isUnaryArcNeeded(m, free, i))
      arcs.push_back({i, bar(i)});
    for (const Node j : free)
      if (j != i && m(i, j) < implied[j] && layout.isCanonical({i, j}))
        arcs.push_back({i, j});
  }
}

/// Whether some arc between two variables says more than their unary bounds.
template <class W> bool areRelated(Square<const W> m, const Layout &layout, Dim a, Dim b) {
  const auto matters = [&](Node i, Node j) {
    return m(i, j) < fromUnaryBounds(m, layout.octagonal, i, j);
  };
  const Node x = layout.node(a);
  const Node y = layout.node(b);
  return matters(x, y) || matters(y, x) ||
         (layout.octagonal && (matters(x, bar(y)) || matters(bar(x), y)));
}

} // namespace

std::vector<Arc> Reduction::allArcs() const {
  std::vector<Arc> arcs = inequalities;
  for (const Arc arc : equalities)
    arcs.insert(arcs.end(), {arc, reversed(arc)});
  return arcs;
}

Reduction Graph::reduction() const {
  const std::vector<Node> leaders = findLeaders(matrix_, layout_.octagonal);
  Reduction result;
  std::vector<Node> free;
  free.reserve(nodeCount());
  result.inequalities.reserve(2 * nodeCount());
  for (Node i = 0; i < nodeCount(); ++i) {
    const bool constant = isConstantClass(leaders, layout_.octagonal, i);
    if (!constant && leaders[i] == i)
      free.push_back(i);
    else if (!layout_.octagonal || i % 2 == 0)
      result.equalities.push_back({i, constant ? bar(i) : leaders[i]});
  }
  matrix_.visit([&](auto m) { addIrredundantArcs(m, layout_, free, result.inequalities); });
  return result;
}

Dim Graph::affineDimension() const {
  const std::vector<Node> leaders = findLeaders(matrix_, layout_.octagonal);
  Dim result = 0;
  for (Dim v = 0; v < dimension(); ++v) {
    const Node i = layout_.node(v);
    if (leaders[i] == i && !isConstantClass(leaders, layout_.octagonal, i))
      ++result;
  }
  return result;
}

std::vector<std::vector<Dim>> Graph::independentBlocks() const {
  const Dim count = dimension();
  std::vector<std::vector<Dim>> blocks;
  std::vector<bool> placed(count);
  matrix_.visit([&](auto m) {
    for (Dim first = 0; first < count; ++first) {
      if (placed[first])
        continue;
      std::vector<Dim> &block = blocks.emplace_back();
      block.reserve(count - first);
      block.push_back(first);
      for (std::size_t next = 0; next < block.size(); ++next) {
        for (Dim v = first + 1; v < count; ++v) {
          if (!placed[v] && areRelated(m, layout_, block[next], v)) {
            placed[v] = true;
            block.push_back(v);
          }
        }
      }
      std::ranges::sort(block);
    }
  });
  return blocks;
}

} // namespace numan::graph
