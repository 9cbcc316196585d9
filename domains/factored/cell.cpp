// Ranges with strides.
#include "factored/cell.h"

namespace numan::factoring {
namespace {

using End = Interval::End;

Stride makeStride(Integer modulus, const Integer &member) {
  Integer residue = modulus.isZero() ? member : floorMod(member, modulus);
  return {std::move(modulus), std::move(residue)};
}

Stride joinStrides(const Stride &a, const Stride &b) {
  return makeStride(gcd(gcd(a.modulus, b.modulus), a.residue - b.residue), a.residue);
}

std::optional<Stride> meetStrides(const Stride &a, const Stride &b) {
  if (includes(a, b))
    return b;
  if (includes(b, a))
    return a;
  // a.residue + k * a.modulus lies on b for the k of one stride.
  const std::optional<Stride> steps = divide({b.modulus, b.residue - a.residue}, a.modulus);
  if (!steps)
    return std::nullopt;
  return makeStride(steps->modulus * a.modulus, a.residue + steps->residue * a.modulus);
}

Interval roundToStride(const Interval &range, const Stride &stride) {
  if (stride.modulus.isZero())
    return range.meet(Interval::point(stride.residue));
  End lower = range.lower(), upper = range.upper();
  if (lower.isFinite())
    lower.value += floorMod(stride.residue - lower.value.numerator(), stride.modulus);
  if (upper.isFinite())
    upper.value -= floorMod(upper.value.numerator() - stride.residue, stride.modulus);
  return {std::move(lower), std::move(upper)};
}

bool isIntegral(const End &end) { return !end.isOpen() && end.value.isInteger(); }

} // namespace

bool includes(const Stride &a, const Stride &b) {
  return a.modulus.isOne() ||
         (divides(a.modulus, b.modulus) && divides(a.modulus, a.residue - b.residue));
}

std::optional<Stride> divide(const Stride &stride, const Integer &factor) {
  if (factor.isZero())
    return divides(stride.modulus, stride.residue) ? std::optional(Stride()) : std::nullopt;
  Integer inverse, unused;
  const Integer common = extendedGcd(factor, stride.modulus, inverse, unused);
  if (!divides(common, stride.residue))
    return std::nullopt;
  return makeStride(exactDiv(stride.modulus, common), exactDiv(stride.residue, common) * inverse);
}

Stride Cell::fullStride() const {
  const Integer *value = constant();
  return value ? Stride{0, *value} : stride;
}

bool Cell::includes(const Cell &other) const {
  return range.includes(other.range) &&
         (!hasStride() || other.isEmpty() || factoring::includes(stride, other.fullStride()));
}

Cell CellAlgebra::make(Interval range, Stride stride) const {
  if (integers_ && !(isIntegral(range.lower()) && isIntegral(range.upper())))
    range = range.integerHull();
  if (!integers_ || stride.modulus.isOne() || range.isEmpty())
    return {std::move(range), {}};
  range = roundToStride(range, stride);
  if (!strides_ || range.isPoint() || range.isEmpty())
    return {std::move(range), {}};
  return {std::move(range), makeStride(std::move(stride.modulus), stride.residue)};
}

Cell CellAlgebra::join(const Cell &a, const Cell &b) const {
  if (a.isEmpty() || b.isEmpty())
    return a.isEmpty() ? b : a;
  if (!strides_)
    return {a.range.join(b.range), {}};
  return make(a.range.join(b.range), joinStrides(a.fullStride(), b.fullStride()));
}

bool CellAlgebra::isJoinExact(const Cell &a, const Cell &b) const {
  if (!integers_)
    return !a.range.closure().meet(b.range).isEmpty() || !b.range.closure().meet(a.range).isEmpty();
  // Between two ends, two strides cover either every value of the join or at most three in a row.
  constexpr int reach = 4;
  const Cell both = join(a, b);
  std::vector<Integer> centres = {both.stride.residue};
  for (const End *end : {&a.range.lower(), &a.range.upper(), &b.range.lower(), &b.range.upper()})
    if (end->isFinite())
      centres.push_back(end->value.numerator());
  for (const Integer &centre : centres)
    for (int step = -reach; step <= reach; ++step)
      if (const Cell one{Interval::point(centre + step * both.stride.modulus), {}};
          both.includes(one) && !a.includes(one) && !b.includes(one))
        return false;
  return true;
}

Cell CellAlgebra::meet(const Cell &a, const Cell &b) const {
  std::optional<Stride> stride = meetStrides(a.stride, b.stride);
  if (!stride)
    return {Interval::empty(), {}};
  return make(a.range.meet(b.range), std::move(*stride));
}

Cell CellAlgebra::widen(const Cell &old, const Cell &next, const Interval &limits) const {
  if (old.isEmpty() || next.isEmpty())
    return join(old, next);
  const bool lowerMoves = Interval::compareLower(next.range.lower(), old.range.lower()) < 0;
  const bool upperMoves = Interval::compareUpper(next.range.upper(), old.range.upper()) > 0;
  return make(
      {(lowerMoves ? limits : old.range).lower(), (upperMoves ? limits : old.range).upper()},
      join(old, next).stride);
}

Cell CellAlgebra::narrow(const Cell &old, const Cell &next) const {
  // A wide end gives way to an ordinary one, so each end moves at most twice.
  const Interval ordinary = withoutWideEnds(old.range).narrow(withoutWideEnds(next.range));
  return meet(old, {old.range.narrow(next.range).meet(ordinary),
                    old.hasStride() ? old.stride : next.stride});
}

Cell CellAlgebra::startSum(const Integer &constant) const {
  return {Interval::point(constant), strides_ ? Stride{0, constant} : Stride()};
}

void CellAlgebra::addMul(Cell &sum, const Integer &factor, const Cell &term) const {
  sum.range.addMul(factor, term.range);
  if (sum.hasStride()) {
    const Stride stride = term.fullStride();
    sum.stride = makeStride(gcd(sum.stride.modulus, factor * stride.modulus),
                            sum.stride.residue + factor * stride.residue);
  }
}

bool CellAlgebra::refine(const Constraint &constraint, std::vector<Cell> &cells) const {
  const auto &terms = constraint.expr().terms();
  const Interval allowed = allowedValues(constraint);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    Cell rest = startSum(-constraint.expr().constant());
    for (std::size_t j = 0; j < terms.size(); ++j)
      if (j != i)
        addMul(rest, -terms[j].coefficient, cells[j]);
    rest.range += allowed;
    const std::optional<Stride> stride =
        constraint.isEquality() && strides_ ? divide(rest.stride, terms[i].coefficient) : Stride();
    if (!stride)
      return false;
    cells[i] = meet(cells[i], make(rest.range.scaled(Rational(1, terms[i].coefficient)), *stride));
    if (cells[i].isEmpty())
      return false;
  }
  return true;
}

