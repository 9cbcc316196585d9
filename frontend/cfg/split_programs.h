// Finds the programs in a project's units, whose links the compilation database does not record.
#pragma once

#include "cfg/unit.h"

namespace numan::frontend {

struct Split {
  std::vector<std::vector<const Unit *>> programs;
  /// For each unit that took turns with another, a symbol that both define.
  std::unordered_map<const Unit *, const Symbol *> rivals;
  /// If not, each of those units is in some program, but not each combination of them.
  bool hasAllCombinations = true;
};

/// For each unit that defines `main`, that unit and those it needs, once for each way to choose
/// among several definitions. Units that none needs join a program that they fit, or form one more.
Split splitPrograms(const std::vector<const Unit *> &units);

/// Whether two units that were made from one file would be analysed alike.
bool haveSameMeaning(const Unit &a, const Unit &b);

} // namespace numan::frontend
