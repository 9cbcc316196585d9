// The options and how each one changes Options.
#include "cli/option_table.h"

#include "numan/domain_kind.h"
#include "support/errors.h"
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace numan::driver {
namespace {

using enum OptionSpec::Kind;
using Given = const OptionValue &;

constexpr int maxCount = 1'000'000;

void setChecks(Options &options, Given value) {
  auto &checks = options.analysis.checks;
  checks.reset();
  for (const unsigned kind : value.choices())
    kind < checks.size() ? checks.set(kind) : checks.set();
}

void setOutput(Options &options, Given value) {
  options.output = value.text() == "-" || value.text() == "/dev/stdout" ? "" : value.text();
}

template <bool Options::*member> void setFlag(Options &options, Given value) {
  options.*member = value.flag();
}

template <Action action> void setAction(Options &options, Given value) {
  if (value.flag())
    options.action = action;
}

/// For the options that readOptions acts on before the others.
void ignore(Options &, Given) {}

// Choices are listed in the order of the enumeration that they stand for.

constexpr OptionSpec inputOptions[] = {
    {"include-dir", 'I', FolderValue, "DIR", "", "search DIR for headers",
     [](Options &o, Given v) { o.clangFlags.push_back("-I" + v.text()); }},
    {"define", 'D', Value, "NAME[=VALUE]", "", "define a macro",
     [](Options &o, Given v) { o.clangFlags.push_back("-D" + v.text()); }},
    {"undefine", 'U', Value, "NAME", "", "undefine a macro",
     [](Options &o, Given v) { o.clangFlags.push_back("-U" + v.text()); }},
    {"std", 0, Value, "STANDARD", "", "the C standard; also spelt -std=STANDARD",
     [](Options &o, Given v) { o.clangFlags.push_back("-std=" + v.text()); }},
    {"target", 0, Value, "TRIPLE", "", "the machine that the code is for",
     [](Options &o, Given v) { o.clangFlags.push_back("--target=" + v.text()); }},
    {"language", 'x', Value, "LANGUAGE", "c", "read files with an unknown ending as C",
     [](Options &o, Given v) {
       v.choice();
       o.clangFlags.emplace_back("-xc");
     }},
    {"clang-flag", 0, Value, "FLAG", "", "pass FLAG to Clang, as after --",
     [](Options &o, Given v) { o.clangFlags.push_back(v.text()); }},
    {"project", 'p', FolderValue, "DIR", "", "take files and flags from DIR/compile_commands.json",
     [](Options &o, Given v) { o.project = v.text(); }},
    {"keep-going", 0, Flag, "", "", "go on without the files that fail to compile",
     setFlag<&Options::keepGoing>},
    {"entry", 0, Value, "NAME", "",
     "start at this function; repeatable (default: main, or else every exported function)",
     [](Options &o, Given v) { o.entries.push_back(v.text()); }},
    {"uncalled", 0, Flag, "", "", "also start at the exported functions that no entry reaches",
     setFlag<&Options::uncalled>},
};

constexpr OptionSpec analysisOptions[] = {
    {"checks", 0, Value, "LIST", "bounds|assert|div-zero|null|lifetime|overflow|shift|all",
     "what to check (default: bounds,assert,div-zero)", setChecks},
    {"effort", 0, Value, "N", "0|1|2|3", "how hard to try (default: 2)",
     [](Options &o, Given v) { o.analysis.effort = v.choice(); }},
    {"domain", 0, Value, "NAME", "",
     "the numeric domain (default: auto); A+B is a reduced product, powerset(A) a powerset",
     [](Options &o, Given v) { o.analysis.domain = v.text(); }},
    {"widening", 0, Value, "NAME", "", "the domain's widening, where it has several",
     [](Options &o, Given v) { o.analysis.widening = v.text(); }},
    {"widening-delay", 0, Value, "N", "", "joins before widening",
     [](Options &o, Given v) { o.analysis.wideningDelay = v.integer(0, maxCount); }},
    {"narrowing-delay", 0, Value, "N", "", "meets before narrowing",
     [](Options &o, Given v) { o.analysis.narrowingDelay = v.integer(0, maxCount); }},
    {"no-member-bounds", 0, Flag, "", "",
     "let a pointer into a member array range over its whole object",
     [](Options &o, Given v) { o.memberBounds = !v.flag(); }},
    {"device-memory", 0, Value, "LOW-HIGH", "",
     "only these fixed addresses are devices; repeatable",
     [](Options &o, Given v) { o.deviceMemory.push_back(v.addresses()); }},
    {"no-thresholds", 0, Flag, "", "", "widen without thresholds or landmarks",
     [](Options &o, Given v) { o.analysis.thresholds = !v.flag(); }},
    {"favor-axes", 0, Value, "N", "-1|0|1", "the heuristic of the parallelotope join",
     [](Options &o, Given v) { o.analysis.favorAxes = static_cast<int>(v.choice()) - 1; }},
    {"rationals", 0, Flag, "", "", "let the variables of a .fst model range over the rationals",
     [](Options &o, Given v) { o.analysis.rationals = v.flag(); }},
};

constexpr OptionSpec reportOptions[] = {
    {"format", 0, Value, "FORMAT", "text|json|sarif|html", "the kind of report (default: text)",
     [](Options &o, Given v) { o.format = static_cast<Format>(v.choice()); }},
    {"output", 'o', FileValue, "FILE", "", "write the report to FILE", setOutput},
    {"causes", 0, Flag, "", "",
     "print one diagnostic for each cause of alarms, the most urgent first",
     setFlag<&Options::causes>},
    {"quiet", 'q', Flag, "", "", "print only the alarms that fail the run, and the last line",
     setFlag<&Options::quiet>},
    {"exclude", 0, Value, "GLOB", "", "analyse these files, but do not report on them; repeatable",
     [](Options &o, Given v) { o.excluded.push_back(v.text()); }},
    {"drop-suppressed", 0, Flag, "", "", "leave suppressed alarms out of a SARIF log",
     setFlag<&Options::dropSuppressed>},
    {"invariants", 0, OptionalValue, "WHERE", "all|loops",
     "print invariants: before every statement, or only at loop heads and function exits",
     [](Options &o, Given v) {
       o.invariants = v.choice() == 0 ? InvariantPoints::All : InvariantPoints::Loops;
     }},
    {"annotate", 0, Flag, "", "", "print the source with invariants and alarms as comments",
     setFlag<&Options::annotate>},
    {"show-safe", 0, Flag, "", "",
     "list the proved checks too, each with the domain that proved it",
     setFlag<&Options::showSafe>},
    {"contracts", 0, Flag, "", "", "print what each entry function needs from its caller",
     setFlag<&Options::contracts>},
    {"strict", 0, Flag, "", "", "fail on conditional checks and unused suppressions too",
     setFlag<&Options::strict>},
    {"baseline", 0, FileValue, "FILE", "", "fail only on alarms that this JSON report lacks",
     [](Options &o, Given v) { o.baseline = v.text(); }},
    {"verify", 0, Flag, "", "", "compare the verdicts with the source's expected-warning comments",
     setFlag<&Options::verify>},
    {"stats", 0, Flag, "", "", "print where the time went, on standard error",
     setFlag<&Options::stats>},
    {"color", 0, Value, "WHEN", "auto|always|never", "colour the text report",
     [](Options &o, Given v) { o.color = static_cast<Color>(v.choice()); }},
    {"emit-cfg", 0, OptionalValue, "FORMAT", "text|dot", "print the lowered program and stop",
     [](Options &o, Given v) {
       o.action = v.choice() == 0 ? Action::EmitCfgText : Action::EmitCfgDot;
     }},
};

constexpr OptionSpec runOptions[] = {
    {"jobs", 'j', Value, "N", "", "use N threads (default: one for each core)",
     [](Options &o, Given v) { o.analysis.threads = v.integer(1, 1024); }},
    {"timeout", 0, Value, "SECONDS", "", "then stop, and report the rest as unproved",
     [](Options &o, Given v) { o.timeout = v.seconds(); }},
    {"shard", 0, Value, "K/N", "", "analyse part K of N of the entry points, into a JSON report",
     [](Options &o, Given v) { o.shard = v.shard(); }},
    {"merge", 0, Flag, "", "", "join the JSON reports of all shards, given as the files",
     setAction<Action::Merge>},
    {"config", 0, FileValue, "FILE", "", "read options from FILE (default: numan.toml, if present)",
     ignore},
    {"no-config", 0, Flag, "", "", "read no configuration file", ignore},
    {"completions", 0, Value, "SHELL", "bash|zsh|fish", "print a completion script",
     [](Options &o, Given v) {
       o.shell = static_cast<Shell>(v.choice());
       o.action = Action::Completions;
     }},
    {"version", 0, Flag, "", "", "print the version", setAction<Action::Version>},
    {"help", 'h', Flag, "", "", "print this help", setAction<Action::Help>},
};

constexpr OptionGroup groups[] = {{"Input", inputOptions},
                                  {"Analysis", analysisOptions},
                                  {"Report", reportOptions},
                                  {"Running", runOptions}};

} // namespace

std::span<const OptionGroup> optionGroups() { return groups; }

std::vector<const OptionSpec *> allOptions() {
  std::vector<const OptionSpec *> options;
  for (const OptionGroup &group : groups)
    for (const OptionSpec &option : group.options)
      options.push_back(&option);
  return options;
}

std::vector<std::string> choicesOf(const OptionSpec &spec) {
  std::vector<std::string> choices;
  if (spec.name == "domain") {
    choices = DomainKind::names();
    choices.insert(choices.begin(), "auto");
  } else if (spec.name == "widening") {
    for (const std::string &name : DomainKind::names()) {
      const DomainKind kind = DomainKind::parse(name);
      for (const std::string &widening : kind.widenings())
        if (std::ranges::find(choices, widening) == choices.end())
          choices.push_back(widening);
    }
  } else if (!spec.choices.empty()) {
    for (const std::string_view choice : split(spec.choices, '|'))
      choices.emplace_back(choice);
  }
  return choices;
}

void OptionValue::refuse(std::string_view expected) const {
  const std::string dashed =
      spec_.letter ? std::string{'-', spec_.letter} : fmt::format("--{}", spec_.name);
  throw UserError(fmt::format("invalid value '{}' for {}: expected {}", text_, dashed, expected));
}

const std::string &OptionValue::text() const {
  if (text_.empty())
    refuse(spec_.valueName);
  return text_;
}

bool OptionValue::flag() const {
  if (text_ != "true" && text_ != "false")
    refuse("true or false");
  return text_ == "true";
}

int OptionValue::integer(int min, int max) const {
  const std::optional<std::int64_t> value = parseInteger(text_);
  if (!value || *value < min || *value > max)
    refuse(fmt::format("a whole number from {} to {}", min, max));
  return static_cast<int>(*value);
}

double OptionValue::seconds() const {
  char *end = nullptr;
  const double value = std::strtod(text().c_str(), &end);
  if (*end != '\0' || !std::isfinite(value) || value < 0)
    refuse("a number of seconds");
  return value;
}

Shard OptionValue::shard() const {
  const std::vector<std::string_view> parts = split(text_, '/');
  const std::int64_t index = parseInteger(parts.front()).value_or(0);
  const std::int64_t count = parseInteger(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count || count > maxCount)
    refuse("K/N, with K from 1 to N");
  return {static_cast<unsigned>(index), static_cast<unsigned>(count)};
}

ir::AddressRange OptionValue::addresses() const {
  const auto [low, high] = llvm::StringRef(text_).split('-');
  ir::AddressRange range;
  if (low.getAsInteger(0, range.low) || high.getAsInteger(0, range.high) || range.low > range.high)
    refuse("two addresses in order, such as 0x40000000-0x5fffffff");
  return range;
}

unsigned OptionValue::choice() const {
  if (spec_.kind == OptionalValue && text_ == "true")
    return 0;
  const std::vector<std::string> choices = choicesOf(spec_);
  const auto found = std::ranges::find(choices, text_);
  if (found == choices.end())
    refuse("one of " + join(choices, ", "));
  return found - choices.begin();
}

std::vector<unsigned> OptionValue::choices() const {
  std::vector<unsigned> indices;
  for (const std::string_view item : split(text_, ','))
    indices.push_back(OptionValue(spec_, std::string(trim(item))).choice());
  return indices;
}

} // namespace numan::driver
