// Ranges, floats and the persistent map, against brute force.
#include "value/floats.h"
#include "value/int_map.h"
#include "value/machine_range.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <map>
#include <random>

namespace numan::fixpoint {
namespace {

/// A range, and some of its members.
struct Sample {
  Range range = Range::none();
  std::vector<Wide> members;
};

Sample randomSample(std::mt19937 &random) {
  const Wide centres[] = {0, 0, 0, 128, -128, 256, 65536, powerOfTwo(32), -powerOfTwo(40)};
  const Wide centre = centres[random() % 9], stride = random() % 3 ? 1 : 1 + random() % 8;
  const unsigned spread = random() % 2 ? 9 : 300;
  Sample sample;
  for (unsigned count = 1 + random() % 4; count > 0; --count) {
    sample.members.push_back(centre + stride * (Wide(random() % spread) - spread / 3));
    sample.range = join(sample.range, Range::constant(sample.members.back()));
  }
  if (random() % 12 == 0)
    sample.range = sample.range.withEnds(random() % 2 ? -infinity : sample.range.lo(), infinity);
  return sample;
}

Wide wrapped(Wide value, unsigned bits, bool isSigned) {
  const Wide lowest = Range::ofType(bits, isSigned).lo();
  return floorModulo(value - lowest, powerOfTwo(bits)) + lowest;
}

TEST(Range, OperatorsKeepEveryResult) {
  std::mt19937 random(1);
  for (int round = 0; round < 20000; ++round) {
    const Sample a = randomSample(random), b = randomSample(random);
    const unsigned count = random() % 9, bits = random() % 2 ? 8 : 32;
    const Wide x = a.members[random() % a.members.size()],
               y = b.members[random() % b.members.size()];
    const std::pair<Range, Wide> results[] = {
        {a.range + b.range, x + y},
        {a.range - b.range, x - y},
        {a.range * b.range, x * y},
        {bitAnd(a.range, b.range), x & y},
        {bitOr(a.range, b.range), x | y},
        {bitXor(a.range, b.range), x ^ y},
        {shiftRight(a.range, {count, count + round % 2}), x >> count},
        {wrap(a.range, bits, round % 2), wrapped(x, bits, round % 2)},
        {meet(a.range, join(b.range, Range::constant(x))), x},
        {meetModulo(a.range, join(b.range, Range::constant(wrapped(x, bits, true))), bits), x},
        {y ? quotient(a.range, b.range) : Range(), y ? x / y : 0},
        {y ? remainder(a.range, b.range) : Range(), y ? x % y : 0},
        {y ? cofactors(a.range * Range::constant(y), y) : Range(), x},
        {x != y ? a.range.without(y) : Range(), x}};
    for (std::size_t index = 0; index < std::size(results); ++index)
      ASSERT_TRUE(results[index].first.contains(results[index].second))
          << "operator " << index << " on " << decimal(x) << " and " << decimal(y) << ", round "
          << round;
  }
}

TEST(Range, MasksAndRemaindersAreTight) {
  EXPECT_EQ(bitAnd(Range::ofType(32, true), Range::constant(7)), Range(0, 7));
  EXPECT_EQ(bitAnd({0, 100}, Range::constant(-8)), Range(0, 96).congruent(8, 0));
  EXPECT_EQ(bitOr({0, 15}, Range::constant(16)), Range(16, 31));
  EXPECT_EQ(remainder({-20, 20}, Range::constant(6)), Range(-5, 5));
  EXPECT_EQ(wrap({256, 260}, 8, false), Range(0, 4));
}

TEST(Floats, ArithmeticKeepsEveryResult) {
  constexpr double inf = std::numeric_limits<double>::infinity();
  const double pool[] = {-inf, -3e38, -2.5, -1e-40, -0.0, 0.0, 1e-40, 0.1, 1, 7, 3e38, inf};
  std::mt19937 random(2);
  for (int round = 0; round < 20000; ++round) {
    Value values[2];
    float members[2];
    for (const int side : {0, 1}) {
      std::array<std::size_t, 3> at{random() % 12, random() % 12, random() % 12};
      std::sort(at.begin(), at.end());
      values[side] = floatsBetween(pool[at[0]], pool[at[2]], 32);
      members[side] = static_cast<float>(pool[at[1]]);
    }
    const auto [x, y] = members;
    for (const auto &[op, real] :
         {std::pair(ir::Op::FAdd, x + y), std::pair(ir::Op::FSub, x - y),
          std::pair(ir::Op::FMul, x * y), std::pair(ir::Op::FDiv, x / y)}) {
      const Value result = floatArithmetic(op, values[0], values[1], 32);
      ASSERT_TRUE(std::isnan(real) ? result.mayBeNan
                                   : covers(result, floatsBetween(real, real, 32), 32))
          << x << ", " << y;
    }
    const unsigned outcome = x < y ? ir::floatLess : x > y ? ir::floatGreater : ir::floatEqual;
    ASSERT_TRUE(floatOutcomes(values[0], values[1]) & outcome);
    ASSERT_TRUE(
        covers(restrictFloat(values[0], values[1], outcome, 32), floatsBetween(x, x, 32), 32));
  }
}

TEST(IntMap, CopiesBehaveAsSeparateMaps) {
  std::mt19937 random(3);
  std::array<IntMap<int>, 2> maps;
  std::array<std::map<std::uint64_t, int>, 2> expected;
  for (int round = 0; round < 5000; ++round) {
    const std::size_t side = random() % 2;
    const std::uint64_t key = std::uint64_t(random() % 24) << (random() % 3 * 20);
    if (random() % 40 == 0) {
      maps[side] = maps[!side];
      expected[side] = expected[!side];
    } else if (random() % 3 == 0) {
      maps[side].erase(key);
      expected[side].erase(key);
    } else {
      maps[side][key] = expected[side][key] = round;
    }
    // The other map, patched with the differences, is this one.
    auto patched = expected[!side];
    IntMap<int>::forEachDifference(maps[!side], maps[side],
                                   [&](auto at, const int *old, const int *now) {
                                     ASSERT_EQ(old != nullptr, expected[!side].contains(at));
                                     now ? void(patched[at] = *now) : void(patched.erase(at));
                                   });
    ASSERT_EQ(patched, expected[side]);
  }
}

} // namespace
} // namespace numan::fixpoint
