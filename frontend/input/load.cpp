// Reads each input file on a pool of threads, and links the units in the order given.
#include "numan/frontend/load.h"

#include "bitcode/read.h"
#include "c/compile.h"
#include "cfg/unit.h"
#include "input/text_file.h"
#include "numan/frontend/jobs.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <optional>
#include <set>

namespace numan::frontend {
namespace {

enum class Format { C, Ir, Automaton, Unknown };

Format formatOf(const InputFile &file) {
  const std::string extension = extensionOf(file.path);
  if (extension == ".c" || extension == ".i")
    return Format::C;
  if (extension == ".ll" || extension == ".bc")
    return Format::Ir;
  return extension == ".fst" || extension == ".fst2" ? Format::Automaton : Format::Unknown;
}

struct Job {
  const InputFile *file;
  std::string path;
  std::optional<Unit> unit;
  std::exception_ptr failure;
};

/// One job for each file, however often it is named.
std::vector<Job> jobsOf(const LoadOptions &options) {
  std::vector<Job> jobs;
  std::set<std::string> seen;
  for (const InputFile &file : options.files) {
    const std::string path = resolvePath(file.directory, file.path);
    std::error_code error;
    const std::string real = std::filesystem::canonical(path, error).string();
    if (seen.insert(error ? path : real).second)
      jobs.push_back({&file, path});
  }
  return jobs;
}

Unit readUnit(const Job &job, const LoadOptions &options) {
  switch (formatOf(*job.file)) {
  case Format::C:
    return c::compile(*job.file, options);
  case Format::Ir:
    return bitcode::read(job.path, options.points);
  case Format::Automaton:
    throw InputError(job.path + ": a FAST model must be the only input");
  default:
    readBytes(job.path); // A missing file or a folder is the better explanation.
    throw InputError(job.path + ": unknown kind of file: expected .c, .i, .ll, .bc or .fst");
  }
}

/// Always on new threads, for the sake of their large stacks.
template <class Work> void runAll(std::vector<Job> &jobs, unsigned threads, Work work) {
  runJobs(jobs.size(), {threads, c::stackBytes}, [&](std::size_t i) {
    try {
      work(jobs[i]);
    } catch (...) {
      jobs[i].unit.reset();
      jobs[i].failure = std::current_exception();
    }
  });
}

/// C and IR pass structs differently, so where both could meet, the C goes through IR too.
bool needsCommonConvention(const std::vector<Job> &jobs) {
  return std::ranges::any_of(jobs, [](const Job &j) { return formatOf(*j.file) == Format::Ir; }) &&
         std::ranges::any_of(jobs, [](const Job &j) { return j.unit && j.unit->passesAggregates; });
}

std::vector<const Unit *> usableUnits(const std::vector<Job> &jobs, bool keepGoing,
                                      std::vector<FailedUnit> &failed) {
  std::vector<const Unit *> units;
  std::string messages;
  for (const Job &job : jobs)
    try {
      if (job.failure)
        std::rethrow_exception(job.failure);
      units.push_back(&*job.unit);
    } catch (const InputError &error) {
      failed.push_back({job.path, error.what()});
      messages += (messages.empty() ? "" : "\n") + failed.back().message;
    }
  if (units.empty() || (!failed.empty() && !keepGoing))
    throw InputError(messages);
  return units;
}

std::vector<std::vector<const Unit *>> programsOf(const std::vector<const Unit *> &units,
                                                  bool programPerMain) {
  std::vector<std::string> mains;
  for (const Unit *unit : units)
    if (unit->defines("main"))
      mains.push_back(unit->path);
  if (mains.size() < 2)
    return {units};
  if (programPerMain)
    return splitPrograms(units);
  throw SeveralMains(
      fmt::format("{}: 'main' is defined here and in {}: name the files of one program only",
                  mains[1], mains[0]),
      mains);
}

} // namespace

LoadResult load(const LoadOptions &options) {
  std::vector<Job> jobs = jobsOf(options);
  if (jobs.empty())
    throw InputError("there are no input files");
  if (jobs.size() == 1 && formatOf(*jobs[0].file) == Format::Automaton) {
    std::string text = readTextFile(jobs[0].path);
    if (text.empty())
      throw InputError(jobs[0].path + ": is empty");
    return {readAutomaton(jobs[0].path, std::move(text))};
  }
  runAll(jobs, options.threads, [&](Job &job) { job.unit = readUnit(job, options); });
  if (needsCommonConvention(jobs))
    runAll(jobs, options.threads, [&](Job &job) {
      if (job.unit && job.unit->passesAggregates)
        job.unit = c::compileThroughIr(*job.file, options);
    });

  for (Job &job : jobs)
    if (job.unit && !options.memberBounds)
      for (ir::Expr &expr : job.unit->program.exprs)
        if (expr.op == ir::Op::PtrAdd)
          expr.value = 0;

  LoadResult result;
  const auto programs =
      programsOf(usableUnits(jobs, options.keepGoing, result.failedUnits), options.programPerMain);
  result.program = link(programs[0]);
  for (std::size_t i = 1; i < programs.size(); ++i)
    result.furtherPrograms.push_back(link(programs[i]));
  return result;
}

} // namespace numan::frontend
