// Reading and copying the bounds and planes of a system. Nothing here derives a new inequality.
#include "tvpi/system.h"

#include <algorithm>
#include <numeric>

namespace numan::tvpi {

namespace {

// The plane with its two variables exchanged.
Plane mirrored(const HalfPlanes &plane) {
  HalfPlanes result;
  result.reserve(plane.size());
  for (auto edge = plane.rbegin(); edge != plane.rend(); ++edge)
    result.push_back({edge->b, edge->a, edge->c});
  std::rotate(result.begin(), std::is_sorted_until(result.begin(), result.end(), angleLess),
              result.end());
  return std::make_shared<const HalfPlanes>(std::move(result));
}

void appendBounds(Dim variable, const Bounds &bounds, std::vector<Constraint> &out) {
  const bool fixed = isFixed(bounds);
  for (const Side side : {Above, Below}) {
    const Extent &bound = bounds[side];
    if (!bound.isFinite() || (fixed && side == Below))
      continue;
    LinearExpr expr =
        LinearExpr::term(variable, side == Above ? bound.denominator : -bound.denominator);
    expr.setConstant(-bound.numerator);
    out.emplace_back(std::move(expr),
                     fixed ? Constraint::Kind::Equal : Constraint::Kind::LessEqual);
  }
}

bool isWithin(const Extent &extent, const HalfPlane &halfPlane, bool overIntegers) {
  return extent <= halfPlane.bound() || (overIntegers && extent < Extent{halfPlane.c + 1, 1});
}

} // namespace

HalfPlanes System::halfPlanes(Dim x, Dim y, std::size_t spareRoom) const {
  const Plane &stored = plane(x, y);
  const std::span<const HalfPlane> obliques = stored ? *stored : std::span<const HalfPlane>();
  HalfPlanes result;
  result.reserve(obliques.size() + 4 + spareRoom);
  auto next = obliques.begin();
  // Each quadrant starts with a bound.
  for (const auto &[signA, signB] : {std::pair{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}) {
    const bool onX = signA == signB;
    const Extent &bound = bounds_[onX ? x : y][signB > 0 ? Above : Below];
    if (bound.isFinite()) {
      Integer scale = signB > 0 ? bound.denominator : -bound.denominator;
      result.push_back({0, 0, bound.numerator});
      (onX ? result.back().a : result.back().b) = std::move(scale);
    }
    for (; next != obliques.end() && next->a.sign() == signA && next->b.sign() == signB; ++next)
      result.push_back(*next);
  }
  return result;
}

Polygon System::polygon(Dim x, Dim y) const {
  if (reduced_ || !plane(x, y))
    return Polygon::fromEdges(halfPlanes(x, y));
  Polygon result = Polygon::sortedIntersection(halfPlanes(x, y));
  if (!result.isEmpty())
    return result;
  HalfPlanes box = halfPlanes(x, y);
  std::erase_if(box, [](const HalfPlane &edge) { return edge.isOblique(); });
  return Polygon::fromEdges(std::move(box));
}

Extent System::extent(Dim variable, const Integer &coefficient) const {
  const Extent &bound = bounds_[variable][sideOf(coefficient)];
  return bound.isFinite() ? bound.scaled(abs(coefficient)) : bound;
}

Extent System::boxExtent(Dim x, Dim y, const HalfPlane &direction) const {
  if (direction.isOblique())
    return extent(x, direction.a) + extent(y, direction.b);
  return direction.b.isZero() ? extent(x, direction.a) : extent(y, direction.b);
}

const HalfPlane *System::equality(Dim u, Dim v) const {
  const Plane &stored = plane(u, v);
  const bool flat = stored && stored->size() == 2 && stored->front().opposite() == stored->back();
  return flat ? &stored->front() : nullptr;
}

bool System::includes(const System &other, bool overIntegers) const {
  for (Dim variable = 0; variable < dimension(); ++variable)
    for (const Side side : {Above, Below})
      if (other.bounds_[variable][side] > bounds_[variable][side])
        return false;
  bool included = true;
  forEachPlane([&](Dim x, Dim y, const HalfPlanes &obliques) {
    const Plane &theirs = other.plane(x, y);
    if (!included || (theirs && (theirs.get() == &obliques || *theirs == obliques)))
      return;
    const Polygon polygon = theirs ? other.polygon(x, y) : Polygon();
    Sweep sweep(polygon.edges());
    included = std::ranges::all_of(obliques, [&](const HalfPlane &edge) {
      return isWithin(theirs ? sweep.extent(edge) : other.boxExtent(x, y, edge), edge,
                      overIntegers);
    });
  });
  return included;
}

void System::appendConstraints(std::span<const Dim> variables, std::vector<Constraint> &out) const {
  for (Dim y = 0; y < variables.size(); ++y)
    appendBounds(y, bounds_[variables[y]], out);
  for (Dim y = 1; y < variables.size(); ++y) {
    for (Dim x = 0; x < y; ++x) {
      if (const HalfPlane *half = equality(variables[x], variables[y]))
        out.push_back(toConstraint(x, y, *half, Constraint::Kind::Equal));
      else if (const Plane &stored = plane(variables[x], variables[y]))
        for (const HalfPlane &edge : *stored)
          out.push_back(toConstraint(x, y, edge));
    }
  }
}

std::vector<Constraint> System::constraints() const {
  std::vector<Dim> all(dimension());
  std::iota(all.begin(), all.end(), Dim{0});
  std::vector<Constraint> result;
  appendConstraints(all, result);
  return result;
}

std::size_t System::heapSize() const {
  std::size_t bytes = bounds_.capacity() * sizeof(Bounds) + planes_.capacity() * sizeof(Plane);
  for (const Bounds &both : bounds_)
    for (const Extent &bound : both)
      bytes += bound.numerator.heapSize() + bound.denominator.heapSize();
  forEachPlane([&](Dim, Dim, const HalfPlanes &obliques) {
    bytes += sizeof(HalfPlanes) + obliques.capacity() * sizeof(HalfPlane);
    for (const HalfPlane &edge : obliques)
      bytes += edge.a.heapSize() + edge.b.heapSize() + edge.c.heapSize();
  });
  return bytes;
}

void System::store(Dim u, Dim v, HalfPlanes obliques) {
  Plane &stored = plane(u, v);
  if (obliques.empty())
    stored.reset();
  else if (!stored || *stored != obliques)
    stored = std::make_shared<const HalfPlanes>(std::move(obliques));
}

void System::insert(const LinearExpr &expr) {
  const auto &terms = expr.terms();
  reduced_ = false;
  if (terms.size() == 1) {
    Extent &bound = bounds_[terms[0].variable][sideOf(terms[0].coefficient)];
    bound = std::min(bound, toBound(expr));
    return;
  }
  const Plane &stored = plane(terms[0].variable, terms[1].variable);
  HalfPlanes obliques = stored ? *stored : HalfPlanes();
  obliques.push_back(toHalfPlane(expr));
  sortByAngle(obliques);
  store(terms[0].variable, terms[1].variable, std::move(obliques));
}

void System::forget(Dim variable) {
  bounds_[variable] = {};
  for (Dim other = 0; other < dimension(); ++other)
    if (other != variable)
      plane(variable, other).reset();
}

void System::replaceByLast(Dim variable) {
  const Dim last = dimension() - 1;
  bounds_[variable] = std::move(bounds_[last]);
  for (Dim other = 0; other < last; ++other) {
    Plane &moved = plane(other, last);
    if (other != variable)
      plane(other, variable) = moved && other > variable ? mirrored(*moved) : std::move(moved);
  }
  resize(last);
}

void System::copyFrom(const System &source, std::span<const Dim> target) {
  for (Dim variable = 0; variable < target.size(); ++variable)
    if (target[variable] != noDim)
      bounds_[target[variable]] = source.bounds_[variable];
  source.forEachPlane([&](Dim x, Dim y, const HalfPlanes &obliques) {
    if (target[x] != noDim && target[y] != noDim)
      plane(target[x], target[y]) = target[x] < target[y] ? source.plane(x, y) : mirrored(obliques);
  });
  reduced_ = reduced_ && source.reduced_;
}

Constraint toConstraint(Dim x, Dim y, const HalfPlane &halfPlane, Constraint::Kind kind) {
  return {LinearExpr::fromTerms({{x, halfPlane.a}, {y, halfPlane.b}}, -halfPlane.c), kind};
}

HalfPlane toHalfPlane(const LinearExpr &expr) {
  return {expr.terms()[0].coefficient, expr.terms()[1].coefficient, -expr.constant()};
}

Extent toBound(const LinearExpr &expr) {
  return {-expr.constant(), abs(expr.terms()[0].coefficient)};
}

} // namespace numan::tvpi
