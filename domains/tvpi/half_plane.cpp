// Arithmetic on bounds and on single inequalities.
#include "tvpi/half_plane.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

Integer normalContent(const HalfPlane &h) {
  return h.a.isOne() || h.b.isOne() || h.a == -1 || h.b == -1 ? 1 : gcd(h.a, h.b);
}

void divide(HalfPlane &h, const Integer &divisor) {
  if (divisor.isOne())
    return;
  h.a = exactDiv(h.a, divisor);
  h.b = exactDiv(h.b, divisor);
  h.c = floorDiv(h.c, divisor);
}

} // namespace

Extent Extent::floor() const {
  if (!isFinite() || denominator.isOne())
    return *this;
  return {floorDiv(numerator, denominator), 1};
}

Extent operator+(const Extent &a, const Extent &b) {
  if (!a.isFinite() || !b.isFinite())
    return {};
  if (a.denominator == b.denominator)
    return {a.numerator + b.numerator, a.denominator};
  return {a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator};
}

HalfPlane HalfPlane::below(const Integer &a, const Integer &b, const Extent &bound) {
  HalfPlane result{a * bound.denominator, b * bound.denominator, bound.numerator};
  result.normalize();
  return result;
}

void HalfPlane::normalize() {
  if (const Integer content = normalContent(*this); !content.isOne())
    divide(*this, gcd(content, c));
}

void HalfPlane::tighten() { divide(*this, normalContent(*this)); }

Extent parallelExtent(const HalfPlane &edge, const HalfPlane &direction) {
  const Integer &own = edge.a.isZero() ? edge.b : edge.a;
  const Integer &wanted = edge.a.isZero() ? direction.b : direction.a;
  if (own == wanted)
    return edge.bound();
  return {edge.c * abs(wanted), abs(own)};
}

void sortByAngle(HalfPlanes &halfPlanes) {
  std::sort(halfPlanes.begin(), halfPlanes.end(), [](const HalfPlane &p, const HalfPlane &q) {
    const int order = compareAngles(p, q);
    return order != 0 ? order < 0 : parallelExtent(p, q) < q.bound();
  });
  const auto sameAngle = [](const HalfPlane &p, const HalfPlane &q) {
    return compareAngles(p, q) == 0;
  };
  halfPlanes.erase(std::unique(halfPlanes.begin(), halfPlanes.end(), sameAngle), halfPlanes.end());
}

} // namespace numan::tvpi
