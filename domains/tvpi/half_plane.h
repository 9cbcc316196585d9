// Inequalities over two variables, and their order by angle (Simon, King and Howe, "The Two
// Variable Per Inequality Abstract Domain", section 2.1). No test here divides or rounds.
#pragma once

#include "lp/products.h"
#include "numan/rational.h"

#include <vector>

namespace numan::tvpi {

/// An upper bound: a fraction, not always in lowest terms, or 1/0 for none.
struct Extent {
  Integer numerator = 1;
  Integer denominator = 0;

  static Extent of(const Rational &value) { return {value.numerator(), value.denominator()}; }
  bool isFinite() const { return !denominator.isZero(); }
  Rational value() const { return {numerator, denominator}; }
  Extent floor() const;
  Extent scaled(const Integer &positive) const { return {numerator * positive, denominator}; }

  friend Extent operator+(const Extent &a, const Extent &b);
  friend std::weak_ordering operator<=>(const Extent &a, const Extent &b) {
    return lp::compareProducts(a.numerator, b.denominator, b.numerator, a.denominator) <=> 0;
  }
  friend bool operator==(const Extent &a, const Extent &b) { return (a <=> b) == 0; }
};

/// a * x + b * y <= c, where (a, b), the normal, is not zero. It is oblique if neither is.
struct HalfPlane {
  Integer a, b, c;

  /// `a * x + b * y <= bound`, normalised. The bound must be finite.
  static HalfPlane below(const Integer &a, const Integer &b, const Extent &bound);

  bool isOblique() const { return !a.isZero() && !b.isZero(); }
  Extent bound() const { return {c, 1}; }
  /// The other side of the same line, which it shares.
  HalfPlane opposite() const { return {-a, -b, -c}; }
  /// Divides by the common factor of a, b and c.
  void normalize();
  /// Divides by the common factor of a and b, rounding c down: no integer point is lost.
  void tighten();

  friend bool operator==(const HalfPlane &, const HalfPlane &) = default;
};

using HalfPlanes = std::vector<HalfPlane>;

/// The determinant of two normals.
inline Integer cross(const HalfPlane &p, const HalfPlane &q) {
  return lp::productDifference(p.a, q.b, q.a, p.b);
}

/// Positive if q's normal lies less than half a turn counter-clockwise from p's; zero if parallel.
inline int turn(const HalfPlane &p, const HalfPlane &q) {
  return lp::compareProducts(p.a, q.b, q.a, p.b);
}

/// Compares the angles of the normals, from (1, 0) counter-clockwise, as -1, 0 or 1.
inline int compareAngles(const HalfPlane &p, const HalfPlane &q) {
  const auto half = [](const HalfPlane &h) { return h.b.isZero() ? h.a.sign() : h.b.sign(); };
  const int first = half(p), second = half(q);
  return first != second ? second : -turn(p, q);
}

inline bool angleLess(const HalfPlane &p, const HalfPlane &q) { return compareAngles(p, q) < 0; }

/// The maximum of the direction's form in a half-plane of the same angle.
Extent parallelExtent(const HalfPlane &edge, const HalfPlane &direction);

/// Sorts by angle, and keeps the tightest of each angle.
void sortByAngle(HalfPlanes &halfPlanes);

/// The point (x / w, y / w), with w > 0.
struct Vertex {
  Integer x, y, w;

  /// Where two boundaries meet; turn(p, q) must be positive.
  static Vertex between(const HalfPlane &p, const HalfPlane &q) {
    return {lp::productDifference(p.c, q.b, q.c, p.b), lp::productDifference(p.a, q.c, q.a, p.c),
            cross(p, q)};
  }
};

} // namespace numan::tvpi
