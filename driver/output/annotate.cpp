// --annotate: the sources with a comment above each line that has an invariant or an alarm. The
// result compiles as the source does.
#include "output/output.h"

#include "report/comments.h"
#include "report/wording.h"
#include "support/text.h"

#include <fmt/core.h>

namespace numan::driver {
namespace {

/// A comment on a line of its own, which no text inside it can end.
std::string comment(std::string_view indent, std::string_view text) {
  std::string body = printable(text);
  for (const std::string_view marker : {"*/", "/*"})
    for (std::size_t at; (at = body.find(marker)) != body.npos;)
      body.insert(at + 1, 1, ' ');
  return fmt::format("{}/* {} */\n", indent, body);
}

using Remarks = std::map<std::uint32_t, std::vector<std::string>>;

std::string annotate(std::string_view source, const Remarks &remarks) {
  std::set<std::uint32_t> startsInComment;
  for (const Comment &part : findComments(source))
    if (part.column == 1)
      startsInComment.insert(part.line);

  const std::vector<std::string_view> lines = splitLines(source);
  std::string out;
  auto next = remarks.begin();
  for (std::uint32_t i = 0; i < lines.size(); ++i) {
    // Where a comment cannot go, the remarks wait for the next line.
    const bool isContinued =
        (i > 0 && lines[i - 1].ends_with('\\')) || startsInComment.contains(i + 1);
    const std::string_view indent = lines[i].substr(0, lines[i].find_first_not_of(" \t"));
    for (; !isContinued && next != remarks.end() && next->first <= i + 1; ++next)
      for (const std::string &remark : next->second)
        out += comment(indent, remark);
    out += printable(lines[i], "\t") + '\n';
  }
  for (; next != remarks.end(); ++next)
    for (const std::string &remark : next->second)
      out += comment("", remark);
  return out;
}

} // namespace

std::string writeAnnotated(const Report &report) {
  std::map<std::string, Remarks> remarks;
  for (const Invariant &invariant : report.invariants)
    remarks[invariant.place.file][invariant.place.line].push_back(
        fmt::format("{}: {}", labelOf(invariant), invariant.formula.text));
  for (const Verdict &check : report.checks)
    if (check.status > Status::Safe && !check.suppression && !check.isInBaseline)
      remarks[check.place.file][check.place.line].push_back(
          fmt::format("{}: {} [{}]", nameOf(check.status), check.message, nameOf(check.kind)));

  std::string out;
  for (const auto &[file, lines] : remarks) {
    if (remarks.size() > 1)
      out += comment("", "file: " + file);
    const auto source = report.sources.find(file);
    out += annotate(source == report.sources.end() ? "" : std::string_view(source->second.text),
                    lines);
  }
  for (const Note &file : report.notAnalyzed)
    out += comment("", fmt::format("{}: not analysed: {}", file.place.file, file.message));
  for (const Note &assumption : report.assumptions)
    out += comment("", "assumption: " + assumption.message);
  if (report.wasInterrupted)
    out += comment("", interruptedMessage);
  return out + comment("", summaryOf(report));
}

} // namespace numan::driver
