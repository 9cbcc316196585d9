#include "run/entries.h"

#include "numan/fixpoint/analyzer.h"
#include "report/collect.h"
#include "support/errors.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

constexpr std::size_t maxListedFunctions = 20;

template <class Predicate>
std::vector<ir::FunctionId> functionsWhere(const ir::Program &program, Predicate isWanted) {
  std::vector<ir::FunctionId> ids;
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id)
    if (!program.functions[id].blocks.empty() && isWanted(program.functions[id]))
      ids.push_back(id);
  return ids;
}

std::vector<ir::FunctionId> defaultEntries(const ir::Program &program) {
  const auto main = functionsWhere(program, [](const ir::Function &f) { return f.isStart(); });
  return main.empty() ? fixpoint::libraryEntries(program) : main;
}

void checkDefined(const std::vector<ir::Program> &programs, const std::vector<std::string> &names) {
  std::set<std::string> defined;
  for (const ir::Program &program : programs)
    for (const ir::Function &function : program.functions)
      if (!function.blocks.empty() && !function.isInSystemHeader)
        defined.insert(function.name);
  for (const std::string &name : names) {
    if (defined.contains(name))
      continue;
    std::vector<std::string> choices(defined.begin(), defined.end());
    std::string hint;
    if (choices.size() <= maxListedFunctions && !choices.empty())
      hint = "; the choices are " + join(choices, ", ");
    else if (const std::optional<std::string> closest = closestWord(name, choices))
      hint = fmt::format("; did you mean '{}'?", *closest);
    throw UserError(
        fmt::format("unknown entry '{}': no function of that name has a body{}", name, hint));
  }
}

/// The same in every program that has the function.
Note identityOf(const ir::Program &program, ir::FunctionId id) {
  return {placeOf(program, program.functions[id].position), program.functions[id].name};
}

std::set<Note> uncalledFrom(const std::vector<ir::Program> &programs,
                            const std::vector<std::vector<ir::FunctionId>> &entries) {
  std::set<Note> all, called;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    const ir::Program &program = programs[i];
    const fixpoint::Analyzer analyzer(program);
    std::vector<bool> isReached(program.functions.size());
    for (const ir::FunctionId entry : entries[i])
      if (!isReached[entry])
        for (const ir::FunctionId id : analyzer.functionsFrom(entry))
          isReached[id] = true;
    for (const ir::FunctionId id :
         functionsWhere(program, [](const ir::Function &f) { return !f.isInSystemHeader; }))
      (isReached[id] ? called : all).insert(identityOf(program, id));
  }
  std::erase_if(all, [&](const Note &function) { return called.contains(function); });
  return all;
}

} // namespace

Entries findEntries(const std::vector<ir::Program> &programs, const Options &options) {
  const std::vector<std::string> &names = options.entries;
  if (!names.empty())
    checkDefined(programs, names);
  Entries entries;
  for (const ir::Program &program : programs)
    entries.byProgram.push_back(names.empty()
                                    ? defaultEntries(program)
                                    : functionsWhere(program, [&](const ir::Function &function) {
                                        return std::ranges::count(names, function.name) != 0;
                                      }));
  entries.uncalled = uncalledFrom(programs, entries.byProgram);
  if (!options.uncalled || entries.uncalled.empty())
    return entries;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    for (const ir::FunctionId id : fixpoint::libraryEntries(programs[i]))
      if (entries.uncalled.contains(identityOf(programs[i], id)))
        entries.byProgram[i].push_back(id);
    std::ranges::sort(entries.byProgram[i]);
  }
  entries.uncalled = uncalledFrom(programs, entries.byProgram);
  return entries;
}

} // namespace numan::driver
