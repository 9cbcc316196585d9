// What describes a set of points: linear constraints, congruences and generators.
#pragma once

#include "numan/linear_expr.h"

namespace numan {

/// `expr() <= 0`, `expr() < 0` or `expr() == 0`. The coefficients and the constant have no common
/// factor, and the first coefficient of an equality is positive.
class Constraint {
public:
  enum class Kind { LessEqual, Less, Equal };

  /// The constraint that always holds.
  Constraint() = default;
  Constraint(LinearExpr expr, Kind kind);
  static Constraint contradiction() { return {1, Kind::LessEqual}; }
  /// `form <= bound`, or `form < bound` if strict.
  static Constraint atMost(LinearExpr form, const Rational &bound, bool strict = false);
  /// `form >= bound`, or `form > bound` if strict.
  static Constraint atLeast(LinearExpr form, const Rational &bound, bool strict = false);
  static Constraint equalTo(LinearExpr form, const Rational &value);

  const LinearExpr &expr() const { return expr_; }
  Kind kind() const { return kind_; }
  bool isEquality() const { return kind_ == Kind::Equal; }
  bool isStrict() const { return kind_ == Kind::Less; }
  Dim dimension() const { return expr_.dimension(); }
  /// Whether it has no variable and holds.
  bool isTautology() const;
  /// Whether it has no variable and fails.
  bool isContradiction() const { return expr_.isConstant() && !isTautology(); }
  bool holdsAt(std::span<const Rational> point) const;

  /// The complement of an inequality. Throws InvalidArgument on an equality.
  Constraint negated() const;
  /// The constraint itself, or the two halves of an equality.
  std::vector<Constraint> inequalities() const;
  /// `<` relaxed to `<=`.
  Constraint closure() const;
  /// The tightest constraint with the same integer solutions: not strict, coprime coefficients.
  Constraint tightened() const;
  Constraint renamed(std::span<const Dim> target) const { return {expr_.renamed(target), kind_}; }

  std::size_t hash() const { return expr_.hash() * 3 + static_cast<std::size_t>(kind_); }
  std::string toString(const VariableNames &names = {}) const;
  friend bool operator==(const Constraint &a, const Constraint &b) {
    return a.kind_ == b.kind_ && a.expr_.sameAs(b.expr_);
  }
  friend std::strong_ordering operator<=>(const Constraint &a, const Constraint &b) {
    const int order = a.expr_.compare(b.expr_);
    return order != 0 ? order <=> 0 : a.kind_ <=> b.kind_;
  }

private:
  friend struct NormalFormAccess;

  LinearExpr expr_;
  Kind kind_ = Kind::LessEqual;
};

Constraint operator<=(LinearExpr a, const LinearExpr &b);
Constraint operator<(LinearExpr a, const LinearExpr &b);
Constraint operator>=(const LinearExpr &a, LinearExpr b);
Constraint operator>(const LinearExpr &a, LinearExpr b);
Constraint operator==(const LinearExpr &a, const LinearExpr &b);

/// `expr()` is an integer multiple of `modulus()`; a modulus of 0 makes it an equality. The first
/// coefficient is positive, the constant lies in (-modulus, 0] unless the modulus is 0, and the
/// coefficients, the constant and the modulus have no common factor.
class Congruence {
public:
  /// The congruence that always holds.
  Congruence() = default;
  /// `Congruence(x - 1, 4)` is x = 1 (mod 4).
  Congruence(LinearExpr expr, Integer modulus);

  const LinearExpr &expr() const { return expr_; }
  const Integer &modulus() const { return modulus_; }
  bool isEquality() const { return modulus_.isZero(); }
  Dim dimension() const { return expr_.dimension(); }
  bool isTautology() const { return expr_.isConstant() && expr_.constant().isZero(); }
  bool isContradiction() const { return expr_.isConstant() && !isTautology(); }
  bool holdsAt(std::span<const Rational> point) const;
  Congruence renamed(std::span<const Dim> target) const {
    return {expr_.renamed(target), modulus_};
  }

  std::string toString(const VariableNames &names = {}) const;
  friend bool operator==(const Congruence &a, const Congruence &b) {
    return a.modulus_ == b.modulus_ && a.expr_.sameAs(b.expr_);
  }

private:
  LinearExpr expr_;
  Integer modulus_;
};

/// The vector `expr() / divisor()`, in lowest terms; the form has no constant. Rays and lines have
/// divisor 1 and coprime coefficients, and the first coefficient of a line is positive.
class Generator {
public:
  /// A parameter is a step of a grid: any integer multiple of it may be added to a point.
  enum class Kind { Point, ClosurePoint, Ray, Line, Parameter };

  /// Throws InvalidArgument on a zero divisor, and on a ray or line without a direction.
  Generator(Kind kind, LinearExpr expr, Integer divisor = 1);
  static Generator point(LinearExpr expr = {}, Integer divisor = 1);
  static Generator closurePoint(LinearExpr expr = {}, Integer divisor = 1);
  static Generator ray(LinearExpr direction);
  static Generator line(LinearExpr direction);
  static Generator parameter(LinearExpr step, Integer divisor = 1);
  static Generator fromCoordinates(Kind kind, std::span<const Rational> coordinates);

  Kind kind() const { return kind_; }
  bool isPoint() const { return kind_ == Kind::Point; }
  const LinearExpr &expr() const { return expr_; }
  const Integer &divisor() const { return divisor_; }
  Dim dimension() const { return expr_.dimension(); }
  Rational coordinate(Dim variable) const { return {expr_.coefficient(variable), divisor_}; }
  Coordinates coordinates(Dim dimension) const;

  std::string toString(const VariableNames &names = {}) const;
  friend bool operator==(const Generator &a, const Generator &b) {
    return a.kind_ == b.kind_ && a.divisor_ == b.divisor_ && a.expr_.sameAs(b.expr_);
  }

private:
  friend struct NormalFormAccess;

  Kind kind_;
  LinearExpr expr_;
  Integer divisor_;
};

std::ostream &operator<<(std::ostream &out, const Constraint &constraint);
std::ostream &operator<<(std::ostream &out, const Congruence &congruence);
std::ostream &operator<<(std::ostream &out, const Generator &generator);

} // namespace numan
