// Conversions to and from the Parma Polyhedra Library, the oracle and rival of the domains.
// Loading PPL makes floating point round upwards; linking these functions undoes that.
#pragma once

#include "core/domain.h"

#include <ppl.hh>
#include <span>
#include <vector>

namespace numan::test {

namespace ppl = Parma_Polyhedra_Library;

mpz_class toPpl(const Integer &value);
ppl::Linear_Expression toPpl(const LinearExpr &expr);
ppl::Constraint toPpl(const Constraint &constraint);
ppl::Congruence toPpl(const Congruence &congruence);
ppl::Constraint_System toPpl(std::span<const Constraint> constraints);
/// Any kind but a parameter.
ppl::Generator toPpl(const Generator &generator);
/// A point, a parameter or a line.
ppl::Grid_Generator toPplGridGenerator(const Generator &generator);

Integer fromPpl(const mpz_class &value);
Constraint fromPpl(const ppl::Constraint &constraint);
Congruence fromPpl(const ppl::Congruence &congruence);
Generator fromPpl(const ppl::Generator &generator);
Generator fromPpl(const ppl::Grid_Generator &generator);
std::vector<Constraint> fromPpl(const ppl::Constraint_System &constraints);
std::vector<Congruence> fromPpl(const ppl::Congruence_System &congruences);

/// The rational set of value.constraints().
ppl::NNC_Polyhedron toPplPolyhedron(const Domain &value);
/// The grid of the value's congruences and equalities; over the integers, its integer points.
ppl::Grid toPplGrid(const Domain &value);

} // namespace numan::test
