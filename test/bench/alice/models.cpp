// Reading models, and writing their invariants for alice.py.
#include "models.h"

#include "numan/frontend/load.h"
#include "ppl_polyhedron.h"

#include <fmt/core.h>

#include <filesystem>
#include <set>
#include <stdexcept>

namespace numan::test {
namespace {

template <class Items, class Print> std::string listed(const Items &items, Print print) {
  std::string text;
  for (const auto &item : items)
    text += (text.empty() ? "" : ",") + print(item);
  return text;
}

std::string toJson(const fixpoint::Facts &facts, const fixpoint::Relation &relation) {
  constexpr const char *operators[] = {"<=", "<", "=="};
  const auto term = [&](const fixpoint::Relation::Term &each) {
    return fmt::format(R"("{}":{})", facts.quantities[each.quantity].name, each.coefficient);
  };
  return fmt::format(R"({{"terms":{{{}}},"op":"{}","constant":{}{}}})",
                     listed(relation.terms, term), operators[relation.kind], relation.constant,
                     relation.modulus.empty() ? "" : R"(,"modulus":)" + relation.modulus);
}

} // namespace

Model::Model(const std::string &path)
    : program(frontend::readAutomaton(path, frontend::readTextFile(path))), analyzer(program) {}

std::list<Model> readModels(const std::string &folder) {
  namespace fs = std::filesystem;
  const fs::path inner = fs::path(folder) / "alice";
  std::set<std::string> paths;
  for (const fs::path &path :
       fs::directory_iterator(is_directory(inner) ? inner : fs::path(folder)))
    if (path.extension().string().starts_with(".fst"))
      paths.insert(path.string());
  return {paths.begin(), paths.end()};
}

fixpoint::PassOptions passOptions(std::span<const std::string> arguments) {
  fixpoint::PassOptions options;
  options.domain =
      arguments.front() == "ppl" ? pplPolyhedra(false) : DomainKind::parse(arguments.front());
  options.domainOptions = {.integers = true, .workBudget = 2'000'000, .maxCoefficientBits = 40};
  options.wideningDelay = 2;
  options.wantsInvariants = true;
  fixpoint::adaptToAutomaton(options);
  for (const std::string &argument : arguments.subspan(1)) {
    const std::string name = argument.substr(0, argument.find('='));
    const std::string value = argument.substr(argument.find('=') + 1);
    if (name == "--rationals")
      options.domainOptions.integers = false;
    else if (name == "--no-thresholds")
      options.thresholds = false;
    else if (name == "--widening")
      options.domainOptions.widening = value;
    else if (name == "--favor-axes")
      options.domainOptions.favorAxes = std::stoi(value);
    else if (name == "--widening-delay")
      options.wideningDelay = std::stoi(value);
    else if (name == "--narrowing-delay")
      options.narrowingDelay = std::stoi(value);
    else
      throw std::invalid_argument("unknown option " + argument);
  }
  return options;
}

void printInvariants(const Model &model, const fixpoint::PassOptions &options) {
  std::vector<std::string> lines(model.program.points.size());
  for (const fixpoint::Invariant &invariant : model.analyzer.run(0, options).invariants)
    lines[invariant.point] = listed(invariant.facts.disjuncts, [&](const auto &relations) {
      return "[" +
             listed(relations, [&](const auto &one) { return toJson(invariant.facts, one); }) + "]";
    });
  for (const std::string &line : lines)
    fmt::print("[{}]\n", line);
}

} // namespace numan::test
