// Making fingerprints, and matching them.
#include "report/baseline.h"

#include "report/report.h"
#include "report/wording.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/json.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

constexpr std::size_t checkDigits = 16, lineDigits = 8;
constexpr std::size_t prefixSize = checkDigits + 1 + lineDigits;
/// Minified code has many alarms on one long line.
constexpr std::size_t maxLineBytes = 400;

std::string withoutSpace(std::string_view text) {
  std::string result(text);
  std::erase_if(result, isSpace);
  return result;
}

std::string_view codeOf(std::string_view line) {
  line = trim(line).substr(0, maxLineBytes);
  return line.substr(0, std::min(line.find("//"), line.find("/*")));
}

} // namespace

void addFingerprints(Report &report) {
  SourceLines lines(report);
  std::map<std::string, std::string> relativePaths;
  std::map<std::string, unsigned> uses;
  for (Verdict &check : report.checks) {
    if (check.status < Status::Conditional)
      continue;
    const auto [path, isNew] = relativePaths.try_emplace(check.place.file);
    if (isNew)
      path->second = relativePath(check.place.file);
    const std::string prefix =
        digest(fmt::format("{}\n{}\n{}\n{}", path->second, check.function, nameOf(check.kind),
                           withoutSpace(check.expression))) +
        '-' + digest(withoutSpace(codeOf(lines.at(check.place)))).substr(0, lineDigits);
    check.fingerprint = fmt::format("{}-{}", prefix, ++uses[prefix]);
  }
}

std::vector<KnownAlarm> readBaseline(std::string_view text, std::string_view name) {
  const auto refuse = [name](std::string_view cause) {
    return UserError(fmt::format("'{}' cannot be a baseline: {}", name, cause));
  };
  const llvm::json::Object report = parseReport(text, name);
  if (report.getBoolean("interrupted") == true)
    throw refuse("its run was stopped, so it lists checks that were never tried");
  std::vector<KnownAlarm> alarms;
  for (const llvm::json::Value &value : *report.getArray("checks")) {
    const llvm::json::Object *check = value.getAsObject();
    const auto status = statusNamed(check ? check->getString("status").value_or("") : "");
    if (!status)
      throw refuse("a check has no valid \"status\"");
    if (*status < Status::Conditional || check->get("suppressed"))
      continue;
    const llvm::StringRef fingerprint = check->getString("fingerprint").value_or("");
    if (fingerprint.size() <= prefixSize)
      throw refuse("an alarm has no valid \"fingerprint\"");
    alarms.push_back({fingerprint.str(), *status});
  }
  return alarms;
}

void applyBaseline(Report &report, const std::vector<KnownAlarm> &baseline) {
  report.hasBaseline = true;
  std::multimap<std::string_view, Status> unused;
  for (const KnownAlarm &alarm : baseline)
    unused.emplace(alarm.fingerprint, alarm.status);
  for (const std::size_t digits : {std::string::npos, prefixSize, checkDigits}) {
    for (Verdict &check : report.checks) {
      if (!report.failsRun(check))
        continue;
      const std::string_view key = std::string_view(check.fingerprint).substr(0, digits);
      auto known = unused.lower_bound(key);
      const auto matches = [&] { return known != unused.end() && known->first.starts_with(key); };
      while (matches() && known->second < check.status)
        ++known;
      if (matches()) {
        check.isInBaseline = true;
        unused.erase(known);
      }
    }
  }
}

} // namespace numan::driver
