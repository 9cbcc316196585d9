// Images and preimages of affine relations. A relation that is not a function goes through one
// spare dimension, which carries a value from before the step to after it.
#include "api/checks.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace numan {
namespace {

Constraint compared(const LinearExpr &a, Comparison comparison, const LinearExpr &b) {
  switch (comparison) {
  case Comparison::Less:
    return a < b;
  case Comparison::LessEqual:
    return a <= b;
  case Comparison::Equal:
    return a == b;
  case Comparison::GreaterEqual:
    return a >= b;
  case Comparison::Greater:
    return a > b;
  }
  throw InvalidArgument("unknown comparison");
}

/// The numerator that goes with the absolute value of the denominator.
LinearExpr checkedNumerator(const Domain &value, Variable variable, const LinearExpr &expr,
                            const Integer &denominator) {
  checkVariable(value, variable.index());
  checkForm(value, expr);
  if (denominator.isZero())
    throw InvalidArgument("the denominator is zero");
  return denominator.sign() * expr;
}

/// Assumes how the two sides of a relation compare.
using Relate = std::function<void(Domain &, const LinearExpr &lhs, const LinearExpr &rhs)>;

Relate byComparison(Comparison comparison) {
  compared(0, comparison, 0); // Throws now, before anything has changed.
  return [comparison](Domain &value, const LinearExpr &lhs, const LinearExpr &rhs) {
    value.assume(compared(lhs, comparison, rhs));
  };
}

Relate byModulus(const Integer &modulus) {
  return [modulus](Domain &value, const LinearExpr &lhs, const LinearExpr &rhs) {
    value.assumeCongruence({lhs - rhs, modulus});
  };
}

enum class Direction { Image, Preimage };

bool sharesVariable(const LinearExpr &a, const LinearExpr &b) {
  for (const LinearExpr::Term &term : a.terms())
    if (b.mentions(term.variable))
      return true;
  return false;
}

void forgetVariablesOf(Domain &value, const LinearExpr &expr) {
  for (const LinearExpr::Term &term : expr.terms())
    value.forget(term.variable);
}

void applyRelation(DomainPtr &set, Direction direction, const LinearExpr &lhs,
                   const LinearExpr &rhs, const Relate &relate) {
  checkForm(*set, lhs);
  checkForm(*set, rhs);
  const bool forward = direction == Direction::Image;
  update(set, [&](Domain &value) {
    if (!sharesVariable(lhs, rhs)) {
      if (forward)
        forgetVariablesOf(value, lhs);
      relate(value, lhs, rhs);
      if (!forward)
        forgetVariablesOf(value, lhs);
      return;
    }
    const Dim spare = value.dimension();
    value.addDimensions(1);
    value.assign(spare, forward ? rhs : lhs, 1);
    forgetVariablesOf(value, lhs);
    relate(value, forward ? lhs : Variable(spare), forward ? Variable(spare) : rhs);
    value.removeDimensions({&spare, 1});
  });
}

void applyBounds(DomainPtr &set, Direction direction, Variable variable, const LinearExpr &lower,
                 const LinearExpr &upper, const Integer &denominator) {
  const LinearExpr least = checkedNumerator(*set, variable, lower, denominator);
  const LinearExpr most = checkedNumerator(*set, variable, upper, denominator);
  const Dim spare = set->dimension();
  const LinearExpr newValue = abs(denominator) * Variable(spare);
  const Constraint conditions[] = {least <= newValue, newValue <= most, least <= most};
  std::vector<Dim> target(spare);
  std::iota(target.begin(), target.end(), 0);
  update(set, [&](Domain &value) {
    // The spare dimension holds the new value, and the variable the old one.
    target[variable.index()] = direction == Direction::Image ? variable.index() : spare;
    value.remap(target, spare + 1);
    value.assumeAll(conditions);
    target[variable.index()] = direction == Direction::Image ? noDim : variable.index();
    target.push_back(direction == Direction::Image ? variable.index() : noDim);
    value.remap(target, spare);
  });
}

/// Makes, and removes from the list, each assignment whose variable no other one reads.
void assignUnread(Domain &value, std::vector<Assignment> &pending) {
  const auto isUnread = [&](const Assignment &candidate) {
    return std::ranges::none_of(pending, [&](const Assignment &other) {
      return &other != &candidate && other.expr.mentions(candidate.variable.index());
    });
  };
  for (auto next = std::ranges::find_if(pending, isUnread); next != pending.end();
       next = std::ranges::find_if(pending, isUnread)) {
    value.assign(next->variable.index(), next->expr, next->denominator);
    pending.erase(next);
  }
}

/// Computes the new values in spare dimensions, which then take the places of the old ones.
void assignThroughSpares(Domain &value, std::span<const Assignment> assignments) {
  const Dim dimension = value.dimension();
  std::vector<Dim> target(dimension);
  std::iota(target.begin(), target.end(), 0);
  value.addDimensions(assignments.size());
  for (const auto &[variable, expr, denominator] : assignments) {
    value.assign(target.size(), expr, denominator);
    target[variable.index()] = noDim;
    target.push_back(variable.index());
  }
  value.remap(target, dimension);
}

} // namespace

