// Calls the frontend.
#include "run/inputs.h"

#include "numan/fixpoint/analyzer.h"
#include "numan/frontend/load.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

constexpr std::size_t maxListedFunctions = 20;

/// A project's files are named from the working directory if they lie below it, so that a report
/// does not depend on where the project was checked out.
std::string projectPath(const std::string &path) {
  const std::string relative = path.starts_with('/') ? relativePath(path) : path;
  return relative.starts_with("../") ? path : relative;
}

/// The project's C files: all of them, or those that are also named on the command line.
std::vector<frontend::InputFile> projectFiles(const Options &options, std::set<Note> &notAnalyzed) {
  frontend::CompilationDatabase database = frontend::readCompilationDatabase(options.project);
  if (options.files.empty()) {
    if (database.files.empty())
      throw UserError(
          fmt::format("the compilation database of '{}' has no C file", options.project));
    for (const std::string &file : database.otherFiles)
      notAnalyzed.insert({{projectPath(file)}, "it is not C"});
    return std::move(database.files);
  }
  std::map<std::string, const frontend::InputFile *> byPath;
  for (const frontend::InputFile &file : database.files)
    byPath.emplace(relativePath(file.path), &file);
  std::vector<frontend::InputFile> files;
  for (const std::string &path : options.files) {
    const auto found = byPath.find(relativePath(path));
    if (found == byPath.end())
      throw UserError(
          fmt::format("'{}' is not among the C files of the compilation database of '{}'", path,
                      options.project));
    files.push_back(*found->second);
  }
  return files;
}

/// Of a compiler's output, the first error.
std::string firstError(std::string_view message) {
  const std::vector<std::string_view> lines = split(message, '\n');
  const auto error = std::ranges::find_if(
      lines, [](std::string_view line) { return line.find("error: ") != line.npos; });
  return std::string(error == lines.end() ? lines.front() : *error);
}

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

} // namespace

Inputs loadInputs(const Options &options) {
  Inputs inputs;
  const bool isProject = !options.project.empty();
  constexpr frontend::Points points[] = {frontend::Points::None, frontend::Points::Loops,
                                         frontend::Points::All};
  frontend::LoadOptions load{.clangFlags = options.clangFlags,
                             .points = points[static_cast<int>(options.invariants)],
                             .threads = options.analysis.threads,
                             .keepGoing = options.keepGoing,
                             .programPerMain = isProject,
                             .memberBounds = options.memberBounds};
  if (isProject)
    load.files = projectFiles(options, inputs.notAnalyzed);
  else
    for (const std::string &path : options.files)
      load.files.push_back({path});

  frontend::LoadResult loaded = frontend::load(load);
  if (options.analysis.rationals && !loaded.program.isAutomaton)
    throw UserError("--rationals is for a .fst model; the variables of C are integers");
  inputs.programs = std::move(loaded.furtherPrograms);
  inputs.programs.insert(inputs.programs.begin(), std::move(loaded.program));
  for (const frontend::FailedUnit &unit : loaded.failedUnits)
    inputs.notAnalyzed.insert(
        {{isProject ? projectPath(unit.path) : unit.path},
         "its functions count as having no body: " + firstError(unit.message)});
  if (isProject)
    for (ir::Program &program : inputs.programs)
      for (ir::SourceFile &file : program.files)
        file.path = projectPath(file.path);
  return inputs;
}

std::vector<std::vector<ir::FunctionId>> findEntries(const std::vector<ir::Program> &programs,
                                                     const std::vector<std::string> &names) {
  if (!names.empty())
    checkDefined(programs, names);
  std::vector<std::vector<ir::FunctionId>> entries;
  for (const ir::Program &program : programs)
    entries.push_back(names.empty() ? defaultEntries(program)
                                    : functionsWhere(program, [&](const ir::Function &function) {
                                        return std::ranges::count(names, function.name) != 0;
                                      }));
  return entries;
}

} // namespace numan::driver
