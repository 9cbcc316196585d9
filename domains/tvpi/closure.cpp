// Intersection and closure: resultants carry inequalities from plane to plane, and the polygons
// carry bounds from variable to variable.
#include "tvpi/editor.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

// Over the integers two planes can go on lowering each other's bounds by one.
constexpr std::size_t integerRounds = 8;

// Inequalities between `end` and a variable that a resultant will remove.
struct Leg {
  const HalfPlanes *halfPlanes;
  Dim end;
};

// Appends the inequalities between the two ends that follow from eliminating `via`.
void appendResultants(Leg first, Dim via, Leg second, HalfPlanes &out) {
  if (first.halfPlanes == nullptr || second.halfPlanes == nullptr)
    return;
  if (first.end > second.end)
    std::swap(first, second);
  const auto split = [via](const HalfPlane &h, Dim end) {
    return end < via ? std::tie(h.a, h.b) : std::tie(h.b, h.a);
  };
  for (const HalfPlane &p : *first.halfPlanes) {
    const auto [x, viaP] = split(p, first.end);
    for (const HalfPlane &q : *second.halfPlanes) {
      const auto [y, viaQ] = split(q, second.end);
      if (viaP.sign() == viaQ.sign())
        continue;
      const Integer weightP = abs(viaQ), weightQ = abs(viaP);
      out.push_back({x * weightP, y * weightQ, p.c * weightP + q.c * weightQ});
    }
  }
}

// The inequalities of a sorted list that another sorted list lacks.
HalfPlanes difference(const HalfPlanes &list, const Plane &known) {
  if (!known)
    return list;
  HalfPlanes result;
  auto next = known->begin();
  for (const HalfPlane &edge : list) {
    while (next != known->end() && angleLess(*next, edge))
      ++next;
    if (next == known->end() || *next != edge)
      result.push_back(edge);
  }
  return result;
}

} // namespace

void Editor::markMoved(Dim variable) {
  moved_.resize(system_.dimension());
  moved_[variable] = true;
}

void Editor::restrictBound(Dim variable, Side side, const Extent &bound) {
  Bounds &bounds = system_.bounds(variable);
  if (bound >= bounds[side])
    return;
  bounds[side] = integers_ ? bound.floor() : Extent::of(bound.value());
  empty_ = empty_ || (bounds[Above] + bounds[Below]).numerator.sign() < 0;
  markMoved(variable);
}

// Intersects one plane, reduces it with its bounds, and returns its new oblique inequalities.
HalfPlanes Editor::restrictPlane(Dim x, Dim y, HalfPlanes added) {
  HalfPlanes edges = system_.halfPlanes(x, y, added.size());
  if (!added.empty()) {
    for (HalfPlane &halfPlane : added) {
      halfPlane.normalize();
      edges.push_back(std::move(halfPlane));
    }
    sortByAngle(edges);
  }
  steps_ += 16 * edges.size();
  Polygon polygon = integers_ ? Polygon::integerHull(std::move(edges))
                              : Polygon::sortedIntersection(std::move(edges));
  if (polygon.isEmpty()) {
    empty_ = true;
    return {};
  }
  edges = std::move(polygon).takeEdges();
  for (const HalfPlane &edge : edges) {
    if (edge.b.isZero())
      restrictBound(x, sideOf(edge.a), {edge.c, abs(edge.a)});
    else if (edge.a.isZero())
      restrictBound(y, sideOf(edge.b), {edge.c, abs(edge.b)});
  }
  std::erase_if(edges, [](const HalfPlane &edge) { return !edge.isOblique(); });
  applyLimits(edges);
  HalfPlanes fresh = difference(edges, system_.plane(x, y));
  system_.store(x, y, std::move(edges));
  return fresh;
}

// Most resultants are known already, which is cheaper to see than to reduce the plane again.
HalfPlanes Editor::restrictByResultants(Dim u, Dim v, HalfPlanes resultants) {
  if (resultants.empty() || !mayGoOn())
    return {};
  const auto [x, y] = std::minmax(u, v);
  steps_ += 4 * resultants.size();
  const Plane &known = system_.plane(x, y);
  std::erase_if(resultants, [&, x = x, y = y](const HalfPlane &resultant) {
    if (system_.boxExtent(x, y, resultant) <= resultant.bound())
      return true;
    if (!known)
      return false;
    const auto edge = std::lower_bound(known->begin(), known->end(), resultant, angleLess);
    return edge != known->end() && compareAngles(*edge, resultant) == 0 &&
           parallelExtent(*edge, resultant) <= resultant.bound();
  });
  return resultants.empty() ? HalfPlanes() : restrictPlane(x, y, std::move(resultants));
}

