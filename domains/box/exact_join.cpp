// Exact join detection in linear time: Theorem 4.1 of Bagnara, Hill and Zaffanella, "Exact Join
// Detection for Convex Polyhedra and Other Numerical Abstractions". The join is inexact iff two
// intervals leave a gap, or each box sticks out of the other, in two different dimensions.
#include "box/box.h"

namespace numan {
namespace {

using End = Interval::End;

/// The end at the same place that bounds the other side.
End complement(const End &end) {
  return {end.value, end.isOpen() ? End::Kind::Closed : End::Kind::Open};
}

/// Whether some number lies above all of `left` and below all of `right`.
bool leavesGap(const Interval &left, const Interval &right, bool integers) {
  const End &from = left.upper(), &to = right.lower();
  if (!from.isFinite() || !to.isFinite())
    return false;
  if (integers)
    return from.value.numerator() + 1 < to.value.numerator();
  const auto order = from.value <=> to.value;
  return order < 0 || (order == 0 && from.isOpen() && to.isOpen());
}

/// A member of `a` that `b` lacks; there must be one.
Rational sampleOutside(const Interval &a, const Interval &b) {
  if (Interval::compareLower(a.lower(), b.lower()) < 0)
    return a.meet({End::infinite(), complement(b.lower())}).sample();
  return a.meet({complement(b.upper()), End::infinite()}).sample();
}

Coordinates sampleOf(const std::vector<Interval> &ranges) {
  Coordinates point;
  for (const Interval &range : ranges)
    point.push_back(range.sample());
  return point;
}

} // namespace

bool Box::joinIfExact(const Domain &other, Coordinates *witness) {
  const Box &box = static_cast<const Box &>(other);
  Dim mineOut = noDim, itsOut = noDim; // Dimensions in which each box sticks out.
  for (Dim variable = 0; variable < dimension_ && !empty_ && !box.empty_; ++variable) {
    const Interval &mine = ranges_[variable], &its = box.ranges_[variable];
    const int lowerOrder = Interval::compareLower(mine.lower(), its.lower());
    const int upperOrder = Interval::compareUpper(mine.upper(), its.upper());
    const Interval &left = lowerOrder < 0 ? mine : its, &right = lowerOrder < 0 ? its : mine;
    if (lowerOrder * upperOrder > 0 && leavesGap(left, right, overIntegers())) {
      if (witness) {
        *witness = sampleOf(ranges_);
        (*witness)[variable] =
            Interval(complement(left.upper()), complement(right.lower())).sample();
      }
      return false;
    }
    // A dimension that both have is given up by the one that finds another.
    const bool shared = mineOut == itsOut;
    if ((lowerOrder < 0 || upperOrder > 0) && (mineOut == noDim || shared))
      mineOut = variable;
    if ((lowerOrder > 0 || upperOrder < 0) && (itsOut == noDim || (shared && mineOut != variable)))
      itsOut = variable;
    if (mineOut == noDim || itsOut == noDim || mineOut == itsOut)
      continue;
    if (witness) {
      *witness = sampleOf(ranges_);
      (*witness)[mineOut] = sampleOutside(ranges_[mineOut], box.ranges_[mineOut]);
      (*witness)[itsOut] = sampleOutside(box.ranges_[itsOut], ranges_[itsOut]);
    }
    return false;
  }
  join(other);
  return true;
}

} // namespace numan
