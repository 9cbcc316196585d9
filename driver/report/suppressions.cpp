// A suppression names its kinds, so that it cannot hide an alarm of another kind later on.
#include "report/suppressions.h"

#include "report/code_spans.h"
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
  if (consume(text, "-function"))
    suppression.scope = Suppression::Function;
  else if (consume(text, "-file"))
    suppression.scope = Suppression::File;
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

LineSpan linesOf(const Suppression &suppression, const CodeSpans &spans) {
  if (suppression.scope == Suppression::File)
    return {1, UINT32_MAX - 1};
  if (suppression.targetLine == 0)
    return {1, 0};
  return spanAround(suppression.scope == Suppression::Function ? spans.functions : spans.statements,
                    suppression.targetLine);
}

/// Returns whether it suppressed a check. Braces that `#if` leaves unbalanced make a span too long,
/// so one that is not a file's ends with the function that it starts in.
bool suppress(Report &report, const std::string &file, LineSpan lines, CheckKind kind,
              const Suppression &suppression) {
  bool isUsed = false;
  const std::size_t first = report.checksOnLine({file, lines.first}).first;
  for (std::size_t i = first, end = report.checksOnLine({file, lines.last}).second; i < end; ++i) {
    Verdict &check = report.checks[i];
    const bool isCovered = suppression.scope == Suppression::File ||
                           check.place.line == suppression.targetLine ||
                           check.function == report.checks[first].function;
    if (isCovered && check.kind == kind && check.status > Status::Safe) {
      check.suppression = suppression.reason;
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
    const std::vector<Suppression> suppressions = findSuppressions(source.text);
    const CodeSpans spans = suppressions.empty() ? CodeSpans() : findCodeSpans(source.text);
    for (const Suppression &suppression : suppressions) {
      const auto complain = [&, &file = file, &source = source](const std::string &cause) {
        if (!source.isSystemHeader)
          report.unusedSuppressions.push_back(
              {{file, suppression.line, suppression.column}, "unused suppression: " + cause});
      };
      if (!suppression.fault.empty())
        complain(suppression.fault);
      for (const CheckKind kind : suppression.kinds) {
        constexpr const char *scopes[] = {"line", "function", "file"};
        const bool isUsed = suppress(report, file, linesOf(suppression, spans), kind, suppression);
        if (!isUsed && report.settings.isOn(kind))
          complain(
              fmt::format("its {} has no '{}' alarm", scopes[suppression.scope], nameOf(kind)));
      }
    }
  }
}

} // namespace numan::driver
