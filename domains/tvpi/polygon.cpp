// Redundancy removal, linear programming and entailment in the plane.
#include "tvpi/polygon.h"

#include <algorithm>
#include <array>

namespace numan::tvpi {

namespace {

// The sign of the length of the edge that its two neighbours leave to `middle`. Each of the two
// turns must be positive.
int edgeLength(const HalfPlane &before, const HalfPlane &middle, const HalfPlane &after) {
  const Integer first = cross(before, middle), second = cross(middle, after);
  const Integer whole = cross(before, after);
  if (!lp::allSmall(first, second, whole, before.c, middle.c, after.c)) [[unlikely]]
    return (first * after.c + second * before.c - whole * middle.c).sign();
  const Int128 length = lp::wideProduct(first, after.c) + lp::wideProduct(second, before.c) -
                        lp::wideProduct(whole, middle.c);
  return (length > 0) - (length < 0);
}

bool isImplied(const HalfPlane &before, const HalfPlane &middle, const HalfPlane &after) {
  return turn(before, after) > 0 && turn(before, middle) > 0 && turn(middle, after) > 0 &&
         edgeLength(before, middle, after) <= 0;
}

// The sign of the width of the strip between two half-planes that face each other.
int stripWidth(const HalfPlane &p, const HalfPlane &q) {
  return (parallelExtent(q, p.opposite()) + p.bound()).numerator.sign();
}

// When no edge is implied by its neighbours, a negative length or width is a contradiction.
Shape shapeOf(const HalfPlanes &edges) {
  const std::size_t count = edges.size();
  int least = 1;
  for (std::size_t k = 0; count > 1 && k < count; ++k) {
    const HalfPlane &before = edges[k == 0 ? count - 1 : k - 1], &middle = edges[k];
    const HalfPlane &after = edges[k + 1 == count ? 0 : k + 1];
    const int onward = turn(middle, after);
    if (onward == 0)
      least = std::min(least, stripWidth(middle, after));
    else if (onward > 0 && turn(before, after) <= 0 && turn(before, middle) > 0)
      least = std::min(least, edgeLength(before, middle, after));
  }
  return least < 0 ? Shape::Empty : least == 0 ? Shape::Flat : Shape::Full;
}

// The extent in a direction that lies strictly between the edge `next` and the one before it.
Extent cornerExtent(const HalfPlanes &edges, std::size_t next, const HalfPlane &direction) {
  if (edges.empty())
    return {};
  const HalfPlane &before = next == 0 ? edges.back() : edges[next - 1];
  const HalfPlane &after = next == edges.size() ? edges.front() : edges[next];
  Integer denominator = cross(before, after);
  if (denominator.sign() <= 0)
    return {};
  return {
      lp::productDifference(cross(direction, after), before.c, cross(direction, before), after.c),
      std::move(denominator)};
}

bool hasOpposite(const HalfPlanes &edges, const HalfPlane &edge) {
  const HalfPlane opposite = edge.opposite();
  const auto found = std::lower_bound(edges.begin(), edges.end(), opposite, angleLess);
  return found != edges.end() && *found == opposite;
}

// Of the oblique edges of a flat polygon, keeps only the two of its line, if it is not a point.
void dropCaps(HalfPlanes &edges) {
  const bool upright = std::ranges::any_of(
      edges, [&](const HalfPlane &edge) { return !edge.isOblique() && hasOpposite(edges, edge); });
  HalfPlanes kept;
  kept.reserve(edges.size());
  for (const HalfPlane &edge : edges)
    if (!edge.isOblique() || (!upright && hasOpposite(edges, edge)))
      kept.push_back(edge);
  edges = std::move(kept);
}

} // namespace

Shape removeRedundant(HalfPlanes &halfPlanes) {
  HalfPlanes &h = halfPlanes;
  std::size_t begin = 0, end = 0;
  for (std::size_t k = 0; k < h.size(); ++k, ++end) {
    while (end >= 2 && isImplied(h[end - 2], h[end - 1], h[k]))
      --end;
    if (end != k)
      h[end] = std::move(h[k]);
  }
  // The list is a ring: the same test applies across its two ends.
  while (end - begin >= 3) {
    if (isImplied(h[end - 2], h[end - 1], h[begin]))
      --end;
    else if (isImplied(h[end - 1], h[begin], h[begin + 1]))
      ++begin;
    else
      break;
  }
  h.erase(h.begin() + static_cast<std::ptrdiff_t>(end), h.end());
  h.erase(h.begin(), h.begin() + static_cast<std::ptrdiff_t>(begin));
  return shapeOf(h);
}

Polygon completeEdges(HalfPlanes facets, Shape shape) {
  if (shape == Shape::Empty)
    return Polygon::empty();
  const std::array<HalfPlane, 4> axes = {{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}};
  // A bound that is inserted is tight, so the extents of the later ones stay right.
  Sweep sweep(facets);
  for (const HalfPlane &axis : axes)
    if (const Extent bound = sweep.extent(axis); bound.isFinite() && sweep.edge() == nullptr)
      facets.insert(facets.begin() + static_cast<std::ptrdiff_t>(sweep.passed()),
                    HalfPlane::below(axis.a, axis.b, bound));
  if (shape == Shape::Flat)
    dropCaps(facets);
  return Polygon::fromEdges(std::move(facets));
}

Extent Sweep::extent(const HalfPlane &direction) {
  int order = 1;
  while (next_ < edges_.size() && (order = compareAngles(edges_[next_], direction)) < 0)
    ++next_;
  onEdge_ = order == 0;
  return onEdge_ ? parallelExtent(edges_[next_], direction)
                 : cornerExtent(edges_, next_, direction);
}

Polygon Polygon::empty() {
  Polygon result;
  result.empty_ = true;
  return result;
}

Polygon Polygon::fromEdges(HalfPlanes edges) {
  Polygon result;
  result.edges_ = std::move(edges);
  return result;
}

Polygon Polygon::intersection(HalfPlanes halfPlanes) {
  for (HalfPlane &halfPlane : halfPlanes)
    halfPlane.normalize();
  sortByAngle(halfPlanes);
  return sortedIntersection(std::move(halfPlanes));
}

Polygon Polygon::sortedIntersection(HalfPlanes halfPlanes) {
  const Shape shape = removeRedundant(halfPlanes);
  return completeEdges(std::move(halfPlanes), shape);
}

int Polygon::dimension() const {
  const auto halves = std::ranges::count_if(
      edges_, [&](const HalfPlane &edge) { return hasOpposite(edges_, edge); });
  return 2 - static_cast<int>(halves / 2);
}

Extent Polygon::extent(const HalfPlane &direction) const {
  const auto next = std::lower_bound(edges_.begin(), edges_.end(), direction, angleLess);
  if (next != edges_.end() && compareAngles(*next, direction) == 0)
    return parallelExtent(*next, direction);
  return cornerExtent(edges_, static_cast<std::size_t>(next - edges_.begin()), direction);
}

bool Polygon::includes(const Polygon &other) const {
  if (empty_ || other.empty_)
    return other.empty_;
  Sweep sweep(other.edges_);
  return std::ranges::all_of(
      edges_, [&](const HalfPlane &edge) { return sweep.extent(edge) <= edge.bound(); });
}

} // namespace numan::tvpi
