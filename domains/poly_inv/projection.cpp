// An upper and a lower bound combine into a facet of the projection exactly when their own facets
// are neighbours. That is tested on the input, which is smaller than the list of all combinations
// and has shorter coefficients.
#include "poly_inv/projection.h"

#include "lp/simplex.h"

#include <algorithm>

namespace numan::poly_inv {

namespace {

using Indices = std::vector<std::size_t>;

const Constraint *definitionOf(const lp::MinimalSystem &system, Dim variable) {
  const auto found = std::ranges::find_if(system.equalities, [&](const Constraint &equality) {
    return equality.expr().mentions(variable);
  });
  return found == system.equalities.end() ? nullptr : &*found;
}

std::size_t complexity(const Constraint &constraint) {
  std::size_t bits = 0;
  for (const auto &term : constraint.expr().terms())
    bits += 1 + term.coefficient.bitLength();
  return bits;
}

// The inequalities in which the variable has the sign, the simplest first: those are the ones that
// later tests tend to need, and they keep coefficients small.
Indices boundsOfSign(const std::vector<Constraint> &inequalities, Dim variable, int sign) {
  Indices result;
  for (std::size_t k = 0; k < inequalities.size(); ++k)
    if (inequalities[k].expr().coefficient(variable).sign() == sign)
      result.push_back(k);
  std::ranges::sort(result, {},
                    [&](std::size_t k) { return std::pair(complexity(inequalities[k]), k); });
  return result;
}

// The cost of a step. The minors of long coefficients leave the machine word, and GMP is far
// slower.
std::uint64_t stepCost(const std::vector<Constraint> &inequalities) {
  const bool fitsWord = std::ranges::all_of(
      inequalities, [](const Constraint &inequality) { return complexity(inequality) < 48; });
  return fitsWord ? 1 : 64;
}

void combineNeighbours(Dim dimension, const std::vector<Constraint> &inequalities, Dim variable,
                       std::uint64_t budget, std::vector<Constraint> &out, Projection &progress) {
  Indices fewer = boundsOfSign(inequalities, variable, 1);
  Indices more = boundsOfSign(inequalities, variable, -1);
  if (fewer.size() > more.size())
    std::swap(fewer, more);
  if (fewer.empty())
    return;
  const lp::Simplex whole(dimension, inequalities);
  const std::uint64_t rowCost = dimension * stepCost(inequalities);
  const std::uint64_t pivotCost = inequalities.size() * rowCost;
  for (const std::size_t i : fewer) {
    lp::Simplex facet = whole;
    std::size_t counted = facet.pivots();
    facet.add({inequalities[i].expr(), Constraint::Kind::Equal});
    for (const std::size_t j : more) {
      // The result must be small enough to minimise within the budget, at a few pivots a row.
      const std::uint64_t laterWork = 4 * out.size() * out.size() * rowCost;
      progress.truncated = budget != 0 && std::max(progress.work, laterWork) > budget;
      if (progress.truncated)
        return;
      if (!facet.removeIfRedundant(j))
        out.push_back(lp::eliminate(inequalities[i], inequalities[j], variable));
      progress.work += (1 + facet.pivots() - std::exchange(counted, facet.pivots())) * pivotCost;
    }
  }
}

} // namespace

Projection eliminateVariable(Dim dimension, const lp::MinimalSystem &system, Dim variable,
                             std::uint64_t budget) {
  Projection result;
  std::vector<Constraint> kept = system.all();
  const auto mentions = [&](const Constraint &c) { return c.expr().mentions(variable); };
  if (const Constraint *definition = definitionOf(system, variable)) {
    for (Constraint &constraint : kept)
      if (mentions(constraint))
        constraint = lp::eliminate(constraint, *definition, variable);
  } else {
    std::erase_if(kept, mentions);
    combineNeighbours(dimension, system.inequalities, variable, budget, kept, result);
  }
  result.system = lp::canonicalize(kept);
  return result;
}

std::int64_t eliminationGrowth(const lp::MinimalSystem &system, Dim variable) {
  if (definitionOf(system, variable) != nullptr)
    return -1 - std::ssize(system.inequalities);
  std::int64_t upper = 0, lower = 0;
  for (const Constraint &inequality : system.inequalities) {
    const int sign = inequality.expr().coefficient(variable).sign();
    upper += sign > 0 ? 1 : 0;
    lower += sign < 0 ? 1 : 0;
  }
  return upper * lower - upper - lower;
}

} // namespace numan::poly_inv
