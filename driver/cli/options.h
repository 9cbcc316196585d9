// What the user asked for, on the command line and in the configuration file.
#pragma once

#include "auto/analyze.h"

#include <optional>
#include <string>
#include <vector>

namespace numan::driver {

enum class Action { Analyze, Merge, EmitCfgText, EmitCfgDot, Help, Version, Completions };
enum class Format { Text, Json, Sarif, Html };
enum class InvariantPoints { None, Loops, All };
enum class Color { Auto, Always, Never };
enum class Shell { Bash, Zsh, Fish };

/// Part `index` of `count`, counted from 1.
struct Shard {
  unsigned index = 1;
  unsigned count = 1;
};

struct Options {
  Action action = Action::Analyze;
  Shell shell = Shell::Bash;

  std::vector<std::string> files;
  std::vector<std::string> clangFlags;
  std::string project; ///< The folder of compile_commands.json.
  bool keepGoing = false;
  bool memberBounds = true;
  std::vector<ir::AddressRange> deviceMemory;

  std::vector<std::string> entries;
  bool uncalled = false;
  AnalysisRequest analysis; ///< Without its entries and callbacks.
  std::optional<double> timeout;
  std::optional<Shard> shard;

  std::optional<Format> format;
  std::string output; ///< Empty for standard output.
  InvariantPoints invariants = InvariantPoints::None;
  Color color = Color::Auto;
  std::string baseline;
  std::vector<std::string> excluded;
  bool causes = false;
  bool quiet = false;
  bool dropSuppressed = false;
  bool showSafe = false;
  bool contracts = false;
  bool strict = false;
  bool annotate = false;
  bool verify = false;
  bool stats = false;

  std::vector<std::string> warnings; ///< About the options themselves, for standard error.
};

/// Reads the arguments that follow the program's name, over those of the configuration file. The
/// format is set in the result. Throws UserError.
Options readOptions(std::vector<std::string> arguments);

} // namespace numan::driver
