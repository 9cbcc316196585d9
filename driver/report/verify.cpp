// The syntax is Clang's: expected-STATUS[@[+-]LINE] [COUNT] [{{part of the message}}].
#include "report/verify.h"

#include "report/comments.h"
#include "report/report.h"
#include "report/wording.h"
#include "support/errors.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

constexpr std::string_view directiveMarker = "expected-";

struct Expectation {
  Place place; ///< The line that it is about.
  Status status;
  std::int64_t count = 1;
  std::string_view text;
};

std::string_view takeWhile(std::string_view &text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

std::optional<std::int64_t> takeNumber(std::string_view &text) {
  const std::optional<std::int64_t> number = parseInteger(takeWhile(text, "0123456789"));
  return number && *number <= INT32_MAX ? number : std::nullopt;
}

/// Reads what follows the marker. Nothing if it is only prose, such as "expected-value".
std::optional<Expectation> takeExpectation(std::string_view &text, const Place &here) {
  const auto refuse = [&](std::string_view cause) {
    return UserError(fmt::format("{}: {}", toString(here), cause));
  };
  const std::string_view word = takeWhile(text, "abcdefghijklmnopqrstuvwxyz-");
  // The text report gives a conditional check as a note.
  const std::optional<Status> status = word == "note" ? Status::Conditional : statusNamed(word);
  if (!status) {
    if (text.starts_with('@') || trim(text).starts_with("{{"))
      throw refuse(fmt::format("unknown expectation 'expected-{}'; the choices are warning, error, "
                               "safe, unreachable and conditional",
                               word));
    return std::nullopt;
  }
  Expectation expectation{{here.file, here.line, 0}, *status};
  if (consume(text, "@")) {
    const int sign = consume(text, "+") ? 1 : consume(text, "-") ? -1 : 0;
    const std::optional<std::int64_t> number = takeNumber(text);
    const std::int64_t line = !number ? 0 : sign == 0 ? *number : here.line + sign * *number;
    if (line < 1)
      throw refuse("expected a line after '@', such as @+1, @-2 or @14");
    expectation.place.line = line;
  }
  text = trim(text);
  expectation.count = takeNumber(text).value_or(1);
  text = trim(text);
  if (consume(text, "{{")) {
    const std::size_t end = text.find("}}");
    if (end == text.npos)
      throw refuse("expected '}}' at the end of the expected text");
    expectation.text = trim(text.substr(0, end));
    text.remove_prefix(end + 2);
  }
  return expectation;
}

std::vector<Expectation> findExpectations(const Report &report) {
  std::vector<Expectation> expectations;
  for (const auto &[file, source] : report.sources) {
    if (source.isSystemHeader)
      continue;
    for (const Comment &comment : findComments(source.text)) {
      std::string_view text = comment.text;
      for (std::size_t at; (at = text.find(directiveMarker)) != text.npos;) {
        const bool startsWord = at == 0 || text[at - 1] < 'a' || text[at - 1] > 'z';
        const Place here{file, comment.line, comment.columnOf(text.substr(at))};
        text.remove_prefix(at + directiveMarker.size());
        if (auto expectation = startsWord ? takeExpectation(text, here) : std::nullopt)
          expectations.push_back(std::move(*expectation));
      }
    }
  }
  // The more an expectation says, the fewer checks can meet it, so it chooses first.
  std::ranges::stable_sort(expectations, std::greater(),
                           [](const Expectation &e) { return e.text.size(); });
  return expectations;
}

std::string describe(const Verdict &check) {
  return fmt::format("{} [{}]", check.message, nameOf(check.kind));
}

/// Marks the checks that meet the expectation, and returns how many more it wanted.
std::int64_t match(const Expectation &expectation, const Report &report, std::vector<bool> &isMet) {
  std::int64_t wanted = expectation.count;
  for (auto [i, end] = report.checksOnLine(expectation.place); i < end && wanted > 0; ++i) {
    if (!isMet[i] && report.checks[i].status == expectation.status &&
        describe(report.checks[i]).find(expectation.text) != std::string::npos) {
      isMet[i] = true;
      --wanted;
    }
  }
  return wanted;
}

} // namespace

Verification verify(const Report &report) {
  Verification result;
  std::vector<bool> isMet(report.checks.size());
  for (const Expectation &expectation : findExpectations(report)) {
    ++result.expectations;
    if (match(expectation, report, isMet) > 0)
      result.mismatches.push_back(
          {expectation.place,
           fmt::format("'{}' expected but not seen{}{}", nameOf(expectation.status),
                       expectation.text.empty() ? "" : ": ", expectation.text)});
  }
  for (std::size_t i = 0; i < report.checks.size(); ++i)
    if (const Verdict &check = report.checks[i]; !isMet[i] && report.failsRun(check))
      result.mismatches.push_back(
          {check.place,
           fmt::format("'{}' seen but not expected: {}", nameOf(check.status), describe(check))});
  std::sort(result.mismatches.begin(), result.mismatches.end());
  return result;
}

} // namespace numan::driver
