// Restoring closure: from scratch, after some arcs, after one arc, and after an assignment.
// An octagon is closed as a plain graph and then strengthened once; over the integers its unary
// cells are rounded down in between (Bagnara, Hill and Zaffanella, VMCAI 2008).
#include "graph/graph.h"

#include <algorithm>
#include <bit>

namespace numan::graph {
namespace {

/// One step of Floyd and Warshall's algorithm. False if the node lies on a negative cycle.
template <class W> bool pivot(Square<W> m, Node k, W *offsets) {
  if (m(k, k) < W(0))
    return false;
  for (Node i = 0; i < m.size; ++i)
    offsets[i] = m(i, k);
  offsets[k] = infinity<W>();
  m.kernels.relax(m.cells, m.size, m.size, offsets, m.row(k));
  return true;
}

/// Adds an arc to a plain closed graph. False if it completes a negative cycle.
template <class W> bool insertArc(Square<W> m, Arc arc, const W &weight, W *offsets) {
  if (pathSum(m(arc.to, arc.from), weight) < W(0))
    return false;
  for (Node i = 0; i < m.size; ++i) {
    // A row gains nothing unless its path to the head of the arc gets shorter.
    const W through = pathSum(m(i, arc.from), weight);
    offsets[i] = through < m(i, arc.to) ? through : infinity<W>();
  }
  m.kernels.relax(m.cells, m.size, m.size, offsets, m.row(arc.to));
  return true;
}

enum class Insertion { Inconsistent, Closed, UnaryLowered };

template <class W> Insertion insertBound(Square<W> m, bool octagonal, Arc arc, const W &weight) {
  ScratchRow<W> offsets(m.size);
  if (!octagonal)
    return insertArc(m, arc, weight, offsets.data()) ? Insertion::Closed : Insertion::Inconsistent;
  ScratchRow<W> unary(m.size);
  for (Node i = 0; i < m.size; ++i)
    unary[i] = m(i, bar(i));
  if (!insertArc(m, arc, weight, offsets.data()) ||
      (arc.to != bar(arc.from) && !insertArc(m, mirrored(arc), weight, offsets.data())))
    return Insertion::Inconsistent;
  for (Node i = 0; i < m.size; ++i)
    if (m(i, bar(i)) < unary[i])
      return Insertion::UnaryLowered;
  return Insertion::Closed;
}

/// Bounds each arc by the unary bounds of its ends, rounded down. False if these cross.
template <class W> bool strengthenCells(Square<W> m) {
  ScratchRow<W> upper(m.size);
  ScratchRow<W> upperOfNegation(m.size);
  for (Node i = 0; i < m.size; ++i)
    upperOfNegation[bar(i)] = upper[i] = half(m(i, bar(i)));
  for (Node i = 0; i < m.size; i += 2)
    if (pathSum(upper[i], upper[bar(i)]) < W(0))
      return false;
  m.kernels.relax(m.cells, m.size, m.size, upper.data(), upperOfNegation.data());
  return true;
}

/// Sets `row` to the least, over the links, of the offset plus the row of the node xor `flip`.
template <class W, class ToCell>
void rowThrough(Square<W> m, const Envelope &side, Node flip, ToCell toCell, W *row) {
  std::fill_n(row, m.size, infinity<W>());
  for (const Envelope::Link &link : side.links) {
    const W offset = toWeight<W>(toCell(link.offset));
    m.kernels.relax(row, 1, m.size, &offset, m.row(link.node ^ flip));
  }
}

template <class W, class ToCell>
void redefineDifferences(Square<W> m, Node x, const Envelope &upper, const Envelope &below,
                         ToCell toCell) {
  ScratchRow<W> row(m.size);
  ScratchRow<W> column(m.size);
  rowThrough(m, upper, 0, toCell, row.data());
  std::fill_n(column.data(), m.size, infinity<W>());
  for (const Envelope::Link &link : below.links) {
    const W offset = toWeight<W>(toCell(link.offset));
    for (Node i = 0; i < m.size; ++i)
      lower(column[i], pathSum(m(i, link.node), offset));
  }
  for (Node i = 0; i < m.size; ++i) {
    m(x, i) = row[i];
    m(i, x) = column[i];
  }
  m(x, x) = W(0);
}

/// Writes the rows of x and bar(x), but not yet their columns.
template <class W, class ToCell>
void redefineOctagonRows(Square<W> m, Node x, const Envelope &upper, const Envelope &below,
                         ToCell toCell) {
  ScratchRow<W> rows(2 * m.size);
  rowThrough(m, upper, 0, toCell, rows.data());
  rowThrough(m, below, 1, toCell, rows.data() + m.size);
  for (const Node node : {x, bar(x)}) {
    W *row = rows.data() + (node - x) * m.size;
    const std::optional<Rational> &doubled = (node == x ? upper : below).doubled;
    W unary = doubled ? toWeight<W>(toCell(*doubled)) : infinity<W>();
    for (Node k = 0; k < m.size; k += 2)
      lower(unary, pathSum(row[k], row[bar(k)]));
    row[node] = W(0);
    row[bar(node)] = unary;
  }
  std::copy_n(rows.data(), 2 * m.size, m.row(x));
}

template <class W> void strengthenAndMirrorRows(Square<W> m, Node x) {
  ScratchRow<W> upperOfNegation(m.size);
  for (Node j = 0; j < m.size; ++j)
    upperOfNegation[j] = half(m(bar(j), j));
  const W upper[] = {upperOfNegation[bar(x)], upperOfNegation[x]};
  m.kernels.relax(m.row(x), 2, m.size, upper, upperOfNegation.data());
  for (Node j = 0; j < m.size; ++j) {
    if (j / 2 == x / 2)
      continue;
    m(bar(j), bar(x)) = m(x, j);
    m(bar(j), x) = m(bar(x), j);
  }
}

template <class F> void forEachNumber(const Envelope &upper, const Envelope &lower, F f) {
  for (const Envelope *side : {&upper, &lower}) {
    for (const Envelope::Link &link : side->links)
      f(link.offset);
    if (side->doubled)
      f(*side->doubled);
  }
}

} // namespace

void Graph::admit(const Rational &limit) {
  if (!layout_.integral)
    matrix_.admit(limit);
}

Integer Graph::numeratorOf(const Rational &limit) const {
  if (matrix_.denominator().isOne())
    return limit.floor();
  return limit.numerator() * exactDiv(matrix_.denominator(), limit.denominator());
}

void Graph::add(const ArcBound &bound) {
  if (empty_)
    return;
  if (const std::optional<Rational> old = weight(bound.arc); old && *old <= bound.limit)
    return;
  admit(bound.limit);
  const Integer cell = numeratorOf(bound.limit);
  // Each of the two insertions at most triples a cell.
  matrix_.reserve(4, cell.bitLength());
  const Insertion outcome = matrix_.visit([&](auto m) {
    return insertBound(m, layout_.octagonal, bound.arc, toWeight<WeightOf<decltype(m)>>(cell));
  });
  empty_ = outcome == Insertion::Inconsistent;
  if (outcome == Insertion::UnaryLowered)
    strengthen();
  matrix_.simplify();
}

void Graph::addAll(std::span<const ArcBound> bounds) {
  // add() skips most rows, so it beats a pivot on each end while the bounds are few.
  if (empty_ || bounds.size() <= 2) {
    for (const ArcBound &bound : bounds)
      add(bound);
    return;
  }
  for (const ArcBound &bound : bounds)
    admit(bound.limit);
  std::vector<bool> pivots(nodeCount());
  for (const ArcBound &bound : bounds) {
    const Integer cell = numeratorOf(bound.limit);
    if (!(Weight(cell) < matrix_.numerator(bound.arc.from, bound.arc.to)))
      continue;
    matrix_.reserveFor(cell);
    for (const Arc arc : {bound.arc, layout_.octagonal ? mirrored(bound.arc) : bound.arc}) {
      matrix_.visit([&](auto m) { m(arc.from, arc.to) = toWeight<WeightOf<decltype(m)>>(cell); });
      pivots[arc.from] = pivots[arc.to] = true;
    }
  }
  closeThrough(pivots);
}

void Graph::redefine(Dim variable, const Envelope &upper, const Envelope &lower, bool total) {
  if (empty_)
    return;
  const auto toCell = [this](const Rational &number) { return numeratorOf(number); };
  std::size_t bits = 0;
  forEachNumber(upper, lower, [&](const Rational &number) { admit(number); });
  forEachNumber(upper, lower,
                [&](const Rational &number) { bits = std::max(bits, toCell(number).bitLength()); });
  matrix_.reserve(3, bits);
  const Node x = layout_.node(variable);
  if (layout_.octagonal) {
    matrix_.visit([&](auto m) { redefineOctagonRows(m, x, upper, lower, toCell); });
    makeUnaryCellsEven();
    matrix_.visit([&](auto m) { strengthenAndMirrorRows(m, x); });
  } else {
    matrix_.visit([&](auto m) { redefineDifferences(m, x, upper, lower, toCell); });
  }
  // If every point has an image, no path through the variable can improve on the other arcs.
  if (!total)
    close();
  matrix_.simplify();
}

void Graph::close() { closeThrough(std::vector<bool>(nodeCount(), true)); }

void Graph::closeThrough(const std::vector<bool> &pivots) {
  if (std::find(pivots.begin(), pivots.end(), true) != pivots.end()) {
    // Until a negative cycle is met, each cell is the length of a simple path.
    matrix_.reserve(std::bit_width(nodeCount() + 1) + 1);
    empty_ = !matrix_.visit([&](auto m) {
      ScratchRow<WeightOf<decltype(m)>> offsets(m.size);
      for (Node k = 0; k < m.size; ++k)
        if (pivots[k] && !pivot(m, k, offsets.data()))
          return false;
      return true;
    });
    if (!empty_ && layout_.octagonal)
      strengthen();
  }
  matrix_.simplify();
}

// Over the integers there is nothing to do: strengthening rounds these cells down.
void Graph::makeUnaryCellsEven() {
  const bool odd = !layout_.integral && matrix_.visit([](auto m) {
    for (Node i = 0; i < m.size; ++i)
      if (isFinite(m(i, bar(i))) && isOdd(m(i, bar(i))))
        return true;
    return false;
  });
  if (odd)
    matrix_.refine(2);
}

void Graph::strengthen() {
  makeUnaryCellsEven();
  // Rounding down may reach the next power of two.
  if (layout_.integral)
    matrix_.reserve(1);
  empty_ = !matrix_.visit([](auto m) { return strengthenCells(m); });
}

bool Graph::checkInvariant() const {
  if (empty_)
    return true;
  if (!matrix_.checkInvariant() || (layout_.integral && !matrix_.denominator().isOne()))
    return false;
  Graph closed = *this;
  closed.close();
  const bool coherent = matrix_.visit([&](auto m) {
    for (Node i = 0; i < m.size; ++i) {
      if (m(i, i) != WeightOf<decltype(m)>(0))
        return false;
      for (Node j = 0; layout_.octagonal && j < m.size; ++j)
        if (m(i, j) != m(bar(j), bar(i)) || (j == bar(i) && isFinite(m(i, j)) && isOdd(m(i, j))))
          return false;
    }
    return true;
  });
  return coherent && closed.includes(*this);
}

} // namespace numan::graph
