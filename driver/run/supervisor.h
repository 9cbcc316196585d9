// Runs the work on a thread with a large stack, while the main thread keeps the time, listens for
// Ctrl-C and shows progress. There is one at a time, since signals belong to the whole process.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace numan::driver {

class Supervisor {
public:
  explicit Supervisor(std::optional<double> timeout);
  ~Supervisor();
  Supervisor(const Supervisor &) = delete;
  Supervisor &operator=(const Supervisor &) = delete;

  /// Set by the time-out and by Ctrl-C.
  const std::atomic<bool> &stop() const { return stop_; }
  /// Any thread may say what it is doing.
  void setProgress(const std::string &text);

  /// Waits for the work, and rethrows what it throws.
  void run(std::function<void()> work);
  /// The same, but returns false if the work goes on for too long after a stop. It is then still
  /// running, so nothing that it uses may be destroyed: the process must end with _Exit.
  bool runOrAbandon(std::function<void()> work);

private:
  using Seconds = std::chrono::duration<double>;

  bool supervise(std::function<void()> work, bool mayAbandon);
  Seconds elapsed() const { return std::chrono::steady_clock::now() - start_; }
  void showProgress();
  void hideProgress();

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> timeout_;
  std::atomic<bool> stop_ = false;
  std::mutex mutex_;
  std::string progress_;
  bool isOnTerminal_;
  bool isProgressShown_ = false;
};

/// Makes a crash on any thread end the process with a message and the status of an internal error.
void reportCrashes();

} // namespace numan::driver
