// What a polyhedron does when a budget is spent: it finds a simpler one around the exact result.
#include "poly/polyhedron.h"

#include "poly/support.h"

namespace numan::poly {
namespace {

/// A constant may have this many bits more than a coefficient: it carries the program's numbers.
constexpr std::size_t extraConstantBits = 128;

bool fits(const LinearExpr &expr, std::size_t maxBits) {
  return maxBits == 0 || (expr.constant().bitLength() <= maxBits + extraConstantBits &&
                          std::ranges::all_of(expr.terms(), [&](const LinearExpr::Term &term) {
                            return term.coefficient.bitLength() <= maxBits;
                          }));
}

bool fits(RowRef row, std::size_t maxBits) {
  if (!row.isWide() && row.header() <= maxBits)
    return true;
  for (std::size_t column = 0; column < row.matrix().width(); ++column)
    if (row[column].bitLength() > maxBits + (column == 0 ? extraConstantBits : 0))
      return false;
  return true;
}

/// Appends `form <= end`; with a whole number for the end, if its fraction is too long.
void appendBound(const LinearExpr &form, const Interval::End &end, std::size_t maxBits,
                 std::vector<Constraint> &constraints) {
  if (!end.isFinite())
    return;
  Constraint bound = Constraint::atMost(form, end.value, end.isOpen());
  if (!fits(bound.expr(), maxBits))
    bound = Constraint::atMost(form, end.value.ceil());
  if (fits(bound.expr(), maxBits))
    constraints.push_back(std::move(bound));
}

/// The axes, and the simplest few of the constraints' outward normals.
std::vector<LinearExpr> directionsOf(std::span<const Constraint> constraints, Dim dimension) {
  std::vector<LinearExpr> directions;
  for (Dim variable = 0; variable < dimension; ++variable)
    for (const int sign : {1, -1})
      directions.push_back(LinearExpr::term(variable, sign));
  for (const Constraint &constraint : constraints)
    for (const Constraint &half : constraint.inequalities())
      if (LinearExpr normal = half.expr().withoutConstant(); !normal.isConstant()) {
        normal.divideExactly(normal.content());
        directions.push_back(std::move(normal));
      }
  const auto weight = [](const LinearExpr &form) {
    std::size_t bits = 0;
    for (const LinearExpr::Term &term : form.terms())
      bits += term.coefficient.bitLength();
    return bits;
  };
  std::ranges::sort(directions, [&](const LinearExpr &a, const LinearExpr &b) {
    return weight(a) != weight(b) ? weight(a) < weight(b) : a.compare(b) < 0;
  });
  directions.erase(std::ranges::unique(directions, &LinearExpr::sameAs).begin(), directions.end());
  directions.resize(std::min(directions.size(), 6 * dimension));
  return directions;
}

} // namespace

void Polyhedron::finishGrowth(std::string_view operation, const Polyhedron *other) {
  if (options().overBudget == OverBudget::Throw && options().maxCoefficientBits == 0)
    return;
  if (describe(Effort::Full) == nullptr) {
    giveUp(operation);
    enclose(other);
  }
  cone_.settle();
  limitCoefficients();
}

void Polyhedron::limitCoefficients() {
  const std::size_t maxBits = options().maxCoefficientBits;
  if (maxBits == 0)
    return;
  requireConstraints();
  if (cone_.all(Side::Constraints, [&](RowRef row, bool) { return fits(row, maxBits); }))
    return;
  const auto isTooLong = [&](const Constraint &each) { return !fits(each.expr(), maxBits); };
  if (std::ranges::any_of(constraints(), isTooLong))
    giveUp("keeping the coefficients of a polyhedron short");
  dropConstraintsIf(isTooLong, noDim);
}

// The bounds of the variables that a dropped constraint mentions take its place.
void Polyhedron::dropConstraintsIf(const std::function<bool(const Constraint &)> &unwanted,
                                   Dim freed) {
  if (isEmpty())
    return setEmpty();
  std::vector<Constraint> kept;
  std::vector<bool> loosened(dimension_);
  for (Constraint &constraint : constraints()) {
    if (!unwanted(constraint))
      kept.push_back(std::move(constraint));
    else
      for (const LinearExpr::Term &term : constraint.expr().terms())
        loosened[term.variable] = term.variable != freed;
  }
  Support support(*this);
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (loosened[variable])
      for (const int sign : {1, -1}) {
        const LinearExpr axis = LinearExpr::term(variable, sign);
        appendBound(axis, support.upperBound(axis), options().maxCoefficientBits, kept);
      }
  setConstraints(kept);
}

void Polyhedron::enclose(const Polyhedron *other) {
  std::vector<Constraint> faces = heldConstraints();
  Support own(*this);
  std::optional<Support> others;
  if (other != nullptr) {
    std::ranges::move(other->heldConstraints(), std::back_inserter(faces));
    others.emplace(*other);
  }
  std::vector<Constraint> result;
  for (const LinearExpr &direction : directionsOf(faces, dimension_)) {
    Interval::End end = own.upperBound(direction);
    if (others && end.isFinite())
      if (Interval::End second = others->upperBound(direction);
          Interval::compareUpper(second, end) > 0)
        end = std::move(second);
    appendBound(direction, end, options().maxCoefficientBits, result);
  }
  setConstraints(result);
}

// Substitutes an equality, or takes one step of Fourier-Motzkin if that adds few rows.
bool Polyhedron::eliminateFromConstraints(Dim variable) {
  if (!cone_.has(Side::Constraints))
    return false;
  const std::size_t column = Encoding::columnOf(variable);
  System kept(encoding().width());
  Matrix above(kept.width()), below(kept.width());
  std::optional<RowRef> equality;
  cone_.forEach(Side::Constraints, [&](RowRef row, bool isLinear) {
    if (row.isZero(column))
      kept.part(isLinear).append(row);
    else if (isLinear)
      equality = row;
    else
      (row.sign(column) > 0 ? above : below).append(row);
  });
  const auto cancel = [&](Matrix &into, RowRef row, RowRef pivot) {
    into.combine(into.appendZero(), abs(pivot[column]), row, -row[column] * pivot.sign(column),
                 pivot);
  };
  if (equality) {
    cone_.forEach(Side::Constraints, [&](RowRef row, bool isLinear) {
      if (!row.isZero(column) && row.cells() != equality->cells())
        cancel(kept.part(isLinear), row, *equality);
    });
  } else {
    const std::size_t pairs = above.size() * below.size();
    if (pairs > above.size() + below.size() && kept.size() + pairs > 8 * kept.width())
      return false;
    for (std::size_t i = 0; i < above.size(); ++i)
      for (std::size_t j = 0; j < below.size(); ++j)
        cancel(kept.conic, above[i], below[j]);
  }
  setConstraints(std::move(kept));
  limitCoefficients();
  return true;
}

void Polyhedron::elapseOnConstraints(const Polyhedron &other) {
  giveUp("the time-elapse of two polyhedra");
  Support velocities(other);
  std::vector<Constraint> kept;
  for (const Constraint &constraint : constraints())
    for (Constraint &half : constraint.inequalities())
      if (const Interval::End speed = velocities.upperBound(half.expr().withoutConstant());
          speed.isFinite() && speed.value.sign() <= 0)
        kept.push_back(std::move(half));
  setConstraints(kept);
}

// The orthant at one corner of the bounding box.
std::vector<Generator> Polyhedron::coarseGenerators() const {
  giveUp("listing the generators of a polyhedron");
  Support support(*this);
  std::vector<Generator> result;
  Coordinates corner;
  for (Dim variable = 0; variable < dimension_; ++variable) {
    const Interval values = support.bounds(Variable(variable));
    const bool upwards = values.lower().isFinite();
    corner.push_back(upwards ? values.lower().value : values.upper().value);
    if (values.isAll())
      result.push_back(Generator::line(Variable(variable)));
    else if (!values.isPoint())
      result.push_back(Generator::ray(LinearExpr::term(variable, upwards ? 1 : -1)));
  }
  result.push_back(Generator::fromCoordinates(Generator::Kind::Point, corner));
  return result;
}

} // namespace numan::poly
