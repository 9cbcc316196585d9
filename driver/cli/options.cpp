// Applies the configuration file and then the command line, and refuses what does not fit together.
#include "cli/options.h"

#include "cli/option_table.h"
#include "cli/parser.h"
#include "numan/domain_kind.h"
#include "numan/errors.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

namespace numan::driver {
namespace {

constexpr const char *defaultConfiguration = "numan.toml";

/// A file that comes with a checkout must not choose what a run does, or what it overwrites.
constexpr std::string_view commandLineOnly[] = {"output",  "merge",       "emit-cfg", "config",
                                                "version", "completions", "help",     "no-config"};

const OptionSpec *findOption(std::string_view name) {
  for (const OptionSpec *option : allOptions())
    if (option->name == name)
      return option;
  return nullptr;
}

std::optional<std::string> closestOption(std::string_view name) {
  std::vector<std::string> names;
  for (const OptionSpec *option : allOptions())
    names.emplace_back(option->name);
  return closestWord(name, names);
}

[[noreturn]] void refuseUnknownOption(std::string_view word) {
  std::string_view name = word.substr(0, word.find('='));
  const bool isLong = name.starts_with("--");
  name.remove_prefix(isLong ? 2 : 1);
  std::string hint = isLong ? "see --help" : "compiler flags go after --";
  if (const std::optional<std::string> closest = closestOption(name))
    hint = fmt::format("did you mean --{}?", *closest);
  throw UserError(fmt::format("unknown option '{}'; {}", word, hint));
}

void apply(Options &options, const Argument &argument) {
  const OptionSpec &spec = *findOption(argument.name);
  spec.apply(options, OptionValue(spec, argument.value));
}

void applySettings(Options &options, std::string_view text) {
  if (text.find('\0') != text.npos)
    throw UserError("it is not UTF-8 text");
  std::string checks; // An array of checks is one list, whose items must not replace each other.
  for (Argument &argument : parseConfiguration(text)) {
    const OptionSpec *spec = findOption(argument.name);
    if (!spec) {
      const std::optional<std::string> closest = closestOption(argument.name);
      throw UserError(fmt::format("unknown option '{}'{}", argument.name,
                                  closest ? fmt::format("; did you mean '{}'?", *closest) : ""));
    }
    if (std::ranges::count(commandLineOnly, argument.name) != 0)
      throw UserError(fmt::format("'{}' belongs on the command line", argument.name));
    if (argument.name == "checks")
      argument.value = checks += (checks.empty() ? "" : ",") + argument.value;
    if (spec->kind != OptionSpec::OptionalValue || argument.value != "false")
      apply(options, argument);
  }
}

void applyConfiguration(Options &options, const std::vector<Argument> &commandLine) {
  std::optional<std::string> path;
  if (fileExists(defaultConfiguration))
    path = defaultConfiguration;
  for (const Argument &argument : commandLine) {
    if (argument.name == "help" || argument.name == "version" || argument.name == "no-config")
      return;
    if (argument.name == "config")
      path = argument.value;
  }
  if (!path)
    return;
  const std::string text = readFile(*path);
  try {
    applySettings(options, text);
  } catch (const UserError &error) {
    throw UserError(fmt::format("{}: {}", *path, error.what()));
  }
}

ParsedArguments parse(std::vector<std::string> arguments) {
  std::vector<OptionSyntax> syntax;
  for (const OptionSpec *option : allOptions())
    syntax.push_back({std::string(option->name), option->letter, option->needsValue()});
  for (std::string &argument : arguments)
    if (argument.starts_with("-std="))
      argument.insert(0, 1, '-');
  return parseArguments(syntax, std::move(arguments));
}

void checkDomain(const AnalysisRequest &analysis) {
  if (analysis.domain == "auto") {
    if (!analysis.widening.empty())
      OptionValue(*findOption("widening"), analysis.widening).choice();
    return;
  }
  std::optional<DomainKind> kind;
  try {
    kind = DomainKind::parse(analysis.domain);
    kind->checkWidening(analysis.widening);
  } catch (const DomainError &error) {
    throw UserError(fmt::format("{}{}", error.what(), kind ? "" : "; the default is auto"));
  }
}

void require(bool holds, const char *message) {
  if (!holds)
    throw UserError(message);
}

/// The name of the output never chooses its format.
void warnOfEnding(Options &options) {
  const std::string written = options.format == Format::Json ? "json" : "text";
  for (const std::string format : {"html", "json", "sarif"})
    if (format != written && options.output.ends_with('.' + format))
      options.warnings.push_back(fmt::format("writing {} to '{}'; for {}, give --format {}",
                                             written, options.output, format, format));
}

/// Fills in the defaults that depend on other options.
void complete(Options &options) {
  const bool isMerge = options.action == Action::Merge;
  const bool needsText = options.annotate || options.verify;
  require(!isMerge || !options.files.empty(), "--merge needs the JSON reports of the shards");
  require(!options.files.empty() || !options.project.empty(), "no input files; see --help");
  require(!isMerge || !options.shard, "--merge and --shard exclude each other");
  require(!options.annotate || !options.verify, "--annotate and --verify exclude each other");
  require(!options.shard || !needsText, "give --annotate or --verify to --merge, not to a shard");
  if (!options.format) {
    options.format = (isMerge || options.shard) && !needsText ? Format::Json : Format::Text;
    warnOfEnding(options);
  }
  require(!needsText || options.format == Format::Text,
          "--annotate and --verify write text, and take no other --format");
  if (options.invariants == InvariantPoints::None &&
      (options.annotate || options.format == Format::Html))
    options.invariants = InvariantPoints::All;
  checkDomain(options.analysis);
}

} // namespace

Options readOptions(std::vector<std::string> arguments) {
  const auto dashes = std::ranges::find(arguments, "--");
  const ParsedArguments parsed = parse({arguments.begin(), dashes});

  Options options;
  options.analysis.threads = std::max(1U, std::thread::hardware_concurrency());
  if (const char *divisor = std::getenv("NUMAN_BUDGET_DIVISOR"))
    options.analysis.budgetDivisor =
        std::clamp<std::int64_t>(parseInteger(divisor).value_or(1), 1, INT32_MAX);
  apply(options, {"checks", "bounds,assert,div-zero"});
  for (const std::string &word : parsed.others) {
    if (word.starts_with('-'))
      refuseUnknownOption(word);
    options.files.push_back(word);
  }
  applyConfiguration(options, parsed.options);
  for (const Argument &argument : parsed.options)
    apply(options, argument);
  if (dashes != arguments.end())
    options.clangFlags.insert(options.clangFlags.end(), dashes + 1, arguments.end());
  if (options.action != Action::Help && options.action != Action::Version &&
      options.action != Action::Completions)
    complete(options);
  return options;
}

} // namespace numan::driver
