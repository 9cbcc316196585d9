// Optimisation, refinement, assignment, meet, widening and narrowing of parallelotopes.
#include "par/parallelotope.h"

#include "core/derived.h"
#include "par/interval_sum.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace numan {

DomainPtr makeParallelotope(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<par::Parallelotope>(setup, dimension);
}

namespace par {
namespace {

const Parallelotope &asPar(const Domain &value) {
  return static_cast<const Parallelotope &>(value);
}

bool isClosedInteger(const Interval::End &end) { return !end.isOpen() && end.value.isInteger(); }

} // namespace

std::vector<Interval> termLimits(std::span<const WeightedTerm> terms,
                                 std::span<const Interval> ranges, const Interval &allowed) {
  std::vector<Interval> limits(terms.size());
  Interval rest = allowed;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    limits[i] = rest;
    rest.addMul(-terms[i].weight, ranges[terms[i].index]);
  }
  rest = Interval::point(0);
  for (std::size_t i = terms.size(); i-- > 0;) {
    limits[i] += rest;
    if (terms[i].weight != 1)
      limits[i] = limits[i].scaled(1 / terms[i].weight);
    rest.addMul(-terms[i].weight, ranges[terms[i].index]);
  }
  return limits;
}

Interval allowedByConstraint(const Constraint &constraint) {
  const Rational bound = -constraint.expr().constant();
  return constraint.isEquality() ? Interval::point(bound) : Interval::atMost(bound);
}

Interval Parallelotope::boundsOf(Form form) const {
  IntervalSum sum;
  for (Dim i = 0; i < dimension_ && !sum.isAll(); ++i)
    if (const Integer weight = basis_.weight(form, i); !weight.isZero())
      sum.add(weight, basis_.scale(i), bounds_[i]);
  return sum.result();
}

Interval Parallelotope::bounds(const LinearExpr &expr) const {
  return empty_ ? Interval::empty() : boundsOf(toRow(expr, dimension_)).shifted(expr.constant());
}

Interval Parallelotope::range(Dim variable) const {
  if (empty_)
    return Interval::empty();
  IntervalSum sum;
  for (Dim i = 0; i < dimension_; ++i)
    if (const Integer &weight = basis_.dual(i)[variable]; !weight.isZero())
      sum.add(weight, basis_.scale(i), bounds_[i]);
  return sum.result();
}

std::vector<Constraint> Parallelotope::constraints() const {
  if (empty_)
    return {Constraint::contradiction()};
  std::vector<Constraint> result;
  for (Dim i = 0; i < dimension_; ++i)
    if (!bounds_[i].isAll())
      appendBounds(result, toExpr(basis_.row(i)), bounds_[i]);
  return result;
}

std::int64_t Parallelotope::finiteEnds() const {
  std::int64_t count = 0;
  for (const Interval &values : bounds_)
    count += values.lower().isFinite() + values.upper().isFinite();
  return count;
}

bool Parallelotope::includesRows(const FormBounds &other) const {
  for (Dim i = 0; i < dimension_; ++i) {
    if (bounds_[i].isAll())
      continue;
    const Interval values = other(basis_.row(i));
    if (!bounds_[i].includes(overIntegers() ? values.integerHull() : values))
      return false;
  }
  return true;
}

bool Parallelotope::includes(const Domain &other) const {
  return other.isEmpty() || (!empty_ && includesRows(asPar(other).asFormBounds()));
}

void Parallelotope::setRowBounds(Dim i, Interval values) {
  if (overIntegers() && !(isClosedInteger(values.lower()) && isClosedInteger(values.upper())))
    values = values.integerHull();
  empty_ = empty_ || values.isEmpty();
  bounds_[i] = std::move(values);
}

void Parallelotope::setRow(Dim i, Row form, const Interval &values) {
  const Integer divisor = normalise(form);
  charge(dimension_ * dimension_);
  basis_.replaceRow(i, form);
  setRowBounds(i, divisor.isOne() ? values : values.scaled({1, divisor}));
}

