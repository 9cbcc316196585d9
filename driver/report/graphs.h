// Control-flow graphs for the HTML page.
#pragma once

#include "report/findings.h"

namespace numan::driver {

/// The graphs of the functions in the user's own files.
std::vector<Graph> drawGraphs(const ir::Program &program);

} // namespace numan::driver
