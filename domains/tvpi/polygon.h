// Planar polyhedra: bounded or not, flat or not (Simon, King and Howe, section 2.2).
// The edges are normalised and sorted by angle. They are the tight bounds of x and y, where finite,
// and the oblique inequalities that those and the others do not imply. Each polygon has one such
// form.
#pragma once

#include "tvpi/half_plane.h"

namespace numan::tvpi {

class Polygon {
public:
  /// The whole plane.
  Polygon() = default;
  static Polygon empty();
  /// The intersection of any half-planes, in O(n log n).
  static Polygon intersection(HalfPlanes halfPlanes);
  /// The same in O(n), for normalised half-planes of strictly increasing angle.
  static Polygon sortedIntersection(HalfPlanes halfPlanes);
  /// The convex hull of the integer points in such half-planes, by Harvey's cuts.
  static Polygon integerHull(HalfPlanes halfPlanes);
  /// Adopts edges that already have the form of a non-empty polygon.
  static Polygon fromEdges(HalfPlanes edges);
  /// The closed convex hull, in O(n).
  static Polygon hull(const Polygon &first, const Polygon &second);

  bool isEmpty() const { return empty_; }
  const HalfPlanes &edges() const { return edges_; }
  HalfPlanes takeEdges() && { return std::move(edges_); }
  /// 0, 1 or 2; the polygon must not be empty.
  int dimension() const;
  /// The maximum of a * x + b * y, in O(log n). The polygon must not be empty, and c is ignored.
  Extent extent(const HalfPlane &direction) const;
  /// Whether `other` is a subset, in O(n).
  bool includes(const Polygon &other) const;

  friend bool operator==(const Polygon &, const Polygon &) = default;

private:
  HalfPlanes edges_;
  bool empty_ = false;
};

/// Finds the extents of a polygon in directions of increasing angle, in one pass over its edges.
class Sweep {
public:
  explicit Sweep(const HalfPlanes &edges) : edges_(edges) {}

  Extent extent(const HalfPlane &direction);
  /// The edge that has the last direction, or null.
  const HalfPlane *edge() const { return onEdge_ ? &edges_[next_] : nullptr; }
  /// The number of edges up to the last direction, inclusive.
  std::size_t passed() const { return next_ + (onEdge_ ? 1 : 0); }

private:
  const HalfPlanes &edges_;
  std::size_t next_ = 0;
  bool onEdge_ = false;
};

enum class Shape { Empty, Flat, Full };

/// Removes every half-plane that the others imply from a list of strictly increasing angle, in
/// O(n).
Shape removeRedundant(HalfPlanes &halfPlanes);
/// The polygon of a list that removeRedundant() has left.
Polygon completeEdges(HalfPlanes facets, Shape shape);

} // namespace numan::tvpi
