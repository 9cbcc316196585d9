// Selects the checks to report, and finishes what must wait until all findings are in.
#include "report/report.h"

#include "report/baseline.h"
#include "report/suppressions.h"
#include "report/wording.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

Note assumeUnchecked(const std::map<CheckKind, std::size_t> &unproved) {
  std::vector<std::string> parts;
  std::size_t total = 0;
  for (const auto &[kind, count] : unproved) {
    parts.push_back(fmt::format("{} {}", count, nameOf(kind)));
    total += count;
  }
  const bool isOne = total == 1;
  return {{},
          fmt::format("{} that {} switched off {} not proved ({}): assumed to pass; see "
                      "--checks",
                      counted(total, "check"), isOne ? "is" : "are", isOne ? "was" : "were",
                      join(parts, ", "))};
}

} // namespace

Report makeReport(Findings findings, const std::atomic<bool> *hurry) {
  Report report{.settings = findings.settings,
                .contracts = std::move(findings.contracts),
                .typeInvariants = std::move(findings.typeInvariants),
                .assumptions = {findings.assumptions.begin(), findings.assumptions.end()},
                .fallbacks = std::move(findings.fallbacks),
                .notAnalyzed = std::move(findings.notAnalyzed),
                .uncalled = std::move(findings.uncalled),
                .sources = std::move(findings.sources),
                .graphs = std::move(findings.graphs),
                .wasInterrupted = findings.wasInterrupted};

  std::map<CheckKind, std::size_t> unproved;
  for (Check &check : findings.checks) {
    if (report.settings.isOn(check.kind) || check.status == Status::Error) {
      std::string message = messageOf(check);
      report.checks.push_back({std::move(check), std::move(message)});
    } else {
      ++unproved[check.kind];
    }
  }
  if (!unproved.empty())
    report.assumptions.push_back(assumeUnchecked(unproved));

  FormulaWriter writer(report.settings.integers);
  for (PointFacts &point : findings.points)
    report.invariants.push_back({std::move(point.place), point.kind, std::move(point.function),
                                 std::move(point.location),
                                 writer.write(std::exchange(point.facts, {}), hurry && *hurry)});
  addFingerprints(report);
  applySuppressions(report);
  return report;
}

std::pair<std::size_t, std::size_t> Report::checksOnLine(const Place &place) const {
  const auto firstFrom = [&](std::uint32_t line) {
    return std::ranges::lower_bound(checks, Place{place.file, line}, {}, &Verdict::place) -
           checks.begin();
  };
  return {firstFrom(place.line), firstFrom(place.line + 1)};
}

bool Report::fails() const {
  // A run that stopped before it knew its checks has proved nothing.
  return (wasInterrupted && sources.empty()) || (settings.strict && !unusedSuppressions.empty()) ||
         std::ranges::any_of(checks, [&](const Verdict &check) { return failsRun(check); });
}

std::size_t Report::count(Status status) const {
  return std::ranges::count(checks, status, &Verdict::status);
}

std::size_t Report::countSuppressed() const {
  return std::ranges::count_if(checks, [](const Verdict &v) { return v.suppression.has_value(); });
}

std::size_t Report::countInBaseline() const {
  return std::ranges::count(checks, true, &Verdict::isInBaseline);
}

std::size_t Report::countUnvisited() const {
  return std::ranges::count(checks, true, &Verdict::isUnvisited);
}

std::string_view SourceLines::at(const Place &place) {
  const auto [entry, isNew] = lines_.try_emplace(place.file);
  std::vector<std::string_view> &lines = entry->second;
  if (const auto source = isNew ? sources_.find(place.file) : sources_.end();
      source != sources_.end())
    lines = splitLines(source->second.text);
  return place.line >= 1 && place.line <= lines.size() ? lines[place.line - 1] : "";
}

} // namespace numan::driver
