// The text report, in the form of Clang's diagnostics, so that editors and CI can parse it.
#include "output/output.h"

#include "report/wording.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace numan::driver {
namespace {

namespace ansi {
constexpr std::string_view bold = "1", red = "1;31", green = "1;32", blue = "1;34",
                           magenta = "1;35", cyan = "1;36";
}

constexpr std::size_t tabStop = 8;
/// Of a long line, this many bytes are shown on each side of the column.
constexpr std::size_t maxContext = 120;
constexpr std::size_t maxCalls = 3;
/// A report with more alarms than the first ends with as many causes as the second.
constexpr std::size_t manyAlarms = 20, topCauses = 5;

bool isContinuation(std::string_view text, std::size_t at) {
  return at < text.size() && (text[at] & 0xC0) == 0x80;
}

/// Builds the echo of a source line, and knows how wide it is so far.
struct Echo {
  std::string text;
  std::size_t width = 0;

  void append(std::string_view part) {
    const std::vector<std::string_view> pieces = split(part, '\t');
    for (const std::string_view &piece : pieces) {
      const std::size_t padding = &piece == pieces.data() ? 0 : tabStop - width % tabStop;
      const std::string shown = printable(piece);
      text.append(padding, ' ').append(shown);
      width += padding + displayWidth(shown);
    }
  }
};

class TextWriter {
public:
  TextWriter(const Report &report, bool color) : report_(report), lines_(report), color_(color) {}

  void line(std::string_view text) { out_.append(printable(text)).push_back('\n'); }

  void diagnostic(const Place &place, std::string_view label, std::string_view color,
                  std::string_view message) {
    if (!place.file.empty())
      paint(ansi::bold, toString(place) + ": ");
    paint(color, std::string(label) + ": ");
    line(message);
  }

  void note(const Place &place, std::string_view message) {
    diagnostic(place, "note", ansi::cyan, message);
  }

  void check(const Verdict &check) {
    const std::string message = fmt::format("{} [{}]", check.message, nameOf(check.kind));
    if (check.status == Status::Error)
      diagnostic(check.place, "error", ansi::red, message);
    else if (report_.isAlarm(check))
      diagnostic(check.place, "warning", ansi::magenta, message);
    else
      return note(check.place, message);
    snippet(check.place, check.length);
    if (!check.reason.empty())
      note({}, check.reason);
    callChain(check);
    if (!report_.settings.isOn(check.kind))
      note({}, fmt::format("'{}' checks are switched off, but this one cannot pass",
                           nameOf(check.kind)));
  }

  void callChain(const Verdict &check) {
    std::string_view callee = check.function;
    const std::vector<CallStep> &calls = check.callChain;
    for (std::size_t left = calls.size(); left > 0; --left) {
      if (left > 1 && calls.size() - left == maxCalls)
        return note({}, fmt::format("{} more calls lead there, from '{}'", left, calls[0].caller));
      const CallStep &step = calls[left - 1];
      note(step.place, fmt::format("'{}' is called here, from '{}'", callee, step.caller));
      callee = step.caller;
    }
  }

  std::string headline(const Cause &cause) const {
    return fmt::format("{} ({}) [cause]", report_.originOf(cause).message,
                       counted(cause.failing, "alarm"));
  }

  void cause(const Cause &cause) {
    const Verdict &example = report_.checks[cause.example];
    const Origin &origin = example.origin;
    if (origin.urgency == Origin::certainFailure)
      diagnostic(origin.place, "error", ansi::red, headline(cause));
    else
      diagnostic(origin.place, "warning", ansi::magenta, headline(cause));
    if (!example.isUnvisited)
      note(example.place, example.reason.empty() ? example.message : example.reason);
    if (!origin.advice.empty())
      note({}, origin.advice);
  }

