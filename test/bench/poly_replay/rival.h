// The calls into PPL that the replay shares with the rival domain.
#pragma once

#include "support/ppl.h"

namespace numan::test {

void remapPpl(ppl::C_Polyhedron &polyhedron, std::span<const Dim> target, Dim newDimension);

/// What PPL says of a form on a polyhedron.
struct PplBounds {
  bool hasLower = false, hasUpper = false;
  mpz_class lower, lowerDivisor, upper, upperDivisor;

  void measure(const ppl::C_Polyhedron &polyhedron, const ppl::Linear_Expression &form);
  /// The polyhedron must not have been empty.
  Interval toInterval() const;
};

} // namespace numan::test
