// The inversion join beside the hull on recorded joins, over the rationals. Each starts from
// minimal constraints and ends with minimal constraints; the hull is also timed from operands that
// already have their generators, as they do in an analysis.
#include "replay.h"

#include <fmt/core.h>

namespace numan::test {
namespace {

/// The inversion join has no budget, and solves a linear program for each pair of constraints.
constexpr std::size_t maxConstraints = 48;

struct Joins {
  std::vector<DomainPtr> results;
  double seconds = 0;
};

Joins joinAll(std::span<const Operation *const> joins, const char *domain, bool prepareOperands) {
  DomainOptions options;
  options.overBudget = OverBudget::Coarsen;
  const SetupPtr setup = makeSetup(DomainKind::parse(domain), options);
  const auto load = [&](const Domain &recorded) {
    DomainPtr value = makeUniverse(setup, recorded.dimension());
    value->assumeAll(recorded.constraints());
    if (prepareOperands)
      value->minimizedConstraints();
    return value;
  };
  Joins timed;
  std::vector<DomainPtr> others;
  const auto prepare = [&] {
    timed.results.clear();
    others.clear();
    for (const Operation *join : joins) {
      timed.results.push_back(load(*join->value));
      others.push_back(load(*join->other));
    }
  };
  timed.seconds = leastSeconds(2, prepare, [&] {
    for (std::size_t i = 0; i < joins.size(); ++i) {
      timed.results[i]->join(*others[i]);
      timed.results[i]->minimizedConstraints();
    }
  });
  return timed;
}

bool printRow(std::string_view label, const std::vector<const Operation *> &joins) {
  if (joins.empty())
    return true;
  const Joins inverted = joinAll(joins, "poly-inv", true);
  const Joins cold = joinAll(joins, "poly", false), warm = joinAll(joins, "poly", true);
  double equal = 0;
  bool sound = true;
  for (std::size_t i = 0; i < joins.size(); ++i) {
    const Domain &hull = *warm.results[i];
    const DomainPtr same = convert(*inverted.results[i], hull.setup());
    sound = sound && same->includes(hull);
    equal += hull.includes(*same) ? 1 : 0;
  }
  const auto count = static_cast<double>(joins.size());
  fmt::print("{:<26}{:>6}{:>9.1f}%{:>14.1f}{:>14.1f}{:>17.1f}{}\n", label, joins.size(),
             100 * equal / count, 1e6 * inverted.seconds / count, 1e6 * cold.seconds / count,
             1e6 * warm.seconds / count, sound ? "" : "  UNSOUND");
  return sound;
}

} // namespace

bool compareInversionJoin(std::string_view title, const Recording &recording) {
  std::vector<const Operation *> all, apart, large;
  for (const Operation &join : recording.sample(Action::Join)) {
    if (join.value->constraints().size() + join.other->constraints().size() > maxConstraints)
      continue;
    all.push_back(&join);
    if (join.value->includes(*join.other) || join.other->includes(*join.value))
      continue;
    apart.push_back(&join);
    if (join.value->dimension() >= 6)
      large.push_back(&join);
  }
  fmt::print("\nThe inversion join on {}, less {} joins of over {} constraints\n", title,
             recording.sample(Action::Join).size() - all.size(), maxConstraints);
  fmt::print("{:<26}{:>6}{:>10}{:>14}{:>14}{:>17}\n", "joins", "count", "is hull", "inversion us",
             "hull us", "hull, ready us");
  const bool results[] = {printRow("all", all), printRow("neither includes the other", apart),
                          printRow("of those, 6 or more dims", large)};
  return std::ranges::all_of(results, std::identity());
}

} // namespace numan::test
