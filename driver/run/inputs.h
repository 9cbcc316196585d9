// The programs that the options name, and where their analysis starts.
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
Inputs loadInputs(const Options &options);

/// For each program, the ids of its entry points in ascending order: those named, or else `main`,
/// or else every exported function. Throws UserError on a name that no program defines.
std::vector<std::vector<ir::FunctionId>> findEntries(const std::vector<ir::Program> &programs,
                                                     const std::vector<std::string> &names);

} // namespace numan::driver
