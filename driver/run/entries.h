// Where the analysis of each program starts, and what it then leaves out.
#pragma once

#include "cli/options.h"
#include "report/findings.h"

namespace numan::driver {

struct Entries {
  /// For each program, ids in ascending order.
  std::vector<std::vector<ir::FunctionId>> byProgram;
  /// The name of each function with a body that no entry of any program reaches.
  std::set<Note> uncalled;
};

/// Those named, or else `main`, or else every exported function; with --uncalled also the exported
/// functions that those do not reach. Throws UserError on a name that no program defines.
Entries findEntries(const std::vector<ir::Program> &programs, const Options &options);

} // namespace numan::driver
