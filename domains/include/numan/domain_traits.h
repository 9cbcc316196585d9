// What a domain can do, as its registration says. Code asks for a trait, and never for a name.
#pragma once

#include "numan/domain_kind.h"

namespace numan {

enum class Trait {
  /// Holds congruences. A combination has it if any operand does.
  Congruences,
  /// Holds no inequality, so it has no bounds to give or take. A combination has it if every
  /// operand does.
  NoInequalities,
  /// Its join chooses directions among all the variables of a value, so factoring changes its
  /// results. A+B has it if A does.
  ChoosesDirections,
  /// Holds every closed convex polyhedron, and its join is the convex hull. No combination has it.
  Polyhedra,
  /// Holds strict inequalities over the rationals. No combination has it.
  Strict,
};

bool hasTrait(const DomainKind &kind, Trait trait);

} // namespace numan
