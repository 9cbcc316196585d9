// The storage of a TVPI value (Simon, King and Howe, section 3.2): the bounds of each variable,
// kept once, and for each pair x < y its oblique inequalities, sorted by angle. A plane is
// immutable and shared between copies; a pair without oblique inequalities has none.
#pragma once

#include "numan/constraint.h"
#include "tvpi/polygon.h"

#include <array>
#include <memory>
#include <span>

namespace numan::tvpi {

/// The upper bounds of a variable and of its negation, in lowest terms.
using Bounds = std::array<Extent, 2>;
enum Side : std::size_t { Above, Below };

inline Side sideOf(const Integer &coefficient) { return coefficient.sign() > 0 ? Above : Below; }
inline bool isFixed(const Bounds &bounds) {
  return bounds[Above].isFinite() && bounds[Above].denominator == bounds[Below].denominator &&
         bounds[Above].numerator == -bounds[Below].numerator;
}

using Plane = std::shared_ptr<const HalfPlanes>;

/// Inequalities over the variables x < y, in any order, oblique or not.
struct Relation {
  Dim x, y;
  HalfPlanes halfPlanes;
};

class System {
public:
  explicit System(Dim dimension = 0) : bounds_(dimension), planes_(pairsBelow(dimension)) {}

  Dim dimension() const { return bounds_.size(); }
  const Bounds &bounds(Dim variable) const { return bounds_[variable]; }
  Bounds &bounds(Dim variable) { return bounds_[variable]; }
  /// The two variables may come in either order; in the plane, the smaller one is x.
  const Plane &plane(Dim u, Dim v) const { return planes_[indexOf(u, v)]; }
  Plane &plane(Dim u, Dim v) { return planes_[indexOf(u, v)]; }

  /// Whether each plane, with the bounds of its variables, is in the form of a Polygon.
  bool isReduced() const { return reduced_; }
  void setReduced(bool reduced) { reduced_ = reduced; }

  /// The bounds and the oblique inequalities of x < y, sorted by angle.
  HalfPlanes halfPlanes(Dim x, Dim y, std::size_t spareRoom = 0) const;
  /// The polygon of x < y. It is never empty: contradictions are the closure's to find.
  Polygon polygon(Dim x, Dim y) const;
  /// The maximum of coefficient * variable.
  Extent extent(Dim variable, const Integer &coefficient) const;
  /// The maximum of a direction over x < y that their bounds alone give.
  Extent boxExtent(Dim x, Dim y, const HalfPlane &direction) const;
  /// One half of the equality that the plane of two variables holds, or null.
  const HalfPlane *equality(Dim u, Dim v) const;

  /// Whether the planes of `other` entail every inequality.
  bool includes(const System &other, bool overIntegers) const;
  /// Appends the constraints that mention only the given sorted variables, numbered as they stand.
  void appendConstraints(std::span<const Dim> variables, std::vector<Constraint> &out) const;
  std::vector<Constraint> constraints() const;
  std::size_t heapSize() const;

  /// Replaces a plane by sorted oblique inequalities. If they are the same, it stays shared.
  void store(Dim u, Dim v, HalfPlanes obliques);
  /// Adds `expr <= 0`, in one or two variables, and draws no consequence from it.
  void insert(const LinearExpr &expr);
  void forget(Dim variable);
  /// Adds an unconstrained variable after the last.
  void append() { resize(dimension() + 1); }
  /// Removes the last variable, and gives its bounds and planes to another.
  void replaceByLast(Dim variable);
  /// Copies the variables of `source` to those that `target` gives them, skipping noDim.
  void copyFrom(const System &source, std::span<const Dim> target);

  /// Calls visit(x, y, inequalities) for each pair x < y that has a plane.
  template <class Visitor> void forEachPlane(Visitor visit) const {
    const Plane *plane = planes_.data();
    for (Dim y = 1; y < dimension(); ++y)
      for (Dim x = 0; x < y; ++x, ++plane)
        if (*plane)
          visit(x, y, **plane);
  }

private:
  static std::size_t pairsBelow(Dim dimension) { return dimension * (dimension - 1) / 2; }
  static std::size_t indexOf(Dim u, Dim v) { return u < v ? pairsBelow(v) + u : pairsBelow(u) + v; }
  void resize(Dim dimension) {
    bounds_.resize(dimension);
    planes_.resize(pairsBelow(dimension));
  }

  std::vector<Bounds> bounds_;
  std::vector<Plane> planes_;
  bool reduced_ = true;
};

/// The constraint that a half-plane puts on x < y.
Constraint toConstraint(Dim x, Dim y, const HalfPlane &halfPlane,
                        Constraint::Kind kind = Constraint::Kind::LessEqual);
/// `expr <= 0` as a half-plane; the form has exactly two variables.
HalfPlane toHalfPlane(const LinearExpr &expr);
/// The bound that `expr <= 0` puts on the side of its only variable.
Extent toBound(const LinearExpr &expr);

} // namespace numan::tvpi
