// BD shapes and octagons as domains: a closed graph behind the common interface.
#include "graph/shape.h"

#include "graph/exact_join.h"
#include "graph/graph.h"
#include "graph/optimize.h"
#include "graph/transfer.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace numan::graph {
namespace {

/// Whether rounding, which reduction knows nothing of, derives a unary arc from the other arcs.
bool followsByRounding(const Graph &graph, const Reduction &reduced, std::size_t index) {
  const Arc unary = reduced.inequalities[index];
  const Rational odd = *graph.weight(unary) + 1;
  bool nearlyImplied = false;
  for (Node k = 0; k < graph.nodeCount() && !nearlyImplied; k += 2) {
    const std::optional<Rational> there = graph.weight({unary.from, k});
    const std::optional<Rational> back = graph.weight({k, unary.to});
    nearlyImplied = there && back && *there + *back == odd;
  }
  if (!nearlyImplied)
    return false;
  std::vector<ArcBound> others;
  for (const Arc arc : reduced.allArcs())
    if (arc.from != unary.from || arc.to != unary.to)
      others.push_back({arc, *graph.weight(arc)});
  Graph rest = graph.gathered(std::vector<Dim>(graph.dimension(), noDim));
  rest.addAll(others);
  return graph.includes(rest);
}

class Shape final : public Domain {
public:
  Shape(SetupPtr setup, Graph graph)
      : Domain(std::move(setup), graph.dimension()), graph_(std::move(graph)) {}

  DomainPtr clone() const override { return std::make_unique<Shape>(*this); }
  bool isEmpty() const override { return graph_.isEmpty(); }
  void setEmpty() override { graph_.setEmpty(); }
  bool isUniverse() const override {
    return !isEmpty() && graph_.matrix().countFinite() == graph_.nodeCount();
  }
  bool includes(const Domain &other) const override {
    chargePass();
    return graph_.includes(graphOf(other));
  }
  bool isDisjointFrom(const Domain &other) const override {
    chargeClosure();
    Graph common = graph_;
    common.meet(graphOf(other));
    return common.isEmpty();
  }

  Interval bounds(const LinearExpr &expr) const override {
    if (isEmpty())
      return Interval::empty();
    return between(supremum(graph_, expr, true), supremum(graph_, expr));
  }
  Interval range(Dim variable) const override {
    if (isEmpty())
      return Interval::empty();
    return between(supremum(graph_, Literal{variable, true}),
                   supremum(graph_, Literal{variable, false}));
  }
  std::vector<Constraint> constraints() const override {
    return isEmpty() ? std::vector{Constraint::contradiction()} : constraintsOf(reduction());
  }
  std::vector<Constraint> minimizedConstraints() const override {
    if (isEmpty() || !overIntegers() || !graph_.layout().octagonal)
      return constraints();
    Reduction reduced = reduction();
    std::vector<Arc> &arcs = reduced.inequalities;
    for (std::size_t a = arcs.size(); a-- > 0;)
      if (graph_.layout().isUnary(arcs[a]) && followsByRounding(graph_, reduced, a))
        arcs.erase(arcs.begin() + static_cast<std::ptrdiff_t>(a));
    return constraintsOf(reduced);
  }
  Dim affineDimension() const override { return isEmpty() ? 0 : graph_.affineDimension(); }
  std::vector<std::vector<Dim>> independentBlocks() const override {
    chargePass();
    return isEmpty() ? Domain::independentBlocks() : graph_.independentBlocks();
  }

  void assume(const Constraint &constraint) override {
    chargePass();
    graph::assume(graph_, constraint);
  }
  void assumeAll(std::span<const Constraint> constraints) override {
    chargePass(std::min(constraints.size(), graph_.nodeCount()));
    graph::assumeAll(graph_, constraints);
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    charge(graph_.nodeCount() * (expr.terms().size() + 1));
    graph::assign(graph_, variable, expr, denominator);
  }
  void forget(Dim variable) override { graph_.forget(variable); }

