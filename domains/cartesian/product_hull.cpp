// A point is in the hull of A and B iff for some t in [0, 1] it is in (1 - t) A + t B (Balas,
// "Disjunctive Programming"), and that set is the product of the same mixtures of the factors. Each
// factor allows an interval of t, and intervals have a common point iff every two do. So the hull
// is that of each pair of factors, and each lower bound on t set against each upper one.
#include "cartesian/product_hull.h"

#include "core/derived.h"

#include <algorithm>

namespace numan::cartesian {
namespace {

/// `rest + weight * t <= 0`, or `== 0`.
struct BoundOnT {
  LinearExpr rest;
  Integer weight;
  Constraint::Kind kind;
  std::size_t factor;
};

/// The hull of the first factor at t = 0 and the second at t = 1; t is the last dimension.
DomainPtr mixturesOf(const FactorPair &pair, const SetupPtr &rational) {
  const Dim t = pair.dimensions.size();
  std::vector<Generator> generators = pair.first->generators();
  for (const Generator &each : pair.second->generators())
    generators.push_back(
        each.isPoint()
            ? Generator::point(each.expr() + each.divisor() * Variable(t), each.divisor())
            : each);
  DomainPtr mixtures = makeEmpty(rational, t + 1);
  mixtures->addGenerators(generators);
  return mixtures;
}

/// The multiple of `bound`, plus one of `pivot`, in which t cancels.
Constraint cancelled(const BoundOnT &bound, const BoundOnT &pivot) {
  LinearExpr sum = abs(pivot.weight) * bound.rest;
  sum.addMul(-bound.weight * pivot.weight.sign(), pivot.rest);
  return {std::move(sum), bound.kind};
}

} // namespace

std::optional<std::vector<Constraint>> hullOfProducts(std::span<const FactorPair> factors,
                                                      std::size_t limit) {
  for (const FactorPair &pair : factors)
    for (const Domain *value : {pair.first.get(), pair.second.get()})
      if (std::ranges::any_of(value->constraints(), &Constraint::isStrict))
        return std::nullopt;
  DomainOptions options = factors.front().first->options();
  options.integers = false;
  const SetupPtr rational = makeSetup(factors.front().first->kind(), options);
  std::vector<Constraint> result;
  std::vector<BoundOnT> bounds;
  for (std::size_t index = 0; index < factors.size(); ++index) {
    const FactorPair &pair = factors[index];
    const Dim t = pair.dimensions.size();
    const DomainPtr mixtures = mixturesOf(pair, rational);
    for (const Constraint &constraint : mixtures->constraints()) {
      LinearExpr rest = constraint.expr();
      rest.setCoefficient(t, 0);
      if (constraint.expr().mentions(t) && !rest.isConstant())
        bounds.push_back({rest.renamed(pair.dimensions), constraint.expr().coefficient(t),
                          constraint.kind(), index});
    }
    mixtures->removeDimensions({&t, 1});
    for (const Constraint &constraint : mixtures->constraints())
      result.push_back(constraint.renamed(pair.dimensions));
  }
  const auto fixing = std::ranges::find(bounds, Constraint::Kind::Equal, &BoundOnT::kind);
  if (fixing != bounds.end()) {
    for (const BoundOnT &bound : bounds)
      if (bound.factor != fixing->factor)
        result.push_back(cancelled(bound, *fixing));
    return result;
  }
  for (const BoundOnT &upper : bounds)
    for (const BoundOnT &lower : bounds) {
      if (upper.weight.sign() > 0 && lower.weight.sign() < 0 && upper.factor != lower.factor)
        result.push_back(cancelled(upper, lower));
      if (result.size() > limit)
        return std::nullopt;
    }
  return result;
}

} // namespace numan::cartesian
