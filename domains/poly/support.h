// The bounds of many forms on one non-empty polyhedron, from its generators if it can list them and
// by linear programming if not.
#pragma once

#include "lp/simplex.h"
#include "poly/polyhedron.h"

namespace numan::poly {

class Polyhedron::Support {
public:
  explicit Support(const Polyhedron &value);
  Support(const Support &) = delete;
  Support &operator=(const Support &) = delete;
  ~Support();

  bool isEmpty() const;
  Interval bounds(const LinearExpr &expr);
  Interval::End upperBound(const LinearExpr &expr);
  bool entails(const Constraint &constraint);

private:
  const Polyhedron &value_;
  std::optional<lp::Simplex> simplex_;
};

} // namespace numan::poly
