// In a closed system, the planes among some variables describe the projection on them, so a linear
// program needs no others.
#include "tvpi/linear_forms.h"

#include "lp/simplex.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

using Terms = std::span<const LinearExpr::Term>;

// The system on the variables of some terms, which are numbered from 0.
lp::Simplex localProgram(const System &system, Terms terms) {
  std::vector<Dim> variables;
  variables.reserve(terms.size());
  for (const auto &term : terms)
    variables.push_back(term.variable);
  std::vector<Constraint> constraints;
  system.appendConstraints(variables, constraints);
  return {terms.size(), constraints};
}

LinearExpr localForm(Terms terms, const Integer &constant = 0) {
  std::vector<LinearExpr::Term> local(terms.begin(), terms.end());
  for (Dim k = 0; k < local.size(); ++k)
    local[k].variable = k;
  return LinearExpr::fromTerms(std::move(local), constant);
}

Extent maximum(lp::Simplex &program, const LinearExpr &form) {
  const lp::Optimum optimum = program.maximize(form);
  return optimum.isFinite() ? Extent::of(optimum.value) : Extent();
}

Bounds sum(const Bounds &a, const Bounds &b) { return {a[Above] + b[Above], a[Below] + b[Below]}; }

Bounds termExtents(const System &system, const LinearExpr::Term &term) {
  return {system.extent(term.variable, term.coefficient),
          system.extent(term.variable, -term.coefficient)};
}

// The extents of a sum of terms that planes relate.
Bounds relatedExtents(const System &system, Terms terms) {
  if (terms.size() == 2) {
    const Polygon polygon = system.polygon(terms[0].variable, terms[1].variable);
    const HalfPlane direction{terms[0].coefficient, terms[1].coefficient, 0};
    return {polygon.extent(direction), polygon.extent(direction.opposite())};
  }
  lp::Simplex program = localProgram(system, terms);
  const LinearExpr form = localForm(terms);
  return {maximum(program, form), maximum(program, -form)};
}

// Eliminates one term's variable, if it is fixed or an equality ties it to another term's.
bool substituteOne(const System &system, LinearExpr &expr, Dim spared) {
  const auto substitute = [&](Dim variable, const LinearExpr &zero) {
    const Integer &pivot = zero.coefficient(variable);
    const Integer factor = expr.coefficient(variable) * -pivot.sign();
    expr *= abs(pivot);
    expr.addMul(factor, zero);
    return true;
  };
  for (const auto &term : expr.terms()) {
    const Dim variable = term.variable;
    if (variable == spared)
      continue;
    if (const Bounds &bounds = system.bounds(variable); isFixed(bounds))
      return substitute(variable, LinearExpr::fromTerms({{variable, bounds[Above].denominator}},
                                                        bounds[Below].numerator));
    for (const auto &other : expr.terms())
      if (other.variable < variable)
        if (const HalfPlane *half = system.equality(other.variable, variable))
          return substitute(variable, toConstraint(other.variable, variable, *half).expr());
  }
  return false;
}

// Fourier-Motzkin elimination of the third variable from `expr <= 0`, by its bound and by its
// planes with x and y.
void projectThird(const System &system, const LinearExpr &expr, Dim third, Relation &relation) {
  const HalfPlane rest{expr.coefficient(relation.x), expr.coefficient(relation.y),
                       -expr.constant()};
  const Integer &own = expr.coefficient(third);
  const Integer weight = abs(own);
  if (const Extent room = system.extent(third, -own) + rest.bound(); room.isFinite())
    relation.halfPlanes.push_back(HalfPlane::below(rest.a, rest.b, room));
  for (const Dim partner : {relation.x, relation.y}) {
    const Plane &plane = system.plane(partner, third);
    for (std::size_t k = 0; plane && k < plane->size(); ++k) {
      const HalfPlane &edge = (*plane)[k];
      const Integer &onThird = third < partner ? edge.a : edge.b;
      if (onThird.sign() == own.sign())
        continue;
      const Integer scale = abs(onThird);
      HalfPlane result{rest.a * scale, rest.b * scale, rest.c * scale + edge.c * weight};
      (partner == relation.x ? result.a : result.b)
          .addMul(third < partner ? edge.b : edge.a, weight);
      relation.halfPlanes.push_back(std::move(result));
    }
  }
}

// Bounds a pair's part of the form, and each of its two variables, under the constraint.
void boundPair(lp::Simplex &program, Terms terms, Dim j, Dim k, bool equality, Relation &relation) {
  const Integer &a = terms[j].coefficient, &b = terms[k].coefficient;
  for (const int sign : {1, -1}) {
    if (sign < 0 && !equality)
      break;
    for (const HalfPlane &direction :
         {HalfPlane{a * sign, b * sign, 0}, {a * sign, 0, 0}, {0, b * sign, 0}}) {
      const Extent bound =
          maximum(program, LinearExpr::fromTerms({{j, direction.a}, {k, direction.b}}));
      if (bound.isFinite())
        relation.halfPlanes.push_back(HalfPlane::below(direction.a, direction.b, bound));
    }
  }
}

} // namespace

Bounds extents(const System &system, const LinearExpr &expr) {
  const Terms terms = expr.terms();
  Bounds result = {Extent{expr.constant(), 1}, Extent{-expr.constant(), 1}};
  if (terms.size() == 2 && system.plane(terms[0].variable, terms[1].variable))
    return sum(result, relatedExtents(system, terms));
  std::vector<LinearExpr::Term> related;
  for (const auto &term : terms) {
    const bool alone = std::ranges::none_of(terms, [&](const LinearExpr::Term &other) {
      return other.variable != term.variable && system.plane(other.variable, term.variable);
    });
    if (alone)
      result = sum(result, termExtents(system, term));
    else
      related.push_back(term);
  }
  if (related.empty() || (!result[Above].isFinite() && !result[Below].isFinite()))
    return result;
  return sum(result, relatedExtents(system, related));
}

LinearExpr substituteEqualities(const System &system, LinearExpr expr, Dim spared) {
  while (substituteOne(system, expr, spared)) {
  }
  return expr;
}

std::optional<std::vector<Relation>> approximate(const System &system, const Constraint &constraint,
                                                 Dim only) {
  const LinearExpr &expr = constraint.expr();
  const Terms terms = expr.terms();
  std::optional<lp::Simplex> program;
  if (terms.size() > 3) {
    program = localProgram(system, terms);
    if (!program->add({localForm(terms, expr.constant()), constraint.kind()}))
      return std::nullopt;
  }
  std::vector<Relation> relations;
  for (Dim k = 1; k < terms.size(); ++k) {
    for (Dim j = 0; j < k; ++j) {
      Relation relation{terms[j].variable, terms[k].variable, {}};
      if (only != noDim && only != relation.x && only != relation.y)
        continue;
      if (program) {
        boundPair(*program, terms, j, k, constraint.isEquality(), relation);
      } else {
        const Dim third = terms[3 - j - k].variable;
        projectThird(system, expr, third, relation);
        if (constraint.isEquality())
          projectThird(system, -expr, third, relation);
      }
      if (!relation.halfPlanes.empty())
        relations.push_back(std::move(relation));
    }
  }
  return relations;
}

} // namespace numan::tvpi