// A new fact about any pair comes from a path that uses a new inequality of j and k once.
void Editor::addAndClose(Relation relation) {
  const Dim j = relation.x, k = relation.y, count = system_.dimension();
  const HalfPlanes fresh = restrictPlane(j, k, std::move(relation.halfPlanes));
  if (fresh.empty() || count == 2)
    return;
  // What each other variable learns about k.
  std::vector<std::pair<Dim, HalfPlanes>> learned;
  for (Dim i = 0; i < count; ++i) {
    if (i == j || i == k)
      continue;
    HalfPlanes withJ, withK;
    appendResultants({&fresh, j}, k, {system_.plane(k, i).get(), i}, withJ);
    appendResultants({&fresh, k}, j, {system_.plane(j, i).get(), i}, withK);
    restrictByResultants(j, i, std::move(withJ));
    if (HalfPlanes news = restrictByResultants(k, i, std::move(withK)); !news.empty())
      learned.emplace_back(i, std::move(news));
  }
  for (const auto &[u, news] : learned) {
    for (Dim v = 0; v < count; ++v) {
      if (v == u || v == j || v == k)
        continue;
      HalfPlanes resultants;
      appendResultants({&news, u}, k, {system_.plane(k, v).get(), v}, resultants);
      restrictByResultants(u, v, std::move(resultants));
    }
  }
}

void Editor::intersect(std::vector<Relation> relations) {
  const bool incremental = relations.size() <= system_.dimension();
  for (Relation &relation : relations) {
    if (incremental)
      settleBounds();
    if (empty_)
      return;
    if (incremental)
      addAndClose(std::move(relation));
    else
      restrictPlane(relation.x, relation.y, std::move(relation.halfPlanes));
  }
  if (!incremental)
    close();
}

// Floyd and Warshall's order. A cycle shows as two paths in one plane, whose polygon bounds it.
void Editor::close() {
  const Dim count = system_.dimension();
  if (!system_.isReduced()) {
    for (Dim variable = 0; variable < count; ++variable)
      markMoved(variable);
    system_.setReduced(true);
    settleBounds();
  }
  for (Dim via = 0; via < count; ++via) {
    for (Dim y = 1; y < count; ++y) {
      for (Dim x = 0; x < y && y != via && system_.plane(y, via); ++x) {
        if (x == via)
          continue;
        HalfPlanes resultants;
        appendResultants({system_.plane(x, via).get(), x}, via, {system_.plane(y, via).get(), y},
                         resultants);
        restrictByResultants(x, y, std::move(resultants));
      }
    }
  }
}

void Editor::assignLast(Dim target, std::vector<Relation> relations) {
  const Dim fresh = system_.dimension() - 1;
  for (Relation &relation : relations)
    if (!empty_)
      relation.halfPlanes = restrictPlane(relation.x, relation.y, std::move(relation.halfPlanes));
  for (Dim other = 0; other < fresh && !empty_; ++other) {
    HalfPlanes resultants;
    for (const Relation &relation : relations) {
      if (const Dim via = relation.x; other != via)
        appendResultants({&relation.halfPlanes, fresh}, via,
                         {system_.plane(via, other).get(), other}, resultants);
    }
    restrictByResultants(fresh, other, std::move(resultants));
  }
  settleBounds();
  system_.replaceByLast(target);
}

void Editor::settleBounds() {
  const std::size_t rounds = integers_ ? integerRounds : 2 * system_.dimension() + 2;
  for (std::size_t round = 0; !moved_.empty() && !empty_; ++round) {
    if (round == rounds || !mayGoOn()) {
      system_.setReduced(false);
      moved_.clear();
      return;
    }
    const std::vector<bool> moved = std::exchange(moved_, {});
    system_.forEachPlane([&](Dim x, Dim y, const HalfPlanes &) {
      if (!empty_ && (moved[x] || moved[y]))
        restrictPlane(x, y, {});
    });
  }
}

} // namespace numan::tvpi
