// A closed polyhedron that is not empty, held as its minimal constraints and nothing else. It is
// immutable, so values share it; what linear programming has found about it is kept on demand.
#pragma once

#include "lp/redundancy.h"
#include "lp/simplex.h"
#include "numan/interval.h"

#include <memory>
#include <mutex>

namespace numan::poly_inv {

class ConstraintSet {
public:
  ConstraintSet(Dim dimension, lp::MinimalSystem system)
      : dimension_(dimension), system_(std::move(system)) {}

  Dim dimension() const { return dimension_; }
  const lp::MinimalSystem &system() const { return system_; }
  std::size_t size() const { return system_.equalities.size() + system_.inequalities.size(); }
  /// Whether the constraint is, as written, one of the system's.
  bool lists(const Constraint &constraint) const;
  /// A simplex of the caller's own, at a feasible basis.
  lp::Simplex program() const;
  const Interval &range(Dim variable) const;

private:
  Dim dimension_;
  lp::MinimalSystem system_;
  mutable std::once_flag programOnce_, rangesOnce_;
  mutable std::optional<lp::Simplex> program_;
  mutable std::vector<Interval> ranges_;
};

/// Null for the empty set.
using SetPtr = std::shared_ptr<const ConstraintSet>;

/// The values of a form on a feasible system.
Interval boundsOf(lp::Simplex &program, const LinearExpr &expr);

} // namespace numan::poly_inv
