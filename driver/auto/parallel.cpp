#include "auto/parallel.h"

#include <atomic>
#include <exception>
#include <utility>
#include <vector>

// It uses std::exchange without including <utility>.
// LLVM's thread.h uses std::exchange without including this.
#include <utility>

#include <llvm/Support/thread.h>

namespace numan::driver {

void runJobs(std::size_t count, unsigned threads, const std::function<void(std::size_t)> &job) {
  // The engine recurses as deep as the program's calls and loops nest.
  constexpr std::optional<unsigned> stackBytes = 512U << 20;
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
  while (others.size() + 1 < std::min<std::size_t>(threads, count))
    others.emplace_back(stackBytes, work);
  work();
  for (llvm::thread &other : others)
    other.join();
  for (const std::exception_ptr &error : errors)
    if (error)
      std::rethrow_exception(error);
}

} // namespace numan::driver
