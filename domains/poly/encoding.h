// How a polyhedron is held as a cone.
//
// Column 0 is the constant of a constraint and the divisor of a point; variable v is column v + 1.
// The constraints always imply that column 0 is not negative. A polyhedron that need not be closed
// is the cone of its closure, and has a last column of marks: negative in a strict constraint,
// positive in a point, and zero in any other row. See faces.h.
#pragma once

#include "numan/constraint.h"
#include "poly/conversion.h"

namespace numan::poly {

struct Encoding {
  Dim dimension;
  bool hasMarks;

  static std::size_t columnOf(Dim variable) { return variable + 1; }
  /// The number of columns without the marks, which is also their index.
  std::size_t length() const { return dimension + 1; }
  std::size_t width() const { return length() + (hasMarks ? 1 : 0); }

  /// The constraints of the whole space.
  System universe() const;
  std::size_t append(Matrix &rows, const LinearExpr &expr) const;
  /// Without marks, a strict constraint is closed, and a closure point is a point.
  void append(System &constraints, const Constraint &constraint) const;
  void append(System &generators, const Generator &generator) const;

  Constraint::Kind kindOf(RowRef constraint, bool isLinear) const {
    if (isLinear)
      return Constraint::Kind::Equal;
    return isStrict(constraint) ? Constraint::Kind::Less : Constraint::Kind::LessEqual;
  }
  bool isStrict(RowRef constraint) const { return hasMarks && constraint.sign(length()) < 0; }
  bool hasVariables(RowRef row) const {
    return std::any_of(row.cells() + 1, row.cells() + length(),
                       [](Cell cell) { return cell != 0; });
  }
  static bool isDirection(RowRef generator) { return generator.isZero(0); }
  /// Whether it is a point of the polyhedron itself, and not just of its closure.
  bool isPoint(RowRef generator) const { return !generator.isZero(hasMarks ? length() : 0); }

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
  /// These two take a row of a description, which has no common factor.
  Constraint toFacet(RowRef row) const;
  Generator toGenerator(RowRef row, bool isLine) const;
  Coordinates toCoordinates(RowRef point) const;

  /// The inequalities of a polyhedron, but for the one that bounds column 0.
  Buffer<std::size_t, 32> essentialInequalities(const Description &description) const;
};

} // namespace numan::poly
