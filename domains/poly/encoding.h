// How a polyhedron is held as a cone.
//
// Column 0 is the constant of a constraint and the divisor of a point; variable v is column v + 1.
// The constraints always imply that column 0 is not negative. A polyhedron that need not be closed
// has a last column epsilon, from 0 to 1, and is the set of points where epsilon can be positive
// (Bagnara, Hill and Zaffanella, "Not Necessarily Closed Convex Polyhedra and the Double
// Description Method"). There a strict constraint has a negative epsilon, a point a positive one,
// and lowering a point's epsilon to 0 stays within the cone.
#pragma once

#include "numan/constraint.h"
#include "poly/conversion.h"

namespace numan::poly {

struct Encoding {
  Dim dimension;
  bool hasEpsilon;

  static std::size_t columnOf(Dim variable) { return variable + 1; }
  /// The number of columns without epsilon, which is also its index.
  std::size_t length() const { return dimension + 1; }
  std::size_t width() const { return length() + (hasEpsilon ? 1 : 0); }

  /// The constraints of the whole space.
  System universe() const;
  std::size_t append(Matrix &rows, const LinearExpr &expr) const;
  /// Without epsilon, a strict constraint is closed, and a closure point is a point.
  void append(System &constraints, const Constraint &constraint) const;
  void append(System &generators, const Generator &generator) const;

  Constraint::Kind kindOf(RowRef constraint, bool isLinear) const {
    if (isLinear)
      return Constraint::Kind::Equal;
    return isStrict(constraint) ? Constraint::Kind::Less : Constraint::Kind::LessEqual;
  }
  bool isStrict(RowRef constraint) const { return hasEpsilon && constraint.sign(length()) < 0; }
  bool hasVariables(RowRef row) const {
    return std::any_of(row.cells() + 1, row.cells() + length(),
                       [](Cell cell) { return cell != 0; });
  }
  static bool isDirection(RowRef generator) { return generator.isZero(0); }
  /// Whether it is a point of the polyhedron itself, and not just of its closure.
  bool isPoint(RowRef generator) const { return !generator.isZero(hasEpsilon ? length() : 0); }
  /// Whether it is one of the generators of the topological closure.
  bool isInSkeleton(RowRef generator) const { return !hasEpsilon || generator.isZero(length()); }

  bool satisfies(RowRef generator, bool isLine, RowRef constraint, Constraint::Kind kind) const {
    return allows(dot(generator, constraint, length()).sign(), generator, isLine, kind);
  }
  /// The same, given the sign of their product.
  bool allows(int sign, RowRef generator, bool isLine, Constraint::Kind kind) const {
    if (sign == 0)
      return kind != Constraint::Kind::Less || !isPoint(generator);
    return sign > 0 && !isLine && kind != Constraint::Kind::Equal;
  }

  Constraint toConstraint(RowRef row, Constraint::Kind kind) const;
  Generator toGenerator(RowRef row, bool isLine) const;
  Coordinates toCoordinates(RowRef point) const;

  /// The inequalities of a non-empty polyhedron without those that only serve the encoding.
  std::vector<std::size_t> essentialInequalities(const Description &description) const;
  /// The same for its rays and points.
  std::vector<std::size_t> essentialGenerators(const Description &description) const;
};

} // namespace numan::poly