  void join(const Domain &other) override {
    chargePass();
    graph_.join(graphOf(other));
  }
  void meet(const Domain &other) override {
    chargeClosure();
    graph_.meet(graphOf(other));
  }
  void narrow(const Domain &next) override {
    chargeClosure();
    graph_.narrow(graphOf(next));
  }
  void widenBy(const Domain &larger, std::string_view name) override {
    chargeClosure();
    if (name == "bhmz05")
      graph_.widenBhmz05(graphOf(larger));
    else if (name == "cc76")
      graph_.extrapolateCc76(graphOf(larger));
    else
      graph_.widenKeepingStable(graphOf(larger));
  }
  bool joinIfExact(const Domain &other, Coordinates *witness) override {
    chargeClosure();
    if (!isJoinExact(graph_, graphOf(other), witness))
      return false;
    graph_.join(graphOf(other));
    return true;
  }

  void remap(std::span<const Dim> target, Dim newDimension) override {
    std::vector<Dim> sources(newDimension, noDim);
    for (Dim v = 0; v < target.size(); ++v)
      if (target[v] != noDim)
        sources[target[v]] = v;
    graph_ = graph_.gathered(sources);
    dimension_ = newDimension;
    chargePass();
  }
  DomainPtr project(std::span<const Dim> kept) const override {
    charge(kept.size() * kept.size());
    return std::make_unique<Shape>(setup(), graph_.gathered(kept));
  }
  void concatenate(const Domain &other) override {
    graph_.concatenate(graphOf(other));
    dimension_ = graph_.dimension();
    chargePass();
  }

  std::size_t memorySize() const override { return sizeof(*this) + graph_.matrix().memorySize(); }
  bool checkInvariant() const override {
    return graph_.dimension() == dimension_ && graph_.checkInvariant();
  }

private:
  static const Graph &graphOf(const Domain &value) {
    return static_cast<const Shape &>(value).graph_;
  }
  static Interval between(std::optional<Rational> negatedLower, std::optional<Rational> upper) {
    using End = Interval::End;
    return {negatedLower ? End::closed(-*negatedLower) : End::infinite(),
            upper ? End::closed(std::move(*upper)) : End::infinite()};
  }

  /// A step is a cell's worth of scalar work, and the kernels do several cells at a time.
  void chargePass(std::size_t passes = 1) const {
    charge(passes * graph_.nodeCount() * graph_.nodeCount() / 4 + 1);
  }
  void chargeClosure() const { chargePass(graph_.nodeCount()); }

  Reduction reduction() const {
    chargeClosure();
    return graph_.reduction();
  }
  std::vector<Constraint> constraintsOf(const Reduction &reduced) const {
    std::vector<Constraint> result;
    result.reserve(reduced.equalities.size() + reduced.inequalities.size());
    for (const Arc arc : reduced.equalities)
      result.push_back(Constraint::equalTo(graph_.layout().formOf(arc), *graph_.weight(arc)));
    for (const Arc arc : reduced.inequalities)
      result.push_back(Constraint::atMost(graph_.layout().formOf(arc), *graph_.weight(arc)));
    return result;
  }

  Graph graph_;
};

} // namespace

DomainPtr makeShape(const SetupPtr &setup, Dim dimension, bool octagonal,
                    const Kernels<Word> &kernels) {
  return std::make_unique<Shape>(setup,
                                 Graph({octagonal, setup->options.integers}, dimension, kernels));
}

} // namespace numan::graph

namespace numan {

DomainPtr makeBds(const SetupPtr &setup, Dim dimension) {
  return graph::makeShape(setup, dimension, false, *graph::availableKernels().front());
}

DomainPtr makeOctagon(const SetupPtr &setup, Dim dimension) {
  return graph::makeShape(setup, dimension, true, *graph::availableKernels().front());
}

} // namespace numan
