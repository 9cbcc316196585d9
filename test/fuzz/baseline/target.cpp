// The readers of JSON reports either accept a text or throw UserError.
#include "report/baseline.h"
#include "report/report.h"
#include "report/shard.h"
#include "support/errors.h"

#include <algorithm>
#include <cstdlib>

using namespace numan::driver;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char *>(data), size);
  try {
    const std::vector<KnownAlarm> alarms = readBaseline(text, "input");
    Report report;
    for (const KnownAlarm &alarm : alarms)
      report.checks.push_back({{.status = alarm.status}, "", alarm.fingerprint});
    // One more alarm than the baseline has must fail the run.
    report.checks.push_back({{.status = Status::Error}, "", "0000000000000000-00000000-1"});
    if (std::ranges::none_of(alarms, [](auto &a) { return a.status == Status::Conditional; })) {
      applyBaseline(report, alarms);
      if (!report.fails())
        std::abort();
    }
    decodeShard(text, "input");
  } catch (const UserError &) {
  }
  return 0;
}
