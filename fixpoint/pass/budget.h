// When a pass has to hurry, and when to stop.
#pragma once

#include "numan/fixpoint/analyzer.h"

namespace numan::fixpoint {

/// Thrown when a pass is asked to stop.
struct Interrupted {
  bool isForWork = false; ///< It was not asked, but has passed its limit of work.
};

class Budget {
public:
  Budget(const PassOptions &options, const std::uint64_t &work) : options_(options), work_(work) {}

  /// If so, the rest of the pass is as cheap as it can be.
  bool isSpent() const { return work_ > options_.totalWork; }
  bool isHalfSpent() const { return work_ > options_.totalWork / 2; }

  void throwIfInterrupted() const {
    for (const std::atomic<bool> *flag : {options_.stop, options_.cancel})
      if (flag && flag->load(std::memory_order_relaxed))
        throw Interrupted();
    if (work_ > options_.mostWork)
      throw Interrupted{true};
  }

private:
  const PassOptions &options_;
  const std::uint64_t &work_;
};

} // namespace numan::fixpoint
