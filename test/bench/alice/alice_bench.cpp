// The engine on the ALICe models with par-box, beside the same engine on PPL's polyhedra.
//
// Usage: bench_alice FOLDER, where FOLDER holds the models, or a folder `alice` that does.
#include "ppl_polyhedron.h"

#include "numan/fixpoint/analyzer.h"
#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <limits>
#include <list>

namespace numan::test {
namespace {

namespace fs = std::filesystem;

struct Model {
  explicit Model(const std::string &path)
      : program(frontend::readFastModel(path, frontend::readTextFile(path))), analyzer(program) {}

  ir::Program program;
  fixpoint::Analyzer analyzer;
};

std::list<Model> readModels(const fs::path &folder) {
  std::list<Model> models;
  const fs::path inner = folder / "alice";
  for (const fs::path &path : fs::directory_iterator(fs::is_directory(inner) ? inner : folder))
    if (path.extension().string().starts_with(".fst"))
      models.emplace_back(path.string());
  return models;
}

struct Measure {
  double milliseconds = std::numeric_limits<double>::infinity();
  std::size_t reached = 0;
  std::size_t fallbacks = 0;
};

/// The least of three runs on all the models.
Measure measure(const std::list<Model> &models, const DomainKind &kind, bool asInPaper) {
  fixpoint::PassOptions options;
  options.domain = kind;
  options.domainOptions.integers = !asInPaper;
  options.wideningDelay = asInPaper ? 5 : 2;
  options.narrowingDelay = asInPaper ? 5 : 1;
  options.thresholds = !asInPaper;
  options.wantsInvariants = true;
  Measure best;
  for (int run = 0; run < 3; ++run) {
    best.reached = best.fallbacks = 0;
    const std::clock_t start = std::clock();
    for (const Model &model : models) {
      const fixpoint::PassResult result = model.analyzer.run(0, options);
      best.reached += result.invariants.size();
      best.fallbacks += result.fallbacks.size();
    }
    best.milliseconds = std::min(best.milliseconds,
                                 static_cast<double>(std::clock() - start) * 1000 / CLOCKS_PER_SEC);
  }
  return best;
}

int run(const fs::path &folder) {
  const std::list<Model> models = readModels(folder);
  if (models.empty()) {
    fmt::print("skipped: '{}' has no models\n", folder.string());
    return 0;
  }
  bool met = true;
  for (const bool asInPaper : {true, false}) {
    fmt::print("{} models, {}\n{:14}{:>10}{:>16}{:>20}{:>12}\n", models.size(),
               asInPaper ? "rationals, delays 5, no thresholds" : "integers, default delays",
               "domain", "ms", "best PPL / it", "locations reached", "fallbacks");
    // The engine leaves a model unfactored if the domain's name starts with "par".
    const Measure whole = measure(models, pplPolyhedra("parma"), asInPaper);
    const Measure factored = measure(models, pplPolyhedra("ppl"), asInPaper);
    const double rival = std::min(whole.milliseconds, factored.milliseconds);
    const auto show = [&](const std::string &name, const Measure &own) {
      fmt::print("{:14}{:10.1f}{:16.2f}{:20}{:12}\n", name, own.milliseconds,
                 rival / own.milliseconds, own.reached, own.fallbacks);
      met = met && (name != "par-box" || own.milliseconds <= rival);
    };
    show("PPL", whole);
    show("PPL, factored", factored);
    for (const char *name : {"par-box", "par", "poly", "oct", "box"})
      show(name, measure(models, DomainKind::parse(name), asInPaper));
  }
  fmt::print("par-box no slower than PPL's polyhedra: {}\n", met ? "met" : "MISSED");
  return 0;
}

} // namespace
} // namespace numan::test

int main(int argc, char **argv) try {
  if (argc > 1)
    return numan::test::run(argv[1]);
  fmt::print("skipped: no folder with the ALICe models was given\n");
  return 0;
} catch (const std::exception &error) {
  fmt::print(stderr, "bench_alice: {}\n", error.what());
  return 2;
}
