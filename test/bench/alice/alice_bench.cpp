// The engine on the ALICe models with par-box, beside the same engine on PPL's polyhedra.
//
// Usage: bench_alice FOLDER [DOMAIN OPTION...]. FOLDER holds the models, or a folder `alice` that
// does. With a domain, prints the invariants instead, which spares alice.py a process per model.
#include "models.h"
#include "ppl_polyhedron.h"
#include "support/cpu_time.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>

namespace numan::test {
namespace {

struct Measure {
  double milliseconds = 0;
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
  fixpoint::adaptToAutomaton(options);
  Measure best;
  best.milliseconds = 1000 * leastSeconds(
                                 3, [&] { best = {}; },
                                 [&] {
                                   for (const Model &model : models) {
                                     const fixpoint::PassResult result =
                                         model.analyzer.run(0, options);
                                     best.reached += result.invariants.size();
                                     best.fallbacks += result.fallbacks.size();
                                   }
                                 });
  return best;
}

int run(const std::string &folder) {
  const std::list<Model> models = readModels(folder);
  if (models.empty()) {
    fmt::print("skipped: '{}' has no models\n", folder);
    return 0;
  }
  bool met = true;
  for (const bool asInPaper : {true, false}) {
    fmt::print("{} models, {}\n{:14}{:>10}{:>16}{:>20}{:>12}\n", models.size(),
               asInPaper ? "rationals, delays 5, no thresholds" : "integers, default delays",
               "domain", "ms", "best PPL / it", "locations reached", "fallbacks");
    const Measure whole = measure(models, pplPolyhedra(false), asInPaper);
    const Measure factored = measure(models, pplPolyhedra(true), asInPaper);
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
  if (argc > 2) {
    const auto options = numan::test::passOptions(std::vector<std::string>(argv + 2, argv + argc));
    for (const numan::test::Model &model : numan::test::readModels(argv[1]))
      numan::test::printInvariants(model, options);
    return 0;
  }
  if (argc > 1)
    return numan::test::run(argv[1]);
  fmt::print("skipped: no folder with the ALICe models was given\n");
  return 0;
} catch (const std::exception &error) {
  fmt::print(stderr, "bench_alice: {}\n", error.what());
  return 2;
}
