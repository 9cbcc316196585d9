// Times the workloads beside a rival, and prints the ratios by group.
#pragma once

#include "workloads.h"

#include <map>

namespace numan::test {

/// Microseconds per call. The two take turns, so that a busy moment does not count against one.
inline std::pair<double, double> timeInTurns(const auto &ours, const auto &theirs) {
  std::pair<double, double> least = {INFINITY, INFINITY};
  for (int turn = 0; turn < 5 && (turn == 0 || least.second < 250000); ++turn) {
    least.first = std::min(least.first, microsecondsPerCall(ours));
    least.second = std::min(least.second, microsecondsPerCall(theirs));
  }
  return least;
}

/// Rival::maxSparseDimension and maxCubeDimension say what it can finish, and
/// maxStrictDimension the same for dense polyhedra that are not closed.
template <class Rival> class SideBySide {
public:
  /// Runs the workloads whose group or name contains `filter`.
  explicit SideBySide(std::string_view filter) : filter_(filter) {}

  /// Returns whether all results were equal.
  bool run() {
    fmt::print("{:<20}{:<24}{:>4}{:>11}{:>11}{:>9}\n", "group", "workload", "dim", "numan ms",
               "rival ms", "speed-up");
    const DenseFamily closed[] = {
        {"dense, closed", "points to facets", true, 1, 10, {40, 30, 24, 22}},
        {"dense, closed", "facets to vertices", false, 1, 10, {40, 30, 24, 22}},
        {"dense, closed", "hull of point sets", true, 2, 10, {20, 15, 12, 12}},
        {"dense, closed", "hull of facet sets", false, 2, 10, {9, 8, 9, 10}},
        {"dense, to 10^6", "points to facets", true, 1, 1000000, {40, 30, 22, 20}},
        {"dense, to 10^6", "facets to vertices", false, 1, 1000000, {40, 30, 22, 20}}};
    const DenseFamily strict[] = {
        {"dense, not closed", "points to facets", true, 1, 10, {40, 30, 20, 18}},
        {"dense, not closed", "facets to vertices", false, 1, 10, {20, 16, 16, 16}},
        {"dense, not closed", "hull of point sets", true, 2, 10, {12, 9, 9, 9}},
        {"dense, not closed", "hull of facet sets", false, 2, 10, {9, 9}}};
    for (const DenseFamily &family : closed)
      family.fromPoints ? dense<true, Generator>(family) : dense<true, Constraint>(family);
    for (const DenseFamily &family : strict)
      family.fromPoints ? dense<false, Generator>(family) : dense<false, Constraint>(family);
    loops<true>("loops, closed");
    loops<false>("loops, not closed");
    for (const Dim size : {10, 13, 16}) {
      cubeHull("one side moved", size, cubes(size, 1, 2, 3));
      cubeHull("three sides moved", size, cubes(size, 3, 2, 3));
    }
    // In more dimensions, a rival that lists the vertices takes minutes.
    cubeHull("nested", 10, cubes(10, 10, -1, 2));
    cubeHull("every side moved", 10, cubes(10, 10, 2, 3));
    for (const auto &[group, ratios] : ratios_)
      fmt::print("{:<20}geometric mean {:.1f}, least {:.1f}\n", group, ratios.mean(),
                 ratios.least());
    return equal_;
  }

private:
  bool isChosen(std::string_view group, std::string_view name) const {
    return fmt::format("{} {}", group, name).find(filter_) != std::string::npos;
  }

  void report(std::string_view group, std::string_view name, Dim size, double ours, double theirs,
              bool equal) {
    fmt::print("{:<20}{:<24}{:>4}{:>11.3f}{:>11.3f}{:>9.1f}{}\n", group, name, size, ours / 1e3,
               theirs / 1e3, ratios_[group].add(theirs / ours), equal ? "" : "  DIFFERENT");
    equal_ = equal_ && equal;
  }

  template <bool Closed, class Row> void dense(const DenseFamily &family) {
    using Us = Ours<Closed>;
    using Them = typename Rival::template Dense<Closed>;
    const bool toGenerators = !family.fromPoints && family.operands == 1;
    for (Dim size = 4; size < 4 + 2 * family.rows.size(); size += 2) {
      if (!isChosen(family.group, family.name) || (!Closed && size > Rival::maxStrictDimension))
        return;
      Random random(size);
      double ourTime = 0, theirTime = 0;
      bool equal = true;
      for (int sample = 0; sample < 2; ++sample) {
        std::vector<std::vector<Row>> operands;
        for (int i = 0; i < family.operands; ++i)
          operands.push_back(family.randomRows<Row>(size, Closed, random));
        const auto ours = hullTask<Us>(size, operands, toGenerators);
        const auto theirs = hullTask<Them>(size, operands, toGenerators);
        const std::pair<double, double> times = timeInTurns(ours, theirs);
        ourTime += times.first;
        theirTime += times.second;
        // Neither test needs a conversion.
        const NumericSet result = ours();
        const auto expected = theirs();
        equal = equal && Us::make(size, Them::constraintsOf(expected)).contains(result) &&
                result.contains(Us::make(size, Them::generatorsOf(expected)));
      }
      report(family.group, family.name, size, ourTime, theirTime, equal);
    }
  }

  template <bool Closed>
  void sparse(std::string_view group, std::string_view name, Dim size, const auto &ours,
              const auto &theirs) {
    using Them = typename Rival::template Sparse<Closed>;
    if (!isChosen(group, name))
      return;
    const auto [ourTime, theirTime] = timeInTurns(ours, theirs);
    report(group, name, size, ourTime, theirTime,
           ours() == Ours<Closed>::make(size, Them::constraintsOf(theirs())));
  }

  template <bool Closed> void loops(std::string_view group) {
    using Them = typename Rival::template Sparse<Closed>;
    const Dim size = std::min<Dim>(40, Rival::maxSparseDimension);
    for (const bool interleaved : {false, true})
      sparse<Closed>(group, interleaved ? "interleaved" : "one after another", size,
                     loopTask<Ours<Closed>>(size, Closed, interleaved),
                     loopTask<Them>(size, Closed, interleaved));
    sparse<Closed>(group, "all in one loop", size, jointLoopTask<Ours<Closed>>(size, Closed),
                   jointLoopTask<Them>(size, Closed));
  }

  void cubeHull(std::string_view name, Dim size, const std::vector<std::vector<Constraint>> &both) {
    if (size <= Rival::maxCubeDimension)
      sparse<true>("hulls of cubes", name, size, hullTask<Ours<true>>(size, both, false),
                   hullTask<typename Rival::template Sparse<true>>(size, both, false));
  }

  std::string_view filter_;
  std::map<std::string_view, Ratios> ratios_;
  bool equal_ = true;
};

} // namespace numan::test
