// The programs that the options name.
#pragma once

#include "cli/options.h"
#include "report/findings.h"

namespace numan::driver {

struct Inputs {
  /// One for each `main` of a project.
  std::vector<ir::Program> programs;
  std::set<Note> notAnalyzed;
};

/// Throws UserError or frontend::InputError.
Inputs loadInputs(const Options &options, InvariantPoints wanted);

} // namespace numan::driver
