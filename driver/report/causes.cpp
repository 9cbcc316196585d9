#include "report/causes.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace numan::driver {
namespace {

/// For the alarms that no walk over the code explains, as in a shard of an earlier release.
Origin plainOrigin(const Check &check) {
  if (check.isUnvisited)
    return {"stopped", check.place, "the run was stopped before these checks were analysed",
            "raise --timeout, lower --effort, or use --shard", 0};
  const std::string scope = check.place.file + ' ' + check.function;
  if (check.status == Status::Conditional)
    return {
        "callers " + scope, check.place, fmt::format("'{}' relies on its callers", check.function),
        "state what they must pass with numan_requires(); see --contracts", Origin::leftToCallers};
  return {"unproved " + scope, check.place,
          fmt::format("checks in '{}' were not proved", check.function), "",
          check.status == Status::Error ? Origin::certainFailure : Origin::lostValue};
}

} // namespace

void findCauses(Report &report) {
  std::map<std::string, std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < report.checks.size(); ++i) {
    Verdict &check = report.checks[i];
    if (!report.isAlarm(check))
      continue;
    if (check.origin.key.empty())
      check.origin = plainOrigin(check);
    groups[check.origin.key].push_back(i);
  }
  const auto urgencyOf = [&](std::size_t i) {
    return std::pair(report.failsRun(report.checks[i]), report.checks[i].origin.urgency);
  };
  report.causes.clear();
  for (const auto &[key, alarms] : groups)
    report.causes.push_back(
        {std::ranges::max(alarms, {}, urgencyOf), alarms.size(),
         static_cast<std::size_t>(std::ranges::count_if(
             alarms, [&](std::size_t i) { return report.failsRun(report.checks[i]); }))});
  std::ranges::sort(report.causes, [&](const Cause &a, const Cause &b) {
    return std::tuple(urgencyOf(b.example), b.failing, a.example) <
           std::tuple(urgencyOf(a.example), a.failing, b.example);
  });
  for (std::size_t cause = 0; cause < report.causes.size(); ++cause)
    for (const std::size_t i : groups[report.originOf(report.causes[cause]).key])
      report.checks[i].cause = cause;
}

} // namespace numan::driver
