// The widening of Bagnara, Hill, Ricci and Zaffanella, "Precise Widening Operators for Convex
// Polyhedra". It tries results from the tightest up, and takes the first whose certificate is below
// the older value's. The last is H79, whose certificate always is.
#pragma once

#include "poly/polyhedron.h"

namespace numan::poly {

class Polyhedron::Bhrz03 {
public:
  /// Neither is empty; `older` has its description, and `larger` its generators.
  Bhrz03(const Polyhedron &older, const Polyhedron &larger);

  Polyhedron run();

private:
  std::vector<Constraint> combinedConstraints() const;
  std::vector<Generator> raysFromPoints() const;
  std::vector<Generator> evolvedRays() const;
  Polyhedron extendedWithinStandard(std::span<const Generator> rays) const;
  bool improvesOnStandard(const Polyhedron &candidate) const;

  const Polyhedron &older_;
  Polyhedron larger_;
  Polyhedron standard_;
  Certificate certificate_;
  std::vector<Generator> olderGenerators_;
  /// The generators of the larger value that the older lacks.
  std::vector<Generator> newGenerators_;
};

} // namespace numan::poly
