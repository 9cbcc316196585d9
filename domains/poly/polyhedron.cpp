// The transfer functions and the lattice operations of polyhedra. Each adds only the rows that
// change something, so a value that stays the same stays shared.
#include "poly/polyhedron.h"

#include "poly/support.h"

namespace numan::poly {
namespace {

/// The most that a conversion may take when a linear program would do instead.
constexpr std::uint64_t queryWorkBudget = std::uint64_t{1} << 23;

/// An operand with more pending rows is minimised first. Otherwise combining a value with copies
/// of itself would double them each time.
constexpr std::size_t maxPendingRows = 64;

/// Whether an equality has no integer solution because its coefficients have a common factor.
bool failsOnIntegers(RowRef equality, std::size_t length) {
  if (!equality.isWide() && std::any_of(equality.cells() + 1, equality.cells() + length,
                                        [](Cell cell) { return cell == 1 || cell == -1; }))
    return false;
  Integer content;
  for (std::size_t column = 1; column < length; ++column)
    content = gcd(content, equality[column]);
  return !divides(content, equality[0]);
}

/// The operand to build on: the one whose description saves more work.
bool isBetterBase(const Cone &candidate, const Cone &current, Side side) {
  const Description *offered = candidate.description(), *held = current.description();
  return offered != nullptr &&
         (held == nullptr || offered->side(side).size() > held->side(side).size());
}

} // namespace

Polyhedron::Polyhedron(SetupPtr setup, Dim dimension, bool hasMarks)
    : Domain(std::move(setup), dimension),
      cone_(Side::Constraints, Encoding{dimension, hasMarks}.universe()), hasMarks_(hasMarks) {}

DomainPtr Polyhedron::clone() const {
  auto copy = std::make_unique<Polyhedron>(*this);
  copy->cone_.settle();
  return copy;
}

const Description *Polyhedron::runConversion(Effort effort) const {
  std::uint64_t limit = options().workBudget != 0 ? options().workBudget : defaultWorkBudget;
  if (effort == Effort::Query && cone_.has(Side::Constraints))
    limit = std::min(limit, queryWorkBudget);
  Work work(limit);
  const Description *description = cone_.describe(work, hasMarks_);
  charge(work.spent());
  return description;
}

const Description *Polyhedron::describeNonEmpty(Effort effort) const {
  const Description *description = empty_ ? nullptr : describe(effort);
  return isKnownEmpty() ? nullptr : description;
}

void Polyhedron::requireConstraints() const {
  if (!cone_.has(Side::Constraints) && describe(Effort::Full) == nullptr)
    throw BudgetExceeded("the constraints of a polyhedron take more work than the budget allows");
}

bool Polyhedron::isKnownEmpty() const {
  if (empty_)
    return true;
  const Description *description = cone_.description();
  if (description == nullptr)
    return false;
  const Encoding code = encoding();
  const Matrix &equalities = description->constraints.linear;
  if (overIntegers())
    for (std::size_t i = 0; i < equalities.size(); ++i)
      if (failsOnIntegers(equalities[i], code.length()))
        return true;
  const Matrix &rays = description->generators.conic;
  for (std::size_t i = 0; i < rays.size(); ++i)
    if (code.isPoint(rays[i]))
      return false;
  return true;
}

void Polyhedron::setEmpty() { empty_ = true; }

void Polyhedron::setConstraints(System rows) {
  cone_ = Cone(Side::Constraints, std::move(rows));
  empty_ = false;
}

void Polyhedron::setConstraints(std::span<const Constraint> constraints) {
  System rows = encoding().universe();
  for (const Constraint &constraint : constraints)
    encoding().append(rows, constraint);
  setConstraints(std::move(rows));
}

void Polyhedron::adopt(const Polyhedron &other) {
  cone_ = other.cone_;
  empty_ = other.empty_;
}

void Polyhedron::assume(const Constraint &constraint) {
  if (isKnownEmpty())
    return setEmpty();
  if (overIntegers() && !constraint.expr().isConstant() &&
      (constraint.isStrict() || !constraint.expr().content().isOne()))
    return assume(constraint.tightened());
  if (constraint.expr().isConstant()) {
    empty_ = constraint.isContradiction();
    return;
  }
  if (constraint.isStrict() && !hasMarks_)
    return entails(constraint.negated()) ? setEmpty() : assume(constraint.closure());
  if (cone_.has(Side::Generators)) {
    Matrix row(encoding().width());
    row.negate(encoding().append(row, constraint.expr()));
    if (cone_.all(Side::Generators, [&, code = encoding()](RowRef generator, bool isLine) {
          return code.satisfies(generator, isLine, row[0], constraint.kind());
        }))
      return;
  }
  requireConstraints();
  encoding().append(cone_.extend(Side::Constraints), constraint);
}

void Polyhedron::meet(const Domain &value) {
  const Polyhedron &other = of(value);
  if (isKnownEmpty() || other.isKnownEmpty())
    return setEmpty();
  if (cone_.sharesWith(other.cone_))
    return;
  requireConstraints();
  other.requireConstraints();
  if (other.cone_.pendingRows() > maxPendingRows && other.describe(Effort::Query) == nullptr)
    return assumeAll(other.minimizedConstraints());
  Cone added = other.cone_;
  if (isBetterBase(added, cone_, Side::Constraints))
    std::swap(added, cone_);
  const Encoding code = encoding();
  const Description *base = cone_.description();
  System rows(code.width());
  added.forEach(Side::Constraints, [&](RowRef row, bool isLinear) {
    const Constraint::Kind kind = code.kindOf(row, isLinear);
    if (base == nullptr || !base->generators.all([&](RowRef generator, bool isLine) {
          return code.satisfies(generator, isLine, row, kind);
        }))
      rows.part(isLinear).append(row);
  });
  if (rows.size() != 0)
    cone_.extend(Side::Constraints).appendAll(rows);
}

void Polyhedron::join(const Domain &value) {
  const Polyhedron &other = of(value);
  if (other.empty_ || (!empty_ && cone_.sharesWith(other.cone_)))
    return;
  if (empty_)
    return adopt(other);
  if (!reachGenerators(Effort::Full) || !other.reachGenerators(Effort::Full)) {
    if (other.includes(*this))
      return adopt(other);
    if (includes(other))
      return;
    giveUp("the join of two polyhedra");
    return enclose(&other);
  }
  if (other.isKnownEmpty())
    return;
  if (isKnownEmpty())
    return adopt(other);
  if (const std::optional<Polyhedron> added = extendBy(other))
    finishGrowth("the join of two polyhedra", &*added);
}

std::optional<Polyhedron> Polyhedron::extendBy(const Polyhedron &other) {
  if (other.cone_.pendingRows() > maxPendingRows)
    other.requireConstraints();
  Polyhedron added = other;
  if (isBetterBase(added.cone_, cone_, Side::Generators))
    std::swap(added.cone_, cone_);
  const bool canTest = cone_.has(Side::Constraints);
  System rows(encoding().width());
  added.cone_.forEach(Side::Generators, [&](RowRef row, bool isLine) {
    if (!canTest || !subsumes(row, isLine))
      rows.part(isLine).append(row);
  });
  if (rows.size() == 0)
    return std::nullopt;
  cone_.extend(Side::Generators).appendAll(rows);
  return added;
}

Matrix Polyhedron::assignmentRows(Dim variable, const LinearExpr &expr,
                                  const Integer &denominator) const {
  Matrix rows(encoding().width());
  rows.negate(encoding().append(rows, expr));
  rows.set(0, Encoding::columnOf(variable), denominator - expr.coefficient(variable));
  rows.appendUnit(Encoding::columnOf(variable));
  return rows;
}

void Polyhedron::transform(const Matrix &assignment, const Integer &coefficient,
                           const Integer &denominator, bool forward) {
  const RowRef plane = assignment[0], axis = assignment[1];
  const Integer scale = abs(coefficient);
  const int sign = coefficient.sign();
  if (forward)
    cone_.transform({axis, plane, scale, sign}, {plane, axis, denominator, -1});
  else
    cone_.transform({axis, plane, denominator, -1}, {plane, axis, scale, sign});
  limitCoefficients();
}

void Polyhedron::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (isKnownEmpty())
    return setEmpty();
  Matrix rows = assignmentRows(variable, expr, denominator);
  if (expr.mentions(variable))
    return transform(rows, expr.coefficient(variable), denominator, true);
  if (!cone_.has(Side::Constraints)) {
    System generators = cone_.rows(Side::Generators);
    Cone::Shear{rows[0], rows[1], denominator, -1}.apply(generators);
    cone_ = Cone(Side::Generators, std::move(generators));
    return;
  }
  forget(variable);
  if (empty_)
    return;
  requireConstraints();
  if (!denominator.isOne())
    rows.normalize(0);
  cone_.extend(Side::Constraints).linear.append(rows[0]);
}

