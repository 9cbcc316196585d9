// How a run ends.
#pragma once

#include <stdexcept>

namespace numan::driver {

enum ExitStatus : int { exitClean = 0, exitAlarms = 1, exitBadInput = 2, exitInternalError = 3 };

/// A fault in the command line, an input or the output path. The message names it and the cause.
class UserError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace numan::driver
