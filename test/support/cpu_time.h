// Processor time and its ratios, for benchmarks.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <ctime>

namespace numan::test {

/// The processor time of one call of `run`.
template <class Run> double cpuSeconds(Run &&run) {
  const std::clock_t start = std::clock();
  run();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The least time of a few calls of `run`, each after an untimed call of `prepare`.
template <class Prepare, class Run> double leastSeconds(int rounds, Prepare prepare, Run run) {
  double least = INFINITY;
  for (int round = 0; round < rounds; ++round) {
    prepare();
    least = std::min(least, cpuSeconds(run));
  }
  return least;
}

/// The processor time of one call, in microseconds: the least of three batches of about 4 ms.
/// A call that takes over 50 ms is timed once.
template <class F> double microsecondsPerCall(F &&call) {
  const auto timeBatch = [&](std::size_t calls) {
    return 1e6 * cpuSeconds([&] {
             for (std::size_t i = 0; i < calls; ++i)
               call();
           });
  };
  std::size_t calls = 1;
  double least = timeBatch(calls);
  while (least < 4000)
    least = timeBatch(calls *= 2);
  for (int batch = 1; batch < 3 && least < 50000; ++batch)
    least = std::min(least, timeBatch(calls));
  return least / static_cast<double>(calls);
}

/// The geometric mean and the least of some ratios.
class Ratios {
public:
  /// Returns the ratio.
  double add(double ratio) {
    logSum_ += std::log(ratio);
    least_ = ++count_ == 1 ? ratio : std::min(least_, ratio);
    return ratio;
  }
  double mean() const { return std::exp(logSum_ / count_); }
  double least() const { return least_; }

private:
  double logSum_ = 0;
  double least_ = 0;
  int count_ = 0;
};

} // namespace numan::test