void Polyhedron::preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (isKnownEmpty())
    return setEmpty();
  const Matrix rows = assignmentRows(variable, expr, denominator);
  if (expr.mentions(variable))
    return transform(rows, expr.coefficient(variable), denominator, false);
  requireConstraints();
  System constraints = cone_.rows(Side::Constraints);
  Cone::Shear{rows[1], rows[0], denominator, -1}.apply(constraints);
  setConstraints(std::move(constraints));
  limitCoefficients();
}

bool Polyhedron::constrains(Dim variable) const {
  return !cone_.has(Side::Constraints) || !cone_.all(Side::Constraints, [&](RowRef row, bool) {
    return row.isZero(Encoding::columnOf(variable));
  });
}

void Polyhedron::forget(Dim variable) { forgetAll({&variable, 1}); }

void Polyhedron::forgetAll(std::span<const Dim> variables) {
  if (empty_ || std::ranges::none_of(variables, [&](Dim each) { return constrains(each); }))
    return;
  if (!reachGenerators(Effort::Query)) {
    for (const Dim variable : variables)
      if (!eliminateFromConstraints(variable))
        forgetThroughGenerators(variable);
    return;
  }
  if (isKnownEmpty())
    return setEmpty();
  Matrix &lines = cone_.extend(Side::Generators).linear;
  for (const Dim variable : variables)
    lines.appendUnit(Encoding::columnOf(variable));
  finishGrowth("the projection of a polyhedron");
}

