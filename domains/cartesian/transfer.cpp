// The transfer functions of a product. Each merges the blocks of the variables that it relates.
#include "cartesian/cartesian.h"
#include "core/derived.h"
#include "numan/domain_traits.h"

#include <algorithm>
#include <map>

namespace numan::cartesian {
namespace {

/// The values of its one variable that a constraint allows.
Interval solutionsOf(const Constraint &constraint) {
  using End = Interval::End;
  const Integer &factor = constraint.expr().terms()[0].coefficient;
  End end = {Rational(-constraint.expr().constant(), factor),
             constraint.isStrict() ? End::Kind::Open : End::Kind::Closed};
  if (constraint.isEquality())
    return Interval::point(end.value);
  if (factor.sign() > 0)
    return {End::infinite(), std::move(end)};
  return {std::move(end), End::infinite()};
}

Dim positionOf(const Block &block, Dim variable) {
  return static_cast<Dim>(std::ranges::find(block.variables, variable) - block.variables.begin());
}

void noteMaySplit(Block &block) { block.maySplit.store(true, std::memory_order_relaxed); }

} // namespace

/// Handles a constraint on no variable, or on one that has only a range.
bool Cartesian::assumeOnRange(const Constraint &constraint) {
  const std::vector<LinearExpr::Term> &terms = constraint.expr().terms();
  if (emptiness_ == Emptiness::Empty || terms.empty()) {
    if (constraint.isContradiction())
      setEmpty();
    return true;
  }
  const Dim variable = terms[0].variable;
  if (terms.size() > 1 || !isRange(variable))
    return false;
  Interval left = solutionsOf(constraint);
  if (blockOf_[variable]) {
    if (left.includes(rangeOf(variable)))
      return true;
    left = left.meet(rangeOf(variable));
  }
  if (overIntegers())
    left = left.integerHull();
  else if (constraint.isStrict() && !left.isEmpty() && !hasTrait(kind(), Trait::Strict))
    left = left.closure();
  setRange(variable, std::move(left));
  return true;
}

std::optional<LinearExpr> Cartesian::withoutConstants(const LinearExpr &expr) const {
  std::optional<LinearExpr> result;
  for (const auto &[variable, coefficient] : expr.terms()) {
    const Block *block = blockOf_[variable].get();
    if (block == nullptr || block->value || !block->range.isPoint() ||
        !block->range.lower().value.isInteger())
      continue;
    if (!result)
      result = expr;
    result->setCoefficient(variable, 0);
    result->setConstant(result->constant() + coefficient * block->range.lower().value.numerator());
  }
  return result;
}

void Cartesian::assumeInBlock(const Constraint &constraint) {
  Block &block = merged(variablesOf(constraint.expr()));
  if (isPrefix(block.variables))
    block.value->assume(constraint);
  else
    block.value->assume({localised(constraint.expr(), block.variables), constraint.kind()});
  if (constraint.isEquality() || options().blockwise)
    noteMaySplit(block);
}

void Cartesian::assume(const Constraint &constraint) {
  if (assumeOnRange(constraint))
    return;
  const Variables variables = variablesOf(constraint.expr());
  const auto merges = [&] {
    return std::ranges::any_of(
        variables, [&](Dim variable) { return blockOf_[variable] != blockOf_[variables[0]]; });
  };
  splitBlocks(variables, merges());
  if (std::optional<LinearExpr> simpler = withoutConstants(constraint.expr()))
    return assume({std::move(*simpler), constraint.kind()});
  if (assumeOnRange(constraint))
    return;
  const auto isConstrained = [&](Dim variable) { return blockOf_[variable] != nullptr; };
  if (!merges() || !std::ranges::all_of(variables, isConstrained) || !entails(constraint))
    assumeInBlock(constraint);
}

void Cartesian::assumeAll(std::span<const Constraint> constraints) {
  atomically([&](Cartesian &result) {
    if (isPolyhedral()) {
      for (const Constraint &constraint : constraints)
        if (!result.assumeOnRange(constraint))
          result.assumeInBlock(constraint);
      return;
    }
    // The other domains do better when they are given their constraints together.
    for (const Constraint &constraint : constraints)
      if (!result.assumeOnRange(constraint))
        noteMaySplit(result.merged(variablesOf(constraint.expr())));
    std::map<Dim, std::vector<Constraint>> byBlock;
    for (const Constraint &constraint : constraints)
      if (result.emptiness_ != Emptiness::Empty && !constraint.expr().isConstant()) {
        const Block &block = *result.blockOf_[constraint.expr().terms()[0].variable];
        byBlock[block.variables[0]].emplace_back(localised(constraint.expr(), block.variables),
                                                 constraint.kind());
      }
    for (const auto &[first, own] : byBlock)
      result.blockOf_[first]->value->assumeAll(own);
  });
}

void Cartesian::assumeCongruence(const Congruence &congruence) {
  if (isPolyhedral() || congruence.expr().isConstant() || emptiness_ == Emptiness::Empty)
    return Domain::assumeCongruence(congruence);
  Block &block = merged(variablesOf(congruence.expr()));
  block.value->assumeCongruence(
      {localised(congruence.expr(), block.variables), congruence.modulus()});
  noteMaySplit(block);
}

void Cartesian::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  Variables variables = variablesOf(expr);
  variables.push(variable);
  const auto merges = [&] {
    return std::ranges::any_of(variables,
                               [&](Dim read) { return blockOf_[read] != blockOf_[variable]; });
  };
  splitBlocks(variables, merges());
  if (emptiness_ == Emptiness::Empty)
    return;
  if (const std::optional<LinearExpr> simpler = withoutConstants(expr))
    return assign(variable, *simpler, denominator);
  const bool invertible = expr.mentions(variable);
  if (isRange(variable) && expr.terms().size() == std::size_t{invertible} &&
      (denominator.isOne() || !overIntegers())) {
    Interval values = Interval::point(expr.constant());
    values.addMul(expr.coefficient(variable), rangeOf(variable));
    return setRange(variable, denominator.isOne() ? values : values.scaled({1, denominator}));
  }
  const auto apply = [&](Cartesian &target) {
    Block &block = target.merged(variables);
    block.value->assign(positionOf(block, variable), localised(expr, block.variables), denominator);
    if (!invertible || expr.terms().size() > 1)
      noteMaySplit(block);
    target.simplify(variable);
  };
  if (invertible || !merges())
    return apply(*this);
  // The variable leaves its old block behind.
  atomically([&](Cartesian &result) {
    result.forget(variable);
    result.splitBlocks({&variable, 1}, true);
    if (result.emptiness_ != Emptiness::Empty)
      apply(result);
  });
}

