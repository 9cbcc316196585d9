// Running independent jobs on a few threads.
#pragma once

#include <cstddef>
#include <functional>

namespace numan::driver {

/// Runs job(0) ... job(count - 1), started in that order, on the calling thread and up to
/// `threads` - 1 others. Rethrows the exception of the first job that threw one.
void runJobs(std::size_t count, unsigned threads, const std::function<void(std::size_t)> &job);

} // namespace numan::driver
