// Finds ranges, solves equalities, and then drops what is implied, the most complex first.
#include "formula/block.h"

#include "formula/region.h"
#include "lp/integer_search.h"

#include <algorithm>

namespace numan::driver {
namespace {

// Reasoning that only holds over the integers costs a linear program for each step.
constexpr std::size_t maxSizeForIntegerReasoning = 32;
constexpr std::size_t branchBudget = 40;
constexpr int maxShavings = 16;

/// Tightens bounds that the linear program reaches at no integer point.
class Shaver {
public:
  Shaver(const Space &space, const Conjunction &conjunction)
      : conjunction_(conjunction), dimension_(space.types.size()),
        constraints_(typeConstraints(space)) {
    constraints_.insert(constraints_.end(), conjunction.constraints.begin(),
                        conjunction.constraints.end());
    for (const Congruence &congruence : conjunction.congruences)
      constraints_.push_back(congruence.expr() == congruence.modulus() * Variable(dimension_++));
  }

  /// `region` has just been asked for the `bound` of `form`.
  Integer shave(const LinearExpr &form, Integer bound, Region &region) {
    if (conjunction_.constraints.size() > maxSizeForIntegerReasoning ||
        isSolution(region.simplex().point()))
      return bound;
    const Integer step = region.lattice().valuesOf(form).modulus;
    for (int i = 0; i < maxShavings && !step.isZero() && isMissed(form, bound); ++i)
      bound -= step;
    return bound;
  }

private:
  bool isSolution(const Coordinates &point) const {
    return std::ranges::all_of(point, &Rational::isInteger) &&
           std::ranges::all_of(conjunction_.congruences,
                               [&](const Congruence &c) { return c.holdsAt(point); });
  }

  bool isMissed(const LinearExpr &form, const Integer &value) {
    constraints_.push_back(Constraint::equalTo(form, value));
    const auto outcome = lp::findIntegerPoint(dimension_, constraints_, branchBudget).outcome;
    constraints_.pop_back();
    return outcome == lp::IntegerSearch::Outcome::None;
  }

  const Conjunction &conjunction_;
  Dim dimension_;
  std::vector<Constraint> constraints_;
};

/// Turns the inequalities that hold as equalities into equalities. Returns false if empty.
bool exposeEqualities(const Space &space, Conjunction &conjunction) {
  Region region(space, conjunction);
  if (region.isEmpty())
    return false;
  for (std::size_t i = 0; i < conjunction.constraints.size(); ++i) {
    Constraint &constraint = conjunction.constraints[i];
    if (constraint.kind() == Constraint::Kind::LessEqual && region.simplex().isImplicitEquality(i))
      constraint = {constraint.expr(), Constraint::Kind::Equal};
  }
  return true;
}

std::optional<std::vector<Range>> findRanges(const Space &space, const Conjunction &conjunction) {
  Region region(space, conjunction);
  if (region.isEmpty())
    return std::nullopt;
  Shaver shaver(space, conjunction);
  const auto max = [&](const LinearExpr &form) -> std::optional<Integer> {
    const std::optional<Rational> bound = region.max(form);
    if (!bound)
      return std::nullopt;
    return space.integers ? shaver.shave(form, bound->ceil(), region) : bound->ceil();
  };
  std::vector<Range> ranges;
  for (Dim i = 0; i < space.types.size(); ++i) {
    Range range{max(LinearExpr::term(i, -1)), max(Variable(i))};
    if (range.min)
      range.min->negate();
    if (range.min && range.max && *range.min > *range.max)
      return std::nullopt;
    ranges.push_back(std::move(range));
  }
  return ranges;
}

/// Moves each stated bound in to its variable's range, and states the constants.
void tightenBounds(Conjunction &conjunction, const std::vector<Range> &ranges) {
  for (Constraint &constraint : conjunction.constraints) {
    if (constraint.expr().terms().size() != 1 || constraint.isEquality())
      continue;
    const auto [variable, coefficient] = constraint.expr().terms().front();
    constraint = coefficient.sign() > 0
                     ? Constraint::atMost(Variable(variable), *ranges[variable].max)
                     : Constraint::atLeast(Variable(variable), *ranges[variable].min);
  }
  for (Dim i = 0; i < ranges.size(); ++i)
    if (ranges[i].min && ranges[i].min == ranges[i].max)
      conjunction.constraints.push_back(Constraint::equalTo(Variable(i), *ranges[i].min));
}

/// Equalities in reduced echelon form: the pivot of each occurs in no other.
class SolvedEqualities {
public:
  void add(const LinearExpr &expr) {
    Solved solved{Constraint(substitute(expr), Constraint::Kind::Equal).expr(), 0};
    if (solved.expr.isConstant())
      return;
    solved.pivot = pivotOf(solved.expr);
    for (Solved &other : rows_)
      other.expr = Constraint(eliminate(other.expr, solved), Constraint::Kind::Equal).expr();
    rows_.push_back(std::move(solved));
  }

  /// A positive multiple of `expr`, without the pivots.
  LinearExpr substitute(LinearExpr expr) const {
    for (const Solved &row : rows_)
      expr = eliminate(std::move(expr), row);
    return expr;
  }

