// The lattice and the transfer functions of boxes.
#include "box/box.h"

#include "core/derived.h"

#include <algorithm>

namespace numan {
namespace {

using End = Interval::End;

const Box &asBox(const Domain &value) { return static_cast<const Box &>(value); }

} // namespace

DomainPtr makeBox(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<Box>(setup, dimension);
}

Interval Box::bounds(const LinearExpr &expr) const {
  if (empty_)
    return Interval::empty();
  return boundsOverRanges(expr, ranges_);
}

std::vector<Constraint> Box::constraints() const {
  if (empty_)
    return {Constraint::contradiction()};
  std::vector<Constraint> result;
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (!ranges_[variable].isAll())
      appendBounds(result, Variable(variable), ranges_[variable]);
  return result;
}

bool Box::includes(const Domain &other) const {
  const Box &box = asBox(other);
  if (empty_ || box.empty_)
    return box.empty_;
  return std::equal(ranges_.begin(), ranges_.end(), box.ranges_.begin(),
                    [](const Interval &mine, const Interval &its) { return mine.includes(its); });
}

bool Box::isDisjointFrom(const Domain &other) const {
  Box common = *this;
  common.meet(other);
  return common.empty_;
}

Certificate Box::certificate() const {
  // Widening closes an open end or drops a finite one.
  std::int64_t weight = 0;
  for (const Interval &range : ranges_)
    for (const End *end : {&range.lower(), &range.upper()})
      weight += end->isFinite() + end->isOpen();
  return empty_ ? Certificate{1, 0} : Certificate{0, weight};
}

void Box::setRange(Dim variable, Interval range) {
  ranges_[variable] = overIntegers() ? range.integerHull() : std::move(range);
  empty_ = empty_ || ranges_[variable].isEmpty();
}

bool Box::restrict(Dim variable, const Interval &allowed) {
  if (empty_ || allowed.includes(ranges_[variable]))
    return false;
  setRange(variable, ranges_[variable].meet(allowed));
  return true;
}

void Box::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  charge(expr.terms().size() + 1);
  Interval values = bounds(expr);
  setRange(variable, denominator.isOne() ? std::move(values) : values.scaled({1, denominator}));
}

void Box::preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (empty_)
    return;
  std::vector<Constraint> conditions;
  appendBounds(conditions, expr, ranges_[variable].scaled(denominator));
  forget(variable);
  assumeAll(conditions);
}

void Box::enlarge(const Domain &other, IntervalOperation operation) {
  const Box &box = asBox(other);
  charge(dimension_);
  if (box.empty_)
    return;
  if (std::exchange(empty_, false)) {
    ranges_ = box.ranges_;
    return;
  }
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (!ranges_[variable].includes(box.ranges_[variable]))
      ranges_[variable] = (ranges_[variable].*operation)(box.ranges_[variable]);
}

void Box::shrink(const Domain &other, IntervalOperation operation) {
  const Box &box = asBox(other);
  charge(dimension_);
  empty_ = empty_ || box.empty_;
  for (Dim variable = 0; variable < dimension_ && !empty_; ++variable)
    restrict(variable, (ranges_[variable].*operation)(box.ranges_[variable]));
}

void Box::remap(std::span<const Dim> target, Dim newDimension) {
  std::vector<Interval> moved(newDimension);
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (target[variable] != noDim)
      moved[target[variable]] = std::move(ranges_[variable]);
  ranges_ = std::move(moved);
  dimension_ = newDimension;
}

void Box::addDirection(Dim variable, bool down, bool up) {
  const Interval &range = ranges_[variable];
  ranges_[variable] = {down ? End::infinite() : range.lower(),
                       up ? End::infinite() : range.upper()};
}

void Box::addGenerators(std::span<const Generator> generators) {
  using Kind = Generator::Kind;
  // Intervals are rounded last: two fractional points may have an integer one between them.
  if (empty_)
    ranges_.assign(dimension_, Interval::empty());
  for (const Generator &generator : generators)
    for (Dim variable = 0; variable < dimension_ && generator.isPoint(); ++variable)
      ranges_[variable] = ranges_[variable].join(Interval::point(generator.coordinate(variable)));
  for (const Generator &generator : generators) {
    const bool bothWays = generator.kind() == Kind::Line || generator.kind() == Kind::Parameter;
    for (Dim variable = 0; variable < dimension_ && !generator.isPoint(); ++variable) {
      const Rational value = generator.coordinate(variable);
      const Interval &range = ranges_[variable];
      if (generator.kind() == Kind::ClosurePoint) {
        const End end = End::open(value);
        ranges_[variable] = {Interval::compareLower(end, range.lower()) < 0 ? end : range.lower(),
                             Interval::compareUpper(end, range.upper()) > 0 ? end : range.upper()};
      } else if (!value.isZero()) {
        addDirection(variable, bothWays || value.sign() < 0, bothWays || value.sign() > 0);
      }
    }
  }
  empty_ = false;
  for (Dim variable = 0; variable < dimension_; ++variable)
    setRange(variable, ranges_[variable]);
}

void Box::timeElapse(const Domain &other) {
  const Box &rates = asBox(other);
  empty_ = empty_ || rates.empty_;
  for (Dim variable = 0; variable < dimension_ && !empty_; ++variable)
    addDirection(variable, !Interval::atLeast(0).includes(rates.ranges_[variable]),
                 !Interval::atMost(0).includes(rates.ranges_[variable]));
}

std::size_t Box::memorySize() const {
  std::size_t bytes = sizeof(Box) + ranges_.capacity() * sizeof(Interval);
  for (const Interval &range : ranges_)
    for (const End *end : {&range.lower(), &range.upper()})
      bytes += end->value.numerator().heapSize() + end->value.denominator().heapSize();
  return bytes;
}

bool Box::checkInvariant() const {
  const auto isValid = [&](const Interval &range) {
    return !range.isEmpty() && (!overIntegers() || range == range.integerHull());
  };
  return ranges_.size() == dimension_ &&
         (empty_ || std::all_of(ranges_.begin(), ranges_.end(), isValid));
}

} // namespace numan
