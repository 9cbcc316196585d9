// Polyhedra on the analyzer's own workload.
//
//   bench_poly_replay SETS [--quick] [--only replay|inversion|analyses]
//
// SETS holds alice/ and tacle-bench/bench/. A quick run takes every fourth TACLeBench program.
#include "replay.h"
#include "rival_kind.h"

#include "numan/fixpoint/analyzer.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <filesystem>

namespace numan::test {
namespace {

namespace fs = std::filesystem;
using Programs = std::vector<ir::Program>;

struct Request {
  std::vector<std::string_view> arguments;

  bool has(std::string_view word) const { return std::ranges::count(arguments, word) != 0; }
  bool wants(std::string_view table) const { return !has("--only") || has(table); }
};

std::vector<fs::path> sortedEntries(const fs::path &folder) {
  std::vector<fs::path> entries(fs::directory_iterator(folder), fs::directory_iterator{});
  std::ranges::sort(entries);
  return entries;
}

Programs loadAlice(const fs::path &folder) {
  Programs models;
  for (const fs::path &file : sortedEntries(folder))
    if (file.extension() == ".fst" || file.extension() == ".fst2")
      models.push_back(frontend::readAutomaton(file, frontend::readTextFile(file)));
  return models;
}

/// The programs that are not parallel.
Programs loadTacle(const fs::path &folder, std::size_t stride) {
  Programs programs;
  std::size_t seen = 0;
  for (const char *group : {"app", "kernel", "sequential", "test"})
    for (const fs::path &program : sortedEntries(folder / group)) {
      if (seen++ % stride != 0)
        continue;
      frontend::LoadOptions options;
      for (const fs::path &file : sortedEntries(program))
        if (file.extension() == ".c")
          options.files.push_back({file});
      programs.push_back(frontend::load(options).program);
    }
  return programs;
}

/// One pass, with budgets like those of `numan --domain`.
fixpoint::PassOptions passWith(const DomainKind &kind) {
  fixpoint::PassOptions options;
  options.domain = kind;
  options.domainOptions = {.integers = true,
                           .workBudget = 2'000'000,
                           .maxCoefficientBits = 40,
                           .overBudget = OverBudget::Coarsen};
  options.wideningDelay = 2;
  options.functionWork = 2'000'000;
  options.totalWork = 10'000'000;
  options.checks.set();
  return options;
}

void analyse(const Programs &programs, const fixpoint::PassOptions &options) {
  for (const ir::Program &program : programs) {
    const auto main = std::ranges::find(program.functions, "main", &ir::Function::name);
    const auto entry = program.isAutomaton ? 0 : main - program.functions.begin();
    fixpoint::PassOptions own = options;
    if (program.isAutomaton)
      fixpoint::adaptToAutomaton(own);
    fixpoint::Analyzer(program).run(static_cast<ir::FunctionId>(entry), own);
  }
}

bool recordAndReplay(std::string_view title, const Programs &programs, const Request &request) {
  Recording recording;
  analyse(programs, passWith(recording.kind()));
  const bool equal = !request.wants("replay") || replayAgainstPpl(title, recording);
  return (!request.wants("inversion") || compareInversionJoin(title, recording)) && equal;
}

void compareAnalyses(const Programs &models) {
  fmt::print("\nWhole analyses of {} ALICe models, in seconds\n{:<7}{:>12}{:>9}{:>9}{:>27}\n",
             models.size(), "delays", "PPL's H79", "poly", "par-box", "par-box / PPL (target 1)");
  for (const unsigned delay : {1U, 5U}) {
    const auto seconds = [&](const DomainKind &kind) {
      fixpoint::PassOptions options = passWith(kind);
      options.wideningDelay = options.narrowingDelay = delay;
      // PPL counts no work, so no domain may be cut short by the engine either.
      options.functionWork = options.totalWork = std::uint64_t{1} << 60;
      options.wantsInvariants = true;
      return leastSeconds(2, [] {}, [&] { analyse(models, options); });
    };
    const double rival = seconds(pplPolyhedraKind());
    const double poly = seconds(DomainKind::parse("poly"));
    const double parallelotopes = seconds(DomainKind::parse("par-box"));
    fmt::print("{:<7}{:>12.3f}{:>9.3f}{:>9.3f}{:>27.2f}\n", delay, rival, poly, parallelotopes,
               parallelotopes / rival);
  }
}

int run(const fs::path &sets, const Request &request) {
  const Programs models = loadAlice(sets / "alice");
  if (request.wants("analyses"))
    compareAnalyses(models);
  if (!request.wants("replay") && !request.wants("inversion"))
    return 0;
  const bool modelsAgree = recordAndReplay("ALICe", models, request);
  const Programs programs =
      loadTacle(sets / "tacle-bench" / "bench", request.has("--quick") ? 4 : 1);
  const bool programsAgree =
      recordAndReplay(fmt::format("{} TACLeBench programs", programs.size()), programs, request);
  return modelsAgree && programsAgree ? 0 : 1;
}

} // namespace
} // namespace numan::test

int main(int argc, char **argv) {
  if (argc < 2) {
    fmt::print("Skipped: give the folder that holds alice/ and tacle-bench/.\n");
    return 0;
  }
  try {
    return numan::test::run(argv[1], {{argv + 2, argv + argc}});
  } catch (const std::exception &error) {
    fmt::print(stderr, "{}: {}\n", argv[1], error.what());
    return 2;
  }
}
