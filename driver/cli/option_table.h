// Every option, once: parsing, --help and the shell completions all read this table.
#pragma once

#include "cli/options.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace numan::driver {

struct OptionSpec;

/// The value of one use of an option. Each reading throws UserError, with the valid choices.
class OptionValue {
public:
  OptionValue(const OptionSpec &spec, std::string text) : spec_(spec), text_(std::move(text)) {}

  const std::string &text() const;
  bool flag() const;
  int integer(int min, int max) const;
  double seconds() const;
  Shard shard() const;
  ir::AddressRange addresses() const;
  /// Its index among the option's choices. A bare flag means the first.
  unsigned choice() const;
  /// The same for each item of a list with commas.
  std::vector<unsigned> choices() const;

private:
  [[noreturn]] void refuse(std::string_view expected) const;

  const OptionSpec &spec_;
  std::string text_;
};

struct OptionSpec {
  enum Kind {
    Flag,
    OptionalValue, ///< Only after `=`.
    Value,
    FileValue,
    FolderValue,
  };
  std::string_view name;
  char letter;
  Kind kind;
  std::string_view valueName;
  std::string_view choices; ///< Separated by `|`.
  std::string_view help;
  void (*apply)(Options &, const OptionValue &);

  bool needsValue() const { return kind >= Value; }
};

struct OptionGroup {
  std::string_view title;
  std::span<const OptionSpec> options;
};

std::span<const OptionGroup> optionGroups();
std::vector<const OptionSpec *> allOptions();
/// The values to offer for an option; none if they are not a known set.
std::vector<std::string> choicesOf(const OptionSpec &spec);

} // namespace numan::driver
