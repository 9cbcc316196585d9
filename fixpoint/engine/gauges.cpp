#include "engine/gauges.h"

#include "engine/interpreter.h"
#include "semantics/evaluate.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// What one round can add to the variable: the sums along the ways from the head back to it.
Range stepOf(Activation &activation, Rank head, const Induction &induction, Step &atHead) {
  const LoopNest &nest = activation.nest;
  const Rank end = nest.loopEnd[head];
  const unsigned bits = atHead.program.variables[induction.variable].type.bits;
  std::vector<Range> sums(end - head, Range::none());
  sums.front() = Range::constant(0);
  Range total = Range::none();
  auto increment = induction.increments.begin();
  activation.pass.work += (end - head) / 2;
  for (Rank rank = head; rank < end; ++rank) {
    Range sum = sums[rank - head];
    if (rank != head && nest.innermost[rank] == rank && increment != induction.increments.end() &&
        increment->rank < nest.loopEnd[rank]) {
      // A loop that the round did not reach has no entry, and adds nothing.
      if (const auto inner = activation.drifts.find(rank); inner != activation.drifts.end()) {
        const auto drift = inner->second.find(induction.variable);
        sum = sum + (drift == inner->second.end() ? Range() : drift->second);
      }
    }
    for (; increment != induction.increments.end() && increment->rank == rank; ++increment) {
      const Range amount = wrap(peekAs(atHead, increment->amount, true), bits, true);
      const bool isSmall = isInformative(amount.lo()) && isInformative(amount.hi());
      sum = sum + (!isSmall ? Range() : increment->isSubtracted ? -amount : amount);
    }
    for (const ir::BlockId target :
         activation.function.blocks[nest.blockAt[rank]].terminator.targets)
      if (const Rank to = nest.rankOf[target]; to == head)
        total = join(total, sum);
      else if (to > rank && to < end)
        sums[to - head] = join(sums[to - head], sum);
  }
  return total;
}

/// Whether the variable's number is one that increments move without wrapping, as far as `reach`.
bool movesExactly(const ir::Type &type, const Value *value, const Range &reach) {
  if (!value || !reach.isBounded())
    return false;
  if (type.kind == ir::Type::Pointer || value->kind == Value::Address)
    return value->isAddress();
  return value->kind == Value::Number && reach.fits(type.bits, type.isSigned);
}

/// The sums of `count` numbers of the range.
Range sumsOf(const Range &step, const Range &count) {
  if (step.isEmpty())
    return Range::constant(0);
  if (step.isConstant())
    return count * step;
  const Range ends = count * Range(step.lo(), step.hi());
  return Range(ends.lo(), ends.hi()).congruent(commonDivisor(step.stride(), step.phase()), 0);
}

IntMap<Value> joinedVariables(Pass &pass, const States &states) {
  State joined{.variables = states.front().variables};
  for (std::size_t index = 1; index < states.size(); ++index)
    join(pass, joined, State{.variables = states[index].variables});
  return joined.variables;
}

} // namespace

Gauges::Gauges(Activation &activation, Rank head, const States &entering, const States &invariant)
    : pass_(activation.pass), first_(joinedVariables(pass_, entering)) {
  State state{.variables = joinedVariables(pass_, invariant)};
  Step atHead(pass_, state);
  for (const Induction &induction : activation.interpreter.inductionsOf(activation.id, head)) {
    const ir::VarId variable = induction.variable;
    const Range &step = steps_[variable] = stepOf(activation, head, induction, atHead);
    const Value *first = first_.find(variable), *any = state.variables.find(variable);
    if (step.isEmpty() || (step.lo() <= 0 && step.hi() >= 0) || !first || !any ||
        first->kind != any->kind || !first->range.isBounded() ||
        !movesExactly(pass_.program.variables[variable].type, any, any->range + step))
      continue;
    const ir::VarId best = std::exchange(counter_, variable);
    if (const Wide rounds = roundsAt(any->range).hi(); rounds < mostRounds_)
      mostRounds_ = std::max<Wide>(rounds, 0);
    else
      counter_ = best;
  }
  for (const auto &[variable, step] : steps_)
    isAnyOtherBounded_ |= variable != counter_ && !step.isEmpty() && step.isBounded();
}

Range Gauges::roundsAt(const Range &counter) const {
  Range step = steps_.at(counter_), moved = counter - first_.find(counter_)->range;
  if (step.hi() < 0) {
    step = -step;
    moved = -moved;
  }
  return {std::max<Wide>(-floorDivide(-moved.lo(), step.hi()), 0),
          floorDivide(moved.hi(), step.lo())};
}

void Gauges::narrow(State &state, const Range &rounds) const {
  for (const auto &[variable, step] : steps_) {
    const Value *first = first_.find(variable), *now = state.variables.find(variable);
    if (!first || !now || first->kind != now->kind)
      continue;
    const Range reach = first->range + sumsOf(step, rounds);
    if (!movesExactly(pass_.program.variables[variable].type, first, reach) ||
        reach.contains(now->range))
      continue;
    const Range narrowed = meet(now->range, reach);
    state.isBottom |= narrowed.isEmpty();
    state.variables[variable].range = narrowed;
    if (state.relations && state.relations->mentions(Variable(variable))) {
      assumeInformative(*state.relations, Variable(variable), narrowed);
      state.isBottom |= state.relations->isBottom();
    }
    if (state.isBottom)
      return;
  }
}

States Gauges::narrow(States states) const {
  if (!areUseful())
    return states;
  States narrowed;
  for (const State &state : states) {
    const Value *counter = state.variables.find(counter_);
    const Range rounds = meet(counter ? roundsAt(counter->range) : Range(), {0, mostRounds_});
    for (const Range &part :
         {meet(rounds, {0, mostRounds_ - 1}), meet(rounds, Range::constant(mostRounds_))})
      if (!part.isEmpty())
        narrow(narrowed.emplace_back(state), part);
  }
  std::erase_if(narrowed, [](const State &state) { return state.isBottom; });
  return narrowed;
}

Drifts Gauges::drifts(Wide rounds) const {
  Drifts drifts;
  for (const auto &[variable, step] : steps_)
    drifts[variable] = sumsOf(step, {0, rounds < infinity ? rounds : mostRounds_});
  return drifts;
}

} // namespace numan::fixpoint
