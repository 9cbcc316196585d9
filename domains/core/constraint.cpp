// The normal forms of constraints, congruences and generators.
#include "numan/constraint.h"

#include "numan/errors.h"

#include <ostream>

namespace numan {
namespace {

bool startsNegative(const LinearExpr &expr) {
  return (expr.isConstant() ? expr.constant() : expr.terms().front().coefficient).sign() < 0;
}

/// Divides the form and `companion` by their common factor.
void cancel(LinearExpr &expr, Integer &companion) {
  Integer divisor = expr.content();
  if (divisor.isOne())
    return;
  divisor = gcd(gcd(divisor, expr.constant()), companion);
  if (divisor <= 1)
    return;
  expr.divideExactly(divisor);
  companion = exactDiv(companion, divisor);
}

/// A positive multiple of form - value.
LinearExpr differenceFrom(LinearExpr form, const Rational &value) {
  form *= value.denominator();
  form.setConstant(form.constant() - value.numerator());
  return form;
}

bool holds(int sign, Constraint::Kind kind) {
  return sign == 0 ? kind != Constraint::Kind::Less : sign < 0 && kind != Constraint::Kind::Equal;
}

std::string comparisonText(const LinearExpr &expr, const char *symbol, const VariableNames &names) {
  return expr.withoutConstant().toString(names) + symbol + (-expr.constant()).toString();
}

} // namespace

Constraint::Constraint(LinearExpr expr, Kind kind) : expr_(std::move(expr)), kind_(kind) {
  Integer nothing;
  cancel(expr_, nothing);
  if (kind_ == Kind::Equal && startsNegative(expr_))
    expr_.negate();
}

Constraint Constraint::atMost(LinearExpr form, const Rational &bound, bool strict) {
  return {differenceFrom(std::move(form), bound), strict ? Kind::Less : Kind::LessEqual};
}

Constraint Constraint::atLeast(LinearExpr form, const Rational &bound, bool strict) {
  return atMost(-std::move(form), -bound, strict);
}

Constraint Constraint::equalTo(LinearExpr form, const Rational &value) {
  return {differenceFrom(std::move(form), value), Kind::Equal};
}

bool Constraint::isTautology() const {
  return expr_.isConstant() && holds(expr_.constant().sign(), kind_);
}

bool Constraint::holdsAt(std::span<const Rational> point) const {
  return holds(expr_.evaluate(point).sign(), kind_);
}

Constraint Constraint::negated() const {
  if (isEquality())
    throw InvalidArgument("the negation of " + toString() + " is not a constraint");
  return {-expr_, isStrict() ? Kind::LessEqual : Kind::Less};
}

std::vector<Constraint> Constraint::inequalities() const {
  if (!isEquality())
    return {*this};
  return {{expr_, Kind::LessEqual}, {-expr_, Kind::LessEqual}};
}

Constraint Constraint::closure() const {
  Constraint result = *this;
  if (isStrict() && !expr_.isConstant())
    result.kind_ = Kind::LessEqual;
  return result;
}

Constraint Constraint::tightened() const {
  if (expr_.isConstant())
    return isTautology() ? Constraint() : contradiction();
  const Integer divisor = expr_.content();
  if (isEquality())
    return divisor.isOne() ? *this : contradiction();
  Constraint result = closure();
  const Integer constant = isStrict() ? expr_.constant() + 1 : expr_.constant();
  if (!divisor.isOne()) {
    result.expr_.setConstant(0);
    result.expr_.divideExactly(divisor);
  }
  result.expr_.setConstant(divisor.isOne() ? constant : ceilDiv(constant, divisor));
  return result;
}

std::string Constraint::toString(const VariableNames &names) const {
  if (expr_.isConstant())
    return isTautology() ? "true" : "false";
  if (isEquality())
    return comparisonText(expr_, " == ", names);
  if (startsNegative(expr_))
    return comparisonText(-expr_, isStrict() ? " > " : " >= ", names);
  return comparisonText(expr_, isStrict() ? " < " : " <= ", names);
}

Constraint operator<=(LinearExpr a, const LinearExpr &b) {
  return {std::move(a -= b), Constraint::Kind::LessEqual};
}
Constraint operator<(LinearExpr a, const LinearExpr &b) {
  return {std::move(a -= b), Constraint::Kind::Less};
}
Constraint operator>=(const LinearExpr &a, LinearExpr b) { return std::move(b) <= a; }
Constraint operator>(const LinearExpr &a, LinearExpr b) { return std::move(b) < a; }
Constraint operator==(const LinearExpr &a, const LinearExpr &b) {
  return {a - b, Constraint::Kind::Equal};
}

Congruence::Congruence(LinearExpr expr, Integer modulus)
    : expr_(std::move(expr)), modulus_(std::move(modulus)) {
  modulus_ = abs(modulus_);
  if (startsNegative(expr_))
    expr_.negate();
  if (!modulus_.isZero())
    expr_.setConstant(-floorMod(-expr_.constant(), modulus_));
  cancel(expr_, modulus_);
}

bool Congruence::holdsAt(std::span<const Rational> point) const {
  const Rational value = expr_.evaluate(point);
  return value.isInteger() && divides(modulus_, value.numerator());
}

std::string Congruence::toString(const VariableNames &names) const {
  if (expr_.isConstant())
    return isTautology() ? "true" : "false";
  const std::string equality = comparisonText(expr_, " == ", names);
  return isEquality() ? equality : equality + " (mod " + modulus_.toString() + ")";
}

Generator::Generator(Kind kind, LinearExpr expr, Integer divisor)
    : kind_(kind), expr_(std::move(expr)), divisor_(std::move(divisor)) {
  if (divisor_.isZero())
    throw InvalidArgument("a generator has the divisor zero");
  expr_.setConstant(0);
  if (divisor_.sign() < 0) {
    divisor_.negate();
    expr_.negate();
  }
  if (kind_ == Kind::Ray || kind_ == Kind::Line) {
    if (expr_.isConstant())
      throw InvalidArgument("a ray or a line has no direction");
    divisor_ = expr_.content();
    if (kind_ == Kind::Line && startsNegative(expr_))
      expr_.negate();
  }
  cancel(expr_, divisor_);
}

Generator Generator::point(LinearExpr expr, Integer divisor) {
  return {Kind::Point, std::move(expr), std::move(divisor)};
}
Generator Generator::closurePoint(LinearExpr expr, Integer divisor) {
  return {Kind::ClosurePoint, std::move(expr), std::move(divisor)};
}
Generator Generator::ray(LinearExpr direction) { return {Kind::Ray, std::move(direction)}; }
Generator Generator::line(LinearExpr direction) { return {Kind::Line, std::move(direction)}; }
Generator Generator::parameter(LinearExpr step, Integer divisor) {
  return {Kind::Parameter, std::move(step), std::move(divisor)};
}

Generator Generator::fromCoordinates(Kind kind, std::span<const Rational> coordinates) {
  Integer divisor = 1;
  for (const Rational &coordinate : coordinates)
    divisor = lcm(divisor, coordinate.denominator());
  LinearExpr expr;
  for (Dim variable = 0; variable < coordinates.size(); ++variable)
    expr.setCoefficient(variable, (coordinates[variable] * divisor).numerator());
  return {kind, std::move(expr), std::move(divisor)};
}

Coordinates Generator::coordinates(Dim dimension) const {
  Coordinates result;
  result.reserve(dimension);
  for (Dim variable = 0; variable < dimension; ++variable)
    result.push_back(coordinate(variable));
  return result;
}

std::string Generator::toString(const VariableNames &names) const {
  static constexpr const char *labels[] = {"point(", "closurePoint(", "ray(", "line(",
                                           "parameter("};
  return labels[static_cast<int>(kind_)] + expr_.toString(names) +
         (divisor_.isOne() ? ")" : ", " + divisor_.toString() + ")");
}

std::ostream &operator<<(std::ostream &out, const Constraint &constraint) {
  return out << constraint.toString();
}
std::ostream &operator<<(std::ostream &out, const Congruence &congruence) {
  return out << congruence.toString();
}
std::ostream &operator<<(std::ostream &out, const Generator &generator) {
  return out << generator.toString();
}

} // namespace numan
