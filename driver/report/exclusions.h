// --exclude: files that are analysed but not reported on.
#pragma once

#include "report/report.h"

namespace numan::driver {

/// A pattern matches a path, or any run of whole parts of it. The alarms that go are counted in an
/// assumption, since the other verdicts rely on them.
void excludeFiles(Report &report, const std::vector<std::string> &patterns);

} // namespace numan::driver