  void topOfCauses() {
    const std::size_t count = std::ranges::count_if(report_.causes, &Cause::failing);
    note({}, count > topCauses
                 ? fmt::format("the most urgent of {} causes; --causes has them all", count)
                 : "the causes, the most urgent first; --causes has advice on them");
    for (std::size_t i = 0; i < std::min(count, topCauses); ++i)
      note(report_.originOf(report_.causes[i]).place, headline(report_.causes[i]));
  }

  void provedCheck(const Verdict &check) {
    const std::string proof = check.provedBy.empty() ? "" : ", proved by " + check.provedBy;
    diagnostic(check.place, "remark", ansi::green,
               fmt::format("{}{} [{}]", check.message, proof, nameOf(check.kind)));
  }

  void invariant(const Invariant &invariant) {
    diagnostic(invariant.place, labelOf(invariant), ansi::blue, invariant.formula.text);
  }

  void unusedSuppressions() {
    for (const Note &unused : report_.unusedSuppressions) {
      if (report_.settings.strict)
        diagnostic(unused.place, "warning", ansi::magenta, unused.message + " [suppression]");
      else
        note(unused.place, unused.message + " [suppression]");
    }
  }

  /// Each message once, at its first place.
  template <class Notes> void countedNotes(const Notes &notes, std::string_view tag) {
    std::map<std::string_view, std::size_t> counts;
    for (const Note &each : notes)
      ++counts[each.message];
    for (const Note &each : notes)
      if (const std::size_t count = std::exchange(counts[each.message], 0))
        note(each.place, fmt::format("{}{} [{}]", each.message,
                                     count > 1 ? fmt::format(" ({} places)", count) : "", tag));
  }

  /// What the verdicts say nothing of.
  void omissions() {
    for (const Note &file : report_.notAnalyzed)
      note(file.place, "not analysed: " + file.message);
    if (!report_.uncalled.empty())
      note({}, uncalledMessage(report_));
    if (report_.wasInterrupted)
      note({}, interruptedMessage);
  }

  std::string take() { return std::move(out_); }

private:
  void paint(std::string_view color, std::string_view text) {
    out_ += color_ ? fmt::format("\033[{}m{}\033[0m", color, printable(text)) : printable(text);
  }

  void snippet(const Place &place, std::size_t length) {
    const std::string_view source = lines_.at(place);
    if (source.empty() || place.column == 0 || place.column > source.size())
      return;
    const auto boundary = [&](std::size_t at) {
      while (isContinuation(source, at))
        ++at;
      return std::min(at, source.size());
    };
    const std::size_t start = boundary(place.column - 1);
    const std::size_t from = boundary(start > maxContext ? start - maxContext : 0);
    const std::size_t to = boundary(start + maxContext);
    const std::size_t end = std::min(boundary(start + length), to);

    Echo echo;
    echo.append(from > 0 ? "..." : "");
    echo.append(source.substr(from, start - from));
    const std::size_t indent = echo.width;
    echo.append(source.substr(start, end - start));
    const std::size_t tildes = std::max<std::size_t>(echo.width - indent, 1) - 1;
    echo.append(source.substr(end, to - end));
    echo.append(to < source.size() ? "..." : "");

    const std::string number = fmt::format("{:5}", place.line);
    out_ += fmt::format("{} | {}\n{:{}} | ", number, echo.text, "", number.size());
    out_.append(indent, ' ');
    paint(ansi::green, '^' + std::string(tildes, '~'));
    out_ += '\n';
  }

