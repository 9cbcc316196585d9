// The integer hull of a polygon (Harvey, "Computing Two-Dimensional Integer Hulls", as Simon, King
// and Howe present it in section 4.2). A corner that is not an integer point is replaced by the
// integer hull of its cone, which has O(log coefficient) edges, until every corner is one.
#include "tvpi/polygon.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

// A normal, and how much nearer to the cone's second edge one integer step along its line leads.
struct Slope {
  Integer a, b, gain;

  void add(const Integer &times, const Slope &other) {
    a.addMul(times, other.a);
    b.addMul(times, other.b);
    gain.addMul(times, other.gain);
  }
};

// An integer point, and its slack in the cone's second edge.
struct Walker {
  Integer x, y, slack;

  // Goes along a slope as far as the second edge allows.
  void advance(const Slope &slope) {
    const Integer steps = floorDiv(slack, slope.gain);
    x.subMul(steps, slope.b);
    y.addMul(steps, slope.a);
    slack.subMul(steps, slope.gain);
  }
};

bool meetAtIntegerPoint(const HalfPlane &first, const HalfPlane &second) {
  if (cross(first, second).isOne())
    return true;
  const Vertex corner = Vertex::between(first, second);
  return divides(corner.w, corner.x) && divides(corner.w, corner.y);
}

// Walks from the last integer point of the first edge to the second edge. The slopes of the cuts
// are the convergents and intermediate fractions that Euclid's algorithm finds on the gains.
void appendCuts(const HalfPlane &first, const HalfPlane &second, HalfPlanes &out) {
  Integer s, t;
  extendedGcd(first.a, first.b, s, t);
  Slope forward{first.a, first.b, cross(first, second)};
  Slope backward{-t, s, cross({-t, s, 0}, second)};
  backward.add(-floorDiv(backward.gain, forward.gain) - 1, forward);

  Walker walker{s * first.c, t * first.c, second.c};
  walker.slack.subMul(second.a, walker.x);
  walker.slack.subMul(second.b, walker.y);
  walker.advance(forward);
  while (!walker.slack.isZero()) {
    const Integer loss = -backward.gain;
    if (forward.gain <= walker.slack) {
      out.push_back({forward.a, forward.b, forward.a * walker.x + forward.b * walker.y});
      walker.advance(forward);
    } else if (forward.gain > loss) {
      forward.add(std::min(ceilDiv(forward.gain - walker.slack, loss), (forward.gain - 1) / loss),
                  backward);
    } else {
      backward.add((loss - 1) / forward.gain, forward);
    }
  }
}

// Adds the cuts of every fractional corner, and says whether there was one.
bool cutCorners(HalfPlanes &edges) {
  HalfPlanes cuts;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const HalfPlane &next = edges[k + 1 == edges.size() ? 0 : k + 1];
    if (turn(edges[k], next) > 0 && !meetAtIntegerPoint(edges[k], next))
      appendCuts(edges[k], next, cuts);
  }
  if (cuts.empty())
    return false;
  // The cuts of the last corner may pass the angle zero.
  std::rotate(cuts.begin(), std::is_sorted_until(cuts.begin(), cuts.end(), angleLess), cuts.end());
  HalfPlanes merged(edges.size() + cuts.size());
  std::ranges::merge(edges, cuts, merged.begin(), angleLess);
  edges = std::move(merged);
  return true;
}

} // namespace

Polygon Polygon::integerHull(HalfPlanes halfPlanes) {
  for (HalfPlane &halfPlane : halfPlanes)
    halfPlane.tighten();
  Shape shape = removeRedundant(halfPlanes);
  while (shape != Shape::Empty && cutCorners(halfPlanes))
    shape = removeRedundant(halfPlanes);
  return completeEdges(std::move(halfPlanes), shape);
}

} // namespace numan::tvpi
