// Folds bounds into intervals, puts constants in, and splits what remains into blocks.
#include "formula/conjunction.h"

#include "formula/block.h"
#include "numan/interval.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace numan::driver {
namespace {

using End = Interval::End;

/// Past this, an exact linear program for each bound takes longer than the analysis did.
constexpr std::size_t maxBlockSize = 400;

Interval intervalOf(const Range &range) {
  const auto end = [](const auto &value) { return value ? End::closed(*value) : End::infinite(); };
  return {end(range.min), end(range.max)};
}

Range rangeOf(const Interval &interval) {
  Range range;
  if (interval.lower().isFinite())
    range.min = interval.lower().value.floor();
  if (interval.upper().isFinite())
    range.max = interval.upper().value.ceil();
  return range;
}

/// The solutions of a constraint on one variable.
Interval solutionsOf(const Constraint &constraint) {
  const Integer &coefficient = constraint.expr().terms().front().coefficient;
  const Rational value(-constraint.expr().constant(), coefficient);
  if (constraint.isEquality())
    return Interval::point(value);
  const End end = constraint.isStrict() ? End::open(value) : End::closed(value);
  return coefficient.sign() > 0 ? Interval(End::infinite(), end) : Interval(end, End::infinite());
}

LinearExpr withConstants(const LinearExpr &expr, const std::vector<Interval> &box) {
  LinearExpr result = expr.constant();
  for (const auto &[variable, coefficient] : expr.terms()) {
    const Interval &values = box[variable];
    if (values.isPoint() && values.lower().value.isInteger())
      result += coefficient * values.lower().value.numerator();
    else
      result.addTerm(variable, coefficient);
  }
  return result;
}

/// Leaves only the constraints on several variables. Returns false on a contradiction.
bool foldBounds(Conjunction &conjunction, std::vector<Interval> &box, bool integers) {
  for (bool hasNewConstant = true; hasNewConstant;) {
    hasNewConstant = false;
    for (const Constraint &given : std::exchange(conjunction.constraints, {})) {
      Constraint constraint(withConstants(given.expr(), box), given.kind());
      if (integers)
        constraint = constraint.tightened();
      if (constraint.isContradiction())
        return false;
      if (constraint.expr().terms().size() > 1) {
        conjunction.constraints.push_back(std::move(constraint));
      } else if (!constraint.isTautology()) {
        Interval &values = box[constraint.expr().terms().front().variable];
        values = values.meet(solutionsOf(constraint));
        if (values.isEmpty())
          return false;
        hasNewConstant |= values.isPoint();
      }
    }
  }
  for (Congruence &congruence : conjunction.congruences)
    congruence = {withConstants(congruence.expr(), box), congruence.modulus()};
  std::erase_if(conjunction.congruences, [](const Congruence &c) { return c.isTautology(); });
  return std::ranges::none_of(conjunction.congruences, &Congruence::isContradiction);
}

void addBounds(Dim dimension, const Interval &values, const Range &type, Conjunction &conjunction) {
  const Variable variable(dimension);
  const Interval always = intervalOf(type);
  const End &lower = values.lower(), &upper = values.upper();
  if (values.isPoint()) {
    conjunction.constraints.push_back(Constraint::equalTo(variable, lower.value));
    return;
  }
  if (lower != always.lower())
    conjunction.constraints.push_back(Constraint::atLeast(variable, lower.value, lower.isOpen()));
  if (upper != always.upper())
    conjunction.constraints.push_back(Constraint::atMost(variable, upper.value, upper.isOpen()));
}

struct Block {
  std::vector<Dim> variables;
  Conjunction conjunction;
};

/// The variables that the conjunction mentions, in groups that nothing relates to each other.
std::map<Dim, Block> findBlocks(const Conjunction &conjunction, Dim dimension) {
  std::vector<Dim> parent(dimension);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Dim variable) {
    while (parent[variable] != variable)
      variable = parent[variable] = parent[parent[variable]];
    return variable;
  };
  const auto rootOf = [&](const auto &relation) {
    const Dim first = root(relation.expr().terms().front().variable);
    for (const LinearExpr::Term &term : relation.expr().terms())
      parent[root(term.variable)] = first;
    return first;
  };
  std::ranges::for_each(conjunction.constraints, rootOf);
  std::ranges::for_each(conjunction.congruences, rootOf);

