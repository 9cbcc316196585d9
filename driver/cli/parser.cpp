// The only file that includes CLI11, which is slow to compile.
#include "cli/parser.h"

#include "support/errors.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <map>
#include <sstream>

namespace numan::driver {

ParsedArguments parseArguments(std::span<const OptionSyntax> syntax,
                               std::vector<std::string> arguments) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  for (const OptionSyntax &option : syntax) {
    std::string names = "--" + option.name;
    if (option.letter)
      names += {',', '-', option.letter};
    (option.needsValue ? app.add_option(names) : app.add_flag(names))->take_all();
  }
  std::reverse(arguments.begin(), arguments.end());
  try {
    app.parse(arguments);
  } catch (const CLI::Error &error) {
    throw UserError(error.what());
  }
  ParsedArguments parsed{{}, app.remaining()};
  std::map<const CLI::Option *, std::size_t> uses;
  for (const CLI::Option *option : app.parse_order())
    parsed.options.push_back({option->get_lnames().front(), option->results().at(uses[option]++)});
  return parsed;
}

std::vector<Argument> parseConfiguration(std::string_view text) {
  std::istringstream stream{std::string(text)};
  std::vector<Argument> arguments;
  for (const CLI::ConfigItem &item : CLI::ConfigTOML().from_config(stream))
    if (item.name != "++" && item.name != "--") // These mark the ends of a section.
      for (const std::string &value : item.inputs)
        arguments.push_back({item.fullname(), value});
  return arguments;
}

} // namespace numan::driver
