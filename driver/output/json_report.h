// The members of the JSON report, which the HTML page embeds too.
#pragma once

#include "report/report.h"
#include "support/json.h"

namespace numan::driver {

void writePlace(JsonWriter &json, const Place &place);
void writeReportMembers(JsonWriter &json, const Report &report);

} // namespace numan::driver
