// An abstract value beside concrete states that it must contain. Each step changes both.
#pragma once

#include "core/domain.h"
#include "support/random.h"
#include "support/samples.h"

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

namespace numan::test {

struct Witnessed {
  DomainPtr value;
  /// Never none.
  std::vector<Coordinates> states;
  /// The steps so far, for a failure message.
  std::string history;

  /// A few constraints around a random state. A `scale` other than 1 multiplies the state.
  static Witnessed make(const SetupPtr &setup, Dim dimension, Random &random,
                        const Integer &scale = 1);
  /// The same after a few random steps.
  static Witnessed evolved(const SetupPtr &setup, Dim dimension, Random &random);

  /// One random operation, which keeps the dimension.
  void step(Random &random);
  void absorb(const Witnessed &other);
  /// Whether the value is well formed and has every state, by its own account and by its
  /// constraints.
  testing::AssertionResult holds() const;
};

/// Runs each test on each sample domain.
class Property : public testing::TestWithParam<DomainSample> {
protected:
  /// Runs the body on so many seeds, times NUMAN_TEST_SCALE, and stops at the first failure.
  void forSeeds(unsigned count, const std::function<void(Random &, Dim dimension)> &body) const;

  const SetupPtr setup_ = GetParam().setup();
};

} // namespace numan::test
