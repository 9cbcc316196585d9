// Widening works on the inequalities as they stand: it neither reduces nor closes its result.
#include "tvpi/widening.h"

#include "tvpi/linear_forms.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

// The number of further iterations, at the pace of the last one, until the value reaches the
// boundary of some test. Zero if it is approaching none.
Integer stepsToLandmark(const System &older, const System &larger,
                        std::span<const Constraint> tests) {
  Integer least = 0;
  for (const Constraint &test : tests) {
    const Bounds before = extents(older, test.expr()), after = extents(larger, test.expr());
    for (const Side side : {Above, Below}) {
      if (after[side].numerator.sign() >= 0 || after[side] <= before[side])
        continue;
      const Rational reach = after[side].value();
      const Integer steps = (-reach / (reach - before[side].value())).ceil();
      if (least.isZero() || steps < least)
        least = steps;
    }
  }
  return least;
}

class Widening {
public:
  Widening(const System &unclosed, const System &older, const System &larger, Integer steps,
           bool overIntegers)
      : unclosed_(unclosed), older_(older), larger_(larger), steps_(std::move(steps)),
        integers_(overIntegers), result_(unclosed) {}

  System run(std::span<const Constraint> thresholds) && {
    result_.setReduced(false);
    for (Dim variable = 0; variable < result_.dimension(); ++variable)
      for (const Side side : {Above, Below})
        result_.bounds(variable)[side] =
            widenBound(unclosed_.bounds(variable)[side], larger_.bounds(variable)[side]);
    for (Dim y = 1; y < result_.dimension(); ++y)
      for (Dim x = 0; x < y; ++x)
        widenPlane(x, y);
    // Bounds come first, as a relation that they imply is not stored.
    for (const std::size_t arity : {1, 2})
      for (const Constraint &threshold : thresholds)
        if (threshold.expr().terms().size() == arity)
          keepThreshold(integers_ ? threshold.tightened() : threshold);
    return std::move(result_);
  }

private:
  Extent widenBound(const Extent &old, const Extent &reach) const {
    if (reach <= old)
      return old;
    if (steps_.isZero() || !reach.isFinite())
      return {};
    return Extent::of(reach.value() + (reach.value() - old.value()) * steps_);
  }

  bool mayAdopt(Dim x, Dim y, const Polygon &larger) const {
    return result_.bounds(x) != unclosed_.bounds(x) || result_.bounds(y) != unclosed_.bounds(y) ||
           unclosed_.polygon(x, y).dimension() < larger.dimension();
  }

  void widenPlane(Dim x, Dim y) {
    const Plane &old = unclosed_.plane(x, y), &offered = larger_.plane(x, y);
    if (old == offered)
      return;
    const Polygon larger = larger_.polygon(x, y);
    HalfPlanes kept;
    for (std::size_t k = 0; old && k < old->size(); ++k) {
      const HalfPlane &edge = (*old)[k];
      if (const Extent bound = widenBound(edge.bound(), larger.extent(edge)); bound.isFinite())
        kept.push_back(HalfPlane::below(edge.a, edge.b, bound));
    }
    if (offered && mayAdopt(x, y, larger)) {
      const Polygon older = older_.polygon(x, y);
      for (const HalfPlane &edge : *offered)
        if (older.extent(edge) >= edge.bound())
          kept.push_back(edge);
    }
    sortByAngle(kept);
    result_.store(x, y, std::move(kept));
  }

  void keepThreshold(const Constraint &threshold) {
    keepIfSatisfied(threshold.expr());
    if (threshold.isEquality())
      keepIfSatisfied(-threshold.expr());
  }

  // Keeps `expr <= 0`.
  void keepIfSatisfied(const LinearExpr &expr) {
    const auto &terms = expr.terms();
    if (terms.size() == 1) {
      if (larger_.bounds(terms[0].variable)[sideOf(terms[0].coefficient)] <= toBound(expr))
        result_.insert(expr);
    } else if (terms.size() == 2) {
      const Dim x = terms[0].variable, y = terms[1].variable;
      const HalfPlane limit = toHalfPlane(expr);
      if (result_.boxExtent(x, y, limit) > limit.bound() &&
          larger_.polygon(x, y).extent(limit) <= limit.bound())
        result_.insert(expr);
    }
  }

  const System &unclosed_, &older_, &larger_;
  Integer steps_;
  bool integers_;
  System result_;
};

} // namespace

Widened widen(const Widened &unclosed, const System &older, const System &larger,
              std::span<const Constraint> thresholds, bool landmarks, bool overIntegers) {
  const bool mayExtrapolate = landmarks && unclosed.extrapolations < thresholds.size();
  const Integer steps = mayExtrapolate ? stepsToLandmark(older, larger, thresholds) : 0;
  return {Widening(unclosed.system, older, larger, steps, overIntegers).run(thresholds),
          unclosed.extrapolations + (steps.isZero() ? 0 : 1)};
}

} // namespace numan::tvpi