void Parallelotope::refine(Row form, Interval allowed, const RowRank &rank) {
  std::vector<WeightedTerm> terms;
  Interval known = Interval::point(0);
  Dim replaced = noDim;
  int bestRank = 0;
  for (Dim i = 0; i < dimension_; ++i) {
    Rational weight = basis_.coordinate(form, i);
    if (weight.isZero())
      continue;
    known.addMul(weight, bounds_[i]);
    terms.push_back({i, std::move(weight)});
    const int own = rank ? rank(i) : bounds_[i].isAll() ? 0 : -1;
    if (own >= 0 && (replaced == noDim || own < bestRank)) {
      replaced = i;
      bestRank = own;
    }
  }
  charge(dimension_ * terms.size());
  if (replaced != noDim && terms.size() > 1)
    return setRow(replaced, std::move(form), allowed.meet(known));
  if (allowed.includes(known))
    return;
  const std::vector<Interval> limits = termLimits(terms, bounds_, allowed);
  for (std::size_t k = 0; k < terms.size(); ++k)
    setRowBounds(terms[k].index, bounds_[terms[k].index].meet(limits[k]));
}

void Parallelotope::assume(const Constraint &given) {
  const Constraint constraint = overIntegers() ? given.tightened() : given;
  if (constraint.isContradiction() || (constraint.isStrict() && entails(constraint.negated())))
    setEmpty();
  if (!empty_ && !constraint.expr().isConstant())
    refine(toRow(constraint.expr(), dimension_), allowedByConstraint(constraint));
}

/// Prefers an equality, then a row with two bounds, then a sparse one; noDim if there is none.
Dim Parallelotope::forgetPivot(Dim variable) const {
  const auto cost = [&](Dim i) {
    return std::tuple(!bounds_[i].isPoint(), !bounds_[i].isBounded(), countTerms(basis_.row(i)));
  };
  Dim pivot = noDim;
  for (Dim i = 0; i < dimension_; ++i)
    if (!basis_.row(i)[variable].isZero() && !bounds_[i].isAll() &&
        (pivot == noDim || cost(i) < cost(pivot)))
      pivot = i;
  return pivot;
}

void Parallelotope::forget(Dim variable) {
  const Dim pivot = empty_ ? noDim : forgetPivot(variable);
  if (pivot == noDim)
    return;
  for (Dim i = 0; i < dimension_; ++i) {
    if (i == pivot || basis_.row(i)[variable].isZero() || bounds_[i].isAll())
      continue;
    const Integer own = basis_.row(pivot)[variable], other = -basis_.row(i)[variable];
    Row form(basis_.row(i).begin(), basis_.row(i).end());
    combineRows(form, own, other, basis_.row(pivot));
    Interval values = bounds_[i].scaled(own);
    values.addMul(other, bounds_[pivot]);
    setRow(i, std::move(form), values);
  }
  releaseRow(pivot);
}

Dim Parallelotope::isolate(Dim variable) {
  forget(variable);
  Dim pivot = noDim;
  for (Dim i = 0; i < dimension_ && !empty_; ++i) {
    if (basis_.row(i)[variable].isZero())
      continue;
    if (pivot == noDim) {
      pivot = i;
      continue;
    }
    Row form(basis_.row(i).begin(), basis_.row(i).end());
    eliminateColumn(form, basis_.row(pivot), variable);
    setRow(i, std::move(form), Interval::all());
  }
  return pivot;
}

void Parallelotope::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (empty_)
    return;
  allowance_ = {};
  Row form = toRow(expr, dimension_);
  if (form[variable].isZero()) {
    const Dim row = isolate(variable);
    form[variable] = -denominator;
    if (!empty_)
      setRow(row, std::move(form), Interval::point(-expr.constant()));
    return;
  }
  charge(dimension_ * expr.terms().size());
  for (const auto &[row, factor, offset, divisor] :
       basis_.substitute(variable, form, expr.constant(), denominator))
    setRowBounds(row, bounds_[row].scaled({factor, divisor}).shifted({offset, divisor}));
}

void Parallelotope::remap(std::span<const Dim> target, Dim newDimension) {
  std::vector<bool> dropped(dimension_);
  for (Dim variable = 0; variable < dimension_ && !empty_; ++variable) {
    if (target[variable] != noDim)
      continue;
    if (const Dim row = isolate(variable); !empty_) {
      basis_.replaceRow(row, axis(variable, dimension_));
      dropped[row] = true;
    }
  }
  Basis basis(newDimension);
  std::vector<Interval> bounds(newDimension);
  if (!empty_) {
    // The surviving rows take the places of the surviving variables, and the new axes their own.
    std::vector<Dim> places(target.begin(), target.end()), rowTarget(dimension_, noDim);
    std::sort(places.begin(), places.end());
    for (Dim i = 0, next = 0; i < dimension_; ++i) {
      if (!dropped[i]) {
        rowTarget[i] = places[next++];
        bounds[rowTarget[i]] = std::move(bounds_[i]);
      }
    }
    basis.place(basis_, rowTarget, target);
  }
  basis_ = std::move(basis);
  bounds_ = std::move(bounds);
  dimension_ = newDimension;
}

