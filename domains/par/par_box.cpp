// The operations of the product of a parallelotope and a box.
#include "par/par_box.h"

#include "core/derived.h"
#include "core/dump.h"
#include "lp/integer_search.h"
#include "lp/simplex.h"
#include "par/interval_sum.h"

#include <algorithm>

namespace numan {

DomainPtr makeParBox(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<par::ParBox>(setup, dimension);
}

namespace par {
namespace {

using End = Interval::End;

const ParBox &asParBox(const Domain &value) { return static_cast<const ParBox &>(value); }

/// Decides by linear programming what the two halves imply only together. Over the integers, a
/// short search follows if the counterexample is a fraction.
class Entailment {
public:
  explicit Entailment(const Domain &value)
      : value_(value), system_(value.constraints()), simplex_(value.dimension(), system_) {}

  bool holds(const Constraint &inequality) {
    constexpr std::size_t branchBudget = 30;
    value_.charge(value_.dimension() * value_.dimension() * system_.size());
    if (!simplex_.isFeasible() || simplex_.entails(inequality))
      return true;
    if (!value_.overIntegers() || !simplex_.maximize(inequality.expr()).isFinite() ||
        std::ranges::all_of(simplex_.point(), &Rational::isInteger))
      return false;
    std::vector<Constraint> breaking = system_;
    breaking.push_back(inequality.negated().tightened());
    return lp::findIntegerPoint(value_.dimension(), breaking, branchBudget).outcome ==
           lp::IntegerSearch::Outcome::None;
  }

private:
  const Domain &value_;
  std::vector<Constraint> system_;
  lp::Simplex simplex_;
};

} // namespace

Interval ParBox::boxBounds(Form form) const {
  IntervalSum sum;
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (!form[variable].isZero())
      sum.add(form[variable], 1, ranges_[variable]);
  return sum.result();
}

Interval ParBox::quickBounds(Form form) const { return boxBounds(form).meet(par_.boundsOf(form)); }

Interval ParBox::boundsOf(Form form) const {
  Interval best = quickBounds(form);
  if (best.isPoint() || countTerms(form) < 2)
    return best;
  Row rest;
  for (Dim i = 0; i < dimension_; ++i) {
    const Form row = par_.basis().row(i);
    // Only a multiple that cancels two terms at once can beat the reduced box.
    for (Dim v = 0; v < dimension_ && !par_.rowBounds(i).isAll(); ++v) {
      const auto cancelsToo = [&](Dim w) {
        return !row[w].isZero() && form[w] * row[v] == form[v] * row[w];
      };
      Dim w = row[v].isZero() || form[v].isZero() ? dimension_ : v + 1;
      while (w < dimension_ && !cancelsToo(w))
        ++w;
      if (w == dimension_)
        continue;
      rest.assign(form.begin(), form.end());
      combineRows(rest, row[v], -form[v], row);
      Interval values = boxBounds(rest);
      values.addMul(form[v], par_.rowBounds(i));
      best = best.meet(values.scaled({1, row[v]}));
      break;
    }
  }
  return best;
}

Interval ParBox::range(Dim variable) const {
  if (isEmpty())
    return Interval::empty();
  return reduced_ ? ranges_[variable] : ranges_[variable].meet(par_.range(variable));
}

Interval ParBox::bounds(const LinearExpr &expr) const {
  return isEmpty() ? Interval::empty() : boundsOf(toRow(expr, dimension_)).shifted(expr.constant());
}

std::vector<Constraint> ParBox::constraints() const {
  if (isEmpty())
    return {Constraint::contradiction()};
  std::vector<Constraint> result;
  for (Dim variable = 0; variable < dimension_; ++variable)
    appendBounds(result, Variable(variable), ranges_[variable]);
  for (Dim i = 0; i < dimension_; ++i) {
    const Interval &own = par_.rowBounds(i), implied = boxBounds(par_.basis().row(i));
    if (own.includes(implied))
      continue;
    const bool lower = own.isPoint() || Interval::compareLower(own.lower(), implied.lower()) > 0;
    const bool upper = own.isPoint() || Interval::compareUpper(own.upper(), implied.upper()) < 0;
    appendBounds(result, toExpr(par_.basis().row(i)),
                 {lower ? own.lower() : End::infinite(), upper ? own.upper() : End::infinite()});
  }
  return result;
}

bool ParBox::plainlyIncludes(const ParBox &other) const {
  if (isEmpty() || other.isEmpty())
    return other.isEmpty();
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (!ranges_[variable].includes(other.range(variable)))
      return false;
  return par_.includesRows(other.asFormBounds());
}

bool ParBox::includes(const Domain &other) const {
  if (plainlyIncludes(asParBox(other)))
    return true;
  Entailment exact(other);
  return std::ranges::all_of(constraints(), [&](const Constraint &constraint) {
    return other.entails(constraint) ||
           std::ranges::all_of(constraint.inequalities(),
                               [&](const Constraint &half) { return exact.holds(half); });
  });
}

std::int64_t ParBox::finiteRangeEnds() const {
  std::int64_t count = 0;
  for (const Interval &values : ranges_)
    count += values.lower().isFinite() + values.upper().isFinite();
  return count;
}

Certificate ParBox::certificate() const {
  return isEmpty() ? Certificate{1, 0, 0} : Certificate{0, finiteRangeEnds(), par_.finiteEnds()};
}

void ParBox::restrict(Dim variable, const Interval &allowed) {
  Interval &own = ranges_[variable];
  if (allowed.includes(own))
    return;
  own = own.meet(overIntegers() ? allowed.integerHull() : allowed);
  if (own.isEmpty())
    setEmpty();
}

void ParBox::propagate(Form form, const Interval &allowed) {
  if (allowed.includes(boxBounds(form)))
    return;
  std::vector<WeightedTerm> terms;
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (!form[variable].isZero())
      terms.push_back({variable, form[variable]});
  const std::vector<Interval> limits = termLimits(terms, ranges_, allowed);
  for (std::size_t k = 0; k < terms.size(); ++k)
    restrict(terms[k].index, limits[k]);
}

void ParBox::reduce() {
  charge(3 * dimension_ * dimension_);
  for (Dim variable = 0; variable < dimension_ && !isEmpty(); ++variable)
    restrict(variable, par_.range(variable));
  for (Dim i = 0; i < dimension_ && !isEmpty(); ++i)
    if (!par_.rowBounds(i).isAll())
      propagate(par_.basis().row(i), par_.rowBounds(i));
  if (!isEmpty())
    par_.meetWeakly([this](Form form) { return boxBounds(form); });
  reduced_ = true;
}

int ParBox::spareRank(Dim row) const {
  const Interval &own = par_.rowBounds(row);
  if (own.isAll())
    return 0;
  return isSpare(row) ? 1 + 2 * (countTerms(par_.basis().row(row)) > 1) + own.isPoint() : -1;
}

void ParBox::exposeRange(Dim variable) {
  if (isEmpty() || ranges_[variable].isAll())
    return;
  constexpr int lastResort = 5;
  const bool constant = ranges_[variable].isPoint();
  par_.refine(axis(variable, dimension_), ranges_[variable], [&](Dim row) {
    const int rank = spareRank(row);
    return rank < 0 && constant && !par_.rowBounds(row).isPoint() ? lastResort : rank;
  });
}

void ParBox::add(const Constraint &constraint) {
  if (constraint.isContradiction() || (constraint.isStrict() && entails(constraint.negated())))
    setEmpty();
  if (isEmpty() || constraint.expr().isConstant())
    return;
  Row form = toRow(constraint.expr(), dimension_);
  Interval allowed = allowedByConstraint(constraint);
  const bool isBound = constraint.expr().terms().size() == 1;
  if (!isBound) {
    const Interval known = boundsOf(form);
    if (allowed.includes(known))
      return;
    allowed = allowed.meet(known);
    if (allowed.isEmpty())
      return setEmpty();
  }
  // Rows are ranked against the box as it was: the constraint may be all that makes one spare.
  par_.refine(form, allowed, [&](Dim row) { return isBound ? -1 : spareRank(row); });
  propagate(form, allowed);
}

void ParBox::assumeAll(std::span<const Constraint> constraints) {
  for (const Constraint &constraint : constraints)
    add(overIntegers() ? constraint.tightened() : constraint);
  reduce();
}

void ParBox::prepareToForget(Dim variable) {
  if (!reduced_)
    reduce();
  bool isDefined = ranges_[variable].isPoint();
  for (Dim i = 0; i < dimension_ && !isEmpty(); ++i) {
    if (par_.basis().row(i)[variable].isZero())
      continue;
    if (par_.rowBounds(i).isPoint())
      isDefined = true;
    else if (isSpare(i))
      par_.releaseRow(i);
  }
  if (isDefined)
    exposeRange(variable);
}

void ParBox::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (isEmpty())
    return;
  allowance_ = {};
  const Interval values = bounds(expr).scaled({1, denominator});
  const bool onlyShifts = expr.terms().size() == 1 && expr.coefficient(variable) == denominator;
  if (!expr.mentions(variable))
    prepareToForget(variable);
  else if (expr.terms().size() > 1)
    exposeRange(variable);
  par_.assign(variable, expr, denominator);
  ranges_[variable] = Interval::all();
  restrict(variable, values);
  if (!onlyShifts || !reduced_)
    reduce();
}

void ParBox::forget(Dim variable) {
  prepareToForget(variable);
  par_.forget(variable);
  ranges_[variable] = Interval::all();
  reduce();
}

void ParBox::remap(std::span<const Dim> target, Dim newDimension) {
  bool drops = false;
  std::vector<Interval> moved(newDimension);
  for (Dim variable = 0; variable < dimension_; ++variable) {
    if (target[variable] == noDim) {
      prepareToForget(variable);
      par_.forget(variable);
      ranges_[variable] = Interval::all();
      drops = true;
    }
  }
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (target[variable] != noDim)
      moved[target[variable]] = std::move(ranges_[variable]);
  par_.remap(target, newDimension);
  ranges_ = std::move(moved);
  dimension_ = newDimension;
  if (drops)
    reduce();
}

void ParBox::concatenate(const Domain &value) {
  const ParBox &other = asParBox(value);
  par_.concatenate(other.par_);
  ranges_.insert(ranges_.end(), other.ranges_.begin(), other.ranges_.end());
  dimension_ += other.dimension_;
  reduced_ = reduced_ && other.reduced_;
}

void ParBox::join(const Domain &value) {
  const ParBox &other = asParBox(value);
  if (plainlyIncludes(other))
    return;
  if (other.plainlyIncludes(*this)) {
    *this = other;
  } else {
    std::vector<Interval> hull;
    for (Dim variable = 0; variable < dimension_; ++variable)
      hull.push_back(range(variable).join(other.range(variable)));
    if (std::ranges::any_of(hull, &Interval::isEmpty))
      return setEmpty();
    par_.setToJoin({par_.basis(), asFormBounds()}, {other.par_.basis(), other.asFormBounds()}, -1,
                   true);
    ranges_ = std::move(hull);
    reduce();
  }
  allowance_ = {};
}

void ParBox::widenRanges(const ParBox &larger) {
  for (Dim variable = 0; variable < dimension_; ++variable) {
    const Interval values = larger.range(variable);
    ranges_[variable] = ranges_[variable].widen(overIntegers() ? values.integerHull() : values);
  }
}

void ParBox::widenBy(const Domain &value, std::string_view) {
  const ParBox &larger = asParBox(value);
  if (isEmpty() || larger.isEmpty())
    return join(larger);
  if (plainlyIncludes(larger))
    return;
  charge(dimension_ * dimension_ * dimension_);
  const Certificate before = certificate();
  Parallelotope rotated = larger.par_.rotationOf(asFormBounds());
  widenRanges(larger);
  reduced_ = false;
  // The new matrix is taken only if the certificate falls, so that chains are finite.
  if (!rotated.isEmpty()) {
    rotated.widenRows(larger.asFormBounds());
    if (Certificate{0, finiteRangeEnds(), rotated.finiteEnds()} < before) {
      par_ = std::move(rotated);
      return;
    }
  }
  par_.widenRows(larger.asFormBounds());
}

void ParBox::widen(const Domain &value, const WideningRequest &request) {
  const ParBox &next = asParBox(value);
  ThresholdAllowance allowance = allowance_;
  Domain::widen(next, allowance.spend(request));
  // The join may be seen to satisfy a bound that `next` is not.
  if (!includes(next)) {
    widenRanges(next);
    par_.widenRows(next.asFormBounds());
    reduced_ = false;
  }
  allowance_ = allowance;
}

void ParBox::narrow(const Domain &value) {
  const ParBox &next = asParBox(value);
  if (isEmpty() || next.isEmpty())
    return setEmpty();
  par_.narrowRows(next.asFormBounds());
  for (Dim variable = 0; variable < dimension_ && !isEmpty(); ++variable)
    restrict(variable, ranges_[variable].narrow(next.range(variable)));
  reduced_ = false;
}

void ParBox::dump(DumpWriter &out) const {
  par_.dump(out);
  for (const Interval &values : ranges_)
    out.interval(isEmpty() ? Interval::all() : values);
  out.endLine();
}

void ParBox::load(DumpReader &in) {
  par_.load(in);
  for (Dim variable = 0; variable < dimension_; ++variable)
    restrict(variable, in.interval().closure());
  reduced_ = false;
}

std::size_t ParBox::memorySize() const {
  return sizeof(ParBox) - sizeof(Parallelotope) + par_.memorySize() +
         ranges_.capacity() * sizeof(Interval);
}

bool ParBox::checkInvariant() const {
  return par_.checkInvariant() && par_.dimension() == dimension_ && ranges_.size() == dimension_ &&
         (isEmpty() || std::ranges::none_of(ranges_, &Interval::isEmpty));
}

} // namespace par
} // namespace numan
