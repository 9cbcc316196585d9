// Joins of conjunctions over the linear forms that they already use, and the test for an exact one.
#include "formula/disjunction.h"

#include "formula/region.h"

#include <algorithm>

namespace numan::driver {
namespace {

/// Merging looks at every pair.
constexpr std::size_t maxMergedCases = 24;

Conjunction commonPart(const Conjunction &a, const Conjunction &b) {
  return without(a, without(a, b));
}

/// Adds to `hull` what `own` states beyond it, each constraint moved out until `other` meets it.
void addWeakened(Conjunction &hull, const Conjunction &own, Region &other) {
  for (const Constraint &constraint : own.constraints) {
    for (const Constraint &half : constraint.inequalities()) {
      if (other.entails(half))
        hull.constraints.push_back(half);
      else if (const std::optional<Rational> excess = other.max(half.expr()))
        hull.constraints.push_back(Constraint::atMost(half.expr(), *excess));
    }
  }
  for (const Congruence &congruence : own.congruences)
    if (other.entails(congruence))
      hull.congruences.push_back(congruence);
}

void addRanges(Conjunction &conjunction, const std::vector<Range> &ranges) {
  for (Constraint &bound : typeConstraints({ranges}))
    conjunction.constraints.push_back(std::move(bound));
}

/// Two cases, and what each states that the other does not.
class Pair {
public:
  Pair(const Space &space, const Simplified &a, const Simplified &b)
      : space_(space), common_(commonPart(a.conjunction, b.conjunction)),
        onlyA_(without(a.conjunction, common_)), onlyB_(without(b.conjunction, common_)),
        a_(space, a.conjunction), b_(space, b.conjunction) {}

  bool firstIncludesSecond() { return b_.entails(onlyA_); }
  bool secondIncludesFirst() { return a_.entails(onlyB_); }

  Conjunction hull() {
    Conjunction result = common_;
    addWeakened(result, onlyA_, b_);
    addWeakened(result, onlyB_, a_);
    return result;
  }

  /// Whether each point of the hull that is outside the first case is in the second.
  bool isExact(const Conjunction &hull) const {
    const Region whole(space_, hull);
    if (!std::ranges::all_of(onlyA_.congruences, [&](auto &c) { return whole.entails(c); }))
      return false;
    for (const Constraint &constraint : onlyA_.constraints) {
      for (const Constraint &half : constraint.inequalities()) {
        Region outside = whole;
        outside.add(half.negated());
        if (!outside.entails(onlyB_))
          return false;
      }
    }
    return true;
  }

private:
  const Space &space_;
  Conjunction common_, onlyA_, onlyB_;
  Region a_, b_;
};

std::optional<Simplified> exactUnion(const Simplified &a, const Simplified &b,
                                     Simplifier &simplify) {
  Pair pair(simplify.space(), a, b);
  if (pair.firstIncludesSecond())
    return a;
  if (pair.secondIncludesFirst())
    return b;
  Conjunction hull = pair.hull();
  addRanges(hull, joinRanges({a, b}));
  return pair.isExact(hull) ? simplify(std::move(hull)) : std::nullopt;
}

/// Lower values first, so that the cases read in order.
bool comesBefore(const Simplified &a, const Simplified &b) {
  for (Dim i = 0; i < a.ranges.size(); ++i)
    if (a.ranges[i].min != b.ranges[i].min)
      return a.ranges[i].min < b.ranges[i].min;
  return a.conjunction.toString() < b.conjunction.toString();
}

} // namespace

Conjunction without(Conjunction conjunction, const Conjunction &part) {
  std::erase_if(conjunction.constraints,
                [&](const Constraint &c) { return std::ranges::count(part.constraints, c) != 0; });
  std::erase_if(conjunction.congruences,
                [&](const Congruence &c) { return std::ranges::count(part.congruences, c) != 0; });
  return conjunction;
}

Conjunction commonPart(const std::vector<Simplified> &cases) {
  Conjunction common = cases.front().conjunction;
  for (std::size_t i = 1; i < cases.size(); ++i)
    common = commonPart(common, cases[i].conjunction);
  return common;
}

std::vector<Range> joinRanges(const std::vector<Simplified> &cases) {
  if (cases.empty())
    return {};
  std::vector<Range> result = cases.front().ranges;
  for (const Simplified &simple : cases) {
    for (Dim i = 0; i < result.size(); ++i) {
      auto &[min, max] = result[i];
      const Range &other = simple.ranges[i];
      min = std::min(min, other.min); // A missing end is the least.
      max = max && other.max ? std::max(max, other.max) : std::nullopt;
    }
  }
  return result;
}

void mergeCases(std::vector<Simplified> &cases, Simplifier &simplify) {
  std::sort(cases.begin(), cases.end(), comesBefore);
  const auto isSame = [](auto &a, auto &b) { return a.conjunction == b.conjunction; };
  cases.erase(std::unique(cases.begin(), cases.end(), isSame), cases.end());
  if (simplify.isInHurry() || cases.size() > maxMergedCases)
    return;
  // Each case is tried against the earlier ones, and what comes of a merge is tried again.
  for (Simplified &next : std::exchange(cases, {})) {
    for (std::size_t i = cases.size(); i-- > 0;) {
      if (std::optional<Simplified> merged = exactUnion(cases[i], next, simplify)) {
        next = std::move(*merged);
        cases.erase(cases.begin() + i);
        i = cases.size();
      }
    }
    cases.push_back(std::move(next));
  }
  std::sort(cases.begin(), cases.end(), comesBefore);
}

Simplified summarize(const std::vector<Simplified> &cases, Simplifier &simplify) {
  Conjunction summary = commonPart(cases);
  if (!simplify.isInHurry() && cases.size() <= maxMergedCases) {
    Simplified hull = cases.front();
    for (std::size_t i = 1; i < cases.size(); ++i)
      hull = simplify(Pair(simplify.space(), hull, cases[i]).hull()).value_or(hull);
    summary = std::move(hull.conjunction);
  }
  addRanges(summary, joinRanges(cases));
  return simplify(std::move(summary)).value_or(cases.front());
}

} // namespace numan::driver
