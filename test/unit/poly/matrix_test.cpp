// The row kernels against plain Integer arithmetic, at every width where they change method.
#include "core/row.h"
#include "poly/matrix.h"
#include "support/random.h"

#include <gtest/gtest.h>

namespace numan::test {
namespace {

constexpr std::size_t width = 5;

Integer nearPowerOfTwo(Random &random, unsigned bits) {
  if (!random.oneIn(3))
    return random.oneIn(4) ? 0 : random.integer(bits);
  return (Integer::powerOfTwo(bits) - random.between(0, 1)) * (random.oneIn(2) ? 1 : -1);
}

unsigned someBits(Random &random) {
  constexpr unsigned choices[] = {1, 3, 26, 27, 30, 31, 32, 61, 62, 63, 64, 65, 126, 127, 128, 300};
  return choices[random.below(std::size(choices))];
}

Row appendRandom(poly::Matrix &matrix, Random &random) {
  const std::size_t index = matrix.appendZero();
  const unsigned bits = someBits(random);
  const Integer factor = random.oneIn(2) ? 1 : random.integer(someBits(random));
  Row row;
  for (std::size_t column = 0; column < width; ++column)
    matrix.set(index, column, row.emplace_back(factor * nearPowerOfTwo(random, bits)));
  return row;
}

Row read(poly::RowRef stored) {
  Row row;
  for (std::size_t column = 0; column < width; ++column)
    row.push_back(stored[column]);
  return row;
}

TEST(PolyMatrix, KernelsAreExact) {
  Random random(1);
  for (int round = 0; round < 10000; ++round) {
    poly::Matrix matrix(width);
    Row first = appendRandom(matrix, random);
    const Row second = appendRandom(matrix, random);
    ASSERT_EQ(poly::dot(matrix[0], matrix[1], width), dot(first, second));
    ASSERT_EQ(poly::Probe(matrix[0], width).dot(matrix[1]), dot(first, second));
    const Integer x = nearPowerOfTwo(random, someBits(random));
    const Integer y = nearPowerOfTwo(random, someBits(random));
    matrix.combine(0, x, matrix[0], y, matrix[1]);
    combineRows(first, x, y, second);
    makePrimitive(first);
    ASSERT_EQ(read(matrix[0]), first) << "round " << round;
  }
}

TEST(PolyMatrix, WideRowsSurviveMovesAndGarbageCollection) {
  Random random(2);
  poly::Matrix matrix(width);
  std::vector<Row> expected;
  for (int round = 0; round < 500; ++round) {
    expected.push_back(appendRandom(matrix, random));
    if (round % 3 != 0) {
      const std::size_t victim = random.below(expected.size());
      matrix.removeUnordered(victim);
      std::swap(expected[victim], expected.back());
      expected.pop_back();
    }
    matrix.collectGarbage();
  }
  poly::Matrix copy(width);
  copy.appendAll(matrix);
  for (std::size_t row = 0; row < expected.size(); ++row)
    EXPECT_EQ(read(copy[row]), expected[row]);
  EXPECT_LT(matrix.heapSize(), 6 * copy.heapSize());
}

} // namespace
} // namespace numan::test
