// The convex hull of two polygons, by one sweep through the angles of their edges.
// In each direction the hull reaches as far as the leading operand. Between two neighbouring
// directions each operand is extreme at a single vertex, so where the lead changes hands the hull
// has a new edge that bridges those two vertices. Rays, lines and flat operands need no special
// case, and as the edges come sorted, no points are sorted as they are in a Graham scan.
#include "tvpi/polygon.h"

#include <array>

namespace numan::tvpi {

namespace {

struct Direction {
  const HalfPlane *normal;
  /// How far the hull reaches.
  Extent extent;
  /// The operand that reaches further, 0 or 1, or `tie`.
  std::size_t leader;
  /// The edge of a leading operand that has this direction, or null.
  const HalfPlane *edge;
  std::array<std::size_t, 2> passed;
};

constexpr std::size_t tie = 2;

std::vector<Direction> sweepBoth(const HalfPlanes &first, const HalfPlanes &second) {
  std::vector<Direction> directions;
  directions.reserve(first.size() + second.size());
  Sweep left(first), right(second);
  for (std::size_t i = 0, j = 0; i < first.size() || j < second.size();) {
    const bool fromFirst =
        j == second.size() || (i < first.size() && !angleLess(second[j], first[i]));
    const HalfPlane &normal = fromFirst ? first[i] : second[j];
    Extent p = left.extent(normal), q = right.extent(normal);
    i = left.passed();
    j = right.passed();
    const auto order = p <=> q;
    if (order > 0)
      directions.push_back({&normal, std::move(p), 0, left.edge(), {i, j}});
    else if (order < 0)
      directions.push_back({&normal, std::move(q), 1, right.edge(), {i, j}});
    else
      directions.push_back({&normal, std::move(p), tie, &normal, {i, j}});
  }
  return directions;
}

// Whether the hull is bounded in every direction from one to the next.
bool isBoundedBetween(const Direction &from, const Direction &to) {
  return from.extent.isFinite() && to.extent.isFinite() && turn(*from.normal, *to.normal) > 0;
}

Vertex vertexAfter(const HalfPlanes &edges, std::size_t passed) {
  return Vertex::between(passed == 0 ? edges.back() : edges[passed - 1],
                         passed == edges.size() ? edges.front() : edges[passed]);
}

// The half-plane to the left of the line from one point to another.
HalfPlane connect(const Vertex &from, const Vertex &to) {
  HalfPlane result{lp::productDifference(to.y, from.w, from.y, to.w),
                   lp::productDifference(from.x, to.w, to.x, from.w),
                   lp::productDifference(from.x, to.y, to.x, from.y)};
  result.normalize();
  return result;
}

} // namespace

Polygon Polygon::hull(const Polygon &first, const Polygon &second) {
  if (first.empty_ || second.empty_)
    return first.empty_ ? second : first;
  const std::array<const HalfPlanes *, 2> operands = {&first.edges_, &second.edges_};
  const std::vector<Direction> directions = sweepBoth(first.edges_, second.edges_);
  HalfPlanes edges;
  edges.reserve(directions.size());
  bool boundedBefore = !directions.empty() && isBoundedBetween(directions.back(), directions[0]);
  for (std::size_t k = 0; k < directions.size(); ++k) {
    const Direction &here = directions[k];
    const Direction &next = directions[k + 1 == directions.size() ? 0 : k + 1];
    const bool boundedAfter = isBoundedBetween(here, next);
    if (here.extent.isFinite() && here.edge != nullptr)
      edges.push_back(*here.edge);
    else if (here.extent.isFinite() && !(boundedBefore && boundedAfter))
      edges.push_back(HalfPlane::below(here.normal->a, here.normal->b, here.extent));
    if (boundedAfter && here.leader != tie && next.leader == 1 - here.leader)
      edges.push_back(connect(vertexAfter(*operands[here.leader], here.passed[here.leader]),
                              vertexAfter(*operands[next.leader], here.passed[next.leader])));
    boundedBefore = boundedAfter;
  }
  return fromEdges(std::move(edges));
}

} // namespace numan::tvpi
