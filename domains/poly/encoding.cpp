// Rows to and from constraints and generators.
#include "poly/encoding.h"

#include "core/normal_form.h"

namespace numan::poly {
namespace {

std::vector<LinearExpr::Term> termsOf(RowRef row, Dim dimension, bool negated) {
  std::vector<LinearExpr::Term> terms;
  const Cell *cells = row.cells() + 1;
  terms.reserve(dimension - static_cast<std::size_t>(std::count(cells, cells + dimension, 0)));
  for (Dim variable = 0; variable < dimension; ++variable)
    if (const std::size_t column = Encoding::columnOf(variable); !row.isZero(column))
      terms.push_back({variable, negated ? row.negated(column) : row[column]});
  return terms;
}

} // namespace

System Encoding::universe() const {
  System rows(width());
  rows.conic.appendUnit(0);
  return rows;
}

std::size_t Encoding::append(Matrix &rows, const LinearExpr &expr) const {
  const std::size_t row = rows.appendZero();
  for (const LinearExpr::Term &term : expr.terms())
    rows.set(row, columnOf(term.variable), term.coefficient);
  rows.set(row, 0, expr.constant());
  return row;
}

void Encoding::append(System &constraints, const Constraint &constraint) const {
  Matrix &rows = constraints.part(constraint.isEquality());
  const std::size_t row = append(rows, constraint.expr());
  rows.negate(row);
  if (hasMarks && constraint.isStrict())
    rows.set(row, length(), -1);
}

void Encoding::append(System &generators, const Generator &generator) const {
  using Kind = Generator::Kind;
  const Kind kind = generator.kind();
  Matrix &rows = generators.part(kind == Kind::Line || kind == Kind::Parameter);
  const std::size_t row = append(rows, generator.expr());
  if (kind == Kind::Point || kind == Kind::ClosurePoint)
    rows.set(row, 0, generator.divisor());
  else if (kind == Kind::Parameter)
    rows.normalize(row);
  if (kind == Kind::Point && hasMarks)
    rows.set(row, length(), generator.divisor());
}

Constraint Encoding::toConstraint(RowRef row, Constraint::Kind kind) const {
  return {LinearExpr::fromTerms(termsOf(row, dimension, true), row.negated(0)), kind};
}

Constraint Encoding::toFacet(RowRef row) const {
  if (isStrict(row))
    return toConstraint(row, Constraint::Kind::Less);
  return NormalFormAccess::inequality(
      LinearExpr::fromTerms(termsOf(row, dimension, true), row.negated(0)));
}

Generator Encoding::toGenerator(RowRef row, bool isLine) const {
  using Kind = Generator::Kind;
  LinearExpr expr = LinearExpr::fromTerms(termsOf(row, dimension, false));
  if (isDirection(row))
    return {isLine ? Kind::Line : Kind::Ray, std::move(expr)};
  if (hasMarks && isPoint(row))
    return {Kind::Point, std::move(expr), row[0]};
  return NormalFormAccess::vertex(hasMarks ? Kind::ClosurePoint : Kind::Point, std::move(expr),
                                  row[0]);
}

Coordinates Encoding::toCoordinates(RowRef point) const {
  Coordinates coordinates;
  coordinates.reserve(dimension);
  for (Dim variable = 0; variable < dimension; ++variable)
    coordinates.emplace_back(point[columnOf(variable)], point[0]);
  return coordinates;
}

Buffer<std::size_t, 32> Encoding::essentialInequalities(const Description &description) const {
  const Matrix &rows = description.constraints.conic;
  Buffer<std::size_t, 32> kept;
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (hasVariables(rows[i]))
      kept.push(i);
  return kept;
}

} // namespace numan::poly
