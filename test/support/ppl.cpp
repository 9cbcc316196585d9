// Conversions to and from PPL, which writes `expr >= 0` where numan writes `expr <= 0`.
#include "support/ppl.h"

#include "core/gmp.h"

namespace numan::test {
namespace {

[[maybe_unused]] const bool roundingRestored = (ppl::restore_pre_PPL_rounding(), true);

template <class PplRow> LinearExpr formOf(const PplRow &row) {
  LinearExpr form;
  for (Dim variable = 0; variable < row.space_dimension(); ++variable)
    form.setCoefficient(variable, fromPpl(row.coefficient(ppl::Variable(variable))));
  return form;
}

template <class Result, class PplSystem> std::vector<Result> rowsOf(const PplSystem &system) {
  std::vector<Result> rows;
  for (const auto &row : system)
    rows.push_back(fromPpl(row));
  return rows;
}

} // namespace

mpz_class toPpl(const Integer &value) { return mpz_class(MpzView(value).get()); }

ppl::Linear_Expression toPpl(const LinearExpr &expr) {
  ppl::Linear_Expression result(toPpl(expr.constant()));
  for (const auto &[variable, coefficient] : expr.terms())
    add_mul_assign(result, toPpl(coefficient), ppl::Variable(variable));
  return result;
}

ppl::Constraint toPpl(const Constraint &constraint) {
  const ppl::Linear_Expression expr = toPpl(constraint.expr());
  return constraint.isEquality() ? expr == 0 : constraint.isStrict() ? expr < 0 : expr <= 0;
}

ppl::Congruence toPpl(const Congruence &congruence) {
  return (toPpl(congruence.expr()) %= 0) / toPpl(congruence.modulus());
}

ppl::Constraint_System toPpl(std::span<const Constraint> constraints) {
  ppl::Constraint_System system;
  for (const Constraint &constraint : constraints)
    system.insert(toPpl(constraint));
  return system;
}

ppl::Generator toPpl(const Generator &generator) {
  const ppl::Linear_Expression expr = toPpl(generator.expr());
  switch (generator.kind()) {
  case Generator::Kind::Point:
    return ppl::point(expr, toPpl(generator.divisor()));
  case Generator::Kind::ClosurePoint:
    return ppl::closure_point(expr, toPpl(generator.divisor()));
  case Generator::Kind::Ray:
    return ppl::ray(expr);
  default:
    return ppl::line(expr);
  }
}

ppl::Grid_Generator toPplGridGenerator(const Generator &generator) {
  const ppl::Linear_Expression expr = toPpl(generator.expr());
  if (generator.isPoint())
    return ppl::grid_point(expr, toPpl(generator.divisor()));
  if (generator.kind() == Generator::Kind::Parameter)
    return ppl::parameter(expr, toPpl(generator.divisor()));
  return ppl::grid_line(expr);
}

Integer fromPpl(const mpz_class &value) { return fromMpz(value.get_mpz_t()); }

Constraint fromPpl(const ppl::Constraint &constraint) {
  const LinearExpr expr = formOf(constraint) + fromPpl(constraint.inhomogeneous_term());
  return constraint.is_equality()            ? expr == 0
         : constraint.is_strict_inequality() ? expr > 0
                                             : expr >= 0;
}

Congruence fromPpl(const ppl::Congruence &congruence) {
  return {formOf(congruence) + fromPpl(congruence.inhomogeneous_term()),
          fromPpl(congruence.modulus())};
}

Generator fromPpl(const ppl::Generator &generator) {
  if (generator.is_line_or_ray())
    return {generator.is_line() ? Generator::Kind::Line : Generator::Kind::Ray, formOf(generator)};
  return {generator.is_point() ? Generator::Kind::Point : Generator::Kind::ClosurePoint,
          formOf(generator), fromPpl(generator.divisor())};
}

Generator fromPpl(const ppl::Grid_Generator &generator) {
  if (generator.is_line())
    return Generator::line(formOf(generator));
  return {generator.is_point() ? Generator::Kind::Point : Generator::Kind::Parameter,
          formOf(generator), fromPpl(generator.divisor())};
}

std::vector<Constraint> fromPpl(const ppl::Constraint_System &constraints) {
  return rowsOf<Constraint>(constraints);
}

std::vector<Congruence> fromPpl(const ppl::Congruence_System &congruences) {
  return rowsOf<Congruence>(congruences);
}

ppl::NNC_Polyhedron toPplPolyhedron(const Domain &value) {
  ppl::NNC_Polyhedron polyhedron(value.dimension());
  polyhedron.add_constraints(toPpl(value.constraints()));
  return polyhedron;
}

ppl::Grid toPplGrid(const Domain &value) {
  ppl::Grid grid(value.dimension(), value.isEmpty() ? ppl::EMPTY : ppl::UNIVERSE);
  for (const Constraint &constraint : value.constraints())
    if (constraint.isEquality())
      grid.add_constraint(toPpl(constraint));
  for (const Congruence &congruence : value.congruences())
    grid.add_congruence(toPpl(congruence));
  for (Dim variable = 0; variable < value.dimension() && value.overIntegers(); ++variable)
    grid.add_congruence(ppl::Variable(variable) %= 0);
  return grid;
}

} // namespace numan::test
