// The formats of a report. In each, text from the user's files stays text.
#pragma once

#include "report/report.h"
#include "report/verify.h"

namespace numan::driver {

struct TextStyle {
  bool color = false;
  bool showSafe = false;
  bool contracts = false;
  bool causes = false; ///< In place of the alarms.
  bool quiet = false;
};

struct SarifStyle {
  bool dropsSuppressed = false;
  std::size_t maxResults = 25'000; ///< GitHub refuses a log with more.
};

std::string writeText(const Report &report, const TextStyle &style);
std::string writeVerification(const Report &report, const Verification &verification, bool color);
/// The sources, with invariants and alarms as comments.
std::string writeAnnotated(const Report &report);
/// `shard` is the value of the "shard" member, as JSON; empty for a whole run.
std::string writeJsonReport(const Report &report, std::string_view shard = {});
std::string writeSarif(const Report &report, const SarifStyle &style);
std::string writeHtml(const Report &report);

/// `3 checks: 2 safe, 1 warning`.
std::string summaryOf(const Report &report);
std::string uncalledMessage(const Report &report);
/// `loop invariant`.
std::string labelOf(const Invariant &invariant);
inline constexpr std::string_view interruptedMessage =
    "the run was stopped early: what it had not yet proved is reported as unproved";

} // namespace numan::driver
