// From linear forms to arcs.
#include "graph/transfer.h"

#include "graph/optimize.h"

#include <algorithm>
#include <vector>

namespace numan::graph {
namespace {

using Term = LinearExpr::Term;
using Link = Envelope::Link;

/// A constraint of more terms than this gives unary bounds only.
constexpr std::size_t pairedTermLimit = 8;

/// `expr <= 0` as the bound of an arc, if it is one.
std::optional<ArcBound> asArcBound(const Layout &layout, const LinearExpr &expr) {
  const std::vector<Term> &terms = expr.terms();
  if (terms.empty() || terms.size() > 2)
    return std::nullopt;
  const Integer size = abs(terms[0].coefficient);
  if (terms.size() == 1)
    return ArcBound{layout.unaryArc(literalOf(terms[0])),
                    Rational(-expr.constant() * layout.unaryFactor(), size)};
  const std::optional<Arc> arc = layout.sumArc(literalOf(terms[0]), literalOf(terms[1]));
  if (!arc || size != abs(terms[1].coefficient))
    return std::nullopt;
  return ArcBound{*arc, Rational(-expr.constant(), size)};
}

ArcBound opposite(const ArcBound &bound) { return {reversed(bound.arc), -bound.limit}; }

/// Bounds arcs given `expr <= 0`: for any k > 0, an arc is at most sup(k * arc - expr) / k.
class Deduction {
public:
  Deduction(const Graph &graph, const LinearExpr &expr) : graph_(graph), slack_(-expr) {}

  std::vector<ArcBound> deduce() {
    const std::vector<Term> &terms = slack_.terms();
    for (std::size_t a = 0; a < terms.size(); ++a) {
      tryArc({&terms[a], nullptr}, abs(terms[a].coefficient));
      for (std::size_t b = 0; b < a && terms.size() <= pairedTermLimit; ++b) {
        tryArc({&terms[a], &terms[b]}, abs(terms[a].coefficient));
        if (abs(terms[a].coefficient) != abs(terms[b].coefficient))
          tryArc({&terms[a], &terms[b]}, abs(terms[b].coefficient));
      }
    }
    return std::move(bounds_);
  }

private:
  /// The arc of one or two terms of `expr`, given as terms of slack_.
  void tryArc(std::pair<const Term *, const Term *> terms, const Integer &factor) {
    const Layout &layout = graph_.layout();
    const Literal first = literalOf(*terms.first, true);
    const std::optional<Arc> arc = terms.second != nullptr
                                       ? layout.sumArc(first, literalOf(*terms.second, true))
                                       : layout.unaryArc(first);
    if (!arc)
      return;
    form_ = slack_;
    for (const Term *term : {terms.first, terms.second})
      if (term != nullptr)
        form_.addTerm(term->variable, term->coefficient.sign() < 0 ? factor : -factor);
    const std::optional<Rational> bound = quickUpperBound(graph_, form_);
    if (!bound)
      return;
    const int multiple = terms.second != nullptr ? 1 : layout.unaryFactor();
    Rational limit(bound->numerator() * multiple, bound->denominator() * factor);
    if (const std::optional<Rational> old = graph_.weight(*arc); !old || limit < *old)
      bounds_.push_back({*arc, std::move(limit)});
  }

