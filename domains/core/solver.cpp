// Rational variables are projected away (Fourier-Motzkin), and integer equalities are solved by
// unimodular substitutions (Euclid). What is left either contains a unit cube, whose centre rounds
// to a solution, or is thin along one of its constraints, and is searched slice by slice.
#include "core/solver.h"

#include "lp/integer_search.h"
#include "lp/simplex.h"

#include <algorithm>

namespace numan {
namespace {

using Kind = Constraint::Kind;

constexpr std::size_t quickBranches = 64;

/// `target` without the variable, by adding a multiple of `pivot` to a positive multiple of it.
Constraint combined(const Constraint &target, const Constraint &pivot, Dim variable) {
  const Integer &own = target.expr().coefficient(variable);
  const Integer &its = pivot.expr().coefficient(variable);
  LinearExpr sum = abs(its) * target.expr();
  sum.addMul(its.sign() > 0 ? -own : own, pivot.expr());
  return {std::move(sum), pivot.isStrict() ? Kind::Less : target.kind()};
}

/// The rounded centre of a unit cube within the inequalities, if one fits.
std::optional<Coordinates> roundedCubeCentre(Dim dimension, std::span<const Constraint> system) {
  lp::Simplex centres(dimension);
  for (const Constraint &constraint : system) {
    Integer norm;
    for (const LinearExpr::Term &term : constraint.expr().terms())
      norm += abs(term.coefficient);
    // Rounding adds at most norm / 2, and an integer below 1 is at most 0.
    if (!centres.add(2 * constraint.expr() + norm < 2))
      return std::nullopt;
  }
  Coordinates point = centres.point();
  for (Rational &coordinate : point)
    coordinate = (coordinate + Rational(1, 2)).floor();
  return point;
}

struct Slices {
  LinearExpr form;
  Integer first;
  Integer last;
};

/// A constraint or axis along which the system has few integer slices. One that no unit
/// cube fits has a flat recession cone, so some constraint of it is bounded on both sides.
Slices fewSlices(lp::Simplex &simplex, std::span<const Constraint> system) {
  std::vector<LinearExpr> forms;
  for (Dim variable = 0; variable < simplex.dimension(); ++variable)
    forms.emplace_back(Variable(variable));
  for (const Constraint &constraint : system)
    forms.push_back(constraint.expr());
  std::optional<Slices> best;
  for (LinearExpr &form : forms) {
    const lp::Optimum least = simplex.minimize(form), most = simplex.maximize(form);
    if (!least.isFinite() || !most.isFinite())
      continue;
    Slices slices{std::move(form), least.value.ceil(), most.value.floor()};
    if (!best || slices.last - slices.first < best->last - best->first)
      best = std::move(slices);
    if (best->last - best->first < 3)
      break;
  }
  return std::move(best.value());
}

/// The system with its integer variables held at their values in `point`.
lp::Simplex withIntegersFixed(const LinearSystem &system, const Coordinates &point) {
  lp::Simplex simplex(system.dimension());
  for (Dim variable = 0; variable < system.dimension(); ++variable)
    if (system.integral[variable])
      simplex.add(Constraint::equalTo(Variable(variable), point[variable]));
  for (const Constraint &constraint : system.constraints)
    simplex.add(constraint);
  return simplex;
}

} // namespace

LinearSystem LinearSystem::of(const Domain &value) {
  LinearSystem system{std::vector<bool>(value.dimension(), value.overIntegers()), {}};
  system.require(value);
  return system;
}

void LinearSystem::require(const Domain &value) {
  for (Constraint &constraint : value.constraints())
    constraints.push_back(std::move(constraint));
  for (const Congruence &congruence : value.congruences())
    require(congruence);
}

void LinearSystem::require(const Congruence &congruence) {
  constraints.push_back(congruence.expr() == congruence.modulus() * Variable(dimension()));
  integral.push_back(true);
}

void LinearSystem::forbid(const Congruence &congruence) {
  const LinearExpr remainder = congruence.expr() - congruence.modulus() * Variable(dimension());
  constraints.push_back(remainder > 0);
  constraints.push_back(remainder < congruence.modulus());
  integral.push_back(true);
}

void Solver::spend(std::uint64_t steps) {
  client_.charge(steps);
  spent_ += steps;
  if (client_.exceedsBudget(spent_))
    throw BudgetExceeded("the search for a point of '" + client_.kind().name() +
                         "' exceeds the work budget");
}

std::optional<Coordinates> Solver::solve(const LinearSystem &system) {
  std::optional<Coordinates> point = solveMixed(system);
  if (point)
    point->resize(client_.dimension());
  return point;
}

std::optional<Coordinates> Solver::solveMixed(const LinearSystem &system) {
  const Dim dimension = system.dimension();
  const auto integers =
      static_cast<Dim>(std::count(system.integral.begin(), system.integral.end(), true));
  if (integers == dimension)
    return solveIntegers(dimension, system.constraints);
  spend((system.constraints.size() + 1) * dimension);
  const lp::Simplex relaxation(dimension, system.constraints);
  if (!relaxation.isFeasible())
    return std::nullopt;
  if (integers == 0)
    return relaxation.point();
  Constraints shadow = system.constraints;
  for (Dim variable = 0; variable < dimension; ++variable)
    if (!system.integral[variable])
      eliminate(shadow, variable);
  const std::optional<Coordinates> point = solveIntegers(dimension, std::move(shadow));
  if (!point)
    return std::nullopt;
  return withIntegersFixed(system, *point).point();
}

/// Projects a rational variable out of a feasible system.
void Solver::eliminate(Constraints &constraints, Dim variable) {
  Constraints involved, result;
  Dim dimension = 0;
  for (Constraint &constraint : constraints) {
    dimension = std::max(dimension, constraint.dimension());
    (constraint.expr().mentions(variable) ? involved : result).push_back(std::move(constraint));
  }
  const auto equality = std::find_if(involved.begin(), involved.end(),
                                     [](const Constraint &c) { return c.isEquality(); });
  if (equality != involved.end()) {
    for (const Constraint &constraint : involved)
      result.push_back(combined(constraint, *equality, variable));
  } else {
    lp::Simplex known(dimension, result);
    for (const Constraint &upper : involved)
      for (const Constraint &lower : involved) {
        if (upper.expr().coefficient(variable) < 0 || lower.expr().coefficient(variable) > 0)
          continue;
        spend((result.size() + 1) * dimension);
        Constraint resultant = combined(upper, lower, variable);
        if (!known.entails(resultant)) {
          known.add(resultant);
          result.push_back(std::move(resultant));
        }
      }
  }
  constraints = std::move(result);
}

std::optional<Coordinates> Solver::solveIntegers(Dim dimension, Constraints constraints) {
  spend((constraints.size() + 1) * dimension);
  for (Constraint &constraint : constraints) {
    constraint = constraint.tightened();
    if (constraint.isContradiction())
      return std::nullopt;
  }
  std::erase_if(constraints, [](const Constraint &c) { return c.isTautology(); });
  const auto equality = std::find_if(constraints.begin(), constraints.end(),
                                     [](const Constraint &c) { return c.isEquality(); });
  if (equality == constraints.end())
    return solveInequalities(dimension, constraints);
  LinearExpr expr = equality->expr();
  return solveEquality(dimension, std::move(constraints), std::move(expr));
}

/// Solves a system that has `equality == 0`, with coprime coefficients, among its constraints.
std::optional<Coordinates> Solver::solveEquality(Dim dimension, Constraints constraints,
                                                 LinearExpr equality) {
  // Each step adds a form to one variable. The last one, on a unit coefficient, removes it.
  std::vector<std::pair<Dim, LinearExpr>> steps;
  while (!equality.isConstant()) {
    const LinearExpr::Term pivot = *std::min_element(
        equality.terms().begin(), equality.terms().end(),
        [](const auto &a, const auto &b) { return abs(a.coefficient) < abs(b.coefficient); });
    LinearExpr shift = -(equality.constant() / pivot.coefficient);
    for (const auto &[variable, coefficient] : equality.terms())
      if (variable != pivot.variable || abs(coefficient).isOne())
        shift.setCoefficient(variable, -(coefficient / pivot.coefficient));
    equality.addMul(pivot.coefficient, shift);
    spend(constraints.size() * dimension);
    for (Constraint &constraint : constraints)
      if (const Integer &factor = constraint.expr().coefficient(pivot.variable); !factor.isZero())
        constraint = {constraint.expr() + factor * shift, constraint.kind()};
    steps.emplace_back(pivot.variable, std::move(shift));
  }
  std::optional<Coordinates> point = solveIntegers(dimension, std::move(constraints));
  for (auto step = steps.rbegin(); point && step != steps.rend(); ++step)
    (*point)[step->first] += step->second.evaluate(*point);
  return point;
}

std::optional<Coordinates> Solver::solveInequalities(Dim dimension,
                                                     const Constraints &constraints) {
  // Branch and bound settles most systems at once, but need not end.
  lp::IntegerSearch search = lp::findIntegerPoint(dimension, constraints, quickBranches);
  if (search.outcome == lp::IntegerSearch::Outcome::Found)
    return std::move(search.point);
  if (search.outcome == lp::IntegerSearch::Outcome::None)
    return std::nullopt;
  spend(quickBranches * constraints.size() * dimension);
  if (std::optional<Coordinates> point = roundedCubeCentre(dimension, constraints))
    return point;
  lp::Simplex simplex(dimension, constraints);
  const Slices slices = fewSlices(simplex, constraints);
  spend(simplex.pivots() * constraints.size() * dimension);
  // From the middle outwards, since the middle slices are the widest.
  Integer value = floorDiv(slices.first + slices.last, 2);
  for (Integer step = 1; slices.first <= value && value <= slices.last; ++step) {
    Constraints slice = constraints;
    slice.push_back(slices.form == value);
    if (std::optional<Coordinates> point = solveIntegers(dimension, std::move(slice)))
      return point;
    value += step.isOdd() ? step : -step;
  }
  return std::nullopt;
}

std::optional<Optimum> Solver::maximize(const LinearSystem &system, const LinearExpr &objective) {
  // A system that has a solution is unbounded just where its relaxation is.
  const lp::Optimum relaxed =
      lp::Simplex(system.dimension(), system.constraints).maximize(objective);
  if (!relaxed.isFinite())
    return std::nullopt;
  std::optional<Optimum> best;
  // Looks for a solution that meets the demand, and moves its rational variables to their best.
  const auto improve = [&](const Constraint &demand) {
    LinearSystem demanding = system;
    demanding.constraints.push_back(demand);
    const std::optional<Coordinates> point = solveMixed(demanding);
    if (!point)
      return false;
    lp::Simplex slice = withIntegersFixed(system, *point);
    const lp::Optimum top = slice.maximize(objective);
    best = Optimum{top.value, top.attained, top.attained ? slice.point() : slice.closurePoint()};
    best->point.resize(client_.dimension());
    return true;
  };
  if (!improve(Constraint()))
    return std::nullopt;
  Rational ceiling = relaxed.value;
  while (!(best->attained && best->value == relaxed.value) &&
         improve(Constraint::atLeast(objective, best->value, best->attained))) {
    const Rational middle = (best->value + ceiling) / 2;
    if (!improve(Constraint::atLeast(objective, middle, true)))
      ceiling = middle;
  }
  return best;
}

} // namespace numan
