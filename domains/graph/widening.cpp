// Widenings. The two that converge depend on the sets alone, not on how they were reached, so
// closing their results does no harm.
#include "graph/graph.h"

#include <algorithm>
#include <utility>

namespace numan::graph {
namespace {

/// A redundant stable arc is worth keeping if its weight is a whole number up to this size.
constexpr int smallWeight = 64;
/// CC76 raises a growing weight to the next whole number up to this size, before infinity.
constexpr int lastStopPoint = 2;

void dropUnstableArcs(Matrix &matrix, const Matrix &larger) {
  std::optional<Matrix> spare;
  const Matrix &aligned = matrix.alignWith(larger, spare);
  matrix.visit([&](auto m) {
    m.kernels.dropExceeded(m.cells, aligned.cellsAs<WeightOf<decltype(m)>>(), m.count());
  });
}

template <class W> void dropAllButSmallArcs(Square<W> m, const Integer &denominator) {
  const Integer limit = smallWeight * denominator;
  for (std::size_t i = 0; i < m.count(); ++i) {
    if (!isFinite(m.cells[i]))
      continue;
    const Integer cell = toInteger(m.cells[i]);
    if (limit < abs(cell) || !(denominator.isOne() || divides(denominator, cell)))
      m.cells[i] = infinity<W>();
  }
}

/// Drops the arcs that are not listed, except perhaps the small ones.
template <class W>
void keepArcs(Square<W> m, bool octagonal, std::span<const Arc> arcs, bool withSmall,
              const Integer &denominator) {
  ScratchRow<W> kept(arcs.size());
  for (std::size_t a = 0; a < arcs.size(); ++a)
    kept[a] = m(arcs[a].from, arcs[a].to);
  if (withSmall)
    dropAllButSmallArcs(m, denominator);
  else
    std::fill_n(m.cells, m.count(), infinity<W>());
  for (Node i = 0; i < m.size; ++i)
    m(i, i) = W(0);
  for (std::size_t a = 0; a < arcs.size(); ++a) {
    m(arcs[a].from, arcs[a].to) = kept[a];
    if (octagonal)
      m(bar(arcs[a].to), bar(arcs[a].from)) = kept[a];
  }
}

} // namespace

bool Graph::widensTrivially(const Graph &larger) {
  if (includes(larger))
    return true;
  if (!empty_ && affineDimension() == larger.affineDimension())
    return false;
  *this = larger;
  return true;
}

void Graph::keepIrredundantStable(const Graph &larger, bool withSmallStable) {
  const std::vector<Arc> arcs = reduction().allArcs();
  dropUnstableArcs(matrix_, larger.matrix_);
  matrix_.visit([&](auto m) {
    keepArcs(m, layout_.octagonal, arcs, withSmallStable, matrix_.denominator());
  });
  close();
}

// Bagnara, Hill, Mazzi and Zaffanella, SAS 2005.
void Graph::widenBhmz05(const Graph &larger) {
  if (!widensTrivially(larger))
    keepIrredundantStable(larger, false);
}

// BHMZ05 forgets i <= n when the bounds of i and n happen to imply it. Keeping every stable arc
// does not, but need not converge; so that is done only when it leaves fewer finite arcs, which can
// happen finitely often. The other steps draw their arcs from a finite set: the irredundant ones
// that there are already, and those of small weight.
void Graph::widenKeepingStable(const Graph &larger) {
  if (widensTrivially(larger))
    return;
  Graph stable = *this;
  dropUnstableArcs(stable.matrix_, larger.matrix_);
  stable.close();
  if (stable.matrix_.countFinite() < matrix_.countFinite())
    *this = std::move(stable);
  else
    keepIrredundantStable(larger, true);
}

// Cousot and Cousot's interval widening (1976), applied to each arc.
void Graph::extrapolateCc76(const Graph &larger) {
  if (empty_ || larger.empty_) {
    join(larger);
    return;
  }
  std::vector<ArcBound> stops;
  for (Node i = 0; i < nodeCount(); ++i) {
    for (Node j = 0; j < nodeCount(); ++j) {
      const std::optional<Rational> next = larger.weight({i, j});
      if (next && *next <= lastStopPoint && *weight({i, j}) < *next && layout_.isCanonical({i, j}))
        stops.push_back({{i, j}, std::max(next->ceil(), Integer(-lastStopPoint))});
    }
  }
  dropUnstableArcs(matrix_, larger.matrix_);
  close();
  addAll(stops);
}

} // namespace numan::graph
