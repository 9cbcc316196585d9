// Random BD shapes, octagons and grids, for their tests and benchmarks.
#pragma once

#include "support/random.h"

#include <string_view>
#include <utility>
#include <vector>

namespace numan::test {

inline SetupPtr setupOf(std::string_view name, bool integers) {
  return makeSetup(DomainKind::parse(name), {.integers = integers});
}

/// The forms that the arcs of `bds` or `oct` bound.
inline FormShape arcShape(const SetupPtr &setup) {
  return setup->kind.name() == "oct" ? FormShape::Octagonal : FormShape::Difference;
}

inline DomainPtr valueOf(const SetupPtr &setup, Dim dimension,
                         const std::vector<Constraint> &constraints) {
  DomainPtr value = makeUniverse(setup, dimension);
  value->assumeAll(constraints);
  return value;
}

/// Non-empty parts of one random shape within [-radius, radius], or unbounded if the radius is 0.
/// Each is cut from what the ones before it left, roughly, so their join is often exact and often
/// nearly so.
inline std::vector<DomainPtr> randomPieces(Random &random, const SetupPtr &setup, Dim dimension,
                                           std::size_t count, int radius) {
  const FormShape shape = arcShape(setup);
  const DomainPtr rest = makeUniverse(setup, dimension);
  for (std::size_t left = random.below(2 * dimension); left > 0; --left)
    rest->assume(random.form(dimension, shape) - 2 <= random.between(-2, 3));
  for (Dim v = 0; v < dimension && radius != 0; ++v)
    rest->assumeAll(std::vector{Variable(v) <= radius, Variable(v) >= -radius});
  std::vector<DomainPtr> pieces;
  while (pieces.size() < count) {
    Domain &piece = *pieces.emplace_back(rest->clone());
    if (pieces.size() < count) {
      LinearExpr cut = random.form(dimension, shape);
      cut.setConstant(random.between(-1, 1));
      piece.assume(cut <= 0);
      rest->assume(cut >= random.between(-1, 2));
    }
    if (random.oneIn(count + 1))
      piece.assume(random.constraint(dimension, shape, 3));
    if (piece.isEmpty())
      return randomPieces(random, setup, dimension, count, radius);
  }
  return pieces;
}

/// A grid of a few small congruences and equalities; perhaps empty.
inline DomainPtr randomGrid(Random &random, const SetupPtr &setup, Dim dimension) {
  DomainPtr grid = makeUniverse(setup, dimension);
  const Coordinates point = random.point(dimension, setup->options.integers);
  for (std::size_t count = random.below(dimension + 2); count > 0; --count)
    grid->assumeCongruence(random.oneIn(6) ? random.congruence(dimension)
                                           : random.congruenceAround(point));
  return grid;
}

/// Two classes of one form within a random grid, the second perhaps cut down further.
inline std::pair<DomainPtr, DomainPtr> randomGridPair(Random &random, const SetupPtr &setup,
                                                      Dim dimension) {
  DomainPtr a = randomGrid(random, setup, dimension);
  DomainPtr b = random.oneIn(4) ? randomGrid(random, setup, dimension) : a->clone();
  const LinearExpr form = random.form(dimension, FormShape::General);
  const std::int64_t modulus = random.between(2, 4);
  a->assumeCongruence({form, modulus});
  b->assumeCongruence({form + random.between(1, 2), random.oneIn(4) ? 2 : modulus});
  if (random.oneIn(3))
    b->assumeCongruence(random.congruence(dimension));
  return {std::move(a), std::move(b)};
}

} // namespace numan::test
