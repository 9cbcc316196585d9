// The operations on two products. They leave alone the blocks that the two share.
#include "cartesian/cartesian.h"
#include "cartesian/product_hull.h"
#include "core/derived.h"
#include "product/composite.h"

#include <algorithm>

namespace numan::cartesian {
namespace {

/// A hull of products with at most so many vertices is computed from them.
constexpr std::size_t fewVertices = 32;
/// The most coefficients in a hull that is built from constraints, if the options set no budget.
constexpr std::uint64_t maxHullCells = std::uint64_t{1} << 24;

/// H79 on a line: an open end that is reached is closed, and one that is passed is dropped.
Interval widenedRange(const Interval &old, const Interval &next) {
  const Interval reach = old.join(next);
  const auto kept = [](const Interval::End &before, const Interval::End &after) {
    return before.isFinite() && before.value == after.value ? after : Interval::End::infinite();
  };
  return {kept(old.lower(), reach.lower()), kept(old.upper(), reach.upper())};
}

} // namespace

Cartesian::Groups Cartesian::groupsAgainst(const Cartesian &other) const {
  Groups groups;
  poly::Buffer<bool, 128> grouped(dimension_, false);
  for (Dim first = 0; first < dimension_; ++first) {
    if (grouped[first] || blockOf_[first] == other.blockOf_[first])
      continue;
    if (isRange(first) && other.isRange(first) && rangeOf(first) == other.rangeOf(first))
      continue;
    Variables &group = groups.emplace_back();
    group.push(first);
    grouped[first] = true;
    for (std::size_t next = 0; next < group.size(); ++next)
      for (const Cartesian *side : {this, &other})
        if (const Block *block = side->blockOf_[group[next]].get())
          for (const Dim variable : block->variables)
            if (!std::exchange(grouped[variable], true))
              group.push(variable);
    std::ranges::sort(group);
  }
  return groups;
}

Cartesian::Groups Cartesian::align(const Cartesian *&other, std::optional<Cartesian> &spare) {
  Groups groups = groupsAgainst(*other);
  if (groups.empty())
    return groups;
  const bool wanted = groups.size() > 1 || options().blockwise;
  const Variables variables = unionOf(groups);
  const auto hasLooseBlock = [&](const Cartesian &side) {
    return std::ranges::any_of(variables, [&](Dim v) { return side.isWorthSplitting(v, wanted); });
  };
  if (!hasLooseBlock(*this) && !hasLooseBlock(*other))
    return groups;
  splitBlocks(variables, wanted);
  spare = *other;
  spare->splitBlocks(variables, wanted);
  other = &*spare;
  return groupsAgainst(*other);
}

void Cartesian::combineOn(const Cartesian &other, VariableSpan group, Operation operation) {
  DomainPtr value = gathered(group), spare;
  (*value.*operation)(other.viewOf(group, spare));
  install(group, std::move(value), true);
}

void Cartesian::meet(const Domain &value) {
  const Cartesian &other = of(value);
  if (emptiness_ == Emptiness::Empty || other.emptiness_ == Emptiness::Empty)
    return setEmpty();
  atomically([&](Cartesian &result) {
    for (const Variables &group : groupsAgainst(other)) {
      if (result.emptiness_ == Emptiness::Empty)
        return;
      if (areRanges(other, group))
        result.setRange(group[0], rangeOf(group[0]).meet(other.rangeOf(group[0])));
      else
        result.combineOn(other, group, &Domain::meet);
    }
  });
}

void Cartesian::narrow(const Domain &next) {
  if (isEmpty() || next.isEmpty())
    return setEmpty();
  atomically([&](Cartesian &result) {
    for (const Variables &group : groupsAgainst(of(next)))
      if (result.emptiness_ != Emptiness::Empty)
        result.combineOn(of(next), group, &Domain::narrow);
  });
}

// A variable whose rate is 0 stays where it is.
void Cartesian::timeElapse(const Domain &value) {
  const Cartesian &rates = of(value);
  if (isEmpty() || rates.isEmpty())
    return setEmpty();
  Variables moving;
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (rates.range(variable) != Interval::point(0) || (overIntegers() && !rates.isRange(variable)))
      moving.push(variable);
  combineOn(rates, withRelated(moving), &Domain::timeElapse);
}

void Cartesian::joinOn(const Cartesian &other, VariableSpan group) {
  if (areRanges(other, group))
    setRange(group[0], rangeOf(group[0]).join(other.rangeOf(group[0])));
  else
    combineOn(other, group, &Domain::join);
}

void Cartesian::join(const Domain &value) {
  const Cartesian *other = &of(value);
  if (other->emptiness_ == Emptiness::Empty || (emptiness_ != Emptiness::Empty && other->isEmpty()))
    return;
  if (isEmpty())
    return atomically([&](Cartesian &result) {
      result.emptiness_ = other->emptiness_;
      result.adopt(*other, allVariables());
    });
  std::optional<Cartesian> spare;
  Groups groups = align(other, spare);
  if (groups.size() == 1)
    return joinOn(*other, groups[0]);
  atomically([&](Cartesian &result) {
    if (!options().blockwise)
      return result.joinTogether(*other, std::move(groups));
    for (const Variables &group : groups)
      result.joinOn(*other, group);
  });
}

// The hull of A x C and B x C is that of A and B, times C. Any two groups that differ may become
// related, unless one operand leaves a group unconstrained or includes the other on all of them.
void Cartesian::joinTogether(const Cartesian &other, Groups groups) {
  bool includesAll = true, isIncluded = true;
  std::erase_if(groups, [&](const Variables &group) {
    for (const Cartesian *side : {static_cast<const Cartesian *>(this), &other})
      if (std::ranges::none_of(group, [&](Dim v) { return side->blockOf_[v] != nullptr; })) {
        for (const Dim variable : group)
          blockOf_[variable].reset();
        return true;
      }
    const bool larger = includesOn(other, group), smaller = other.includesOn(*this, group);
    includesAll = includesAll && larger;
    isIncluded = isIncluded && smaller;
    return larger && smaller;
  });
  if (includesAll)
    return;
  const Variables variables = unionOf(groups);
  if (isIncluded)
    return adopt(other, variables);
  if (DomainPtr hull = groups.size() > 1 ? hullOn(other, groups, variables) : nullptr)
    return install(variables, std::move(hull), true);
  joinOn(other, variables);
}

/// Null if the hull is better found from the vertices.
DomainPtr Cartesian::hullOn(const Cartesian &other, const Groups &groups,
                            VariableSpan variables) const {
  const auto leastVertices = [&](const Cartesian &side) {
    std::size_t count = 1;
    for (const Dim variable : variables)
      if (const Block *block = side.blockOf_[variable].get();
          block && block->variables[0] == variable && count <= fewVertices)
        count *= 1 + (block->value ? block->value->affineDimension() : !block->range.isPoint());
    return count;
  };
  if (options().maxCoefficientBits != 0 ||
      std::max(leastVertices(*this), leastVertices(other)) <= fewVertices)
    return nullptr;
  std::vector<FactorPair> factors;
  for (const Variables &group : groups) {
    FactorPair &pair = factors.emplace_back(FactorPair{gathered(group), other.gathered(group), {}});
    for (const Dim variable : group)
      pair.dimensions.push(
          static_cast<Dim>(std::ranges::lower_bound(variables, variable) - variables.begin()));
  }
  const std::uint64_t cells = options().workBudget != 0 ? options().workBudget : maxHullCells;
  const auto constraints = hullOfProducts(factors, cells / variables.size());
  if (!constraints)
    return nullptr;
  charge(constraints->size() * variables.size());
  DomainPtr hull = makeUniverse(blockSetup(), variables.size());
  hull->restore(*constraints);
  return hull;
}

void Cartesian::widenBy(const Domain &larger, std::string_view name) {
  widen(larger, {.name = name, .joined = true});
}

void Cartesian::widen(const Domain &next, const WideningRequest &request) {
  if (isEmpty() || next.isEmpty())
    return join(next);
  std::vector<Constraint> kept;
  for (const Constraint &threshold : request.thresholds)
    for (Constraint &half : threshold.inequalities())
      if (isPolyhedral() && entails(half) && next.entails(half))
        kept.push_back(std::move(half));
  atomically([&](Cartesian &result) {
    widenOrSpendToken(result, next, request, [&](const WideningRequest &plain) {
      result.widenGroups(of(next), plain);
      std::erase_if(kept, [&](const Constraint &threshold) { return result.entails(threshold); });
      if (!kept.empty())
        result.assumeAll(kept);
    });
  });
}

bool Cartesian::keepsEqualities(const Cartesian &next, const Groups &groups) const {
  return std::ranges::all_of(unionOf(groups), [&](Dim variable) {
    const Block *block = blockOf_[variable].get();
    if (block == nullptr || block->variables[0] != variable)
      return true;
    if (!block->value)
      return !block->range.isPoint() || next.range(variable) == block->range;
    return block->value->affineDimension() == block->variables.size() ||
           std::ranges::all_of(block->value->constraints(), [&](const Constraint &constraint) {
             return !constraint.isEquality() || next.entails(constraint.renamed(block->variables));
           });
  });
}

// H79 keeps what touches the older value in a facet, and a facet of a product is one of a factor.
// So it works factor by factor on the hull, and needs no hull while the affine space stays the
// same. The other widenings of polyhedra look at all the variables.
void Cartesian::widenGroups(const Cartesian &value, WideningRequest request) {
  const std::vector<std::string> &names = kind().widenings();
  if (!options().blockwise &&
      std::find(names.begin() + 1, names.end(), wideningName(request)) != names.end())
    return widenOn(value, allVariables(), request);
  const Cartesian *next = &value;
  std::optional<Cartesian> spare;
  Groups groups = align(next, spare);
  if (groups.size() > 1 && !options().blockwise && !request.joined &&
      !keepsEqualities(*next, groups)) {
    Cartesian hull = *this;
    hull.join(*next);
    request.joined = true;
    return widenGroups(hull, request);
  }
  for (const Variables &group : groups)
    if (areRanges(*next, group))
      setRange(group[0], widenedRange(rangeOf(group[0]), next->rangeOf(group[0])));
    else
      widenOn(*next, group, request);
}

void Cartesian::widenOn(const Cartesian &next, VariableSpan group, WideningRequest request) {
  // Polyhedra take their thresholds afterwards. Other domains need them within their widening.
  std::vector<Constraint> thresholds;
  for (const Constraint &threshold : request.thresholds)
    if (!isPolyhedral() && std::ranges::includes(group, variablesOf(threshold.expr())))
      thresholds.emplace_back(localised(threshold.expr(), group), threshold.kind());
  request.thresholds = thresholds;
  request.name = wideningName(request);
  DomainPtr value = gathered(group), spare;
  value->widen(next.viewOf(group, spare), request);
  // A split could lose what a domain remembers of its chain.
  install(group, std::move(value), isPolyhedral());
}

} // namespace numan::cartesian
