// The exchange of constraints and congruences.
#include "product/reduction.h"

#include "core/derived.h"
#include "product/composite.h"

#include <algorithm>

namespace numan::product {
namespace {

/// Rounding one bound can move another off its congruence, without end.
constexpr int maxRounds = 3;

/// Assumes the constraints that are new to the value, and returns whether there were any.
bool assumeNew(Domain &value, std::vector<Constraint> constraints) {
  std::erase_if(constraints, [&](const Constraint &each) { return value.entails(each); });
  if (!constraints.empty())
    value.assumeAll(constraints);
  return !constraints.empty();
}

bool passConstraints(const Domain &from, Domain &to, bool withRanges) {
  std::vector<Constraint> constraints = from.constraints();
  if (!holdsInequalities(to))
    std::erase_if(constraints, [](const Constraint &each) { return !each.isEquality(); });
  else if (withRanges && holdsInequalities(from))
    for (Dim variable = 0; variable < from.dimension(); ++variable)
      appendBounds(constraints, Variable(variable), from.range(variable));
  return assumeNew(to, std::move(constraints));
}

/// Appends the bounds of the form if the grid moves them; `onlyIfFixed`, to a single value.
void appendRounded(std::vector<Constraint> &out, const Domain &grid, const Domain &value,
                   const LinearExpr &form, bool onlyIfFixed) {
  const std::optional<Frequency> frequency = grid.frequency(form);
  if (!frequency || (value.overIntegers() && frequency->modulus == 1))
    return;
  const Interval known = value.bounds(form), rounded = roundedTo(known, *frequency);
  if (rounded.isEmpty())
    out.push_back(Constraint::contradiction());
  else if (rounded != known && (!onlyIfFixed || rounded.isPoint()))
    appendBounds(out, form, rounded);
}

bool passCongruences(const Domain &from, Domain &to) {
  if (!holdsCongruences(from))
    return false;
  const std::vector<Congruence> congruences = from.congruences();
  if (congruences.empty())
    return false;
  if (holdsCongruences(to)) {
    for (const Congruence &congruence : congruences)
      to.assumeCongruence(congruence);
    return false;
  }
  std::vector<Constraint> rounded;
  for (Dim variable = 0; variable < to.dimension(); ++variable)
    appendRounded(rounded, from, to, Variable(variable), false);
  // The forms of a grid's congruences are arbitrary, and would only clutter the other value.
  for (const Congruence &congruence : congruences)
    if (congruence.expr().terms().size() > 1)
      appendRounded(rounded, from, to, congruence.expr(), true);
  for (const Constraint &constraint : to.constraints())
    if (constraint.expr().terms().size() > 1)
      if (Constraint moved = roundedOn(from, constraint); moved != constraint)
        rounded.push_back(std::move(moved));
  return assumeNew(to, std::move(rounded));
}

bool smash(Domain &first, Domain &second) {
  if (!first.isEmpty() && !second.isEmpty())
    return false;
  first.setEmpty();
  second.setEmpty();
  return true;
}

} // namespace

Constraint roundedOn(const Domain &grid, const Constraint &constraint) {
  const std::optional<Frequency> frequency =
      constraint.isEquality() ? std::nullopt : grid.frequency(constraint.expr());
  if (!frequency || frequency->modulus.isZero() ||
      (frequency->residue.isZero() && !constraint.isStrict()))
    return constraint;
  return Constraint::atMost(constraint.expr(), frequency->residue - frequency->modulus);
}

void reduce(Domain &first, Domain &second, Reduction reduction) {
  if (reduction == Reduction::Direct || smash(first, second) || reduction == Reduction::Smash)
    return;
  const bool full = reduction == Reduction::Full;
  // The value with congruences speaks last: its rounding may give equalities for the next round.
  Domain &plain = holdsCongruences(first) ? second : first;
  Domain &strided = holdsCongruences(first) ? first : second;
  for (int round = 0; round < maxRounds; ++round) {
    passConstraints(plain, strided, full);
    if (smash(first, second))
      return;
    bool changed = passConstraints(strided, plain, full);
    if (full && !plain.isEmpty()) {
      changed |= passCongruences(strided, plain);
      passCongruences(plain, strided);
    }
    if (smash(first, second) || !changed || !full || !holdsCongruences(strided))
      return;
  }
}

} // namespace numan::product