  std::map<Dim, Block> blocks;
  for (const Constraint &constraint : conjunction.constraints)
    blocks[rootOf(constraint)].conjunction.constraints.push_back(constraint);
  for (const Congruence &congruence : conjunction.congruences)
    blocks[rootOf(congruence)].conjunction.congruences.push_back(congruence);
  for (Dim variable = 0; variable < dimension; ++variable)
    if (const auto block = blocks.find(root(variable)); block != blocks.end())
      block->second.variables.push_back(variable);
  return blocks;
}

void appendRenamed(const Conjunction &from, std::span<const Dim> target, Conjunction &to) {
  for (const Constraint &constraint : from.constraints)
    to.constraints.push_back(constraint.renamed(target));
  for (const Congruence &congruence : from.congruences)
    to.congruences.push_back(congruence.renamed(target));
}

} // namespace

void Conjunction::normalize() {
  std::sort(constraints.begin(), constraints.end());
  constraints.erase(std::unique(constraints.begin(), constraints.end()), constraints.end());
  std::sort(congruences.begin(), congruences.end(), [](const Congruence &a, const Congruence &b) {
    const int order = a.expr().compare(b.expr());
    return order != 0 ? order < 0 : a.modulus() < b.modulus();
  });
  congruences.erase(std::unique(congruences.begin(), congruences.end()), congruences.end());
}

std::string Conjunction::toString() const {
  std::string text;
  for (const Constraint &constraint : constraints)
    text += constraint.toString() + ';';
  for (const Congruence &congruence : congruences)
    text += congruence.toString() + ';';
  return text;
}

Dim pivotOf(const LinearExpr &expr) {
  for (auto term = expr.terms().rbegin(); term != expr.terms().rend(); ++term)
    if (abs(term->coefficient).isOne())
      return term->variable;
  return expr.terms().back().variable;
}

std::optional<Simplified> Simplifier::operator()(Conjunction conjunction) {
  std::vector<Interval> box;
  for (const Range &type : space_.types)
    box.push_back(intervalOf(type));
  if (!foldBounds(conjunction, box, space_.integers))
    return std::nullopt;

  Simplified result;
  for (const Interval &values : box)
    result.ranges.push_back(rangeOf(values));
  std::vector<bool> isRelated(box.size());
  for (auto &[root, block] : findBlocks(conjunction, box.size())) {
    for (const Dim variable : block.variables) {
      isRelated[variable] = true;
      addBounds(variable, box[variable], space_.types[variable], block.conjunction);
    }
    if (!addBlock(block.variables, block.conjunction, result))
      return std::nullopt;
  }
  for (Dim variable = 0; variable < box.size(); ++variable)
    if (!isRelated[variable])
      addBounds(variable, box[variable], space_.types[variable], result.conjunction);
  result.conjunction.normalize();
  return result;
}

bool Simplifier::addBlock(const std::vector<Dim> &variables, const Conjunction &block,
                          Simplified &result) {
  Space space{{}, space_.integers};
  std::vector<Dim> local(space_.types.size(), noDim);
  std::string key;
  for (const Dim variable : variables) {
    local[variable] = space.types.size();
    space.types.push_back(space_.types[variable]);
    key += intervalOf(space.types.back()).toString();
  }
  Conjunction renamed;
  appendRenamed(block, local, renamed);
  renamed.normalize();
  if (hurry_ || renamed.constraints.size() > maxBlockSize) {
    appendRenamed(renamed, variables, result.conjunction);
    return true;
  }

  const auto [entry, isNew] = cache_.try_emplace(key + renamed.toString());
  std::optional<Simplified> &simple = entry->second;
  if (isNew)
    simple = simplifyBlock(space, std::move(renamed));
  if (!simple)
    return false;
  appendRenamed(simple->conjunction, variables, result.conjunction);
  for (Dim i = 0; i < variables.size(); ++i)
    result.ranges[variables[i]] = simple->ranges[i];
  return true;
}

} // namespace numan::driver