void NumericSet::affineImage(Variable variable, const LinearExpr &expr,
                             const Integer &denominator) {
  const LinearExpr numerator = checkedNumerator(*value_, variable, expr, denominator);
  update(value_,
         [&](Domain &value) { value.assign(variable.index(), numerator, abs(denominator)); });
}

void NumericSet::affinePreimage(Variable variable, const LinearExpr &expr,
                                const Integer &denominator) {
  const LinearExpr numerator = checkedNumerator(*value_, variable, expr, denominator);
  update(value_,
         [&](Domain &value) { value.preimage(variable.index(), numerator, abs(denominator)); });
}

void NumericSet::parallelImage(const std::vector<Assignment> &assignments) {
  std::vector<Assignment> pending;
  std::vector<bool> assigned(dimension());
  for (const auto &[variable, expr, denominator] : assignments) {
    pending.push_back(
        {variable, checkedNumerator(*value_, variable, expr, denominator), abs(denominator)});
    if (assigned[variable.index()])
      throw InvalidArgument("x" + std::to_string(variable.index()) + " is assigned twice at once");
    assigned[variable.index()] = true;
  }
  checkRoom(dimension(), pending.size());
  updateCopy(value_, [&](Domain &value) {
    assignUnread(value, pending);
    if (!pending.empty())
      assignThroughSpares(value, pending);
  });
}

void NumericSet::generalizedImage(const LinearExpr &lhs, Comparison comparison,
                                  const LinearExpr &rhs) {
  if (comparison == Comparison::Equal && lhs.terms().size() == 1)
    affineImage(Variable(lhs.terms()[0].variable), rhs - lhs.constant(),
                lhs.terms()[0].coefficient);
  else
    applyRelation(value_, Direction::Image, lhs, rhs, byComparison(comparison));
}

void NumericSet::generalizedPreimage(const LinearExpr &lhs, Comparison comparison,
                                     const LinearExpr &rhs) {
  applyRelation(value_, Direction::Preimage, lhs, rhs, byComparison(comparison));
}

void NumericSet::modularImage(const LinearExpr &lhs, const LinearExpr &rhs,
                              const Integer &modulus) {
  applyRelation(value_, Direction::Image, lhs, rhs, byModulus(modulus));
}

void NumericSet::modularPreimage(const LinearExpr &lhs, const LinearExpr &rhs,
                                 const Integer &modulus) {
  applyRelation(value_, Direction::Preimage, lhs, rhs, byModulus(modulus));
}

void NumericSet::boundedImage(Variable variable, const LinearExpr &lower, const LinearExpr &upper,
                              const Integer &denominator) {
  applyBounds(value_, Direction::Image, variable, lower, upper, denominator);
}

void NumericSet::boundedPreimage(Variable variable, const LinearExpr &lower,
                                 const LinearExpr &upper, const Integer &denominator) {
  applyBounds(value_, Direction::Preimage, variable, lower, upper, denominator);
}

void NumericSet::unconstrain(const std::vector<Variable> &variables) {
  const std::vector<Dim> indices = checkedVariables(*value_, variables);
  update(value_, [&](Domain &value) {
    for (const Dim variable : indices)
      value.forget(variable);
  });
}

} // namespace numan
