// Threads and signals.
#include "run/supervisor.h"

#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <future>
#include <pthread.h>
#include <sys/ioctl.h>
#include <system_error>
#include <unistd.h>
#include <utility>
#include <vector>

namespace numan::driver {
namespace {

using namespace std::chrono_literals;

/// The analysis recurses along call chains. Only the pages that it touches take memory.
constexpr std::size_t largeStack = std::size_t{512} << 20, smallStack = std::size_t{16} << 20;
constexpr auto tick = 50ms, progressDelay = 500ms;
/// How long the work may take to notice a stop.
constexpr auto gracePeriod = 2s;
constexpr int stopSignals[] = {SIGINT, SIGTERM};

/// A signal handler can reach nothing but a global.
std::atomic<bool> wasSignalled = false;

void onStopSignal(int) { wasSignalled = true; }

void onCrash(int) {
  constexpr std::string_view message =
      "numan: internal error: the analyzer crashed; please report this with the input\n";
  [[maybe_unused]] const ssize_t ignored = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(exitInternalError);
}

/// Leaves alone a signal that the parent process ignores, or that a sanitizer handles.
void replaceHandler(int signal, void (*expected)(int), void (*handler)(int)) {
  struct sigaction action = {};
  if (::sigaction(signal, nullptr, &action) != 0 || action.sa_handler != expected)
    return;
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  ::sigaction(signal, &action, nullptr);
}

void *runTask(void *argument) {
  const std::unique_ptr<std::packaged_task<void()>> task(
      static_cast<std::packaged_task<void()> *>(argument));
  // After a stack overflow, the handler needs a stack of its own.
  std::vector<char> spare(1 << 16);
  stack_t stack = {.ss_sp = spare.data(), .ss_flags = 0, .ss_size = spare.size()}, previous;
  ::sigaltstack(&stack, &previous);
  (*task)();
  ::sigaltstack(&previous, nullptr);
  return nullptr;
}

/// Takes a smaller stack where a limit on the address space refuses the large one.
std::future<void> start(std::function<void()> work) {
  auto task = std::make_unique<std::packaged_task<void()>>(std::move(work));
  std::future<void> done = task->get_future();
  int error = EAGAIN;
  for (std::size_t size = largeStack; error != 0 && size >= smallStack; size /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    ::pthread_attr_init(&attributes);
    ::pthread_attr_setstacksize(&attributes, size);
    ::pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    error = ::pthread_create(&thread, &attributes, runTask, task.get());
    ::pthread_attr_destroy(&attributes);
  }
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot start a thread");
  static_cast<void>(task.release()); // The thread owns it.
  return done;
}

std::size_t terminalWidth() {
  winsize size = {};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

} // namespace

Supervisor::Supervisor(std::optional<double> timeout)
    : timeout_(timeout), stop_(timeout == 0.0), isOnTerminal_(isTerminal(STDERR_FILENO)) {
  wasSignalled = false;
  for (const int signal : stopSignals)
    replaceHandler(signal, SIG_DFL, onStopSignal);
}

Supervisor::~Supervisor() {
  for (const int signal : stopSignals)
    replaceHandler(signal, onStopSignal, SIG_DFL);
}

void Supervisor::setProgress(const std::string &text) {
  const std::lock_guard lock(mutex_);
  progress_ = text;
}

void Supervisor::run(std::function<void()> work) { supervise(std::move(work), false); }

bool Supervisor::runOrAbandon(std::function<void()> work) {
  return supervise(std::move(work), true);
}

bool Supervisor::supervise(std::function<void()> work, bool mayAbandon) {
  std::future<void> done = start(std::move(work));
  std::optional<Seconds> stoppedAt;
  while (done.wait_for(tick) != std::future_status::ready) {
    if (!stoppedAt && (wasSignalled || (timeout_ && elapsed().count() >= *timeout_))) {
      stop_ = true;
      stoppedAt = elapsed();
    }
    if (mayAbandon && stoppedAt && elapsed() > *stoppedAt + gracePeriod) {
      hideProgress();
      return false;
    }
    showProgress();
  }
  hideProgress();
  done.get();
  return true;
}

void Supervisor::showProgress() {
  if (!isOnTerminal_ || elapsed() < progressDelay)
    return;
  const std::lock_guard lock(mutex_);
  const std::string line = printable(
      fmt::format("numan: {:.0f} s, {}", elapsed().count(), stop_ ? "stopping" : progress_));
  std::string_view rest = line;
  for (std::size_t room = terminalWidth() - 1; room > 0 && !rest.empty(); --room)
    takeCharacter(rest);
  std::fputs(fmt::format("\r{}\033[K", line.substr(0, line.size() - rest.size())).c_str(), stderr);
  isProgressShown_ = true;
}

void Supervisor::hideProgress() {
  if (std::exchange(isProgressShown_, false))
    std::fputs("\r\033[K", stderr);
}

void reportCrashes() {
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP})
    replaceHandler(signal, SIG_DFL, onCrash);
}

} // namespace numan::driver
