// Tells the alarms of an earlier report from new ones, by fingerprints that hold no line number.
// A fingerprint is CHECK-LINE-N: a digest of the file, function, kind and expression; a digest of
// the code on the line; and a count among the alarms that agree in both.
#pragma once

#include "report/findings.h"

namespace numan::driver {

struct Report;

void addFingerprints(Report &report);

struct KnownAlarm {
  std::string fingerprint;
  Status status;
};

/// The checks that a JSON report did not prove. Throws UserError, which calls the report `name`.
std::vector<KnownAlarm> readBaseline(std::string_view text, std::string_view name);

/// Each known alarm excuses one that is no worse: on a line of the same code if there is one, or
/// else on any line of the function.
void applyBaseline(Report &report, const std::vector<KnownAlarm> &baseline);

} // namespace numan::driver
