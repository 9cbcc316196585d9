// Widening of factored values.
//
// Why it ends: cells change finitely often. After that no block is created or split, so blocks
// merge or dissolve finitely often; and after that each block follows the domain's own widening
// from anchor to anchor. A block that stalls for too long is dissolved, whatever its domain does.
#include "factored/difference.h"

#include <algorithm>
#include <map>

namespace numan {
namespace factoring {
namespace {

constexpr unsigned stallsWithThresholds = 64;
constexpr unsigned stallsBeforeDissolving = 128;

class Widening {
public:
  Widening(State &result, const State &next, std::span<const Constraint> thresholds)
      : context_(*result.context), result_(result), old_(result), next_(next), given_(thresholds) {}

  void run() {
    if (!context_.factored) {
      thresholds_.assign(given_.begin(), given_.end());
      if (!includes(old_, next_))
        widenGroup(wholeGroup(old_, next_));
      return;
    }
    Difference difference = differenceOf(old_, next_);
    std::erase_if(difference.groups,
                  [&](const Group &group) { return includesOn(old_, next_, group); });
    for (const Group &group : difference.groups)
      for (const Dim variable : group)
        markUnstable(variable, anchoredCell(variable), cellOf(next_, variable));
    for (const LonePair &pair : difference.lone)
      if (!pair.first.includes(pair.second))
        markUnstable(pair.variable, pair.first, pair.second);
    if (unstable_.empty())
      return;
    readThresholds();
    for (const auto &[variable, cells] : unstable_)
      if (!blockOf(old_, variable))
        setCell(result_, variable, widenedCell(variable));
    widenRelations(std::move(difference));
  }

private:
  struct Unstable {
    Cell old;
    Cell next;
    /// The tightest thresholds around both.
    Interval limits;
  };

  void markUnstable(Dim variable, Cell old, Cell next) {
    unstable_.emplace(variable, Unstable{std::move(old), std::move(next), {}});
  }

  Cell anchoredCell(Dim variable) const {
    const Block *block = blockOf(old_, variable);
    return block && block->anchor ? block->anchor->cells[block->positionOf(variable)]
                                  : cellOf(old_, variable);
  }

  Cell widenedCell(Dim variable) const {
    const auto found = unstable_.find(variable);
    if (found == unstable_.end())
      return anchoredCell(variable);
    return context_.cells.widen(found->second.old, found->second.next, found->second.limits);
  }

  bool touchesUnstable(const Constraint &threshold) const {
    return std::ranges::any_of(threshold.expr().terms(),
                               [&](const auto &term) { return unstable_.contains(term.variable); });
  }

  /// The threshold without the variables that have one same value in both operands.
  Constraint withoutConstants(const Constraint &threshold) const {
    LinearExpr expr = threshold.expr();
    for (const auto &[variable, coefficient] : threshold.expr().terms()) {
      const Integer *before = constantOf(old_, variable), *after = constantOf(next_, variable);
      if (before && after && *before == *after) {
        expr.setCoefficient(variable, 0);
        expr.setConstant(expr.constant() + coefficient * *before);
      }
    }
    return {std::move(expr), threshold.kind()};
  }

  /// Tightens the limits of the threshold's only variable; returns whether the bound is ordinary.
  bool applyBound(const Constraint &threshold) {
    const auto &[variable, coefficient] = threshold.expr().terms().front();
    const Interval allowed = allowedValues(threshold)
                                 .shifted(-threshold.expr().constant())
                                 .scaled(Rational(1, coefficient));
    const auto found = unstable_.find(variable);
    if (found == unstable_.end())
      return false;
    if (Unstable &cells = found->second;
        allowed.includes(cells.old.range) && allowed.includes(cells.next.range))
      cells.limits = cells.limits.meet(allowed);
    return context_.cells.withoutWideEnds(allowed) == allowed;
  }

  /// Sets the limits of the cells, and collects the thresholds that concern the domain.
  void readThresholds() {
    const bool usesDomain = context_.relational || context_.disjunctive;
    for (const Constraint &given : given_) {
      if (!touchesUnstable(given))
        continue;
      if (given.expr().terms().size() == 1) {
        if (applyBound(given) && usesDomain)
          thresholds_.push_back(given);
        continue;
      }
      Constraint threshold = withoutConstants(given);
      const std::size_t size = threshold.expr().terms().size();
      if (size != 0 && (size > 1 || applyBound(threshold)) && usesDomain)
        thresholds_.push_back(std::move(threshold));
    }
  }

  /// Puts in one group the variables of each relational threshold that both operands satisfy.
  void linkThresholds(std::vector<Group> &groups) const {
    for (const Constraint &threshold : thresholds_) {
      if (threshold.expr().terms().size() < 2)
        continue;
      Group linked;
      for (const auto &term : threshold.expr().terms())
        linked.push_back(term.variable);
      const auto holdsAll = [&](const Group &group) {
        return std::ranges::all_of(linked, [&](Dim member) { return contains(group, member); });
      };
      if (std::ranges::any_of(groups, holdsAll) || !entails(next_, threshold) ||
          !entails(old_, threshold))
        continue;
      closeGroup(linked, old_, next_);
      mergeInto(groups, std::move(linked));
    }
  }

