// The lattice and the arithmetic of intervals.
#include "numan/interval.h"

#include "numan/errors.h"

#include <ostream>

namespace numan {
namespace {

using End = Interval::End;

/// Compares two ends on the same side; `outward` is -1 for lower ends and 1 for upper ones.
int compareEnds(const End &a, const End &b, int outward) {
  if (!a.isFinite() || !b.isFinite())
    return outward * (b.isFinite() - a.isFinite());
  const auto order = a.value <=> b.value;
  if (order != 0)
    return order < 0 ? -1 : 1;
  return outward * (b.isOpen() - a.isOpen());
}

void addProduct(End &sum, const Rational &factor, const End &end) {
  if (!sum.isFinite())
    return;
  if (!end.isFinite()) {
    sum = End::infinite();
    return;
  }
  sum.value += factor * end.value;
  if (end.isOpen())
    sum.kind = End::Kind::Open;
}

/// The product of two ends of intervals that hold no negative number.
End productOf(const End &a, const End &b) {
  if ((a.isClosed() && a.value.isZero()) || (b.isClosed() && b.value.isZero()))
    return End::closed(0);
  if (!a.isFinite() || !b.isFinite())
    return End::infinite();
  return {a.value * b.value, a.isOpen() || b.isOpen() ? End::Kind::Open : End::Kind::Closed};
}

Interval productOfNonNegativeParts(const Interval &a, const Interval &b) {
  const Interval x = a.meet(Interval::atLeast(0)), y = b.meet(Interval::atLeast(0));
  if (x.isEmpty() || y.isEmpty())
    return Interval::empty();
  return {productOf(x.lower(), y.lower()), productOf(x.upper(), y.upper())};
}

} // namespace

Interval::Interval(End lower, End upper) : lower_(std::move(lower)), upper_(std::move(upper)) {
  if (!lower_.isFinite())
    lower_.value = 0;
  if (!upper_.isFinite())
    upper_.value = 0;
  if (!isBounded())
    return;
  const auto order = lower_.value <=> upper_.value;
  if (order > 0 || (order == 0 && (lower_.isOpen() || upper_.isOpen()))) {
    lower_ = End::closed(1);
    upper_ = End::closed(0);
    empty_ = true;
  }
}

Interval Interval::closed(Rational lower, Rational upper) {
  return {End::closed(std::move(lower)), End::closed(std::move(upper))};
}
Interval Interval::atLeast(Rational lower) {
  return {End::closed(std::move(lower)), End::infinite()};
}
Interval Interval::atMost(Rational upper) {
  return {End::infinite(), End::closed(std::move(upper))};
}

int Interval::compareLower(const End &a, const End &b) { return compareEnds(a, b, -1); }
int Interval::compareUpper(const End &a, const End &b) { return compareEnds(a, b, 1); }

bool Interval::contains(const Rational &value) const {
  const End end = End::closed(value);
  return compareLower(lower_, end) <= 0 && compareUpper(end, upper_) <= 0;
}

bool Interval::includes(const Interval &other) const {
  return other.empty_ ||
         (compareLower(lower_, other.lower_) <= 0 && compareUpper(other.upper_, upper_) <= 0);
}

Rational Interval::sample() const {
  if (empty_)
    throw InvalidArgument("the empty interval has no member");
  if (contains(0))
    return 0;
  const Interval integers = integerHull();
  if (integers.empty_)
    return (lower_.value + upper_.value) / 2;
  return integers.lower_.value.sign() > 0 ? integers.lower_.value : integers.upper_.value;
}

Interval Interval::join(const Interval &other) const {
  if (empty_ || other.empty_)
    return empty_ ? other : *this;
  return {compareLower(lower_, other.lower_) <= 0 ? lower_ : other.lower_,
          compareUpper(upper_, other.upper_) >= 0 ? upper_ : other.upper_};
}

Interval Interval::meet(const Interval &other) const {
  return {compareLower(lower_, other.lower_) >= 0 ? lower_ : other.lower_,
          compareUpper(upper_, other.upper_) <= 0 ? upper_ : other.upper_};
}

Interval Interval::widen(const Interval &next) const {
  if (empty_ || next.empty_)
    return empty_ ? next : *this;
  // An open end that becomes closed has not moved, and can do so only once.
  const auto widenEnd = [](const End &old, const End &now, int outward) {
    if (compareEnds(now, old, outward) * outward <= 0)
      return old;
    return now.value == old.value ? now : End::infinite();
  };
  return {widenEnd(lower_, next.lower_, -1), widenEnd(upper_, next.upper_, 1)};
}

Interval Interval::narrow(const Interval &next) const {
  if (empty_ || next.empty_)
    return empty();
  return {lower_.isFinite() ? lower_ : next.lower_, upper_.isFinite() ? upper_ : next.upper_};
}

Interval Interval::integerHull() const {
  End lower, upper;
  if (lower_.isFinite())
    lower = End::closed(lower_.isOpen() ? lower_.value.floor() + 1 : lower_.value.ceil());
  if (upper_.isFinite())
    upper = End::closed(upper_.isOpen() ? upper_.value.ceil() - 1 : upper_.value.floor());
  return {std::move(lower), std::move(upper)};
}

Interval Interval::closure() const {
  Interval result = *this;
  for (End *end : {&result.lower_, &result.upper_})
    if (end->isOpen())
      end->kind = End::Kind::Closed;
  return result;
}

Interval Interval::operator-() const {
  return {{-upper_.value, upper_.kind}, {-lower_.value, lower_.kind}};
}

void Interval::addMul(const Rational &factor, const Interval &other) {
  if (empty_ || other.empty_) {
    *this = empty();
  } else if (&other == this) {
    addMul(factor, Interval(other));
  } else if (const int sign = factor.sign()) {
    addProduct(lower_, factor, sign > 0 ? other.lower_ : other.upper_);
    addProduct(upper_, factor, sign > 0 ? other.upper_ : other.lower_);
  }
}

Interval &Interval::operator+=(const Interval &other) {
  addMul(1, other);
  return *this;
}

Interval Interval::scaled(const Rational &factor) const {
  Interval result = point(0);
  result.addMul(factor, *this);
  return result;
}

Interval Interval::shifted(const Rational &offset) const {
  return {{lower_.value + offset, lower_.kind}, {upper_.value + offset, upper_.kind}};
}

Interval Interval::operator*(const Interval &other) const {
  if (isPoint())
    return other.scaled(lower_.value);
  if (other.isPoint())
    return scaled(other.lower_.value);
  const Interval negated = -*this, otherNegated = -other;
  const Interval sameSigns = productOfNonNegativeParts(*this, other)
                                 .join(productOfNonNegativeParts(negated, otherNegated));
  const Interval oppositeSigns = productOfNonNegativeParts(negated, other)
                                     .join(productOfNonNegativeParts(*this, otherNegated));
  return sameSigns.join(-oppositeSigns);
}

std::string Interval::toString() const {
  if (empty_)
    return "empty";
  return (lower_.isClosed() ? "[" : "(") + (lower_.isFinite() ? lower_.value.toString() : "-inf") +
         ", " + (upper_.isFinite() ? upper_.value.toString() : "+inf") +
         (upper_.isClosed() ? "]" : ")");
}

std::ostream &operator<<(std::ostream &out, const Interval &interval) {
  return out << interval.toString();
}

} // namespace numan
