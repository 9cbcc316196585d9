// The join is inexact just when it has a point that violates an arc of each operand. The theorems
// list the cycles that the two violations could make negative.
#include "graph/exact_join.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace numan::graph {
namespace {

using ArcPair = std::pair<Arc, Arc>;

/// The bound that says that a point violates the arc, by as little as the theorems allow.
ArcBound violation(const Graph &graph, Arc arc, const Rational &margin) {
  const Layout &layout = graph.layout();
  const bool doubled = layout.integral && layout.octagonal && layout.isUnary(arc);
  return {reversed(arc), -(*graph.weight(arc) + (doubled ? margin + margin : margin))};
}

/// The part of the join that violates both arcs.
Graph outsideBoth(const Graph &a, const Graph &b, ArcPair arcs) {
  // A rational cycle has a whole cell of slack, to be shared among three violations at most.
  const Integer cell = lcm(a.matrix().denominator(), b.matrix().denominator());
  const Rational margin = a.layout().integral ? Rational(1) : Rational(1, 4 * cell);
  Graph result = a;
  result.join(b);
  result.add(violation(a, arcs.first, margin));
  result.add(violation(b, arcs.second, margin));
  return result;
}

/// Theorem 6.8 lacks this condition: the two violations may leave only points whose coordinates
/// are halves. They then lie on a cycle of weight zero, so their own variables show it.
bool leavesIntegerPoint(const Graph &a, const Graph &b, ArcPair arcs) {
  std::vector<Dim> variables;
  variables.reserve(4);
  for (Node *node : {&arcs.first.from, &arcs.first.to, &arcs.second.from, &arcs.second.to}) {
    const auto index =
        static_cast<Dim>(std::ranges::find(variables, *node / 2) - variables.begin());
    if (index == variables.size())
      variables.push_back(*node / 2);
    *node = 2 * index + *node % 2;
  }
  return !outsideBoth(a.gathered(variables), b.gathered(variables), arcs).isEmpty();
}

template <class W> class PairSearch {
public:
  PairSearch(const Graph &a, const Graph &b, Square<const W> first, const W *secondCells)
      : a_(a), b_(b), layout_(a.layout()), first_(first),
        second_{secondCells, first.size, first.kernels} {}

  std::optional<ArcPair> find() const {
    std::vector<Arc> firstArcs = tighterArcs(first_, second_);
    if (firstArcs.empty())
      return std::nullopt;
    std::vector<Arc> secondArcs = tighterArcs(second_, first_);
    // Reduction pays only when there are more pairs than it takes steps.
    if (firstArcs.size() * secondArcs.size() > first_.count() * first_.size / 16 + 64) {
      if (const std::optional<ArcPair> pair = findAmong({firstArcs.data(), 1}, secondArcs))
        return pair;
      firstArcs = tighterReducedArcs(a_, first_, second_);
      secondArcs = tighterReducedArcs(b_, second_, first_);
    }
    return findAmong(firstArcs, secondArcs);
  }

private:
  std::vector<Arc> tighterArcs(Square<const W> m, Square<const W> other) const {
    std::vector<Arc> arcs;
    arcs.reserve(2 * m.size);
    for (Node i = 0; i < m.size; ++i)
      for (Node j = layout_.octagonal ? i - i % 2 : 0; j < m.size; ++j)
        if (m(i, j) < other(i, j))
          arcs.push_back({i, j});
    return arcs;
  }

  static std::vector<Arc> tighterReducedArcs(const Graph &graph, Square<const W> m,
                                             Square<const W> other) {
    std::vector<Arc> arcs = graph.reduction().allArcs();
    std::erase_if(arcs, [&](Arc arc) { return !(m(arc.from, arc.to) < other(arc.from, arc.to)); });
    return arcs;
  }

  std::optional<ArcPair> findAmong(std::span<const Arc> firsts,
                                   std::span<const Arc> seconds) const {
    for (const Arc first : firsts)
      for (const Arc second : seconds)
        if (canViolateBoth(first, second))
          return ArcPair{first, second};
    return std::nullopt;
  }

  /// The weight in the join.
  const W &w(Node i, Node j) const { return std::max(first_(i, j), second_(i, j)); }

  /// The least value that violates the arc; over the rationals, the infimum of such values.
  W beyond(Square<const W> m, Arc arc) const {
    const int step = !layout_.integral ? 0 : layout_.octagonal && layout_.isUnary(arc) ? 2 : 1;
    return m(arc.from, arc.to) + W(step);
  }

  bool fits(const W &needed, const W &a, const W &b, const W &c = W(0)) const {
    const W room = pathSum(pathSum(a, b), c);
    return layout_.integral ? !(room < needed) : needed < room;
  }

  bool canViolateBoth(Arc first, Arc second) const {
    const auto [i, j] = first;
    const auto [k, l] = second;
    const W p = beyond(first_, first);
    const W q = beyond(second_, second);
    if (!fits(p + q, w(i, l), w(k, j)))
      return false;
    if (!layout_.octagonal)
      return true;
    return fits(p + q, w(i, bar(k)), w(bar(j), l)) &&
           fits(p + p + q, w(i, l), w(i, bar(k)), w(bar(j), j)) &&
           fits(p + p + q, w(k, j), w(bar(j), l), w(i, bar(i))) &&
           fits(p + q + q, w(i, l), w(bar(j), l), w(k, bar(k))) &&
           fits(p + q + q, w(k, j), w(i, bar(k)), w(bar(l), l)) &&
           (!layout_.integral || leavesIntegerPoint(a_, b_, {first, second}));
  }

  const Graph &a_;
  const Graph &b_;
  Layout layout_;
  Square<const W> first_;
  Square<const W> second_;
};

/// The graphs' cells are given as aligned matrices with room for sums of three.
std::optional<ArcPair> findViolablePair(const Graph &a, const Graph &b, const Matrix &first,
                                        const Matrix &second) {
  return first.visit([&](auto m) {
    using W = WeightOf<decltype(m)>;
    return PairSearch<W>(a, b, m, second.cellsAs<W>()).find();
  });
}

std::optional<ArcPair> findViolablePair(const Graph &a, const Graph &b) {
  constexpr std::size_t growth = 3;
  if (a.matrix().isAlignedWith(b.matrix()) && a.matrix().hasRoom(growth) &&
      b.matrix().hasRoom(growth))
    return findViolablePair(a, b, a.matrix(), b.matrix());
  Matrix first = a.matrix();
  Matrix second = b.matrix();
  first.admit(Rational(1, second.denominator()));
  second.admit(Rational(1, first.denominator()));
  first.reserve(growth);
  second.reserve(growth);
  std::optional<Matrix> spare;
  const Matrix &aligned = first.alignWith(second, spare);
  return findViolablePair(a, b, first, aligned);
}

} // namespace

bool isJoinExact(const Graph &a, const Graph &b, Coordinates *witness) {
  if (a.isEmpty() || b.isEmpty())
    return true;
  const std::optional<ArcPair> pair = findViolablePair(a, b);
  if (pair && witness != nullptr)
    *witness = somePoint(outsideBoth(a, b, *pair));
  return !pair;
}

// In a closed graph, every value between a variable's bounds belongs to some point.
Coordinates somePoint(Graph graph) {
  Coordinates point;
  const int factor = graph.layout().unaryFactor();
  for (Dim v = 0; v < graph.dimension(); ++v) {
    const Arc arc = graph.layout().unaryArc({v, false});
    Rational value;
    if (const std::optional<Rational> upper = graph.weight(arc); upper && upper->sign() < 0)
      value = *upper;
    if (const std::optional<Rational> lower = graph.weight(reversed(arc));
        lower && lower->sign() < 0)
      value = -*lower;
    graph.add({arc, value});
    graph.add({reversed(arc), -value});
    point.push_back(value / factor);
  }
  return point;
}

} // namespace numan::graph