  const Graph &graph_;
  const LinearExpr slack_;
  LinearExpr form_;
  std::vector<ArcBound> bounds_;
};

void assumeInequality(Graph &graph, const LinearExpr &expr, bool strict) {
  if (graph.isEmpty())
    return;
  const std::optional<Rational> room = supremum(graph, expr, true);
  if (room && room->sign() < (strict ? 1 : 0))
    graph.setEmpty();
  else if (const std::optional<ArcBound> bound = asArcBound(graph.layout(), expr))
    graph.add(*bound);
  else
    graph.addAll(Deduction(graph, expr).deduce());
}

void assumeNormalized(Graph &graph, const Constraint &constraint) {
  assumeInequality(graph, constraint.expr(), constraint.isStrict());
  if (!constraint.isEquality())
    return;
  assumeInequality(graph, -constraint.expr(), false);
  // What the second half gave may sharpen the first.
  assumeInequality(graph, constraint.expr(), false);
}

/// variable = literal + offset, where the layout has a node for the literal.
void assignShifted(Graph &graph, Dim variable, Node node, const Rational &offset) {
  const Link upper{node, offset};
  const Link lower{node, -offset};
  graph.redefine(variable, {{&upper, 1}}, {{&lower, 1}},
                 offset.isInteger() || !graph.layout().integral);
}

/// One side of `expr / denominator`: its distance from zero and from each node that it mentions.
Envelope envelopeOf(const Graph &graph, const LinearExpr &expr, const Integer &denominator,
                    bool lowerSide, std::vector<Link> &links) {
  const Layout &layout = graph.layout();
  const LinearExpr side = lowerSide ? -expr : expr;
  const auto divided = [&](const Rational &bound, int multiple) {
    return Rational(bound.numerator() * multiple, bound.denominator() * denominator);
  };
  Envelope result;
  links.reserve(expr.terms().size() + 1);
  if (const std::optional<Rational> bound = quickUpperBound(graph, side)) {
    if (layout.octagonal)
      result.doubled = divided(*bound, 2);
    else
      links.push_back({0, divided(*bound, 1)});
  }
  LinearExpr distance;
  for (const Term &term : expr.terms()) {
    const Node node = layout.unaryArc(literalOf(term)).from;
    if (!layout.octagonal && node == 0)
      continue;
    distance = side;
    layout.addNode(distance, node, lowerSide ? denominator : -denominator);
    if (const std::optional<Rational> bound = quickUpperBound(graph, distance))
      links.push_back({node, divided(*bound, 1)});
  }
  result.links = links;
  return result;
}

} // namespace

void assume(Graph &graph, const Constraint &constraint) {
  const Layout &layout = graph.layout();
  std::optional<ArcBound> bound = asArcBound(layout, constraint.expr());
  if (bound && !constraint.isStrict()) {
    graph.add(*bound);
    if (constraint.isEquality())
      graph.add(opposite(*bound));
  } else {
    assumeNormalized(graph, layout.integral ? constraint.tightened() : constraint);
  }
}

void assumeAll(Graph &graph, std::span<const Constraint> constraints) {
  std::vector<ArcBound> bounds;
  bounds.reserve(constraints.size());
  std::vector<const Constraint *> others;
  for (const Constraint &constraint : constraints) {
    std::optional<ArcBound> bound = asArcBound(graph.layout(), constraint.expr());
    if (!bound || constraint.isStrict()) {
      others.push_back(&constraint);
      continue;
    }
    if (constraint.isEquality())
      bounds.push_back(opposite(*bound));
    bounds.push_back(std::move(*bound));
  }
  graph.addAll(bounds);
  for (const Constraint *constraint : others)
    assume(graph, *constraint);
}

void assign(Graph &graph, Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (graph.isEmpty())
    return;
  const Layout &layout = graph.layout();
  if (expr.terms().size() == 1) {
    const Term &term = expr.terms()[0];
    if (term.coefficient == denominator || (layout.octagonal && term.coefficient == -denominator))
      return assignShifted(graph, variable, layout.unaryArc(literalOf(term)).from,
                           Rational(expr.constant(), denominator));
  }
  std::vector<Link> upperLinks;
  std::vector<Link> lowerLinks;
  const Envelope upper = envelopeOf(graph, expr, denominator, false, upperLinks);
  const Envelope lower = envelopeOf(graph, expr, denominator, true, lowerLinks);
  graph.redefine(variable, upper, lower, !layout.integral || denominator.isOne());
}

} // namespace numan::graph
