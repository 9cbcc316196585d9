// Groups the alarms by where the knowledge to prove them was lost.
#pragma once

#include "report/report.h"

namespace numan::driver {

/// Sets the report's causes and the cause of each alarm, once it is known which ones fail the run.
void findCauses(Report &report);

} // namespace numan::driver
