// Dumps load to equal values: those of today, and those that version 0.1.0 wrote.
#include "dumped_sample.h"
#include "support/set_source.h"
#include "support/variables.h"

#include <gtest/gtest.h>

#include <fstream>

namespace numan::test {
namespace {

void applyRandomOperation(NumericSet &set, const SetSource &source, Random &random) {
  const Dim dimension = set.dimension();
  const Variable variable(random.below(dimension));
  const NumericSet other = source.around(random.point(dimension, source.sample().integers), random);
  switch (random.below(8)) {
  case 0:
    return set.refine(random.constraint(dimension, FormShape::General, 6, true));
  case 1:
    return set.affineImage(variable, random.expr(dimension), random.between(1, 3));
  case 2:
    return set.affinePreimage(variable, random.expr(dimension));
  case 3:
    return set.unconstrain(variable);
  case 4:
    return set.widen(other);
  case 5:
    return set.meet(other);
  default:
    return set.join(other);
  }
}

TEST(Dump, LoadsToAnEqualValueAfterRandomOperations) {
  for (const DomainSample &sample : domainSamples()) {
    const SetSource source(sample);
    for (unsigned seed = 0; seed < 100; ++seed) {
      Random random(seed);
      NumericSet set = source.around(random.point(2 + seed % 2, sample.integers), random);
      for (int step = 0; step < 4; ++step) {
        applyRandomOperation(set, source, random);
        const NumericSet loaded = NumericSet::load(set.dump());
        EXPECT_EQ(loaded, set) << sample << ", seed " << seed << ", step " << step;
      }
    }
  }
}

TEST(Dump, LoadingDoesNotRoundWhatAProjectionLeft) {
  const Variable low(2), high(3);
  for (const char *domain : {"poly-inv", "poly"}) {
    NumericSet set =
        NumericSet::fromConstraints(domain, 4,
                                    {6 * x - 15 * y >= low, low >= -10, 6 * x - 15 * y <= high,
                                     high <= -8, x - 3 * y >= -3, 2 * x - 7 * y <= -7},
                                    {.integers = true});
    set.removeHigherDimensions(2);
    EXPECT_EQ(NumericSet::load(set.dump()), set) << domain;
    EXPECT_EQ(NumericSet::load(set.dump()).dump(), set.dump()) << domain;
  }
}

TEST(Dump, ThoseOfTheFirstReleaseLoad) {
  std::ifstream file(NUMAN_RELEASED_DUMPS);
  int count = 0;
  for (std::string text, line; std::getline(file, line);) {
    text += line + "\n";
    if (!line.starts_with("checksum"))
      continue;
    const NumericSet loaded = NumericSet::load(std::exchange(text, {}));
    EXPECT_EQ(loaded, dumpedSample(loaded.kind().name(), loaded.options().integers))
        << loaded.dump();
    ++count;
  }
  EXPECT_EQ(count, 30);
}

} // namespace
} // namespace numan::test
