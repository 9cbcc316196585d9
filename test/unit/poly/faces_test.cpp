// The faces that a polyhedron keeps, on cubes: no facet of theirs is a simplex,
// and each face is known by its centre, a vector of -1, 0 and 1.
#include "core/derived.h"
#include "support/random.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace numan::test {
namespace {

using Signs = std::vector<int>;

/// Whether the face of the cube with the centre `inner` lies in that with the centre `outer`.
bool liesIn(const Signs &inner, const Signs &outer) {
  return std::ranges::equal(inner, outer, [](int a, int b) { return b == 0 || a == b; });
}

LinearExpr formOf(const Signs &signs) {
  LinearExpr form;
  for (Dim variable = 0; variable < signs.size(); ++variable)
    form.addTerm(variable, signs[variable]);
  return form;
}

Signs randomFace(Dim dimension, Random &random) {
  Signs signs;
  for (Dim variable = 0; variable < dimension; ++variable)
    signs.push_back(random.oneIn(4) ? 0 : random.oneIn(2) ? 1 : -1);
  return signs;
}

DomainPtr closedCube(Dim dimension) {
  DomainPtr cube = makeUniverse("poly-nnc", dimension);
  for (Dim variable = 0; variable < dimension; ++variable)
    cube->assumeAll(std::vector{Variable(variable) >= -1, Variable(variable) <= 1});
  return cube;
}

/// The value, as each of its own descriptions gives it, has the centres that the test says.
template <class Keeps> void expectFaces(const Domain &value, Random &random, Keeps keeps) {
  const DomainPtr regenerated = makeEmpty(value.setup(), value.dimension());
  regenerated->addGenerators(value.generators());
  const Description direct(value), again(*regenerated);
  ASSERT_TRUE(value.checkInvariant());
  EXPECT_EQ(direct.constraints.size(), again.constraints.size());
  for (int probe = 0; probe < 150; ++probe) {
    const Signs face = randomFace(value.dimension(), random);
    const Coordinates centre(face.begin(), face.end());
    ASSERT_EQ(direct.holdsAt(centre), keeps(face)) << formOf(face);
    ASSERT_EQ(again.holdsAt(centre), keeps(face)) << formOf(face);
  }
}

TEST(PolyFaces, PointsKeepAndStrictConstraintsRemoveTheRightFaces) {
  for (unsigned seed = 0; seed < 48 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Dim dimension = 2 + seed % 6;
    std::vector<Signs> chosen;
    while (chosen.size() <= seed % 7)
      if (Signs face = randomFace(dimension, random); !formOf(face).isConstant())
        chosen.push_back(std::move(face));

    const DomainPtr cut = closedCube(dimension);
    std::vector<Generator> generators;
    for (const Generator &vertex : cut->generators())
      generators.push_back(Generator::closurePoint(vertex.expr()));
    for (const Signs &face : chosen) {
      cut->assume(formOf(face) < formOf(face).terms().size());
      generators.push_back(Generator::point(formOf(face)));
    }
    expectFaces(*cut, random, [&](const Signs &face) {
      return std::ranges::none_of(chosen, [&](const Signs &gone) { return liesIn(face, gone); });
    });

    const DomainPtr filled = makeEmpty(cut->setup(), dimension);
    filled->addGenerators(generators);
    expectFaces(*filled, random, [&](const Signs &face) {
      return std::ranges::any_of(chosen, [&](const Signs &kept) { return liesIn(kept, face); });
    });
  }
}

} // namespace
} // namespace numan::test
