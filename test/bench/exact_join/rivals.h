// PPL's exact join detection, on the class that matches a domain.
#pragma once

#include "numan/numeric_set.h"
#include "support/cpu_time.h"
#include "support/samples.h"

#include <utility>
#include <vector>

namespace numan::test {

using SetPairs = std::vector<std::pair<NumericSet, NumericSet>>;

struct Run {
  /// CPU time.
  double seconds = 0;
  std::vector<bool> answers;
};

/// Times one decision per pair. The operands are made beforehand and destroyed afterwards.
template <class Pairs, class Decide> Run timeDecisions(Pairs &pairs, const Decide &decide) {
  Run run{0, std::vector<bool>(pairs.size())};
  run.seconds = cpuSeconds([&] {
    for (std::size_t i = 0; i < pairs.size(); ++i)
      run.answers[i] = decide(pairs[i].first, pairs[i].second);
  });
  return run;
}

struct Rival {
  const char *name;
  /// Whether it has the domain's join, and so should give the same answers.
  bool isCounterpart;
  /// Null if PPL has nothing to compare with.
  Run (*run)(const SetPairs &pairs);
};

Rival rivalOf(const DomainSample &sample);

} // namespace numan::test
