// Help and shell completions, written from the table of options.
#include "cli/help.h"

#include "cli/option_table.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

constexpr std::string_view introduction =
    R"(numan proves that C code stays in bounds, meets its assertions and never divides
by zero, or says where it could not.

Usage: numan [OPTIONS] FILE... [-- CLANG-FLAGS]

FILE is .c, .i, .ll or .bc, or one .fst (a FAST counter automaton). Several
files are linked into one program.
)";

constexpr std::string_view examples = R"(
Examples:
  numan main.c util.c -Iinclude              check a program
  numan main.c --invariants=loops            see what holds at each loop
  numan list.c --contracts                   what a library needs from callers
  numan -p build --format html -o out.html   explore a whole project
  numan -p build --baseline old.json         fail only on new alarms

Exit status: 0 no alarm, 1 a warning or an error, 2 bad usage or input,
3 internal error.
)";

constexpr std::size_t helpColumn = 28;
constexpr std::size_t lineWidth = 80;

std::string helpEntry(const OptionSpec &option) {
  std::string line = option.letter ? fmt::format("  -{}, ", option.letter) : "      ";
  line += fmt::format("--{}", option.name);
  if (option.kind == OptionSpec::OptionalValue)
    line += fmt::format("[={}]", option.valueName);
  else if (option.needsValue())
    line += fmt::format(" {}", option.valueName);

  std::string description(option.help);
  if (const std::vector<std::string> choices = choicesOf(option); !choices.empty())
    description += fmt::format(" [{}]", join(choices, ", "));
  line.resize(std::max(line.size(), helpColumn), ' ');
  std::string entry;
  for (const std::string_view word : split(description, ' ')) {
    if (line.size() + 1 + word.size() > lineWidth) {
      entry += line + '\n';
      line.assign(helpColumn, ' ');
    }
    line += fmt::format(" {}", word);
  }
  return entry + line + '\n';
}

/// For use between single quotes in any of the shells.
std::string summaryOf(const OptionSpec &option) {
  std::string summary(trim(option.help.substr(0, option.help.find_first_of("(:;"))));
  for (std::size_t at = 0; (at = summary.find('\'', at)) != summary.npos; at += 4)
    summary.replace(at, 1, "'\\''");
  return summary;
}

std::string bashScript() {
  std::string names, cases;
  for (const OptionSpec *option : allOptions()) {
    names += fmt::format(" --{}", option->name);
    if (!option->needsValue())
      continue;
    std::string action = fmt::format("-W '{}'", join(choicesOf(*option), " "));
    if (option->kind != OptionSpec::Value)
      action = option->kind == OptionSpec::FileValue ? "-f" : "-d";
    cases += fmt::format("    --{}{}) action=({}) ;;\n", option->name,
                         option->letter ? fmt::format("|-{}", option->letter) : "", action);
  }
  return fmt::format(R"(_numan() {{
  local current=$2 action=(-f)
  [[ $current == -* ]] && action=(-W '{}')
  case $3 in
{}  esac
  mapfile -t COMPREPLY < <(compgen "${{action[@]}}" -- "$current")
}}
complete -o filenames -F _numan numan
)",
                     trim(names), cases);
}

std::string zshScript() {
  std::string script = "#compdef numan\n_arguments -S \\\n";
  for (const OptionSpec *option : allOptions()) {
    const std::vector<std::string> choices = choicesOf(*option);
    std::string values = choices.empty() ? " " : fmt::format("({})", join(choices, " "));
    if (option->kind > OptionSpec::Value)
      values = option->kind == OptionSpec::FileValue ? "_files" : "_files -/";
    const bool isOptional = option->kind == OptionSpec::OptionalValue;
    const auto add = [&](const std::string &name, const char *joiner) {
      const bool isFlag = option->kind == OptionSpec::Flag;
      script +=
          fmt::format("  '*{}{}[{}]{}' \\\n", name, isFlag ? "" : joiner, summaryOf(*option),
                      isFlag ? "" : fmt::format("{}:value:{}", isOptional ? ":" : "", values));
    };
    add(fmt::format("--{}", option->name), isOptional ? "=-" : "=");
    if (option->letter)
      add({'-', option->letter}, "+");
  }
  return script + "  '*:file:_files'\n";
}

std::string fishScript() {
  std::string script;
  for (const OptionSpec *option : allOptions()) {
    script += fmt::format("complete -c numan -l {}", option->name);
    if (option->letter)
      script += fmt::format(" -s {}", option->letter);
    if (option->needsValue())
      script += option->kind == OptionSpec::Value ? " -x" : " -r";
    if (const std::vector<std::string> choices = choicesOf(*option); !choices.empty())
      script += fmt::format(" -a '{}'", join(choices, " "));
    script += fmt::format(" -d '{}'\n", summaryOf(*option));
  }
  return script;
}

} // namespace

std::string_view version() { return NUMAN_VERSION; }

std::string helpText() {
  std::string text(introduction);
  for (const OptionGroup &group : optionGroups()) {
    text += fmt::format("\n{}:\n", group.title);
    for (const OptionSpec &option : group.options)
      text += helpEntry(option);
  }
  return text += examples;
}

std::string completionScript(Shell shell) {
  if (shell == Shell::Bash)
    return bashScript();
  return shell == Shell::Zsh ? zshScript() : fishScript();
}

} // namespace numan::driver
