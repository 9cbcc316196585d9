// Running independent jobs on a few threads.
#pragma once

#include <cstddef>
#include <functional>

namespace numan {

struct Workers {
  unsigned count = 1;
  unsigned stackBytes = 0;
  bool includesCaller = false; ///< Its stack must then be as large.
};

/// Runs job(0) ... job(count - 1), started in that order. Rethrows the exception of the first job
/// that threw one.
void runJobs(std::size_t count, const Workers &workers,
             const std::function<void(std::size_t)> &job);

} // namespace numan
