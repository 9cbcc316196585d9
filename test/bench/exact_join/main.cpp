// Exact join detection on every basic domain: checked on 10,000 pairs against an independent
// decision, and timed beside PPL's and beside the naive test by difference.
// `--pairs N` replaces the number of checked pairs.
#include "rivals.h"
#include "support/exact_join_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <string_view>

namespace numan::test {
namespace {

constexpr unsigned timedPairs = 600;

/// Non-empty pairs in 2 to 5 dimensions, closed or converted like PPL's.
SetPairs makePairs(const SetSource &source) {
  SetPairs pairs;
  for (unsigned seed = 0; pairs.size() < timedPairs; ++seed) {
    Random random(seed);
    auto pair = source.neighbours(2 + seed % 4, random);
    if (pair.first.isEmpty() || pair.second.isEmpty())
      continue;
    if (const std::string &name = source.sample().name;
        name == "poly" || name == "poly-nnc" || name == "grid")
      for (const NumericSet *set : {&pair.first, &pair.second}) {
        set->congruences();
        set->generators();
      }
    pairs.push_back(std::move(pair));
  }
  return pairs;
}

/// Whether `b` contains the join without `a`. That difference is taken piece by piece, to spare
/// the hull of the pieces, except on grids.
bool isExactByDifference(NumericSet &a, const NumericSet &b, bool isGrid) {
  NumericSet joined = a;
  joined.join(b);
  if (isGrid) {
    NumericSet rest = joined;
    rest.subtract(a);
    if (!b.contains(rest))
      return false;
  }
  for (const Constraint &constraint : isGrid ? std::vector<Constraint>() : a.constraints())
    for (const Constraint &half : constraint.inequalities()) {
      if (holdsThroughout(half, joined.bounds(half.expr())))
        continue;
      NumericSet piece = joined;
      piece.refine(half.negated());
      if (!b.contains(piece))
        return false;
    }
  a = std::move(joined);
  return true;
}

/// Makes its own operands, since copies may share what an earlier run computed.
Run timeOurs(const SetSource &source, bool naive) {
  SetPairs pairs = makePairs(source);
  return timeDecisions(pairs, [&](NumericSet &a, const NumericSet &b) {
    return naive ? isExactByDifference(a, b, !source.can().bounds) : a.joinIfExact(b);
  });
}

unsigned disagreements(const Run &a, const Run &b) {
  return std::inner_product(a.answers.begin(), a.answers.end(), b.answers.begin(), 0U, std::plus(),
                            std::not_equal_to());
}

/// Where PPL answers otherwise, the general search for an uncovered point must side with numan.
bool winsDisputes(const SetPairs &pairs, const Run &ours, const Run &theirs) {
  for (std::size_t i = 0; i < pairs.size(); ++i)
    if (ours.answers[i] != theirs.answers[i] &&
        ours.answers[i] != NumericSet::exactJoin({pairs[i].first, pairs[i].second}).has_value())
      return false;
  return true;
}

double geometricMean(const std::vector<double> &values) {
  double logSum = 0;
  for (const double value : values)
    logSum += std::log(value);
  return std::exp(logSum / static_cast<double>(values.size()));
}

class Report {
public:
  /// Prints one row, and returns whether the check passed.
  bool add(const DomainSample &sample, unsigned checkedPairs) {
    ExactJoinTally tally = checkExactJoins(sample, checkedPairs);
    const SetSource source(sample);
    const Run ours = timeOurs(source, false), naive = timeOurs(source, true);
    fmt::print("{:20} {:7} {:5}% {:8.2f} {:8.1f}x {:7}", sample.label(), tally.pairs,
               100 * tally.exact / tally.pairs, 1e6 * ours.seconds / timedPairs,
               naive.seconds / ours.seconds, disagreements(ours, naive));
    if (const Rival rival = rivalOf(sample); rival.run) {
      const SetPairs pairs = makePairs(source);
      const Run theirs = rival.run(pairs);
      if (!winsDisputes(pairs, ours, theirs))
        tally.fault += "a wrong answer on a timed pair";
      const double ratio = theirs.seconds / ours.seconds;
      fmt::print(" {:8.1f}x {:7}  {}{}", ratio, disagreements(ours, theirs), rival.name,
                 rival.isCounterpart ? "" : " (another join)");
      allRatios_.push_back(ratio);
      if (rival.isCounterpart)
        counterpartRatios_.push_back(ratio);
    }
    fmt::print("\n{}", tally.fault.empty() ? "" : "FAILED: " + tally.fault + "\n");
    return tally.fault.empty() && 5 * tally.exact >= tally.pairs;
  }

  void finish() const {
    fmt::print("PPL's time over numan's, geometric mean (target: 3): {:.1f}x on the domains that "
               "PPL has, {:.1f}x on all rows\n",
               geometricMean(counterpartRatios_), geometricMean(allRatios_));
  }

private:
  std::vector<double> counterpartRatios_;
  std::vector<double> allRatios_;
};

} // namespace
} // namespace numan::test

int main(int argc, char **argv) {
  using namespace numan::test;
  const bool counted = argc > 2 && std::string_view(argv[1]) == "--pairs";
  const unsigned checkedPairs = counted ? std::max(std::atoi(argv[2]), 1) : 10000;
  fmt::print("Exact join. Ratios are CPU time over numan's, on {} pairs; 'differ' counts the pairs "
             "with another answer.\n{:20} {:>7} {:>6} {:>8} {:>9} {:>7} {:>9} {:>7}\n",
             timedPairs, "domain", "checked", "exact", "us", "naive", "differ", "PPL", "differ");
  Report report;
  bool passed = true;
  for (const DomainSample &sample : basicDomainSamples())
    passed &= report.add(sample, checkedPairs);
  report.finish();
  return passed ? 0 : 1;
}
