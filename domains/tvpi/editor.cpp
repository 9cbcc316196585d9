// The operations that need no closure, and the limits on what a plane may hold. Dropping an oblique
// inequality is always sound, and leaves the other edges of its polygon as they were.
#include "tvpi/editor.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

std::size_t coefficientBits(const HalfPlane &edge) {
  return std::max(edge.a.bitLength(), edge.b.bitLength());
}

// Keeps the `limit` inequalities with the smallest coefficients, in their order.
void keepSimplest(HalfPlanes &obliques, std::size_t limit) {
  std::ranges::sort(obliques, [](const HalfPlane &p, const HalfPlane &q) {
    const auto order = abs(p.a) + abs(p.b) <=> abs(q.a) + abs(q.b);
    return order != 0 ? order < 0 : angleLess(p, q);
  });
  obliques.resize(limit);
  std::ranges::sort(obliques, angleLess);
}

// The hull of two boxes has an oblique edge only at a corner where each leads in one variable.
bool boxesCross(const System &first, const System &second, Dim x, Dim y) {
  const auto leads = [&](Dim variable) {
    unsigned leaders = 0;
    for (const Side side : {Above, Below}) {
      const Extent &p = first.bounds(variable)[side], &q = second.bounds(variable)[side];
      if (p.isFinite() && q.isFinite() && p != q)
        leaders |= p > q ? 1U : 2U;
    }
    return leaders;
  };
  const unsigned inX = leads(x), inY = inX != 0 ? leads(y) : 0;
  return inY != 0 && (inX | inY) == 3;
}

} // namespace

Editor::Editor(System &system, const Domain &owner)
    : system_(system), owner_(owner), integers_(owner.overIntegers()) {}

bool Editor::mayGoOn() {
  const bool spent = owner_.exceedsBudget(steps_);
  coarsened_ = coarsened_ || spent;
  return !empty_ && !spent;
}

bool Editor::finish() {
  settleBounds();
  owner_.charge(steps_);
  if (coarsened_ && !empty_)
    owner_.giveUp("a TVPI operation");
  return !empty_;
}

void Editor::applyLimits(HalfPlanes &obliques) {
  const DomainOptions &options = owner_.options();
  const std::size_t before = obliques.size();
  if (options.maxCoefficientBits != 0)
    std::erase_if(obliques, [&](const HalfPlane &edge) {
      return coefficientBits(edge) > options.maxCoefficientBits;
    });
  if (obliques.size() > coarseEdgeLimit && options.workBudget != 0 &&
      options.overBudget == OverBudget::Coarsen)
    keepSimplest(obliques, coarseEdgeLimit);
  coarsened_ = coarsened_ || obliques.size() != before;
}

// The planes of the target are the images of the source's, so they are closed as those are.
void Editor::assignAffine(Dim target, Dim source, const Integer &scale, const Integer &offset,
                          const Integer &denominator) {
  const Integer magnitude = abs(scale);
  for (Dim other = 0; other < system_.dimension(); ++other) {
    if (other == target || other == source)
      continue;
    HalfPlanes images;
    if (const Plane &plane = system_.plane(source, other)) {
      images.reserve(plane->size());
      for (const HalfPlane &edge : *plane) {
        const Integer own = (source < other ? edge.a : edge.b) * scale.sign();
        HalfPlane image{own * denominator, (source < other ? edge.b : edge.a) * magnitude,
                        edge.c * magnitude + own * offset};
        if (target > other)
          swap(image.a, image.b);
        image.normalize();
        images.push_back(std::move(image));
      }
      sortByAngle(images);
      applyLimits(images);
    }
    steps_ += 1 + 8 * images.size();
    system_.store(target, other, std::move(images));
  }
  if (target != source) {
    HalfPlane link = target < source ? HalfPlane{denominator, -scale, offset}
                                     : HalfPlane{-scale, denominator, offset};
    link.normalize();
    HalfPlanes equality = {link, link.opposite()};
    sortByAngle(equality);
    applyLimits(equality);
    system_.store(target, source, std::move(equality));
  }
  const Bounds scaled = {system_.extent(source, scale) + Extent{offset, 1},
                         system_.extent(source, -scale) + Extent{-offset, 1}};
  system_.bounds(target) = {};
  for (const Side side : {Above, Below})
    restrictBound(target, side, {scaled[side].numerator, scaled[side].denominator * denominator});
  // Only an integer division can leave corners to cut.
  if (integers_ && !denominator.isOne())
    markMoved(target);
  else
    moved_.clear();
}

void Editor::joinPlane(Dim x, Dim y, const System &other) {
  const Plane &ours = system_.plane(x, y), &theirs = other.plane(x, y);
  if (!ours && !theirs && !boxesCross(system_, other, x, y))
    return;
  if (ours && theirs && system_.bounds(x) == other.bounds(x) &&
      system_.bounds(y) == other.bounds(y) && (ours == theirs || *ours == *theirs))
    return;
  HalfPlanes edges = Polygon::hull(system_.polygon(x, y), other.polygon(x, y)).takeEdges();
  steps_ += 16 * edges.size();
  std::erase_if(edges, [](const HalfPlane &edge) { return !edge.isOblique(); });
  applyLimits(edges);
  if (theirs && *theirs == edges)
    system_.plane(x, y) = theirs;
  else
    system_.store(x, y, std::move(edges));
}

void Editor::join(const System &other) {
  const Dim count = system_.dimension();
  for (Dim y = 1; y < count; ++y)
    for (Dim x = 0; x < y; ++x)
      joinPlane(x, y, other);
  for (Dim variable = 0; variable < count; ++variable)
    for (const Side side : {Above, Below})
      if (other.bounds(variable)[side] > system_.bounds(variable)[side])
        system_.bounds(variable)[side] = other.bounds(variable)[side];
  system_.setReduced(system_.isReduced() && other.isReduced());
  steps_ += count * count;
}

} // namespace numan::tvpi