void Polyhedron::forgetThroughGenerators(Dim variable) {
  if (reachGenerators(Effort::Full))
    return forget(variable);
  giveUp("the projection of a polyhedron");
  dropConstraintsIf([&](const Constraint &each) { return each.expr().mentions(variable); },
                    variable);
}

void Polyhedron::addGenerators(std::span<const Generator> generators) {
  if (generators.empty())
    return;
  System rows(encoding().width());
  for (const Generator &generator : generators)
    encoding().append(rows, generator);
  addGeneratorRows(std::move(rows));
}

void Polyhedron::addGeneratorRows(System rows) {
  constexpr std::string_view operation = "adding generators to a polyhedron";
  if (isEmpty()) {
    if (rows.all([code = encoding()](RowRef row, bool) { return !code.isPoint(row); }))
      throw InvalidArgument("the generators of an empty polyhedron must include a point");
    cone_ = Cone(Side::Generators, std::move(rows));
    empty_ = false;
  } else if (reachGenerators(Effort::Full)) {
    cone_.extend(Side::Generators).appendAll(rows);
  } else {
    giveUp(operation);
    const Coordinates anchor = lp::Simplex(dimension_, heldConstraints()).point();
    encoding().append(rows, Generator::fromCoordinates(Generator::Kind::Point, anchor));
    Polyhedron added = *this;
    added.cone_ = Cone(Side::Generators, std::move(rows));
    return enclose(&added);
  }
  finishGrowth(operation);
}

void Polyhedron::timeElapse(const Domain &value) {
  const Polyhedron &other = of(value);
  if (isEmpty() || other.isEmpty())
    return setEmpty();
  if (!other.reachGenerators(Effort::Full))
    return elapseOnConstraints(other);
  if (other.cone_.pendingRows() > maxPendingRows)
    other.requireConstraints();
  const Encoding code = encoding();
  System directions(code.width());
  other.cone_.forEach(Side::Generators, [&](RowRef row, bool isLine) {
    if (!code.hasVariables(row))
      return;
    Matrix &rows = directions.part(isLine);
    const std::size_t added = rows.append(row);
    rows.set(added, 0, 0);
    if (hasMarks_)
      rows.set(added, code.length(), 0);
    rows.normalize(added);
  });
  if (directions.size() != 0)
    addGeneratorRows(std::move(directions));
}

void Polyhedron::closeTopologically() {
  if (!hasMarks_ || isEmpty())
    return;
  std::vector<Constraint> closed = constraints();
  if (std::ranges::none_of(closed, &Constraint::isStrict))
    return;
  for (Constraint &constraint : closed)
    constraint = constraint.closure();
  setConstraints(closed);
}

} // namespace numan::poly

namespace numan {

DomainPtr makePoly(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<poly::Polyhedron>(setup, dimension, false);
}

// Over the integers every strict constraint has a closed equivalent.
DomainPtr makePolyNnc(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<poly::Polyhedron>(setup, dimension, !setup->options.integers);
}

} // namespace numan
