// What a run reports, in any format: the findings that the user asked about, with suppressions and
// the baseline applied.
#pragma once

#include "formula/formula.h"
#include "report/findings.h"

#include <atomic>
#include <optional>

namespace numan::driver {

struct Verdict : Check {
  std::string message;
  /// Of a check that is not proved: a name for it that survives lines moving.
  std::string fingerprint;
  /// The reason in the comment that suppresses it.
  std::optional<std::string> suppression;
  bool isInBaseline = false;
  std::optional<std::size_t> cause; ///< Of an alarm: an index into Report::causes.
};

/// The alarms of one origin.
struct Cause {
  std::size_t example = 0; ///< The most urgent of them, as an index into Report::checks.
  std::size_t alarms = 0;
  std::size_t failing = 0; ///< Those of them that fail the run.
};

struct Invariant {
  Place place;
  ir::Point::Kind kind;
  std::string function;
  std::string location;
  Formula formula;
};

struct Report {
  Settings settings;
  std::vector<Verdict> checks;
  std::vector<Invariant> invariants;
  std::set<Contract> contracts;
  std::set<TypeInvariant> typeInvariants;
  std::vector<Note> assumptions;
  std::set<Note> fallbacks;
  std::set<Note> notAnalyzed;
  std::set<Note> uncalled;
  std::vector<Note> unusedSuppressions;
  std::vector<Cause> causes; ///< The most urgent first.
  std::map<std::string, Source> sources;
  std::vector<Graph> graphs;
  bool wasInterrupted = false;
  bool hasBaseline = false;

  /// Whether the status is one that fails a run.
  bool isAlarm(const Check &check) const {
    return check.status >= (settings.strict ? Status::Conditional : Status::Warning);
  }
  bool failsRun(const Verdict &check) const {
    return isAlarm(check) && !check.suppression && !check.isInBaseline;
  }
  const Origin &originOf(const Cause &cause) const { return checks[cause.example].origin; }
  /// The indices of the checks on the line of `place`: the first, and one past the last.
  std::pair<std::size_t, std::size_t> checksOnLine(const Place &place) const;
  bool fails() const;
  std::size_t count(Status status) const;
  std::size_t countSuppressed() const;
  std::size_t countInBaseline() const;
  std::size_t countUnvisited() const;
};

/// Once `hurry` is set, invariants are no longer shortened by linear programming.
Report makeReport(Findings findings, const std::atomic<bool> *hurry = nullptr);

/// The lines of a report's sources, split when first asked for.
class SourceLines {
public:
  explicit SourceLines(const Report &report) : sources_(report.sources) {}
  /// Empty if it is not known.
  std::string_view at(const Place &place);

private:
  const std::map<std::string, Source> &sources_;
  std::map<std::string, std::vector<std::string_view>> lines_;
};

} // namespace numan::driver
