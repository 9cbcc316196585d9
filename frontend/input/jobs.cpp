#include "numan/frontend/jobs.h"

#include <atomic>
#include <exception>
#include <utility>
#include <vector>

// It uses std::exchange without including <utility>.
#include <llvm/Support/thread.h>

namespace numan {

void runJobs(std::size_t count, const Workers &workers,
             const std::function<void(std::size_t)> &job) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> errors(count);
  const auto work = [&] {
    for (std::size_t index; (index = next++) < count;)
      try {
        job(index);
      } catch (...) {
        errors[index] = std::current_exception();
      }
  };
  std::vector<llvm::thread> others;
  while (others.size() + workers.includesCaller <
         std::min<std::size_t>(std::max(workers.count, 1U), count))
    others.emplace_back(std::optional(workers.stackBytes), work);
  if (workers.includesCaller)
    work();
  for (llvm::thread &other : others)
    other.join();
  for (const std::exception_ptr &error : errors)
    if (error)
      std::rethrow_exception(error);
}

} // namespace numan
