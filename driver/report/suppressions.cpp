// A suppression names its kinds, so that it cannot hide an alarm of another kind later on.
#include "report/suppressions.h"

#include "report/comments.h"
#include "report/report.h"
#include "report/wording.h"
#include "support/text.h"

#include <fmt/core.h>

namespace numan::driver {
namespace {

constexpr std::string_view suppressionMarker = "numan:";

std::string kindNames() {
  std::vector<std::string> names;
  for (unsigned i = 0; i < fixpoint::checkKindCount; ++i)
    names.emplace_back(nameOf(static_cast<CheckKind>(i)));
  return join(names, ", ");
}

/// Reads what follows the word `ignore`.
void readSuppression(std::string_view text, Suppression &suppression) {
  text = trim(text);
  const std::size_t close = text.find(']');
  if (!text.starts_with('[') || close == text.npos) {
    suppression.fault = "expected 'numan: ignore[KIND] reason'";
    return;
  }
  for (const std::string_view name : split(text.substr(1, close - 1), ',')) {
    const std::optional<CheckKind> kind = kindNamed(trim(name));
    if (!kind) {
      suppression.fault = fmt::format("'{}' is not one of {}", trim(name), kindNames());
      suppression.kinds.clear();
      return;
    }
    suppression.kinds.push_back(*kind);
  }
  suppression.reason = trim(text.substr(close + 1));
}

/// Returns whether it suppressed a check.
bool suppress(Report &report, const Place &line, CheckKind kind, const std::string &reason) {
  bool isUsed = false;
  for (auto [i, end] = report.checksOnLine(line); i < end; ++i) {
    if (Verdict &check = report.checks[i]; check.kind == kind && check.status > Status::Safe) {
      check.suppression = reason;
      isUsed = true;
    }
  }
  return isUsed;
}

} // namespace

std::vector<Suppression> findSuppressions(std::string_view source) {
  std::vector<Suppression> suppressions;
  if (source.find(suppressionMarker) == source.npos)
    return suppressions;
  for (const Comment &comment : findComments(source)) {
    const std::size_t at = comment.text.find(suppressionMarker);
    if (at == comment.text.npos)
      continue;
    std::string_view rest = trim(comment.text.substr(at + suppressionMarker.size()));
    if (!consume(rest, "ignore"))
      continue;
    suppressions.push_back(
        {comment.line, comment.columnOf(comment.text.substr(at)), comment.codeLine});
    readSuppression(rest, suppressions.back());
  }
  return suppressions;
}

void applySuppressions(Report &report) {
  for (const auto &[file, source] : report.sources) {
    for (const Suppression &suppression : findSuppressions(source.text)) {
      const auto complain = [&, &file = file, &source = source](const std::string &cause) {
        if (!source.isSystemHeader)
          report.unusedSuppressions.push_back(
              {{file, suppression.line, suppression.column}, "unused suppression: " + cause});
      };
      if (!suppression.fault.empty())
        complain(suppression.fault);
      for (const CheckKind kind : suppression.kinds) {
        const bool isUsed =
            suppression.targetLine != 0 &&
            suppress(report, {file, suppression.targetLine, 0}, kind, suppression.reason);
        if (!isUsed && report.settings.isOn(kind))
          complain(fmt::format("its line has no '{}' alarm", nameOf(kind)));
      }
    }
  }
}

} // namespace numan::driver
