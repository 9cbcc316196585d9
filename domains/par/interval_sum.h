// A weighted sum of closed intervals, the inner loop of every query on a parallelotope. Terms that
// are integers, as most are, never touch a fraction.
#pragma once

#include "numan/interval.h"

namespace numan::par {

class IntervalSum {
public:
  /// Adds `numerator / denominator` times an interval that is not empty; denominator > 0.
  void add(const Integer &numerator, const Integer &denominator, const Interval &term) {
    const bool positive = numerator.sign() > 0;
    lower_.add(numerator, denominator, positive ? term.lower() : term.upper());
    upper_.add(numerator, denominator, positive ? term.upper() : term.lower());
  }
  bool isAll() const { return !lower_.finite && !upper_.finite; }
  Interval result() const { return {lower_.end(), upper_.end()}; }

private:
  struct Side {
    Integer whole;
    Rational fraction;
    bool finite = true;

    void add(const Integer &numerator, const Integer &denominator, const Interval::End &term) {
      finite = finite && term.isFinite();
      if (!finite || term.value.isZero())
        return;
      if (denominator.isOne() && term.value.isInteger())
        whole.addMul(numerator, term.value.numerator());
      else
        fraction +=
            Rational(numerator * term.value.numerator(), denominator * term.value.denominator());
    }
    Interval::End end() const {
      if (!finite)
        return Interval::End::infinite();
      return Interval::End::closed(fraction.isZero() ? Rational(whole) : fraction + whole);
    }
  };

  Side lower_, upper_;
};

} // namespace numan::par
