#include "engine/loop_head.h"

#include "engine/call_relations.h"
#include "engine/interpreter.h"
#include "flow/walk.h"
#include "semantics/step.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// Thresholds for relations last longer than those for ranges.
constexpr unsigned relationalPatience = 3 * WideningSchedule::usualPatience;
/// After this many, relations are dropped, so that a fault in a domain's widening can't hang a run.
constexpr unsigned mostWidenings = 200;

bool isLive(const LinearExpr &form, const std::vector<ir::VarId> &live) {
  return std::all_of(form.terms().begin(), form.terms().end(), [&](const LinearExpr::Term &term) {
    return std::binary_search(live.begin(), live.end(), term.variable);
  });
}

/// Keeps the executions on which the form, over integer variables, lies in the range.
void restrictForm(Pass &pass, State &state, const LinearExpr &form, const Range &allowed) {
  Range sum = Range::constant(toWide(form.constant()));
  for (const auto &[variable, coefficient] : form.terms())
    sum = sum + storedRange(pass, state, variable) * Range::constant(toWide(coefficient));
  if (meet(sum, allowed).isEmpty()) {
    state.isBottom = true;
    return;
  }
  if (const auto &[variable, coefficient] = form.terms().front(); form.terms().size() == 1)
    if (const Value *value = state.variables.find(variable);
        value && value->kind == Value::Number) {
      const Range moved = allowed - Range::constant(toWide(form.constant()));
      const Range narrowed =
          meet(value->range, coefficient == 1 ? moved : cofactors(moved, toWide(coefficient)));
      state.isBottom = narrowed.isEmpty();
      state.variables[variable].range = narrowed;
    }
  if (!state.relations || state.isBottom)
    return;
  pass.chargeRelations(1);
  if (allowed.hasLo())
    state.relations->assume(form >= toInteger(allowed.lo()));
  if (allowed.hasHi())
    state.relations->assume(form <= toInteger(allowed.hi()));
  if (allowed.stride() > 1)
    state.relations->assume(
        Congruence(form - toInteger(allowed.phase()), toInteger(allowed.stride())));
  state.isBottom = state.relations->isBottom();
}

std::vector<Range> outcomesOf(const Test &test) {
  if (test.kind == Test::Parity)
    return {Range().congruent(2, 0), Range().congruent(2, 1)};
  if (test.kind == Test::Sign)
    return {Range::atMost(-1), Range::constant(0), Range::atLeast(1)};
  return {Range::atMost(0), Range::atLeast(1)};
}

} // namespace

LoopHead::LoopHead(Activation &activation, Rank head, bool isHurried)
    : activation_(activation), pass_(activation.pass), head_(head),
      delay_(isHurried ? 0 : pass_.options.wideningDelay),
      partition_(isHurried ? Partition::None : pass_.options.partition) {
  if (partition_ == Partition::ByCondition)
    chooseTests();
}

/// Those inside the loop come first: they divide its run into phases.
void LoopHead::chooseTests() {
  const LoopNest &nest = activation_.nest;
  const auto isOverIntegers = [&](const LinearExpr &form) {
    return std::all_of(form.terms().begin(), form.terms().end(), [&](const LinearExpr::Term &term) {
      const ir::Type &type = pass_.program.variables[term.variable].type;
      return type.kind == ir::Type::Int &&
             pass_.relatesVariable(static_cast<ir::VarId>(term.variable));
    });
  };
  for (const Test &test : activation_.interpreter.testsOf(activation_.id))
    if (isLive(test.form, activation_.liveness.blocks[head_].liveIn) && isOverIntegers(test.form) &&
        nest.rankOf[test.block] != ir::none)
      tests_.push_back(&test);
  std::stable_sort(tests_.begin(), tests_.end(), [&](const Test *a, const Test *b) {
    const auto order = [&](const Test *test) {
      const Rank rank = nest.rankOf[test->block];
      return rank < head_ ? 2 : rank < nest.loopEnd[head_] ? 0 : 1;
    };
    return order(a) < order(b);
  });
  tests_.resize(std::min<std::size_t>(tests_.size(), pass_.options.partitionTests));
}

void LoopHead::split(State state, std::size_t test, Key key,
                     std::vector<std::pair<Key, State>> &out) {
  if (test == tests_.size()) {
    out.emplace_back(key, std::move(state));
    return;
  }
  Key outcome = 0;
  for (const Range &allowed : outcomesOf(*tests_[test])) {
    State part = state;
    restrictForm(pass_, part, tests_[test]->form, allowed);
    if (!part.isBottom)
      split(std::move(part), test + 1, 3 * key + outcome, out);
    ++outcome;
  }
}

/// A round that adds nothing to the partition that it started in must not blur another.
LoopHead::Key LoopHead::pathKey(const State &state) const {
  const auto start = parts_.find(state.origin);
  return start != parts_.end() && covers(pass_, start->second.state, state)
             ? state.origin
             : state.trace | 1U << 31;
}

