// A grid is a point plus the group of its directions, which rows 1 and up generate.
#include "grid/cosets.h"

#include <algorithm>
#include <utility>

namespace numan::grid {
namespace {

Row scaledToIntegers(const Integer &first, std::span<const Rational> rest, Integer &divisor) {
  divisor = 1;
  for (const Rational &coordinate : rest)
    divisor = lcm(divisor, coordinate.denominator());
  Row vector;
  vector.reserve(rest.size() + 1);
  vector.push_back(first * divisor);
  for (const Rational &coordinate : rest)
    vector.push_back(coordinate.numerator() * exactDiv(divisor, coordinate.denominator()));
  return vector;
}

bool containsVector(const Lattice &generators, const Integer &first,
                    std::span<const Rational> rest) {
  Integer divisor;
  Row vector = scaledToIntegers(first, rest, divisor);
  return generators.contains(RowKind::Step, vector, divisor);
}

Coordinates plusMultiple(Coordinates a, const Rational &factor, const Coordinates &b) {
  for (std::size_t v = 0; v < a.size(); ++v)
    a[v] += factor * b[v];
  return a;
}

/// A direction of `a` that is none of `b`, if there is one.
std::optional<Coordinates> extraDirection(const Lattice &a, const Lattice &b) {
  for (std::size_t r = 1; r < a.width(); ++r) {
    Row vector(a.row(r).begin(), a.row(r).end());
    if (a.kind(r) == RowKind::Absent || b.contains(a.kind(r), vector, a.denominator()))
      continue;
    // Only a line needs shortening.
    Coordinates direction = coordinatesOf(a, r);
    while (containsVector(b, 0, direction))
      direction = plusMultiple(direction, Rational(-1, 2), direction);
    return direction;
  }
  return std::nullopt;
}

/// Whether two grids with the same directions differ by half of one.
bool areHalfAStepApart(const Lattice &a, const Lattice &b) {
  Row twice(a.row(0).begin(), a.row(0).end());
  combineRows(twice, 2 * b.denominator(), -2 * a.denominator(), b.row(0));
  return a.contains(RowKind::Step, twice, a.denominator() * b.denominator());
}

bool containsPointOf(const Lattice &a, const Lattice &b) {
  Row point(b.row(0).begin(), b.row(0).end());
  return a.contains(RowKind::Step, point, b.denominator());
}

} // namespace

Coordinates coordinatesOf(const Lattice &generators, std::size_t r) {
  Coordinates result;
  result.reserve(generators.width() - 1);
  for (const Integer &entry : generators.row(r).subspan(1))
    result.emplace_back(entry, generators.denominator());
  return result;
}

bool containsPoint(const Lattice &generators, std::span<const Rational> point) {
  return containsVector(generators, 1, point.first(generators.width() - 1));
}

bool isJoinExact(const Lattice &a, const Lattice &b) {
  const bool aIsFiner = a.includes(b, 1);
  const bool bIsFiner = b.includes(a, 1);
  if (aIsFiner && bIsFiner)
    return areHalfAStepApart(a, b);
  return (aIsFiner && containsPointOf(a, b)) || (bIsFiner && containsPointOf(b, a));
}

// A point of one grid alone, moved in a direction of the other grid alone, leaves both.
Coordinates pointOutsideBoth(const Lattice &a, const Lattice &b) {
  const std::optional<Coordinates> ofA = extraDirection(a, b);
  const std::optional<Coordinates> ofB = extraDirection(b, a);
  const Coordinates inA = coordinatesOf(a, 0);
  Coordinates inB = coordinatesOf(b, 0);
  if (!ofA)
    return ofB ? plusMultiple(inA, 1, *ofB) : plusMultiple(inB, 1, plusMultiple(inB, -1, inA));
  if (ofB && containsPoint(a, inB))
    inB = plusMultiple(inB, 1, *ofB);
  return plusMultiple(inB, 1, *ofA);
}

std::optional<Lattice> otherHalf(const Lattice &whole, const Lattice &part) {
  Integer divisor;
  Row point = scaledToIntegers(
      1, plusMultiple(coordinatesOf(part, 0), 1, *extraDirection(whole, part)), divisor);
  Lattice rest(whole.width());
  for (std::size_t r = part.width(); r-- > 1;)
    if (part.kind(r) != RowKind::Absent)
      rest.addRowOf(part, r, part.kind(r));
  rest.add(RowKind::Step, point, divisor);
  Lattice both = rest;
  both.addAll(part);
  if (both == whole && areHalfAStepApart(rest, part))
    return rest;
  return std::nullopt;
}

} // namespace numan::grid
