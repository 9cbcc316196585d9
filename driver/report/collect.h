// From a program and the results of its analysis to findings.
#pragma once

#include "report/findings.h"

namespace numan::driver {

Place placeOf(const ir::Program &program, const ir::Position &position);

/// `index` is the program's place among those of the run.
Findings collect(const ir::Program &program, std::uint32_t index, fixpoint::Results results,
                 const Settings &settings);

/// The results of an analysis that has proved nothing.
fixpoint::Results unprovedResults(const ir::Program &program);

} // namespace numan::driver
