// The points of a conjunction, for asking what it implies. Answers come from the exact linear
// program, rounded to the lattice of the equalities and congruences; a "no" may be a "don't know".
#pragma once

#include "formula/conjunction.h"
#include "lp/simplex.h"

namespace numan::driver {

/// The integer points that satisfy some equalities and congruences: a point, plus any integer
/// combination of some steps.
class Lattice {
public:
  /// The values `residue + k * modulus`.
  struct Values {
    Integer residue, modulus;
  };

  explicit Lattice(Dim dimension);
  /// Keeps the points where `expr` is a multiple of `modulus`. Returns whether there are any.
  bool add(const LinearExpr &expr, const Integer &modulus);
  Values valuesOf(const LinearExpr &expr) const;

private:
  std::vector<Integer> point_;
  std::vector<std::vector<Integer>> steps_;
};

class Region {
public:
  Region(const Space &space, const Conjunction &conjunction);

  void add(const Constraint &constraint);
  bool isEmpty() const { return !hasLatticePoint_ || !simplex_.isFeasible(); }
  /// An upper bound, if there is one. The region must not be empty.
  std::optional<Rational> max(const LinearExpr &expr);
  bool entails(const Constraint &constraint);
  bool entails(const Congruence &congruence) const;
  bool entails(const Conjunction &conjunction);

  const Lattice &lattice() const { return lattice_; }
  /// Its first constraints are the conjunction's, in their order.
  lp::Simplex &simplex() { return simplex_; }

private:
  bool integers_;
  lp::Simplex simplex_;
  Lattice lattice_;
  bool hasLatticePoint_ = true;
  std::vector<Congruence> congruences_;
};

/// The bounds of the types, as constraints.
std::vector<Constraint> typeConstraints(const Space &space);

} // namespace numan::driver
