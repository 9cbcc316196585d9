// Grids beside PPL's. Each timed operation starts from operands whose two descriptions are minimal,
// and ends with a minimal description of the result.
#include "support/cpu_time.h"
#include "support/ppl.h"
#include "support/shapes.h"

#include <cstdlib>
#include <fmt/core.h>
#include <functional>

namespace numan::test {
namespace {

/// Dense congruences with small moduli, or the sparse ones that programs give, with strides and
/// wrap-around. All hold at the origin.
std::vector<Congruence> randomSystem(Random &random, Dim dimension, bool dense) {
  constexpr std::int64_t strides[] = {0, 2, 4, 8, 12, std::int64_t{1} << 32};
  std::vector<Congruence> system;
  while (system.size() < (dense ? dimension : dimension / 2)) {
    const LinearExpr form =
        random.form(dimension, dense ? FormShape::General : FormShape::TwoVariables);
    system.emplace_back(form, dense ? random.between(2, 9) : strides[random.below(6)]);
  }
  return system;
}

struct Operand {
  Operand(const SetupPtr &setup, Dim dimension, std::vector<Congruence> congruences)
      : system(std::move(congruences)), ours(makeUniverse(setup, dimension)), theirs(dimension) {
    for (Dim v = 0; v < dimension && ours->overIntegers(); ++v)
      theirSystem.insert(ppl::Variable(v) %= 0);
    for (const Congruence &congruence : system) {
      ours->assumeCongruence(congruence);
      theirSystem.insert(toPpl(congruence));
    }
    theirs.add_congruences(theirSystem);
    minimize();
  }
  void minimize() const {
    ours->generators();
    ours->congruences();
    theirs.minimized_grid_generators();
    theirs.minimized_congruences();
  }

  std::vector<Congruence> system;
  ppl::Congruence_System theirSystem;
  DomainPtr ours;
  ppl::Grid theirs;
};

/// Two ways to update a copy of the first operand, or of `theirStart` where that is set.
struct Operation {
  const char *name;
  std::function<void(DomainPtr &)> ours;
  std::function<void(ppl::Grid &)> theirs;
  const ppl::Grid *theirStart = nullptr;
};

std::vector<Operation> operationsOn(const Operand &a, const Operand &b, const Operand &joined) {
  const Dim dimension = a.ours->dimension();
  const LinearExpr expr = Variable(0) - 4 * Variable(dimension - 1) + 3;
  return {
      {"join", [&](DomainPtr &g) { g->join(*b.ours); },
       [&](ppl::Grid &g) {
         g.upper_bound_assign(b.theirs);
         g.minimized_grid_generators();
       }},
      {"meet", [&](DomainPtr &g) { g->meet(*b.ours); },
       [&](ppl::Grid &g) {
         g.intersection_assign(b.theirs);
         g.minimized_congruences();
       }},
      {"image", [expr](DomainPtr &g) { g->assign(1, expr, 1); },
       [theirExpr = toPpl(expr)](ppl::Grid &g) {
         g.affine_image(ppl::Variable(1), theirExpr);
         g.minimized_grid_generators();
       }},
      {"convert",
       [&, dimension](DomainPtr &g) {
         g = g->universe(dimension);
         for (const Congruence &congruence : a.system)
           g->assumeCongruence(congruence);
         g->generators();
       },
       [&, dimension](ppl::Grid &g) {
         ppl::Grid(dimension).m_swap(g);
         g.add_congruences(a.theirSystem);
         g.minimized_grid_generators();
       }},
      {"widen", [&](DomainPtr &g) { g->widenBy(*joined.ours, "congruence"); },
       [&](ppl::Grid &g) {
         g.congruence_widening_assign(a.theirs);
         g.minimized_congruences();
       },
       &joined.theirs},
      {"includes", [&](DomainPtr &g) { joined.ours->includes(*g); },
       [&](ppl::Grid &g) { joined.theirs.contains(g); }},
      {"exact join", [&](DomainPtr &g) { g->joinIfExact(*b.ours, nullptr); },
       [&](ppl::Grid &g) { g.upper_bound_assign_if_exact(b.theirs); }},
  };
}

double speedRatio(const Operation &operation, const Operand &a) {
  DomainPtr ours;
  ppl::Grid theirs;
  const double ourTime = microsecondsPerCall([&] { operation.ours(ours = a.ours->clone()); });
  const double theirTime = microsecondsPerCall([&] {
    ppl::Grid grid = operation.theirStart != nullptr ? *operation.theirStart : a.theirs;
    operation.theirs(grid);
    theirs.m_swap(grid);
  });
  for (Dim v = 0; v < ours->dimension() && ours->overIntegers(); ++v)
    theirs.add_congruence(ppl::Variable(v) %= 0);
  if (toPplGrid(*ours) != theirs) {
    fmt::print("\nresults differ: {}\n", operation.name);
    std::exit(1);
  }
  return theirTime / ourTime;
}

/// Prints one row of the table, after the heading if there are no ratios yet.
void compareFamily(bool integers, bool dense, Dim dimension, std::vector<Ratios> &ratios) {
  Random random(dimension);
  const SetupPtr setup = setupOf("grid", integers);
  const Operand a(setup, dimension, randomSystem(random, dimension, dense));
  std::vector<Congruence> changed = a.system;
  for (std::size_t i = 0; i < changed.size(); i += 3)
    changed[i] = randomSystem(random, dimension, dense).front();
  const Operand b(setup, dimension, changed);
  Operand joined(setup, dimension, changed);
  joined.ours->join(*a.ours);
  joined.theirs.upper_bound_assign(a.theirs);
  joined.minimize();
  const std::vector<Operation> operations = operationsOn(a, b, joined);
  if (ratios.empty())
    for (const Operation &operation : operations)
      fmt::print("{:>11}", operation.name);
  ratios.resize(operations.size());
  fmt::print("\n{:9}{:7}{:2}", integers ? "integer" : "rational", dense ? "dense" : "sparse",
             dimension);
  for (std::size_t i = 0; i < operations.size(); ++i)
    fmt::print("{:11.1f}", ratios[i].add(speedRatio(operations[i], a)));
}

} // namespace
} // namespace numan::test

int main() {
  using namespace numan::test;
  std::vector<Ratios> ratios;
  fmt::print("Grids: times as fast as PPL (target: 1)\n{:18}", "");
  for (const bool integers : {true, false})
    for (const bool dense : {true, false})
      for (const numan::Dim dimension : {4U, 8U, 16U})
        compareFamily(integers, dense, dimension, ratios);
  Ratios overall;
  fmt::print("\n{:18}", "geometric mean");
  for (const Ratios &ratio : ratios)
    fmt::print("{:11.1f}", overall.add(ratio.mean()));
  fmt::print("\n{:18}", "least");
  for (const Ratios &ratio : ratios)
    fmt::print("{:11.1f}", ratio.least());
  fmt::print("\n{:18}{:11.1f}\n", "overall", overall.mean());
}
