// The caches of a constraint set, each filled once whatever threads ask.
#include "poly_inv/constraint_set.h"

#include <algorithm>

namespace numan::poly_inv {

bool ConstraintSet::lists(const Constraint &constraint) const {
  return std::ranges::binary_search(
      constraint.isEquality() ? system_.equalities : system_.inequalities, constraint);
}

lp::Simplex ConstraintSet::program() const {
  std::call_once(programOnce_, [this] {
    lp::Simplex program(dimension_, system_.equalities);
    for (const Constraint &inequality : system_.inequalities)
      program.add(inequality);
    program_ = std::move(program);
  });
  return *program_;
}

const Interval &ConstraintSet::range(Dim variable) const {
  std::call_once(rangesOnce_, [this] {
    lp::Simplex warm = program();
    std::vector<Interval> ranges;
    for (Dim next = 0; next < dimension_; ++next)
      ranges.push_back(boundsOf(warm, Variable(next)));
    ranges_ = std::move(ranges);
  });
  return ranges_[variable];
}

Interval boundsOf(lp::Simplex &program, const LinearExpr &expr) {
  const auto end = [](lp::Optimum optimum) {
    return optimum.isFinite() ? Interval::End::closed(std::move(optimum.value))
                              : Interval::End::infinite();
  };
  return {end(program.minimize(expr)), end(program.maximize(expr))};
}

} // namespace numan::poly_inv
