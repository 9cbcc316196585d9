// Linear programming over a closed graph. The dual problem ships the form's positive coefficients
// to its negative ones at the cost of the arcs, and since the graph is closed, only the nodes of
// the form take part. Forms of one and two terms have their answer in closed form.
#include "graph/optimize.h"

#include <algorithm>
#include <vector>

namespace numan::graph {
namespace {

using Terms = std::span<const LinearExpr::Term>;

/// The most terms for which quickUpperBound() solves the transportation problem.
constexpr std::size_t quickTermLimit = 6;

/// A transportation problem, solved by successive shortest paths.
class Transport {
public:
  Transport(const Graph &graph, Terms terms, bool negated) {
    sources_.reserve(terms.size() + 1);
    sinks_.reserve(terms.size() + 1);
    Integer balance;
    for (const LinearExpr::Term &term : terms) {
      const Literal literal = literalOf(term, negated);
      const Arc arc = graph.layout().unaryArc(literal);
      if (graph.layout().octagonal || !literal.negative)
        sources_.push_back({arc.from, abs(term.coefficient)});
      if (graph.layout().octagonal || literal.negative)
        sinks_.push_back({arc.to, abs(term.coefficient)});
      balance += term.coefficient;
    }
    if (!graph.layout().octagonal && !balance.isZero())
      ((balance.sign() > 0) != negated ? sinks_ : sources_).push_back({0, abs(balance)});
    routes_.reserve(sources_.size() * sinks_.size());
    for (std::size_t s = 0; s < sources_.size(); ++s)
      for (std::size_t t = 0; t < sinks_.size(); ++t)
        if (Weight cost = graph.matrix().numerator(sources_[s].node, sinks_[t].node); cost.finite)
          routes_.push_back({&sources_[s], &sinks_[t], std::move(cost.value)});
  }

  /// The least cost of meeting every demand; infinite if that cannot be done.
  Weight solve() {
    Integer total;
    for (Depot &sink : sinks_) {
      while (!sink.left.isZero()) {
        findShortestPaths();
        if (!sink.distance.finite)
          return infinity<Weight>();
        total.addMul(ship(sink), sink.distance.value);
      }
    }
    return Weight(total);
  }

private:
  struct Route;
  struct Depot {
    Node node;
    Integer left;
    Weight distance;
    Route *reachedBy = nullptr;
  };
  struct Route {
    Depot *source;
    Depot *sink;
    Integer cost;
    Integer load;
  };

  static bool reach(const Depot &from, Depot &to, const Integer &cost, Route &route) {
    if (!from.distance.finite)
      return false;
    Weight distance(from.distance.value + cost);
    if (!(distance < to.distance))
      return false;
    to.distance = std::move(distance);
    to.reachedBy = &route;
    return true;
  }

  /// From the sources that have stock left. A loaded route may also be taken backwards.
  void findShortestPaths() {
    for (Depot &source : sources_) {
      source.distance = source.left.isZero() ? infinity<Weight>() : Weight();
      source.reachedBy = nullptr;
    }
    for (Depot &sink : sinks_)
      sink.distance = infinity<Weight>();
    for (bool changed = true; changed;) {
      for (Route &route : routes_)
        reach(*route.source, *route.sink, route.cost, route);
      changed = false;
      for (Route &route : routes_)
        if (!route.load.isZero() && reach(*route.sink, *route.source, -route.cost, route))
          changed = true;
    }
  }

  /// Sends as much as the shortest path to the sink can take, and returns the amount.
  static Integer ship(Depot &sink) {
    Integer amount = sink.left;
    Depot *origin = sink.reachedBy->source;
    for (; origin->reachedBy != nullptr; origin = origin->reachedBy->sink->reachedBy->source)
      amount = std::min(amount, origin->reachedBy->load);
    amount = std::min(amount, origin->left);
    origin->left -= amount;
    sink.left -= amount;
    for (Route *forward = sink.reachedBy;;) {
      forward->load += amount;
      Route *backward = forward->source->reachedBy;
      if (backward == nullptr)
        return amount;
      backward->load -= amount;
      forward = backward->sink->reachedBy;
    }
  }

  std::vector<Depot> sources_;
  std::vector<Depot> sinks_;
  std::vector<Route> routes_;
};

/// A sum of multiples of arcs, counted in cells.
class ArcSum {
public:
  explicit ArcSum(const Graph &graph) : graph_(graph) {}

  void add(const Integer &factor, Arc arc) {
    if (factor.isZero())
      return;
    const Weight cell = graph_.matrix().numerator(arc.from, arc.to);
    total_.finite = total_.finite && cell.finite;
    total_.value.addMul(factor, cell.value);
  }
  void add(const Integer &factor, Literal literal) {
    add(factor, graph_.layout().unaryArc(literal));
  }
  Weight take() { return std::move(total_); }

private:
  const Graph &graph_;
  Weight total_;
};

/// A bound on the terms times Layout::unaryFactor(), counted in cells.
Weight boundInCells(const Graph &graph, Terms terms, bool negated, bool solveFully) {
  ArcSum sum(graph);
  if (terms.size() == 2) {
    const Literal a = literalOf(terms[0], negated);
    const Literal b = literalOf(terms[1], negated);
    if (const std::optional<Arc> arc = graph.layout().sumArc(a, b)) {
      const Integer shared = std::min(abs(terms[0].coefficient), abs(terms[1].coefficient));
      sum.add(shared * graph.layout().unaryFactor(), *arc);
      sum.add(abs(terms[0].coefficient) - shared, a);
      sum.add(abs(terms[1].coefficient) - shared, b);
      return sum.take();
    }
  }
  if (terms.size() > 2 && solveFully)
    return Transport(graph, terms, negated).solve();
  for (const LinearExpr::Term &term : terms)
    sum.add(abs(term.coefficient), literalOf(term, negated));
  return sum.take();
}

std::optional<Rational> upperBound(const Graph &graph, const LinearExpr &form, bool negated,
                                   bool solveFully) {
  Weight cells = boundInCells(graph, form.terms(), negated, solveFully);
  if (!cells.finite)
    return std::nullopt;
  const Integer constant = negated ? -form.constant() : form.constant();
  if (!graph.layout().integral)
    return Rational(cells.value, graph.matrix().denominator() * graph.layout().unaryFactor()) +
           constant;
  Integer bound = graph.layout().octagonal ? cells.value >> 1 : std::move(cells.value);
  if (form.terms().size() > 2)
    bound -= floorMod(bound, form.content());
  return Rational(bound + constant);
}

} // namespace

std::optional<Rational> supremum(const Graph &graph, const LinearExpr &form, bool negated) {
  return upperBound(graph, form, negated, true);
}

std::optional<Rational> supremum(const Graph &graph, Literal literal) {
  const Arc arc = graph.layout().unaryArc(literal);
  const Weight cell = graph.matrix().numerator(arc.from, arc.to);
  if (!cell.finite)
    return std::nullopt;
  return Rational(graph.layout().octagonal ? cell.value >> 1 : cell.value,
                  graph.matrix().denominator());
}

std::optional<Rational> quickUpperBound(const Graph &graph, const LinearExpr &form) {
  return upperBound(graph, form, false, form.terms().size() <= quickTermLimit);
}

} // namespace numan::graph