void Parallelotope::concatenate(const Domain &value) {
  const Parallelotope &other = asPar(value);
  std::vector<Dim> places(other.dimension_);
  std::iota(places.begin(), places.end(), dimension_);
  addDimensions(other.dimension_);
  empty_ = empty_ || other.empty_;
  basis_.place(other.basis_, places, places);
  for (Dim i = 0; i < other.dimension_; ++i)
    bounds_[places[i]] = other.bounds_[i];
}

Parallelotope Parallelotope::rotationOf(const FormBounds &other) const {
  Parallelotope result = *this;
  for (Dim i = 0; i < dimension_; ++i)
    result.setRowBounds(i, other(basis_.row(i)));
  return result;
}

void Parallelotope::meetWeakly(const FormBounds &other) {
  for (Dim i = 0; i < dimension_ && !empty_; ++i)
    if (const Interval values = other(basis_.row(i)); !values.includes(bounds_[i]))
      setRowBounds(i, bounds_[i].meet(values));
}

void Parallelotope::meet(const Domain &value) {
  const Parallelotope &other = asPar(value);
  empty_ = empty_ || other.empty_;
  for (Dim i = 0; i < dimension_ && !empty_; ++i)
    if (const Form row = other.basis_.row(i); !other.bounds_[i].isAll())
      refine(Row(row.begin(), row.end()), other.bounds_[i]);
  if (!empty_)
    meetWeakly(other.asFormBounds());
}

void Parallelotope::widenRows(const FormBounds &other) {
  for (Dim i = 0; i < dimension_; ++i) {
    if (bounds_[i].isAll())
      continue;
    const Interval values = other(basis_.row(i));
    bounds_[i] = bounds_[i].widen(overIntegers() ? values.integerHull() : values);
  }
}

void Parallelotope::widenBy(const Domain &value, std::string_view name) {
  const Parallelotope &larger = asPar(value);
  if (empty_ || larger.empty_)
    return join(larger);
  if (includes(larger))
    return;
  charge(dimension_ * dimension_ * dimension_);
  if (name == fixedMatrix)
    return widenRows(larger.asFormBounds());
  // The new matrix is taken only if that loses a finite bound, so that chains are finite.
  Parallelotope rotated = larger.rotationOf(asFormBounds());
  if (!rotated.empty_ && !rotated.includes(larger)) {
    rotated.widenRows(larger.asFormBounds());
    if (rotated.finiteEnds() < finiteEnds()) {
      *this = std::move(rotated);
      return;
    }
  }
  widenRows(larger.asFormBounds());
}

void Parallelotope::widen(const Domain &next, const WideningRequest &request) {
  ThresholdAllowance allowance = allowance_;
  WideningRequest allowed = allowance.spend(request);
  if (wideningName(request) == fixedMatrix && !empty_ && !next.isEmpty()) {
    // A join on another matrix could pass bounds that `next` does not.
    Parallelotope larger = *this;
    for (Dim i = 0; i < dimension_; ++i)
      larger.setRowBounds(i, bounds_[i].join(asPar(next).boundsOf(basis_.row(i))));
    allowed.joined = true;
    Domain::widen(larger, allowed);
  } else {
    Domain::widen(next, allowed);
  }
  if (!empty_ && !next.isEmpty())
    widenRows(asPar(next).asFormBounds());
  allowance_ = allowance;
}

void Parallelotope::narrowRows(const FormBounds &other) {
  for (Dim i = 0; i < dimension_ && !empty_; ++i)
    if (!bounds_[i].isBounded())
      setRowBounds(i, bounds_[i].narrow(other(basis_.row(i))));
}

void Parallelotope::narrow(const Domain &next) {
  empty_ = empty_ || next.isEmpty();
  if (!empty_)
    narrowRows(asPar(next).asFormBounds());
}

std::size_t Parallelotope::memorySize() const {
  return sizeof(Parallelotope) + basis_.memorySize() + bounds_.capacity() * sizeof(Interval);
}

bool Parallelotope::checkInvariant() const {
  const auto isValid = [&](const Interval &values) {
    return !values.isEmpty() &&
           values == (overIntegers() ? values.integerHull() : values.closure());
  };
  return basis_.size() == dimension_ && bounds_.size() == dimension_ && basis_.checkInvariant() &&
         (empty_ || std::all_of(bounds_.begin(), bounds_.end(), isValid));
}

} // namespace par
} // namespace numan