  const Report &report_;
  SourceLines lines_;
  bool color_;
  std::string out_;
};

void writeVerdicts(TextWriter &writer, const Report &report, const TextStyle &style) {
  auto invariant = report.invariants.begin();
  // An invariant holds before the checks of its line, unless it is that of a function's exit.
  const auto precedes = [&](const Place &place) {
    return invariant->place <= place ||
           (invariant->kind != ir::Point::Exit && invariant->place.file == place.file &&
            invariant->place.line == place.line);
  };
  for (const Verdict &check : report.checks) {
    for (; invariant != report.invariants.end() && precedes(check.place); ++invariant)
      writer.invariant(*invariant);
    if (check.status <= Status::Safe) {
      if (style.showSafe)
        writer.provedCheck(check);
    } else if (!check.suppression && !check.isInBaseline && !check.isUnvisited) {
      writer.check(check);
    }
  }
  for (; invariant != report.invariants.end(); ++invariant)
    writer.invariant(*invariant);
  if (style.contracts || report.settings.listsInvariants)
    for (const TypeInvariant &each : report.typeInvariants)
      writer.diagnostic(each.place, "type invariant", ansi::blue, each.type + ": " + each.text);
  if (style.contracts)
    for (const Contract &contract : report.contracts)
      writer.diagnostic(
          contract.place, "contract", ansi::blue,
          fmt::format("'{}' requires {}", contract.function,
                      contract.requirement.empty() ? "nothing" : contract.requirement));
}

} // namespace

std::string labelOf(const Invariant &invariant) {
  if (invariant.kind == ir::Point::Location)
    return "invariant at " + invariant.location;
  if (invariant.kind == ir::Point::Statement)
    return "invariant";
  return fmt::format("{} invariant", nameOf(invariant.kind));
}

std::string summaryOf(const Report &report) {
  std::vector<std::string> counts, excused;
  for (const Status status : allStatuses) {
    if (const std::size_t count = report.count(status))
      counts.push_back(status >= Status::Warning ? counted(count, nameOf(status))
                                                 : fmt::format("{} {}", count, nameOf(status)));
  }
  if (const std::size_t count = report.countSuppressed())
    excused.push_back(fmt::format("{} suppressed", count));
  if (const std::size_t count = report.countInBaseline())
    excused.push_back(fmt::format("{} in the baseline", count));
  if (const std::size_t count = report.countUnvisited())
    excused.push_back(fmt::format("{} not analysed before the stop", count));
  std::string summary = counted(report.checks.size(), "check");
  if (!counts.empty())
    summary += ": " + join(counts, ", ");
  if (!excused.empty())
    summary += " (" + join(excused, ", ") + ")";
  return summary;
}

std::string uncalledMessage(const Report &report) {
  return fmt::format("{} that no entry reaches {} not analysed; see --uncalled",
                     counted(report.uncalled.size(), "function"),
                     report.uncalled.size() == 1 ? "was" : "were");
}

std::string writeText(const Report &report, const TextStyle &style) {
  TextWriter writer(report, style.color);
  const auto isListed = [&](const Verdict &check) {
    return report.failsRun(check) && !check.isUnvisited;
  };
  if (style.causes) {
    for (const Cause &cause : report.causes)
      if (cause.failing != 0)
        writer.cause(cause);
  } else if (style.quiet) {
    for (const Verdict &check : report.checks)
      if (isListed(check))
        writer.check(check);
  } else {
    writeVerdicts(writer, report, style);
  }
  const bool isFull = !style.causes && !style.quiet;
  if (isFull || report.settings.strict)
    writer.unusedSuppressions();
  if (isFull) {
    writer.countedNotes(report.fallbacks, "budget");
    writer.countedNotes(report.assumptions, "assumption");
    if (std::cmp_greater(std::ranges::count_if(report.checks, isListed), manyAlarms))
      writer.topOfCauses();
  }
  if (!style.quiet)
    writer.omissions();
  writer.line(summaryOf(report));
  return writer.take();
}

std::string writeVerification(const Report &report, const Verification &verification, bool color) {
  TextWriter writer(report, color);
  for (const Note &mismatch : verification.mismatches)
    writer.diagnostic(mismatch.place, "error", ansi::red, mismatch.message);
  if (report.wasInterrupted)
    writer.note({}, interruptedMessage);
  const std::size_t count = verification.mismatches.size();
  writer.line(fmt::format("{}, {} mismatch{}", counted(verification.expectations, "expectation"),
                          count, count == 1 ? "" : "es"));
  return writer.take();
}

} // namespace numan::driver
