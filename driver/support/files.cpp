// File access over POSIX calls, which report every failure with its cause.
#include "support/files.h"

#include "support/errors.h"
#include "support/text.h"

#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

namespace numan::driver {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t maxInputBytes = std::size_t{1} << 30;

[[noreturn]] void fail(std::string_view verb, std::string_view path, int error) {
  throw UserError(fmt::format("cannot {} '{}': {}", verb, path, std::strerror(error)));
}

/// Returns errno, or 0.
int writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0)
      text.remove_prefix(written);
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

/// Returns errno, or 0.
int readAll(int descriptor, std::string &text) {
  char buffer[1 << 16];
  while (const ssize_t count = ::read(descriptor, buffer, sizeof buffer)) {
    if (count > 0)
      text.append(buffer, count);
    else if (errno != EINTR)
      return errno;
    if (text.size() > maxInputBytes)
      return EFBIG;
  }
  return 0;
}

/// Where a symbolic link leads, even if nothing is there yet: the link itself must survive.
fs::path followLinks(fs::path path) {
  std::error_code error;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, error); ++hops)
    path = path.parent_path() / fs::read_symlink(path, error);
  return path;
}

fs::path folderOf(const fs::path &path) {
  return path.has_parent_path() ? path.parent_path() : fs::path(".");
}

/// Devices, pipes and the names of open descriptors are written in place.
bool isSpecial(const std::string &path) {
  if (path == "/dev/stderr" || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/"))
    return true;
  struct stat status;
  return ::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

mode_t modeFor(const fs::path &target) {
  struct stat status;
  if (::stat(target.c_str(), &status) == 0)
    return status.st_mode & 0777;
  const mode_t mask = ::umask(0);
  ::umask(mask);
  return 0666 & ~mask;
}

/// Returns errno, or 0.
int writeInPlace(const std::string &path, std::string_view text) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  const int error = writeAll(descriptor, text);
  ::close(descriptor);
  return error;
}

/// Returns errno, or 0.
int replace(const fs::path &target, std::string_view text) {
  std::string temporary = folderOf(target) / ".numan-XXXXXX";
  const int descriptor = ::mkstemp(temporary.data());
  if (descriptor < 0)
    return errno;
  ::fchmod(descriptor, modeFor(target));
  int error = writeAll(descriptor, text);
  if (error == 0 && ::fsync(descriptor) != 0 && errno != EINVAL)
    error = errno;
  if (::close(descriptor) != 0 && error == 0)
    error = errno;
  if (error == 0 && ::rename(temporary.c_str(), target.c_str()) != 0)
    error = errno;
  if (error != 0)
    ::unlink(temporary.c_str());
  return error;
}

} // namespace

bool fileExists(const std::string &path) { return ::access(path.c_str(), F_OK) == 0; }

std::string readFile(const std::string &path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    fail("read", path, errno);
  std::string text;
  const int error = readAll(descriptor, text);
  ::close(descriptor);
  if (error != 0)
    fail("read", path, error);
  if (text.starts_with("\xEF\xBB\xBF"))
    text.erase(0, 3);
  return text;
}

void checkOutputPath(const std::string &path, const std::vector<std::string> &inputs) {
  if (path.empty())
    return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored))
    fail("write", path, EISDIR);
  if (::access(path.c_str(), W_OK) != 0 && errno != ENOENT)
    fail("write", path, errno);
  if (isSpecial(path))
    return;
  if (::access(folderOf(followLinks(path)).c_str(), W_OK | X_OK) != 0)
    fail("write", path, errno);
  for (const std::string &input : inputs)
    if (fs::equivalent(path, input, ignored))
      throw UserError(fmt::format("cannot write '{}': it is one of the inputs", path));
}

void writeOutput(const std::string &path, std::string_view text) {
  // Past a limit on file sizes, write() must fail rather than the process end.
  std::signal(SIGXFSZ, SIG_IGN);
  if (path.empty()) {
    if (const int error = writeAll(STDOUT_FILENO, text))
      throw UserError(fmt::format("cannot write to standard output: {}", std::strerror(error)));
  } else if (const int error =
                 isSpecial(path) ? writeInPlace(path, text) : replace(followLinks(path), text)) {
    fail("write", path, error);
  }
}

std::string relativePath(const std::string &path) {
  const fs::path normal = fs::path(path).lexically_normal();
  std::error_code error;
  if (!normal.is_absolute())
    return normal;
  // The working directory has no symbolic links in it, so the other folder must have none either.
  const fs::path real = fs::weakly_canonical(normal.parent_path(), error) / normal.filename();
  const fs::path relative = (error ? normal : real).lexically_relative(fs::current_path(error));
  return relative.empty() ? normal : relative;
}

bool isTerminal(int descriptor) {
  const char *name = std::getenv("TERM");
  return ::isatty(descriptor) && (!name || std::string_view(name) != "dumb");
}

} // namespace numan::driver
