// Timing recorded operations: against PPL, and the inversion join against the hull.
#pragma once

#include "recorder.h"

#include <algorithm>
#include <ctime>

namespace numan::test {

/// The least CPU time of a few calls of `run`, each after an untimed call of `prepare`.
template <class Prepare, class Run> double leastSeconds(int rounds, Prepare prepare, Run run) {
  const auto now = [] {
    std::timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  double least = 1e9;
  for (int round = 0; round < rounds; ++round) {
    prepare();
    const double start = now();
    run();
    least = std::min(least, now() - start);
  }
  return least;
}

/// Each prints a table, and returns whether every result was right.
bool replayAgainstPpl(std::string_view title, const Recording &recording);
bool compareInversionJoin(std::string_view title, const Recording &recording);

} // namespace numan::test
