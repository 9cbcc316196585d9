// Splits a command line or a configuration file into options, without knowing what they mean.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

struct OptionSyntax {
  std::string name; ///< Without the dashes.
  char letter = 0;
  /// If not, it is a flag, which may still be given a value with `=`.
  bool needsValue = false;
};

/// One use of an option. A bare flag has the value "true".
struct Argument {
  std::string name;
  std::string value;
};

struct ParsedArguments {
  std::vector<Argument> options;   ///< In the order given.
  std::vector<std::string> others; ///< Files and unknown options.
};

/// Throws UserError if an option lacks its value.
ParsedArguments parseArguments(std::span<const OptionSyntax> syntax,
                               std::vector<std::string> arguments);
/// Reads `name = value` lines in TOML's syntax; an array gives one argument for each element.
std::vector<Argument> parseConfiguration(std::string_view text);

} // namespace numan::driver
