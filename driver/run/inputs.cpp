// Calls the frontend.
#include "run/inputs.h"

#include "numan/frontend/load.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {
namespace {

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
  std::multimap<std::string, const frontend::InputFile *> byPath;
  for (const frontend::InputFile &file : database.files)
    byPath.emplace(relativePath(file.path), &file);
  std::vector<frontend::InputFile> files;
  for (const std::string &path : options.files) {
    auto [found, end] = byPath.equal_range(relativePath(path));
    if (found == end)
      throw UserError(
          fmt::format("'{}' is not among the C files of the compilation database of '{}'", path,
                      options.project));
    for (; found != end; ++found)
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

} // namespace

Inputs loadInputs(const Options &options, InvariantPoints wanted) {
  Inputs inputs;
  const bool isProject = !options.project.empty();
  constexpr frontend::Points points[] = {frontend::Points::None, frontend::Points::Loops,
                                         frontend::Points::All};
  frontend::LoadOptions load{.clangFlags = options.clangFlags,
                             .points = points[static_cast<int>(wanted)],
                             .threads = options.analysis.threads,
                             .keepGoing = options.keepGoing,
                             .programPerMain = isProject,
                             .memberBounds = options.memberBounds,
                             .deviceMemory = options.deviceMemory};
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

} // namespace numan::driver