std::map<LoopHead::Key, State> LoopHead::partition(States states, bool areEntering) {
  constexpr Key overflow = UINT32_MAX;
  std::vector<std::pair<Key, State>> keyed;
  for (std::size_t index = 0; index < states.size(); ++index) {
    State &state = states[index];
    const bool isEntering = areEntering && index < enteringCount_;
    if (partition_ == Partition::ByCondition)
      split(std::move(state), 0, 0, keyed);
    else if (partition_ == Partition::ByPath)
      keyed.emplace_back(isEntering ? static_cast<Key>(index) : pathKey(state), std::move(state));
    else if (partition_ == Partition::ByEntry)
      keyed.emplace_back(isEntering ? static_cast<Key>(index) : state.origin, std::move(state));
    else
      keyed.emplace_back(0, std::move(state));
  }
  std::map<Key, State> groups;
  std::size_t count = parts_.size();
  for (auto &[wanted, state] : keyed) {
    const bool isKnown = parts_.contains(wanted) || groups.contains(wanted);
    const Key key = isKnown || count++ < pass_.options.maxPaths ? wanted : overflow;
    if (const auto [group, isNew] = groups.try_emplace(key, std::move(state)); !isNew)
      join(pass_, group->second, state);
  }
  return groups;
}

void LoopHead::reset(States entering) {
  enteringCount_ = entering.size();
  for (auto &[key, state] : partition(std::move(entering), true))
    parts_[key] = newPart(std::move(state));
}

void LoopHead::resume(const State &earlier) {
  State resumed = earlier;
  const Thresholds none;
  for (const auto &[key, part] : parts_)
    extend(pass_, resumed, part.state, &none);
  parts_ = {{0, newPart(std::move(resumed))}};
}

void LoopHead::guessThresholds(const State &state) {
  constexpr std::size_t mostVariables = 10;
  const std::vector<ir::VarId> &live = activation_.liveness.blocks[head_].liveIn;
  if (guesses_.empty())
    for (const Test &test : activation_.interpreter.testsOf(activation_.id))
      if (test.kind != Test::Parity && isLive(test.form, live))
        addThresholdsAround(test.form, guesses_);
  const std::vector<Variable> variables = state.relations->variables();
  if (variables.size() > mostVariables)
    return;
  for (auto x = variables.begin(); x != variables.end(); ++x)
    for (auto y = variables.begin(); y != x; ++y)
      for (const LinearExpr &form : {*x - *y, *x + *y}) {
        const Range bounds = boundsOf(pass_, *state.relations, form);
        if (isInformative(bounds.lo()))
          guesses_.push_back(form >= toInteger(bounds.lo()));
        if (isInformative(bounds.hi()))
          guesses_.push_back(form <= toInteger(bounds.hi()));
      }
  std::sort(guesses_.begin(), guesses_.end());
  guesses_.erase(std::unique(guesses_.begin(), guesses_.end()), guesses_.end());
}

Thresholds LoopHead::thresholdsFor(const Part &part) {
  Thresholds thresholds;
  if (!pass_.options.thresholds || !part.schedule.widens())
    return thresholds;
  landmarks.addTo(thresholds);
  if (!part.state.relations || part.schedule.widenings() >= relationalPatience) {
    thresholds.relations.clear();
    return thresholds;
  }
  if (pass_.options.guessesThresholds && part.schedule.widenings() == 0)
    guessThresholds(part.state);
  thresholds.relations.insert(thresholds.relations.end(), guesses_.begin(), guesses_.end());
  addRoomThresholds(pass_, part.state, thresholds);
  // A bound that has not moved should survive, even where the relations hold it only by
  // implication.
  for (const Variable variable : part.state.relations->variables()) {
    const Range bounds = boundsOf(pass_, *part.state.relations, variable);
    if (isInformative(bounds.lo()))
      thresholds.relations.push_back(variable >= toInteger(bounds.lo()));
    if (isInformative(bounds.hi()))
      thresholds.relations.push_back(variable <= toInteger(bounds.hi()));
  }
  return thresholds;
}

bool LoopHead::ascend(States repeating) {
  bool grew = false;
  for (auto &[key, state] : partition(std::move(repeating), false)) {
    if (!parts_.contains(key)) {
      grew |= !state.isBottom;
      parts_[key] = newPart(std::move(state));
      continue;
    }
    Part &part = parts_[key];
    if (part.schedule.widenings() > mostWidenings && part.state.relations)
      part.state.relations = part.state.relations->top();
    grew |= extend(pass_, part.state, state, part.schedule, thresholdsFor(part));
  }
  return grew;
}

bool LoopHead::descend(States reachable, bool narrows) {
  std::map<Key, State> next = partition(std::move(reachable), true);
  if (narrows && pass_.options.domainNarrowings && next.size() == 1 && parts_.size() == 1) {
    Factored narrowed = *parts_.begin()->second.state.relations;
    narrowed.narrow(*next.begin()->second.relations);
    next.begin()->second.relations = std::move(narrowed);
  }
  if (std::all_of(parts_.begin(), parts_.end(), [&](const auto &part) {
        const auto replacement = next.find(part.first);
        return replacement != next.end() && covers(pass_, replacement->second, part.second.state);
      }))
    return false;
  parts_.clear();
  for (auto &[key, state] : next)
    parts_[key] = newPart(std::move(state));
  return true;
}

States LoopHead::states() const {
  States result;
  for (const auto &[key, part] : parts_) {
    result.push_back(part.state);
    result.back().origin = key;
    result.back().trace = 0;
  }
  return result;
}

} // namespace numan::fixpoint
