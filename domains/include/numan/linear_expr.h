// Variables and affine forms with integer coefficients, written as in `x + 2*y - 7`.
#pragma once

#include "numan/rational.h"

#include <functional>
#include <span>
#include <vector>

namespace numan {

/// The index of a dimension, or a number of dimensions.
using Dim = std::size_t;
/// In a map of dimensions, the image of one that is dropped.
inline constexpr Dim noDim = static_cast<Dim>(-1);

class Variable {
public:
  constexpr explicit Variable(Dim index) : index_(index) {}
  constexpr Dim index() const { return index_; }

private:
  Dim index_;
};

/// Names variables in printed text. An empty function gives x0, x1, ...
using VariableNames = std::function<std::string(Dim)>;

/// A constant plus terms, which are sorted by variable and have no zero coefficient.
class LinearExpr {
public:
  struct Term {
    Dim variable;
    Integer coefficient;
  };

  LinearExpr() = default;
  LinearExpr(Integer constant) : constant_(std::move(constant)) {}
  template <std::integral T> LinearExpr(T constant) : constant_(constant) {}
  LinearExpr(Variable variable) { terms_.push_back({variable.index(), 1}); }
  /// The terms may come in any order, repeat a variable or be zero.
  static LinearExpr fromTerms(std::vector<Term> terms, Integer constant = 0);
  static LinearExpr term(Dim variable, Integer coefficient = 1);

  const std::vector<Term> &terms() const { return terms_; }
  const Integer &constant() const { return constant_; }
  /// Zero for a variable that does not occur.
  const Integer &coefficient(Dim variable) const;
  bool mentions(Dim variable) const { return !coefficient(variable).isZero(); }
  bool isConstant() const { return terms_.empty(); }
  /// The least number of dimensions that has all its variables.
  Dim dimension() const { return terms_.empty() ? 0 : terms_.back().variable + 1; }
  /// The gcd of the coefficients, without the constant; 0 if there are none.
  Integer content() const;
  /// Throws DimensionMismatch if the point has too few coordinates.
  Rational evaluate(std::span<const Rational> point) const;

  void setConstant(Integer constant) { constant_ = std::move(constant); }
  void setCoefficient(Dim variable, Integer coefficient);
  void addTerm(Dim variable, const Integer &coefficient);
  /// Adds factor * other.
  void addMul(const Integer &factor, const LinearExpr &other);
  /// Divides the coefficients and the constant by a common divisor.
  void divideExactly(const Integer &divisor);
  void negate();
  LinearExpr withoutConstant() const;
  /// The form with each variable v replaced by target(v).
  LinearExpr renamed(const std::function<Dim(Dim)> &target) const;
  LinearExpr renamed(std::span<const Dim> target) const;

  LinearExpr &operator+=(const LinearExpr &other);
  LinearExpr &operator-=(const LinearExpr &other);
  LinearExpr &operator*=(const Integer &factor);
  friend LinearExpr operator*(const Integer &factor, LinearExpr a) {
    return std::move(a *= factor);
  }
  friend LinearExpr operator*(LinearExpr a, const Integer &factor) {
    return std::move(a *= factor);
  }

  /// A total order on the way forms are written, as -1, 0 or 1. (`==` and `<` build constraints.)
  int compare(const LinearExpr &other) const;
  bool sameAs(const LinearExpr &other) const { return compare(other) == 0; }
  std::size_t hash() const;
  std::string toString(const VariableNames &names = {}) const;

private:
  std::vector<Term> terms_;
  Integer constant_;
};

LinearExpr operator+(LinearExpr a, const LinearExpr &b);
LinearExpr operator-(LinearExpr a, const LinearExpr &b);
LinearExpr operator-(LinearExpr a);
inline LinearExpr operator*(const Integer &factor, Variable variable) {
  return LinearExpr::term(variable.index(), factor);
}
inline LinearExpr operator*(Variable variable, const Integer &factor) { return factor * variable; }
std::ostream &operator<<(std::ostream &out, const LinearExpr &expr);

} // namespace numan
