// Timing recorded operations: against PPL, and the inversion join against the hull.
#pragma once

#include "recorder.h"
#include "support/cpu_time.h"

#include <algorithm>

namespace numan::test {

/// Each prints a table, and returns whether every result was right.
bool replayAgainstPpl(std::string_view title, const Recording &recording);
bool compareInversionJoin(std::string_view title, const Recording &recording);

} // namespace numan::test
