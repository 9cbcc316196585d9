// Reads each input file on a pool of threads, and links the units in the order given.
#include "numan/frontend/load.h"

#include "bitcode/read.h"
#include "c/compile.h"
#include "cfg/split_programs.h"
#include "input/source_size.h"
#include "input/text_file.h"
#include "numan/frontend/jobs.h"
#include "system/system.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <optional>
#include <set>
#include <tuple>

namespace numan::frontend {
namespace {

enum class Format { C, Ir, Automaton, Unknown };

bool saysItIsC(const std::vector<std::string> &flags) {
  const std::string spaced[] = {"-x", "c"};
  return std::ranges::count(flags, "-xc") != 0 || !std::ranges::search(flags, spaced).empty();
}

Format formatOf(const InputFile &file, const LoadOptions &options) {
  const std::string extension = extensionOf(file.path);
  if (extension == ".c" || extension == ".i")
    return Format::C;
  if (extension == ".ll" || extension == ".bc")
    return Format::Ir;
  if (extension == ".fst" || extension == ".fst2")
    return Format::Automaton;
  return saysItIsC(file.flags) || saysItIsC(options.clangFlags) ? Format::C : Format::Unknown;
}

struct Job {
  const InputFile *file;
  std::string path;
  Format format;
  std::optional<Unit> unit;
  std::exception_ptr failure;
};

/// One job for each way to build a file, however often it is named.
std::vector<Job> jobsOf(const LoadOptions &options) {
  std::vector<Job> jobs;
  std::set<std::tuple<std::string, std::string, std::vector<std::string>>> seen;
  for (const InputFile &file : options.files) {
    const std::string path = resolvePath(file.directory, file.path);
    std::error_code error;
    const std::string real = std::filesystem::canonical(path, error).string();
    if (seen.emplace(error ? path : real, file.directory, file.flags).second)
      jobs.push_back({&file, path, formatOf(file, options)});
  }
  return jobs;
}

Unit compileC(const Job &job, const LoadOptions &options) {
  refuseOversizedSource(job.path);
  try {
    return c::compile(*job.file, options);
  } catch (const InputError &error) {
    const std::string message = error.what();
    if (message.find("error: unknown target triple") == message.npos)
      throw;
    throw InputError(message + "\nName a target whose types have the same sizes, such as "
                               "--target=arm-none-eabi for 32 bits, or --target=msp430 for 16.");
  }
}

Unit readUnit(const Job &job, const LoadOptions &options) {
  switch (job.format) {
  case Format::C:
    return compileC(job, options);
  case Format::Ir:
    return bitcode::read(job.path, options.points);
  case Format::Automaton:
    throw InputError(job.path + ": a FAST model must be the only input");
  default:
    readBytes(job.path); // A missing file or a folder is the better explanation.
    throw InputError(job.path +
                     ": unknown kind of file: expected .c, .i, .ll, .bc or .fst; for C, give -x c");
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
  return std::ranges::any_of(jobs, [](const Job &j) { return j.format == Format::Ir; }) &&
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
      if (std::ranges::none_of(units, [&](const Unit *earlier) {
            return earlier->path == job.unit->path && haveSameMeaning(*earlier, *job.unit);
          }))
        units.push_back(&*job.unit);
    } catch (const InputError &error) {
      failed.push_back({job.path, error.what()});
      messages += (messages.empty() ? "" : "\n") + failed.back().message;
    }
  if (units.empty() || (!failed.empty() && !keepGoing))
    throw InputError(messages);
  return units;
}

void refuseSeveralMains(const std::vector<const Unit *> &units) {
  std::vector<std::string> mains;
  for (const Unit *unit : units)
    if (unit->defines("main"))
      mains.push_back(unit->path);
  if (mains.size() > 1)
    throw SeveralMains(
        fmt::format("{}: 'main' is defined here and in {}: name the files of one program only",
                    mains[1], mains[0]),
        mains);
}

/// Has each unit that took turns with another say so.
void noteRivals(std::vector<Job> &jobs, const Split &split) {
  for (Job &job : jobs) {
    const auto rival = job.unit ? split.rivals.find(&*job.unit) : split.rivals.end();
    if (rival == split.rivals.end())
      continue;
    const Symbol &symbol = *rival->second;
    ir::Program &program = job.unit->program;
    program.assumptions.push_back(
        {symbol.isFunction ? program.functions[symbol.definition].position
                           : program.objects[symbol.definition].position,
         fmt::format("'{}' has several definitions, and the link is not known: any of them is "
                     "assumed to be linked, and each is analysed",
                     symbol.name)});
    if (!split.hasAllCombinations)
      program.assumptions.push_back(
          {{},
           "the project's definitions can be linked in too many ways: each is analysed, but "
           "the combinations that were not tried are assumed not to be built"});
  }
}

} // namespace

LoadResult load(const LoadOptions &options) {
  std::vector<Job> jobs = jobsOf(options);
  if (jobs.empty())
    throw InputError("there are no input files");
  if (jobs.size() == 1 && jobs[0].format == Format::Automaton) {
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
  std::vector<std::vector<const Unit *>> programs{
      usableUnits(jobs, options.keepGoing, result.failedUnits)};
  if (options.programPerMain) {
    Split split = splitPrograms(programs[0]);
    noteRivals(jobs, split);
    programs = std::move(split.programs);
  } else {
    refuseSeveralMains(programs[0]);
  }
  const auto build = [&](const std::vector<const Unit *> &units) {
    ir::Program program = link(units);
    program.deviceMemory = options.deviceMemory;
    system::addSurroundings(program, units);
    return program;
  };
  result.program = build(programs[0]);
  for (std::size_t i = 1; i < programs.size(); ++i)
    result.furtherPrograms.push_back(build(programs[i]));
  return result;
}

} // namespace numan::frontend