  /// Replaces the groups that meet `linked` by their union with it, if that fits in a block.
  void mergeInto(std::vector<Group> &groups, Group linked) const {
    const auto meets = [&](const Group &group) {
      return std::ranges::any_of(group, [&](Dim member) { return contains(linked, member); });
    };
    Group merged;
    for (const Group &group : groups)
      if (meets(group))
        merged.insert(merged.end(), group.begin(), group.end());
    for (const Dim variable : linked)
      if (!contains(merged, variable))
        merged.push_back(variable);
    if (merged.size() > context_.maxBlockSize)
      return context_.meter().addCoarsening();
    std::erase_if(groups, meets);
    groups.push_back(std::move(merged));
  }

  void widenRelations(Difference difference) {
    if (context_.relational)
      linkThresholds(difference.groups);
    std::vector<const LonePair *> lone;
    for (const LonePair &pair : difference.lone)
      if (mayRelate(context_, pair) &&
          std::ranges::none_of(difference.groups,
                               [&](const Group &group) { return contains(group, pair.variable); }))
        lone.push_back(&pair);
    for (const Group &group : pack(context_, std::move(difference.groups), std::move(lone))) {
      if (std::ranges::none_of(group, [&](Dim member) { return unstable_.contains(member); }))
        continue;
      if (group.size() <= context_.maxBlockSize) {
        widenGroup(group);
        continue;
      }
      context_.meter().addCoarsening();
      for (const Dim variable : group)
        if (const Block *own = blockOf(old_, variable); own && own->variables.front() == variable)
          widenGroup(own->variables, projectedOn(next_, own->variables));
    }
  }

  std::vector<Constraint> thresholdsOf(const Block &block) const {
    std::vector<Constraint> local;
    for (const Constraint &threshold : thresholds_)
      if (std::ranges::all_of(threshold.expr().terms(), [&](const auto &term) {
            return block.positionOf(term.variable) != noDim;
          }))
        local.emplace_back(block.localised(threshold.expr()), threshold.kind());
    return local;
  }

  unsigned stallsOf(const Group &group) const {
    unsigned stalls = 0;
    for (const Dim variable : group)
      if (const Block *block = blockOf(old_, variable); block && block->anchor)
        stalls = std::max(stalls, block->anchor->stalls);
    return stalls;
  }

  /// Whether the value says no more than cells can.
  bool isBox(const Domain &value) const {
    return context_.factored && !context_.disjunctive &&
           (!context_.congruential || context_.overIntegers()) &&
           value.independentBlocks().size() == value.dimension();
  }

  void widenGroup(const Group &group) { widenGroup(group, next_); }

  void widenGroup(const Group &group, const State &next) {
    Block block = gather(old_, group, Source::Anchors);
    bool cellsMoved = false;
    for (Dim position = 0; context_.factored && position < group.size(); ++position) {
      const auto found = unstable_.find(group[position]);
      block.cells[position] = widenedCell(group[position]);
      cellsMoved |= found != unstable_.end() && found->second.old != block.cells[position];
    }
    const unsigned stalls = stallsOf(group) + (cellsMoved ? 0 : 1);
    if (stalls > stallsBeforeDissolving) {
      context_.meter().addCoarsening();
      return dissolve(block);
    }
    const std::vector<Constraint> thresholds =
        stalls > stallsWithThresholds ? std::vector<Constraint>() : thresholdsOf(block);
    block.value->widen(*gather(next, group).value, {.thresholds = thresholds});
    auto anchor = std::make_shared<Anchor>(Anchor{block.value->clone(), block.cells, stalls});
    if (cellsMoved && isBox(*block.value))
      return dissolve(block);
    block.anchor = std::move(anchor);
    if (block.reduce(context_) && block.spreadWideBounds(context_))
      install(result_, std::move(block));
    else
      setBottom(result_);
  }

  void dissolve(const Block &block) {
    for (Dim position = 0; position < block.size(); ++position)
      setCell(result_, block.variables[position], block.cells[position]);
  }

  const Context &context_;
  State &result_;
  const State old_;
  const State &next_;
  std::span<const Constraint> given_;
  std::vector<Constraint> thresholds_;
  std::map<Dim, Unstable> unstable_;
};

} // namespace
} // namespace factoring

void Factored::widen(const Factored &next, std::span<const Constraint> thresholds) {
  if (next.isBottom() || isCopyOf(next))
    return;
  if (isBottom())
    state_ = next.state_;
  else
    factoring::Widening(state_, next.state_, thresholds).run();
}

} // namespace numan