void Cartesian::preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  Variables variables = variablesOf(expr);
  variables.push(variable);
  splitBlocks(variables, true);
  if (emptiness_ == Emptiness::Empty)
    return;
  Block &block = merged(variables);
  block.value->preimage(positionOf(block, variable), localised(expr, block.variables), denominator);
  noteMaySplit(block);
  simplify(variable);
}

void Cartesian::forget(Dim variable) {
  splitBlocks({&variable, 1}, false);
  const BlockPtr block = blockOf_[variable];
  if (!block)
    return;
  Variables rest;
  for (const Dim other : block->variables)
    if (other != variable)
      rest.push(other);
  if (!rest.empty())
    install(rest, gathered(rest), true);
  else if (block->value && block->value->isEmpty())
    setEmpty();
  blockOf_[variable].reset();
}

void Cartesian::addGenerators(std::span<const Generator> generators) {
  if (generators.empty())
    return;
  const auto isDirection = [](const Generator &generator) {
    return !generator.isPoint() && generator.kind() != Generator::Kind::ClosurePoint;
  };
  if (isEmpty() || !std::ranges::all_of(generators, isDirection)) {
    DomainPtr value = whole();
    value->addGenerators(generators);
    emptiness_ = Emptiness::Unknown;
    return install(allVariables(), std::move(value), true);
  }
  atomically([&](Cartesian &result) {
    for (const Generator &direction : generators) {
      if (direction.expr().isConstant())
        continue;
      Block &block = result.merged(variablesOf(direction.expr()));
      const Generator local(direction.kind(), localised(direction.expr(), block.variables),
                            direction.divisor());
      block.value->addGenerators({&local, 1});
      noteMaySplit(block);
    }
  });
}

void Cartesian::closeTopologically() {
  if (overIntegers() || isEmpty())
    return;
  atomically([&](Cartesian &result) {
    forEachBlock([&](const Block &block) {
      if (!block.value)
        return result.setRange(block.variables[0], block.range.closure());
      Block &closed = result.merged(block.variables);
      closed.value->closeTopologically();
      noteMaySplit(closed);
    });
  });
}

} // namespace numan::cartesian
