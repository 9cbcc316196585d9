// Gaussian elimination for the equalities, and one warm simplex for the inequalities.
#include "lp/redundancy.h"

#include "lp/products.h"
#include "lp/simplex.h"

#include <algorithm>

namespace numan::lp {

namespace {

Dim lastVariable(const Constraint &constraint) { return constraint.dimension() - 1; }

// Returns false on a contradiction.
bool addEquality(std::vector<Constraint> &equalities, const Constraint &equality) {
  Constraint reduced = reduceModulo(equality, equalities);
  if (reduced.expr().isConstant())
    return reduced.isTautology();
  for (Constraint &other : equalities)
    if (other.expr().mentions(lastVariable(reduced)))
      other = eliminate(other, reduced, lastVariable(reduced));
  equalities.push_back(std::move(reduced));
  return true;
}

// Returns false on a contradiction.
bool substituteEqualities(MinimalSystem &system) {
  for (Constraint &inequality : system.inequalities) {
    inequality = reduceModulo(std::move(inequality), system.equalities);
    if (inequality.isContradiction())
      return false;
  }
  std::erase_if(system.inequalities, [](const Constraint &c) { return c.expr().isConstant(); });
  removeParallel(system.inequalities);
  return true;
}

// Returns false on a contradiction.
bool split(std::span<const Constraint> constraints, MinimalSystem &system) {
  system.inequalities.reserve(constraints.size());
  for (const Constraint &constraint : constraints) {
    if (!constraint.isEquality())
      system.inequalities.push_back(constraint);
    else if (!addEquality(system.equalities, constraint))
      return false;
  }
  return true;
}

void sortBoth(MinimalSystem &system) {
  std::ranges::sort(system.equalities);
  std::ranges::sort(system.inequalities);
}

// Orders two forms by direction, ignoring their constants and their positive scales.
int compareDirections(const LinearExpr &a, const LinearExpr &b) {
  const auto &left = a.terms(), &right = b.terms();
  if (left.size() != right.size())
    return left.size() < right.size() ? -1 : 1;
  for (std::size_t k = 0; k < left.size(); ++k)
    if (left[k].variable != right[k].variable)
      return left[k].variable < right[k].variable ? -1 : 1;
  if (left.empty())
    return 0;
  const int sign = left[0].coefficient.sign();
  if (sign != right[0].coefficient.sign())
    return sign;
  for (std::size_t k = 1; k < left.size(); ++k)
    if (const int order = compareProducts(left[k].coefficient, right[0].coefficient,
                                          right[k].coefficient, left[0].coefficient))
      return order * sign;
  return 0;
}

// Of two inequalities that face the same way, whether the first cuts off more.
bool isTighter(const Constraint &a, const Constraint &b) {
  if (a.expr().isConstant())
    return a.isContradiction() && !b.isContradiction();
  const Integer &scaleA = a.expr().terms()[0].coefficient;
  const Integer &scaleB = b.expr().terms()[0].coefficient;
  const int order =
      compareProducts(a.expr().constant(), scaleB, b.expr().constant(), scaleA) * scaleA.sign();
  return order != 0 ? order > 0 : a.isStrict() && !b.isStrict();
}

// Loads the inequalities. Once there are many, those already implied are dropped on the way, which
// keeps the tableau near the size of the result.
void load(Simplex &simplex, std::vector<Constraint> &inequalities) {
  const std::size_t unfiltered = 2 * simplex.dimension() + 8;
  std::vector<Constraint> loaded;
  loaded.reserve(inequalities.size());
  for (Constraint &inequality : inequalities) {
    if (loaded.size() >= unfiltered && simplex.entails(inequality))
      continue;
    simplex.add(inequality);
    loaded.push_back(std::move(inequality));
  }
  inequalities = std::move(loaded);
}

// Moves the inequalities that hold as equalities among those, and says whether there were any.
bool exposeEqualities(Simplex &simplex, MinimalSystem &system) {
  const std::size_t before = system.equalities.size();
  for (std::size_t k = 0; k < system.inequalities.size(); ++k)
    if (!system.inequalities[k].isStrict() && simplex.isImplicitEquality(k))
      addEquality(system.equalities, {system.inequalities[k].expr(), Constraint::Kind::Equal});
  return system.equalities.size() != before;
}

void dropRedundant(Simplex &simplex, std::vector<Constraint> &inequalities) {
  for (std::size_t k = inequalities.size(); k-- > 0;)
    if (simplex.removeIfRedundant(k))
      inequalities[k] = {};
  std::erase_if(inequalities, [](const Constraint &c) { return c.expr().isConstant(); });
}

} // namespace

std::vector<Constraint> MinimalSystem::all() const {
  std::vector<Constraint> result;
  result.reserve(equalities.size() + inequalities.size() + 1);
  result.insert(result.end(), equalities.begin(), equalities.end());
  result.insert(result.end(), inequalities.begin(), inequalities.end());
  return result;
}

Constraint eliminate(const Constraint &constraint, const Constraint &other, Dim variable) {
  const Integer &own = constraint.expr().coefficient(variable);
  const Integer &pivot = other.expr().coefficient(variable);
  LinearExpr sum = abs(pivot) * constraint.expr();
  sum.addMul(pivot.sign() > 0 ? -own : own, other.expr());
  return {std::move(sum), other.isStrict() ? other.kind() : constraint.kind()};
}

Constraint reduceModulo(Constraint constraint, std::span<const Constraint> equalities) {
  for (const Constraint &equality : equalities)
    if (constraint.expr().mentions(lastVariable(equality)))
      constraint = eliminate(constraint, equality, lastVariable(equality));
  return constraint;
}

void removeParallel(std::vector<Constraint> &inequalities) {
  std::ranges::sort(inequalities, [](const Constraint &a, const Constraint &b) {
    const int order = compareDirections(a.expr(), b.expr());
    return order != 0 ? order < 0 : isTighter(a, b);
  });
  const auto parallel = [](const Constraint &a, const Constraint &b) {
    return compareDirections(a.expr(), b.expr()) == 0;
  };
  inequalities.erase(std::unique(inequalities.begin(), inequalities.end(), parallel),
                     inequalities.end());
}

MinimalSystem canonicalize(std::span<const Constraint> constraints) {
  MinimalSystem system;
  split(constraints, system);
  substituteEqualities(system);
  sortBoth(system);
  return system;
}

std::optional<MinimalSystem> minimize(Dim dimension, std::span<const Constraint> constraints,
                                      std::uint64_t *work) {
  MinimalSystem system;
  if (!split(constraints, system))
    return std::nullopt;
  for (bool done = false; !done;) {
    if (!substituteEqualities(system))
      return std::nullopt;
    if (system.inequalities.size() < 2)
      break;
    Simplex simplex(dimension);
    load(simplex, system.inequalities);
    if (!simplex.isFeasible())
      return std::nullopt;
    const std::size_t rows = system.inequalities.size();
    done = !exposeEqualities(simplex, system);
    if (done)
      dropRedundant(simplex, system.inequalities);
    if (work != nullptr)
      *work += (simplex.pivots() + 1) * rows * dimension;
  }
  sortBoth(system);
  return system;
}

} // namespace numan::lp
