// Every vector kernel against the portable one, and every width of weight against the narrowest.
#include "graph/shape.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

using graph::Word;
using Kernels = graph::Kernels<Word>;
using Words = std::vector<Word>;

Words randomWords(Random &random, std::size_t count) {
  const auto bits = static_cast<unsigned>(random.between(1, 61));
  Words words(count);
  for (Word &word : words)
    word = random.oneIn(4) ? graph::infinity<Word>() : random.integer(bits).small();
  return words;
}

void expectSameResults(const Kernels &tested, const Kernels &reference, Random &random,
                       std::size_t rows, std::size_t columns) {
  const std::size_t count = rows * columns;
  // The extra cells show a write past the end.
  const Words cells = randomWords(random, count + 8);
  const Words other = randomWords(random, count + columns);
  const Words offsets = randomWords(random, rows);
  const auto results = [&](const Kernels &kernels) {
    std::vector<Words> out(3, cells);
    kernels.relax(out[0].data(), rows, columns, offsets.data(), other.data());
    kernels.maximum(out[1].data(), other.data(), count);
    kernels.dropExceeded(out[2].data(), other.data(), count);
    out.push_back({kernels.allAtMost(cells.data(), out[1].data(), count),
                   kernels.allAtMost(cells.data(), out[0].data(), count),
                   static_cast<Word>(kernels.bits(cells.data(), count)),
                   static_cast<Word>(kernels.countFinite(cells.data(), count))});
    return out;
  };
  EXPECT_EQ(results(tested), results(reference)) << tested.name << ' ' << rows << 'x' << columns;
}

TEST(Kernels, AgreeOnRowsOfEveryLength) {
  const auto &available = graph::availableKernels();
  ASSERT_STREQ(available.back()->name, "portable");
  Random random(1);
  for (const Kernels *kernels : available)
    for (std::size_t columns = 0; columns < 36; ++columns)
      for (std::size_t trial = 0; trial < 20; ++trial)
        expectSameResults(*kernels, *available.back(), random, trial % 4, columns);
}

/// Seeded operations whose constants are all multiplied by `unit`.
std::vector<Constraint> runOperations(DomainPtr value, std::uint64_t seed, const Integer &unit) {
  Random random(seed);
  const Dim dimension = value->dimension();
  const auto randomExpr = [&](FormShape shape) {
    return random.form(dimension, shape) - unit * random.between(-1, 9);
  };
  DomainPtr other = value->clone();
  for (int step = 0; step < 60; ++step) {
    switch (random.below(10)) {
    case 0:
      value->join(*other);
      break;
    case 1:
      value->meet(*other);
      break;
    case 2:
      value->widen(*other, {.name = "bhmz05"});
      break;
    case 3: {
      const Dim variable = random.below(dimension);
      value->assign(variable, randomExpr(FormShape::TwoVariables), 1);
      break;
    }
    case 4:
      std::swap(value, other);
      break;
    default:
      value->assume(randomExpr(arcShape(value->setup())) <= 0);
    }
    EXPECT_TRUE(value->checkInvariant()) << "seed " << seed;
    if (value->isEmpty())
      value = other->clone();
  }
  return value->constraints();
}

TEST(Kernels, GiveTheSameShapes) {
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    const bool octagonal = seed % 2 == 0;
    const SetupPtr setup = setupOf(octagonal ? "oct" : "bds", seed % 4 < 2);
    const auto run = [&](const Kernels &kernels) {
      return runOperations(graph::makeShape(setup, 1 + seed / 4, octagonal, kernels), seed, 1);
    };
    const std::vector<Constraint> expected = run(*graph::availableKernels().back());
    for (const Kernels *kernels : graph::availableKernels())
      EXPECT_EQ(run(*kernels), expected) << kernels->name << ", seed " << seed;
  }
}

TEST(Widths, ScalingTheConstantsScalesTheShape) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const SetupPtr setup = setupOf(seed % 2 == 0 ? "oct" : "bds", false);
    const unsigned exponent = (seed % 4 < 2 ? 48 : 112) + static_cast<unsigned>(seed / 4 % 19);
    const Integer unit = Integer::powerOfTwo(exponent) - 1;
    std::vector<Constraint> expected;
    for (const Constraint &constraint : runOperations(makeUniverse(setup, 5), seed, 1))
      expected.emplace_back(constraint.expr().withoutConstant() +
                                unit * constraint.expr().constant(),
                            constraint.kind());
    EXPECT_EQ(runOperations(makeUniverse(setup, 5), seed, unit), expected) << "seed " << seed;
  }
}

TEST(Widths, ALongChainOfLargeWeightsDoesNotOverflow) {
  constexpr Dim dimension = 40;
  for (const char *name : {"bds", "oct"}) {
    for (const unsigned exponent : {56U, 58U, 61U, 62U, 63U, 64U, 122U, 126U, 127U, 400U}) {
      const Integer step = Integer::powerOfTwo(exponent) - 1;
      std::vector<Constraint> chain;
      for (Dim v = 1; v < dimension; ++v)
        chain.push_back(Variable(v) == Variable(v - 1) + step);
      const DomainPtr value = valueOf(setupOf(name, true), dimension, chain);
      EXPECT_EQ(value->bounds(Variable(dimension - 1) - Variable(0)),
                Interval::point(step * (dimension - 1)));
    }
  }
}

TEST(Widths, CellsShrinkAgainOnceTheLargeWeightsAreGone) {
  const DomainPtr value = makeUniverse(setupOf("oct", true), 4);
  const std::size_t narrow = value->memorySize();
  value->assume(Variable(0) <= Integer::powerOfTwo(200));
  EXPECT_GT(value->memorySize(), narrow);
  value->forget(0);
  value->assume(Variable(1) <= 3);
  EXPECT_EQ(value->memorySize(), narrow);
}

} // namespace
} // namespace numan::test
