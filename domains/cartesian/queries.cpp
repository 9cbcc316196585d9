// The questions that a product answers block by block.
#include "cartesian/cartesian.h"
#include "core/derived.h"

#include <algorithm>

namespace numan::cartesian {
namespace {

/// The terms of the form on the variables of a block, over the dimensions of its value.
LinearExpr partOn(const LinearExpr &expr, const Block &block) {
  std::vector<LinearExpr::Term> terms;
  for (Dim position = 0; position < block.variables.size(); ++position)
    if (const Integer &factor = expr.coefficient(block.variables[position]); !factor.isZero())
      terms.push_back({position, factor});
  return LinearExpr::fromTerms(std::move(terms));
}

std::optional<Optimum> maximizeOnRange(const Interval &range, const Integer &factor) {
  if (factor.isZero())
    return Optimum{0, true, {range.sample()}};
  const Interval::End &end = factor.sign() > 0 ? range.upper() : range.lower();
  if (!end.isFinite())
    return std::nullopt;
  return Optimum{end.value * factor, end.isClosed(), {end.value}};
}

} // namespace

bool Cartesian::isEmpty() const {
  if (emptiness_ != Emptiness::Unknown)
    return emptiness_ == Emptiness::Empty;
  bool empty = false;
  forEachBlock(
      [&](const Block &block) { empty = empty || (block.value && block.value->isEmpty()); });
  if (!empty)
    emptiness_ = Emptiness::Inhabited;
  return empty;
}

bool Cartesian::isUniverse() const {
  bool all = emptiness_ != Emptiness::Empty;
  forEachBlock([&](const Block &block) { all = all && block.value && block.value->isUniverse(); });
  return all;
}

Interval Cartesian::range(Dim variable) const {
  if (isEmpty())
    return Interval::empty();
  const Block *block = blockOf_[variable].get();
  if (block == nullptr || !block->value)
    return rangeOf(variable);
  return block->value->range(
      static_cast<Dim>(std::ranges::find(block->variables, variable) - block->variables.begin()));
}

Interval Cartesian::bounds(const LinearExpr &expr) const {
  if (isEmpty())
    return Interval::empty();
  Interval sum = Interval::point(expr.constant());
  poly::Buffer<const Block *, 8> seen;
  for (const auto &[variable, coefficient] : expr.terms()) {
    const Block *block = blockOf_[variable].get();
    if (block == nullptr || !block->value) {
      sum.addMul(coefficient, rangeOf(variable));
    } else if (std::ranges::find(seen, block) == seen.end()) {
      seen.push(block);
      sum += block->value->bounds(partOn(expr, *block));
    }
  }
  return sum;
}

std::optional<Frequency> Cartesian::frequency(const LinearExpr &expr) const {
  if (isPolyhedral() || isEmpty())
    return Domain::frequency(expr);
  const Variables variables = withRelated(variablesOf(expr));
  DomainPtr spare;
  return viewOf(variables, spare).frequency(localised(expr, variables));
}

std::optional<Optimum> Cartesian::maximize(const LinearExpr &expr) const {
  if (isEmpty())
    return std::nullopt;
  Optimum total = {expr.constant(), true, Coordinates(dimension_)};
  for (Dim variable = 0; variable < dimension_; ++variable) {
    const Block *block = blockOf_[variable].get();
    if (block != nullptr && block->variables[0] != variable)
      continue;
    std::optional<Optimum> own =
        block != nullptr && block->value
            ? block->value->maximize(partOn(expr, *block))
            : maximizeOnRange(rangeOf(variable), expr.coefficient(variable));
    if (!own)
      return std::nullopt;
    total.value += own->value;
    total.attained = total.attained && own->attained;
    for (Dim position = 0; position < own->point.size(); ++position)
      total.point[block ? block->variables[position] : variable] = std::move(own->point[position]);
  }
  return total;
}

bool Cartesian::includesBlock(const Block &block, const Cartesian &other) const {
  const Dim first = block.variables[0];
  if (other.blockOf_[first].get() == &block)
    return true;
  if (!block.value)
    return block.range.includes(other.isRange(first) ? other.rangeOf(first) : other.range(first));
  if (DomainPtr spare; !isPolyhedral() || other.blockOver(block.variables) != nullptr)
    return block.value->includes(other.viewOf(block.variables, spare));
  return std::ranges::all_of(block.value->constraints(), [&](const Constraint &constraint) {
    return other.entails(constraint.renamed(block.variables));
  });
}

bool Cartesian::includesOn(const Cartesian &other, VariableSpan group) const {
  return std::ranges::all_of(group, [&](Dim variable) {
    const Block *block = blockOf_[variable].get();
    return block == nullptr || block->variables[0] != variable || includesBlock(*block, other);
  });
}

bool Cartesian::includes(const Domain &other) const {
  if (other.isEmpty())
    return true;
  const auto includesBlocksOf = [&](const Cartesian &operand) {
    bool holds = emptiness_ != Emptiness::Empty;
    forEachBlock([&](const Block &block) { holds = holds && includesBlock(block, operand); });
    return holds;
  };
  if (isPolyhedral())
    return includesBlocksOf(of(other));
  // A join or a widening splits its operand first, and some domains see more of it that way.
  Cartesian finest = of(other);
  finest.splitBlocks(allVariables(), true);
  return finest.isEmpty() || includesBlocksOf(finest) || includesBlocksOf(of(other));
}

bool Cartesian::isDisjointFrom(const Domain &other) const {
  Cartesian common = *this;
  common.meet(other);
  return common.isEmpty() || ((overIntegers() || !isPolyhedral()) && Domain::isDisjointFrom(other));
}

Dim Cartesian::affineDimension() const {
  if (isEmpty())
    return 0;
  Dim result = dimension_;
  forEachBlock([&](const Block &block) {
    result -= block.value ? block.variables.size() - block.value->affineDimension()
                          : Dim{block.range.isPoint()};
  });
  return result;
}

std::vector<Constraint> Cartesian::collect(std::vector<Constraint> (Domain::*list)() const) const {
  if (const Block *block = blockOver(allVariables()))
    return (*block->value.*list)();
  std::vector<Constraint> result, inequalities;
  forEachBlock([&](const Block &block) {
    if (!block.value)
      return appendBounds(block.range.isPoint() ? result : inequalities,
                          Variable(block.variables[0]), block.range);
    for (const Constraint &constraint : (*block.value.*list)())
      (constraint.isEquality() ? result : inequalities)
          .push_back(constraint.renamed(block.variables));
  });
  if (result.empty())
    result = std::move(inequalities);
  else
    std::ranges::move(inequalities, std::back_inserter(result));
  if (emptiness_ == Emptiness::Empty || std::ranges::any_of(result, &Constraint::isContradiction))
    return {Constraint::contradiction()};
  return result;
}

std::vector<Constraint> Cartesian::constraints() const { return collect(&Domain::constraints); }

std::vector<Constraint> Cartesian::minimizedConstraints() const {
  return collect(&Domain::minimizedConstraints);
}

std::vector<Constraint> Cartesian::constraintsAtHand() const {
  return collect(&Domain::constraintsAtHand);
}

std::vector<Congruence> Cartesian::congruences() const {
  std::vector<Congruence> result;
  if (!isPolyhedral() && !isEmpty())
    forEachBlock([&](const Block &block) {
      for (const Congruence &congruence : block.value->congruences())
        result.push_back(congruence.renamed(block.variables));
    });
  return result;
}

std::vector<Generator> Cartesian::generators() const {
  if (const Block *block = blockOver(allVariables()))
    return block->value->generators();
  return whole()->generators();
}

Certificate Cartesian::certificate() const { return whole()->certificate(); }

std::vector<std::vector<Dim>> Cartesian::independentBlocks() const {
  std::vector<std::vector<Dim>> parts;
  for (Dim variable = 0; variable < dimension_; ++variable) {
    const Block *block = blockOf_[variable].get();
    if (block == nullptr || !block->value)
      parts.push_back({variable});
    else if (block->variables[0] == variable)
      for (std::vector<Dim> &part : block->value->independentBlocks()) {
        for (Dim &position : part)
          position = block->variables[position];
        parts.push_back(std::move(part));
      }
  }
  return parts;
}

} // namespace numan::cartesian