  bool isPivot(Dim variable) const { return std::ranges::count(rows_, variable, &Solved::pivot); }

  std::vector<Constraint> constraints() const {
    std::vector<Constraint> result;
    for (const Solved &row : rows_)
      result.emplace_back(row.expr, Constraint::Kind::Equal);
    return result;
  }

private:
  struct Solved {
    LinearExpr expr;
    Dim pivot;
  };

  static LinearExpr eliminate(LinearExpr expr, const Solved &row) {
    const Integer &lead = row.expr.coefficient(row.pivot);
    const Integer factor = expr.coefficient(row.pivot) * -lead.sign();
    if (!factor.isZero()) {
      expr *= abs(lead);
      expr.addMul(factor, row.expr);
    }
    return expr;
  }

  std::vector<Solved> rows_;
};

/// How hard a form is to read. Earlier variables read better, as the later ones are solved for.
auto complexity(const LinearExpr &expr) {
  Integer size;
  for (const LinearExpr::Term &term : expr.terms())
    size += abs(term.coefficient);
  return std::tuple(expr.terms().size(), size, expr.dimension());
}

template <class Relation> void sortComplexFirst(std::vector<Relation> &relations) {
  std::stable_sort(relations.begin(), relations.end(), [](const Relation &a, const Relation &b) {
    return complexity(a.expr()) > complexity(b.expr());
  });
}

std::vector<Constraint> shorterInequalities(const Space &space, const Conjunction &conjunction,
                                            const SolvedEqualities &equalities) {
  std::vector<Constraint> result;
  for (const Constraint &given : conjunction.constraints) {
    if (given.isEquality())
      continue;
    Constraint solved(equalities.substitute(given.expr()), given.kind());
    if (space.integers)
      solved = solved.tightened();
    if (!solved.isTautology())
      result.push_back(solved.expr().terms().size() <= given.expr().terms().size() ? solved
                                                                                   : given);
  }
  sortComplexFirst(result);
  return result;
}

/// Adds the congruence that each free variable has on its own, which reads best.
void addSimpleCongruences(Conjunction &conjunction, const Space &space,
                          const SolvedEqualities &equalities) {
  const Region region(space, conjunction);
  for (Dim i = 0; i < space.types.size(); ++i) {
    const auto [residue, modulus] = region.lattice().valuesOf(Variable(i));
    if (modulus > 1 && !equalities.isPivot(i))
      conjunction.congruences.emplace_back(Variable(i) - residue, modulus);
  }
}

/// Drops, of the first `count` relations of the list, those that the rest of `conjunction` implies.
template <class Relation>
void dropImplied(const Space &space, Conjunction &conjunction, std::vector<Relation> &list,
                 std::size_t count) {
  for (std::size_t i = 0; count > 0; --count) {
    const Relation candidate = list[i];
    list.erase(list.begin() + i);
    if (!Region(space, conjunction).entails(candidate))
      list.insert(list.begin() + i++, candidate);
  }
}

/// The inequalities must come first.
void dropImpliedInequalities(const Space &space, Conjunction &conjunction, std::size_t count) {
  Region region(space, conjunction);
  if (region.isEmpty())
    return;
  const std::vector<Constraint> given = std::exchange(conjunction.constraints, {});
  for (std::size_t i = 0; i < given.size(); ++i)
    if (i >= count || !region.simplex().removeIfRedundant(i))
      conjunction.constraints.push_back(given[i]);
  count -= given.size() - conjunction.constraints.size();
  if (count <= maxSizeForIntegerReasoning)
    dropImplied(space, conjunction, conjunction.constraints, count);
}

} // namespace

std::optional<Simplified> simplifyBlock(const Space &space, Conjunction conjunction) {
  if (!exposeEqualities(space, conjunction))
    return std::nullopt;
  std::optional<std::vector<Range>> ranges = findRanges(space, conjunction);
  if (!ranges)
    return std::nullopt;
  if (space.integers) {
    tightenBounds(conjunction, *ranges);
    if (!exposeEqualities(space, conjunction))
      return std::nullopt;
  }

  SolvedEqualities equalities;
  for (const Constraint &constraint : conjunction.constraints)
    if (constraint.isEquality())
      equalities.add(constraint.expr());
  conjunction.constraints = shorterInequalities(space, conjunction, equalities);
  const std::size_t inequalityCount = conjunction.constraints.size();
  for (Constraint &equality : equalities.constraints())
    conjunction.constraints.push_back(std::move(equality));
  if (Region(space, conjunction).isEmpty())
    return std::nullopt;

  if (space.integers && !conjunction.congruences.empty()) {
    addSimpleCongruences(conjunction, space, equalities);
    sortComplexFirst(conjunction.congruences);
    dropImplied(space, conjunction, conjunction.congruences, conjunction.congruences.size());
  }
  dropImpliedInequalities(space, conjunction, inequalityCount);
  return Simplified{std::move(conjunction), std::move(*ranges)};
}

} // namespace numan::driver
