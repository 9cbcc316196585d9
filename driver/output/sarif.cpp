// The report as a log in SARIF 2.1.0 (OASIS, 2020). Its results are the alarms; everything that
// qualifies them is a notification.
#include "output/output.h"

#include "cli/help.h"
#include "output/line_hash.h"
#include "report/wording.h"
#include "support/files.h"
#include "support/json.h"
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace numan::driver {
namespace {

std::string uriOf(const std::string &path) {
  std::string uri;
  for (const char c : relativePath(path)) {
    if (llvm::isAlnum(c) || std::string_view("-._~/").find(c) != std::string_view::npos)
      uri += c;
    else
      uri += fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

/// In a message, braces would be placeholders and `[a](b)` a link.
std::string plainMessage(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '{' || c == '}')
      result += c;
    else if (c == '(' && result.ends_with(']'))
      result += ' ';
    result += c;
  }
  return result;
}

class SarifWriter {
public:
  SarifWriter(JsonWriter &json, const Report &report, const SarifStyle &style)
      : json_(json), report_(report), lines_(report) {
    for (const Verdict &check : report.checks)
      if (report.isAlarm(check) && !check.isUnvisited &&
          !(check.suppression && style.dropsSuppressed))
        results_.push_back(&check);
    if (results_.size() > style.maxResults) {
      std::ranges::sort(results_, std::greater(), [&](const Verdict *check) {
        return std::tuple(report.failsRun(*check), check->origin.urgency,
                          report.checks.data() - check);
      });
      dropped_ = results_.size() - style.maxResults;
      results_.resize(style.maxResults);
      std::ranges::sort(results_);
    }
    hasSuppressions_ = std::ranges::any_of(
        results_, [](const Verdict *check) { return check->suppression.has_value(); });
  }

  void run() {
    json_.attributeObject("tool", [&] { json_.attributeObject("driver", [&] { tool(); }); });
    single("invocations", [&] { invocation(); });
    json_.attribute("columnKind", "unicodeCodePoints");
    json_.attributeArray("results", [&] {
      for (const Verdict *check : results_)
        json_.object([&] { result(*check); });
    });
  }

private:
  /// An array of one object.
  void single(llvm::StringRef key, JsonWriter::Block attributes) {
    json_.attributeArray(key, [&] { json_.object(attributes); });
  }

  void message(llvm::StringRef key, std::string_view text) {
    json_.attributeObject(key, [&] { writeString(json_, "text", plainMessage(text)); });
  }

  void tool() {
    json_.attribute("name", "numan");
    writeString(json_, "version", version());
    json_.attributeArray("rules", [&] {
      for (unsigned kind = 0; kind < fixpoint::checkKindCount; ++kind)
        json_.object([&] { rule(wordingOf(static_cast<CheckKind>(kind))); });
    });
  }

  void rule(const KindWording &wording) {
    writeString(json_, "id", wording.name);
    message("shortDescription", wording.title);
    message("fullDescription", wording.help);
    message("help", fmt::format("{} A warning is a check that was not proved; an error fails "
                                "whenever it is reached. To accept one, write `// numan: "
                                "ignore[{}] reason` on its line.",
                                wording.help, wording.name));
    json_.attributeObject("defaultConfiguration", [&] { json_.attribute("level", "warning"); });
  }

  void invocation() {
    json_.attribute("executionSuccessful", !report_.wasInterrupted);
    json_.attributeArray("toolExecutionNotifications", [&] {
      if (report_.wasInterrupted)
        notification("warning", {}, interruptedMessage);
      if (const std::size_t count = report_.countUnvisited())
        notification("warning", {}, counted(count, "check") + " not analysed before the stop");
      if (dropped_ != 0)
        notification("warning", {},
                     fmt::format("{} of the lowest ranks left out, to keep the log to {}",
                                 counted(dropped_, "result"), results_.size()));
      if (!report_.uncalled.empty())
        notification("note", {}, uncalledMessage(report_));
      for (const Note &file : report_.notAnalyzed)
        notification("warning", file.place, "not analysed: " + file.message);
      for (const Note &unused : report_.unusedSuppressions)
        notification("warning", unused.place, unused.message);
      for (const Note &fallback : report_.fallbacks)
        notification("note", fallback.place, fallback.message);
      for (const Note &assumption : report_.assumptions)
        notification("note", assumption.place, assumption.message);
    });
  }

  void notification(const char *level, const Place &place, std::string_view text) {
    json_.object([&] {
      json_.attribute("level", level);
      message("message", text);
      if (!place.file.empty())
        single("locations", [&] { location(place, 0, ""); });
    });
  }

  /// The column, in characters, of a byte of a line.
  std::size_t columnOf(const Place &place, std::size_t byte) {
    const std::string_view before = lines_.at(place).substr(0, byte - 1);
    return byte - before.size() + countCharacters(before);
  }

  void region(const Place &place, std::uint32_t length) {
    json_.attribute("startLine", place.line);
    json_.attribute("endLine", place.line);
    if (place.column == 0)
      return;
    json_.attribute("startColumn", columnOf(place, place.column));
    if (length != 0)
      json_.attribute("endColumn", columnOf(place, place.column + length));
  }

  void location(const Place &place, std::uint32_t length, std::string_view function) {
    const auto [uri, isNew] = uris_.try_emplace(place.file);
    if (isNew)
      uri->second = uriOf(place.file);
    const std::string &path = uri->second;
    json_.attributeObject("physicalLocation", [&] {
      json_.attributeObject("artifactLocation", [&] {
        json_.attribute("uri", path);
        json_.attribute("uriBaseId", "%SRCROOT%");
      });
      if (place.line != 0)
        json_.attributeObject("region", [&] { region(place, length); });
    });
    if (!function.empty())
      single("logicalLocations", [&] {
        writeString(json_, "name", function);
        json_.attribute("kind", "function");
      });
  }

  void flowStep(const Place &place, std::string_view function, std::string_view text,
                std::size_t depth) {
    json_.object([&] {
      json_.attributeObject("location", [&] {
        location(place, 0, function);
        message("message", text);
      });
      json_.attribute("nestingLevel", depth);
    });
  }

  void flow(const Verdict &check) {
    const std::vector<CallStep> &calls = check.callChain;
    for (std::size_t i = 0; i < calls.size(); ++i) {
      const std::string &callee = i + 1 < calls.size() ? calls[i + 1].caller : check.function;
      flowStep(calls[i].place, calls[i].caller,
               fmt::format("'{}' calls '{}'", calls[i].caller, callee), i);
    }
    flowStep(check.place, check.function, check.message, calls.size());
  }

  void result(const Verdict &check) {
    writeString(json_, "ruleId", nameOf(check.kind));
    json_.attribute("ruleIndex", static_cast<int>(check.kind));
    json_.attribute("level", check.status == Status::Error ? "error" : "warning");
    message("message", check.reason.empty() ? check.message : check.message + ": " + check.reason);
    single("locations", [&] { location(check.place, check.length, check.function); });
    json_.attribute("rank", check.origin.urgency);
    json_.attributeObject("partialFingerprints", [&] {
      json_.attribute("numan/v1", check.fingerprint);
      writeIfNotEmpty(json_, "primaryLocationLineHash", lineHashAt(check.place));
    });
    if (!check.callChain.empty())
      single("codeFlows", [&] {
        single("threadFlows", [&] { json_.attributeArray("locations", [&] { flow(check); }); });
      });
    if (report_.hasBaseline)
      json_.attribute("baselineState", report_.failsRun(check) ? "new" : "unchanged");
    // Either all results have the key, or none (3.27.23).
    if (check.suppression)
      single("suppressions", [&] {
        json_.attribute("kind", "inSource");
        writeIfNotEmpty(json_, "justification", *check.suppression);
      });
    else if (hasSuppressions_)
      json_.attributeArray("suppressions", [] {});
  }

  /// Empty if the line is not known.
  std::string lineHashAt(const Place &place) {
    const auto [entry, isNew] = lineHashes_.try_emplace(place.file);
    if (const auto source = report_.sources.find(place.file);
        isNew && source != report_.sources.end() && !source->second.text.empty())
      entry->second = lineHashes(source->second.text);
    return place.line >= 1 && place.line <= entry->second.size() ? entry->second[place.line - 1]
                                                                 : "";
  }

  JsonWriter &json_;
  const Report &report_;
  SourceLines lines_;
  std::map<std::string, std::string> uris_;
  std::map<std::string, std::vector<std::string>> lineHashes_;
  std::vector<const Verdict *> results_;
  std::size_t dropped_ = 0;
  bool hasSuppressions_ = false;
};

} // namespace

std::string writeSarif(const Report &report, const SarifStyle &style) {
  return writeJson(JsonStyle::Indented, [&](JsonWriter &json) {
    json.object([&] {
      json.attribute("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
      json.attribute("version", "2.1.0");
      json.attributeArray("runs",
                          [&] { json.object([&] { SarifWriter(json, report, style).run(); }); });
    });
  });
}

} // namespace numan::driver
