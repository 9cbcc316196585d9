// Rows to and from constraints and generators, and the rows that a reader should see.
#include "poly/encoding.h"

#include <numeric>

namespace numan::poly {
namespace {

std::vector<LinearExpr::Term> termsOf(RowRef row, Dim dimension, bool negated) {
  std::vector<LinearExpr::Term> terms;
  const Cell *cells = row.cells() + 1;
  terms.reserve(dimension - static_cast<std::size_t>(std::count(cells, cells + dimension, 0)));
  for (Dim variable = 0; variable < dimension; ++variable)
    if (const std::size_t column = Encoding::columnOf(variable); !row.isZero(column))
      terms.push_back({variable, negated ? -row[column] : row[column]});
  return terms;
}

/// The columns of `slack` for which `wanted` holds.
template <class Test> BitMatrix maskOf(const Matrix &rows, Test wanted) {
  BitMatrix mask(1, rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (wanted(rows[i]))
      mask.set(0, i);
  return mask;
}

bool isSubsetWithin(const Bits *small, const Bits *large, const BitMatrix &mask) {
  for (std::size_t word = 0; word < mask.words(); ++word)
    if ((small[word] & ~large[word] & mask[0][word]) != 0)
      return false;
  return true;
}

/// Appends the candidates whose slack within the mask is minimal, and one of any that tie.
void appendMinimal(std::vector<std::size_t> candidates, const BitMatrix &slack,
                   const BitMatrix &mask, std::vector<std::size_t> &kept) {
  for (std::size_t i = candidates.size(); i-- > 0;) {
    const std::size_t row = candidates[i];
    if (std::ranges::any_of(candidates, [&](std::size_t other) {
          return other != row && isSubsetWithin(slack[other], slack[row], mask);
        }))
      candidates.erase(candidates.begin() + static_cast<std::ptrdiff_t>(i));
  }
  kept.insert(kept.end(), candidates.begin(), candidates.end());
}

} // namespace

System Encoding::universe() const {
  System rows(width());
  rows.conic.appendUnit(0);
  if (hasEpsilon) {
    rows.conic.set(0, length(), -1);
    rows.conic.appendUnit(length());
  }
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
  if (hasEpsilon && constraint.isStrict())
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
  if (kind == Kind::Point && hasEpsilon) {
    const std::size_t lifted = append(rows, generator.expr());
    rows.set(lifted, 0, generator.divisor());
    rows.set(lifted, length(), generator.divisor());
  }
}

Constraint Encoding::toConstraint(RowRef row, Constraint::Kind kind) const {
  return {LinearExpr::fromTerms(termsOf(row, dimension, true), -row[0]), kind};
}

Generator Encoding::toGenerator(RowRef row, bool isLine) const {
  using Kind = Generator::Kind;
  LinearExpr expr = LinearExpr::fromTerms(termsOf(row, dimension, false));
  if (isDirection(row))
    return {isLine ? Kind::Line : Kind::Ray, std::move(expr)};
  return {isPoint(row) ? Kind::Point : Kind::ClosurePoint, std::move(expr), row[0]};
}

Coordinates Encoding::toCoordinates(RowRef point) const {
  Coordinates coordinates;
  coordinates.reserve(dimension);
  for (Dim variable = 0; variable < dimension; ++variable)
    coordinates.emplace_back(point[columnOf(variable)], point[0]);
  return coordinates;
}

// A strict constraint removes a face of the closure. It matters if that face is not empty and lies
// in no other removed face.
std::vector<std::size_t> Encoding::essentialInequalities(const Description &description) const {
  const Matrix &rows = description.constraints.conic, &generators = description.generators.conic;
  std::vector<std::size_t> kept, strict;
  kept.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (hasVariables(rows[i]))
      (isStrict(rows[i]) ? strict : kept).push_back(i);
  if (strict.empty())
    return kept;
  const BitMatrix slack = description.slackBy(Side::Constraints);
  const BitMatrix vertices =
      maskOf(generators, [&](RowRef row) { return isInSkeleton(row) && !isDirection(row); });
  std::erase_if(strict,
                [&](std::size_t i) { return isSubset(vertices[0], slack[i], vertices.words()); });
  appendMinimal(std::move(strict), slack,
                maskOf(generators, [&](RowRef row) { return isInSkeleton(row); }), kept);
  return kept;
}

// A point fills a face of the closure. It matters if no other point lies on a face of that face. A
// vertex of the closure is listed only if it is not a point too, that is, if it lies on a strict
// constraint.
std::vector<std::size_t> Encoding::essentialGenerators(const Description &description) const {
  const Matrix &rows = description.generators.conic, &constraints = description.constraints.conic;
  std::vector<std::size_t> kept, points;
  if (!hasEpsilon) {
    kept.resize(rows.size());
    std::iota(kept.begin(), kept.end(), 0);
    return kept;
  }
  const BitMatrix slack = description.slackBy(Side::Generators);
  const BitMatrix strict = maskOf(constraints, [&](RowRef row) { return isStrict(row); });
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (isPoint(rows[i]))
      points.push_back(i);
    else if (isDirection(rows[i]) || !isSubset(strict[0], slack[i], strict.words()))
      kept.push_back(i);
  }
  appendMinimal(std::move(points), slack,
                maskOf(constraints, [&](RowRef row) { return row.isZero(length()); }), kept);
  return kept;
}

} // namespace numan::poly