Interval allowedValues(const Constraint &constraint) {
  if (constraint.isEquality())
    return Interval::point(0);
  return {End::infinite(), constraint.isStrict() ? End::open(0) : End::closed(0)};
}

Interval CellAlgebra::withoutWideEnds(const Interval &range) const {
  const End &lower = range.lower(), &upper = range.upper();
  const bool wideLower = lower.isFinite() && lower.value <= -wideLimit_;
  const bool wideUpper = upper.isFinite() && upper.value >= wideLimit_;
  if (!(wideLower || wideUpper) ||
      (range.isBounded() && upper.value - lower.value < wideLimit_ / 2))
    return range;
  return {wideLower ? End::infinite() : lower, wideUpper ? End::infinite() : upper};
}

void appendBounds(std::vector<Constraint> &out, Dim variable, const Interval &range) {
  const End &lower = range.lower(), &upper = range.upper();
  if (range.isPoint()) {
    out.push_back(Constraint::equalTo(Variable(variable), lower.value));
    return;
  }
  if (lower.isFinite())
    out.push_back(Constraint::atLeast(Variable(variable), lower.value, lower.isOpen()));
  if (upper.isFinite())
    out.push_back(Constraint::atMost(Variable(variable), upper.value, upper.isOpen()));
}

void appendNewBounds(std::vector<Constraint> &out, Dim variable, const Interval &wanted,
                     const Interval &known) {
  if (wanted.includes(known))
    return;
  const bool newLower = Interval::compareLower(wanted.lower(), known.lower()) > 0;
  const bool newUpper = Interval::compareUpper(wanted.upper(), known.upper()) < 0;
  appendBounds(out, variable,
               wanted.isPoint() ? wanted
                                : Interval(newLower ? wanted.lower() : End::infinite(),
                                           newUpper ? wanted.upper() : End::infinite()));
}

Congruence toCongruence(Dim variable, const Stride &stride) {
  return {Variable(variable) - stride.residue, stride.modulus};
}

} // namespace numan::factoring
