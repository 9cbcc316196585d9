#include "state/state.h"

#include "state/relations.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

bool absorbTerminators(Space &space, Region &into, const Region &other,
                       const RangeThresholds *rangeThresholds) {
  bool grew = std::erase_if(into.terminators, [&](const Terminator &own) {
    return other.isMultiple || (own.anchor == Terminator::witness && !other.terminator(own.anchor));
  });
  const auto positionIn = [&](const Region &region, Offset anchor) {
    const Terminator *known = region.terminator(anchor);
    return known ? known->position : region.contents.firstZero(anchor, space.memory());
  };
  for (const Terminator &theirs : other.terminators)
    if (!into.isMultiple && theirs.anchor != Terminator::witness && !into.terminator(theirs.anchor))
      into.terminators.push_back({theirs.anchor, positionIn(into, theirs.anchor)});
  for (Terminator &own : into.terminators)
    grew |= absorb(own.position, positionIn(other, own.anchor), rangeThresholds);
  return grew;
}

bool absorbVariables(Space &space, State &into, const State &other, const Thresholds *thresholds) {
  bool grew = false;
  const IntMap<Value> before = into.variables;
  IntMap<Value>::forEachDifference(
      before, other.variables, [&](std::uint64_t key, const Value *own, const Value *theirs) {
        ++space.work;
        const auto variable = static_cast<ir::VarId>(key);
        const ir::Type &type = space.program.variables[variable].type;
        if (!own) {
          if (!theirs->targets.empty()) {
            into.variables[key] = Value::any(type, theirs->targets);
            grew = true;
          }
          return;
        }
        RangeThresholds rangeThresholds;
        if (thresholds)
          if (const auto found = thresholds->variables.find(variable);
              found != thresholds->variables.end())
            rangeThresholds.sorted = found->second;
        Value value = *own;
        if (!absorb(value, theirs ? *theirs : Value::any(type), type.bits,
                    thresholds ? &rangeThresholds : nullptr))
          return;
        if (value.kind == Value::Number) {
          const Range all = Range::ofType(type.bits, type.isSigned);
          // Both were values of the type, unless one was an address or a float.
          value.range = own->kind == Value::Number && theirs && theirs->kind == Value::Number &&
                                value.range.contains(join(own->range, theirs->range))
                            ? meet(value.range, all)
                            : all;
        }
        if (value == *own)
          return;
        grew = true;
        into.variables[key] = std::move(value);
      });
  return grew;
}

/// What only one side remembers is forgotten. The other has no relations on it.
bool absorbMemos(Space &space, State &into, const State &other, const Thresholds *thresholds) {
  bool grew = false;
  const RangeThresholds ends{thresholds ? thresholds->memory : std::span<const Wide>()};
  const IntMap<Memo> before = into.memos;
  IntMap<Memo>::forEachDifference(
      before, other.memos, [&](std::uint64_t key, const Memo *own, const Memo *theirs) {
        ++space.work;
        if (own && !theirs) {
          into.memos.erase(key);
          grew = true;
        } else if (own) {
          Memo memo = *own;
          bool changed = !memo.regions.contains(theirs->regions);
          memo.regions |= theirs->regions;
          if (memo.holder != theirs->holder)
            changed |= std::exchange(memo.holder, ir::none) != ir::none;
          changed |= (memo.writtenParts & ~theirs->writtenParts) != 0;
          memo.writtenParts &= theirs->writtenParts;
          changed |= absorb(memo.offsets, theirs->offsets, thresholds ? &ends : nullptr);
          changed |=
              absorb(memo.value, theirs->value, memo.load->type.bits, thresholds ? &ends : nullptr);
          if (changed)
            into.memos[key] = std::move(memo);
          grew |= changed;
        }
      });
  return grew;
}

bool absorbRegions(Space &space, State &into, const State &other, const Thresholds *thresholds) {
  std::optional<Widening> widening;
  if (thresholds)
    widening = {{thresholds->memory}, thresholds->isFinal};
  bool grew = false;
  const IntMap<Region> before = into.regions;
  IntMap<Region>::forEachDifference(
      before, other.regions, [&](std::uint64_t key, const Region *own, const Region *theirs) {
        space.work += cost::joinedRegion;
        if (own && theirs) {
          Region region = *own;
          const bool changed = absorb(space, region, *theirs, widening ? &*widening : nullptr);
          if (changed || region.terminators.size() != own->terminators.size())
            into.regions[key] = std::move(region);
          grew |= changed;
        } else if (!own || !own->isOptional) {
          Region region = own ? *own : *theirs;
          region.isOptional = true;
          into.regions[key] = std::move(region);
          grew = true;
        }
      });
  return grew;
}

bool absorbBreaches(State &into, const State &other) {
  bool grew = false;
  loseAnchors(into);
  for (Breach breach : other.breaches) {
    if (breach.anchor && !isRemembered(into, breach.anchor))
      breach = {breach.claim, breach.region, breach.start};
    grew |= addBreach(into, breach);
  }
  return grew;
}

/// Gives `state` the dimensions of regions that only `other` has relations on, so that a join need
/// not lose them.
void align(Space &space, State &state, const State &other) {
  for (const Variable variable : other.relations->variables()) {
    const Dim dim = variable.index();
    const DimInfo info = space.names.dim(dim);
    if (info.region == ir::none || state.relations->mentions(variable))
      continue;
    const Region *region = state.regions.find(info.region);
    if (!region) {
      if (const auto &form = space.names.region(info.region).sizeForm;
          form && info.kind == DimInfo::Size)
        state.relations->assign(variable, *form);
    } else if (!region->isMultiple) {
      assumeInformative(*state.relations, variable, storedRange(space, *region, info));
    }
  }
}

/// Each part of a state holds by itself, so each may grow by itself: the result covers both, if
/// every part does. A variable that one side lacks holds anything there. A region that one side
/// lacks becomes optional, and that side may give its dimensions any numbers.
bool absorbAll(Space &space, State &into, const State &other, const Thresholds *thresholds,
               bool needsAnswer) {
  if (other.isBottom)
    return false;
  if (into.isBottom) {
    into = other;
    return true;
  }
  bool grew = false;
  if (into.relations) {
    State next = other;
    align(space, next, into);
    // Nothing but widening may change a widened value, or it might never settle.
    if (!thresholds)
      align(space, into, other);
    grew = !needsAnswer || !includes(space, *into.relations, *next.relations);
    if (grew && thresholds)
      into.relations->widen(*next.relations, thresholds->relations);
    else if (grew)
      into.relations->join(*next.relations);
    space.chargeRelations(cost::relationalJoin);
    for (const Product &product : other.products)
      if (std::find(into.products.begin(), into.products.end(), product) == into.products.end())
        into.products.push_back(product);
  }
  into.trace = std::min(into.trace, other.trace);
  grew |= absorbVariables(space, into, other, thresholds);
  grew |= absorbMemos(space, into, other, thresholds);
  grew |= absorbRegions(space, into, other, thresholds);
  grew |= absorbBreaches(into, other);
  if (into.result != other.result)
    into.result = Result::Any;
  return grew;
}

/// How much joining two values, or states, would blur, roughly.
namespace blur {
constexpr unsigned otherWay = 1, overlapping = 2, apart = 8, otherOrigin = 12, flag = 16,
                   otherObject = 32;
} // namespace blur

unsigned distance(const Value &a, const Value &b) {
  if (a.kind != b.kind || !(a.targets == b.targets))
    return blur::otherObject;
  if (!meet(a.range, b.range).isEmpty())
    return blur::overlapping;
  return a.range.isConstant() && b.range.isConstant() && a.range.is(0) != b.range.is(0)
             ? blur::flag
             : blur::apart;
}

unsigned distance(const State &a, const State &b) {
  unsigned total = a.trace == b.trace ? 0 : blur::otherWay;
  IntMap<Value>::forEachDifference(a.variables, b.variables,
                                   [&](auto, const Value *x, const Value *y) {
                                     total += x && y && !(*x == *y) ? distance(*x, *y) : 0;
                                   });
  IntMap<Region>::forEachDifference(a.regions, b.regions,
                                    [&](auto, const Region *x, const Region *y) {
                                      total += x && y ? blur::overlapping : blur::apart;
                                    });
  // States that took one way to the same values no longer owe anything to where they started.
  return total + (total > 0 && a.origin != b.origin ? blur::otherOrigin : 0);
}

} // namespace

const Terminator *Region::terminator(Offset anchor) const {
  const auto found = std::find_if(terminators.begin(), terminators.end(),
                                  [&](const Terminator &other) { return other.anchor == anchor; });
  return found == terminators.end() ? nullptr : &*found;
}

void State::checkInvariant(const Space &space) const {
  if (isBottom)
    return;
  variables.forEach([&](std::uint64_t id, const Value &value) {
    value.checkInvariant();
    const ir::Type &type = space.program.variables[id].type;
    requireInvariant(!value.isEmpty(), "a variable holds a value");
    requireInvariant(value.kind != Value::Number || type.kind != ir::Type::Int ||
                         value.range.isWithin(Range::ofType(type.bits, type.isSigned)),
                     "an integer variable fits its type");
  });
  memos.forEach([&](std::uint64_t, const Memo &memo) {
    memo.value.checkInvariant();
    for (const Spelling *inner : memo.load->loads)
      requireInvariant(memos.find(inner->number),
                       "the loads inside a remembered one are remembered");
  });
  regions.forEach([&](std::uint64_t, const Region &region) {
    region.contents.checkInvariant();
    requireInvariant(!region.size.isEmpty() && region.size.lo() >= 0, "a region has a size");
    requireInvariant(!region.isMultiple || region.terminators.empty(),
                     "only a single object has terminators");
  });
  if (!relations)
    return;
  for (const Variable variable : relations->variables()) {
    const DimInfo info = space.names.dim(variable.index());
    const Region *region = info.region == ir::none ? nullptr : regions.find(info.region);
    requireInvariant(info.kind != DimInfo::Temporary, "temporaries end with their statement");
    requireInvariant(!region || !region->isMultiple || info.kind != DimInfo::Cell,
                     "only a single object has related cells");
  }
}

bool absorb(Space &space, Region &into, const Region &other, const Widening *widening) {
  const RangeThresholds *rangeThresholds = widening ? &widening->thresholds : nullptr;
  bool grew = absorbTerminators(space, into, other, rangeThresholds);
  grew |= into.contents.absorb(other.contents, space.memory(), widening);
  grew |= absorb(into.size, other.size, rangeThresholds);
  grew |= into.hasOneSize() && !other.hasOneSize();
  into.sharesSize =
      into.hasOneSize() && other.hasOneSize() && (into.isMultiple || other.isMultiple);
  if (into.shape != other.shape)
    grew |= std::exchange(into.shape, Region::Plain) != Region::Plain;
  for (const auto flag :
       {&Region::isMultiple, &Region::isOptional, &Region::mayBeDead, &Region::isExposed}) {
    grew |= other.*flag && !(into.*flag);
    into.*flag |= other.*flag;
  }
  return grew;
}

void join(Space &space, State &into, const State &other) {
  absorbAll(space, into, other, nullptr, false);
}

bool extend(Space &space, State &into, const State &other, const Thresholds *thresholds) {
  return absorbAll(space, into, other, thresholds, true);
}

bool extend(Space &space, State &into, const State &other, WideningSchedule &schedule,
            Thresholds thresholds) {
  thresholds.isFinal = schedule.isFinal();
  if (thresholds.isFinal) {
    thresholds.variables.clear();
    thresholds.memory.clear();
  }
  const bool grew = extend(space, into, other, schedule.widens() ? &thresholds : nullptr);
  if (grew)
    schedule.advance();
  return grew;
}

Targets existingIn(const State &state, const Targets &regions) {
  std::vector<RegionId> found(regions.begin(), regions.end());
  std::erase_if(found, [&](RegionId id) { return !state.regions.find(id); });
  return Targets(std::move(found));
}

bool isRemembered(const State &state, const Spelling *spelling) {
  const auto hasMemo = [&](const Spelling *load) { return state.memos.find(load->number); };
  return (!spelling->base || hasMemo(spelling)) && std::ranges::all_of(spelling->loads, hasMemo);
}

bool addBreach(State &state, const Breach &breach) {
  const bool isNew = std::ranges::count(state.breaches, breach) == 0;
  if (isNew)
    state.breaches.push_back(breach);
  return isNew;
}

void loseAnchors(State &state, ir::VarId variable) {
  for (Breach &breach : state.breaches)
    if (breach.anchor && (breach.anchor->mentions(variable) || !isRemembered(state, breach.anchor)))
      breach = {breach.claim, breach.region, breach.start};
}

Result resultIn(const State &state, ir::VarId variable) {
  const Value *value = state.variables.find(variable);
  if (!value || value->kind != Value::Number)
    return value && value->kind == Value::Address && !value->mayBeNull ? Result::Positive
                                                                       : Result::Any;
  const Range &range = value->range;
  return range.is(0)      ? Result::Zero
         : range.lo() > 0 ? Result::Positive
         : range.hi() < 0 ? Result::Negative
                          : Result::Any;
}

static void reduceEachResult(Space &space, States &states, std::size_t count) {
  std::array<States, resultCount> byResult;
  for (State &state : std::exchange(states, {}))
    byResult[static_cast<unsigned>(state.result)].push_back(std::move(state));
  for (States &alike : byResult) {
    reduceTo(space, alike, count);
    std::ranges::move(alike, std::back_inserter(states));
  }
}

void reduceTo(Space &space, States &states, std::size_t count) {
  std::erase_if(states, [](const State &state) { return state.isBottom; });
  if (states.size() > count && std::ranges::any_of(states, [&](const State &state) {
        return state.result != states.front().result;
      }))
    return reduceEachResult(space, states, count);
  while (states.size() > count) {
    std::size_t kept = 0, merged = states.size() - 1;
    // Only near neighbours are compared: states that parted late lie close together.
    constexpr std::size_t neighbours = 4, latest = 32;
    unsigned least = UINT32_MAX;
    for (std::size_t i = states.size(); count > 1 && i-- > 1 && i + latest > states.size();)
      for (std::size_t j = i; j-- > 0 && j + neighbours >= i;) {
        ++space.work;
        if (const unsigned apart = distance(states[j], states[i]); apart < least)
          std::tie(least, kept, merged) = std::tuple(apart, j, i);
      }
    join(space, states[kept], states[merged]);
    states.erase(states.begin() + static_cast<std::ptrdiff_t>(merged));
  }
}

State joinAll(Space &space, States states) {
  for (State &state : states)
    state.result = Result::Any;
  reduceTo(space, states, 1);
  return states.empty() ? State::bottom() : std::move(states.front());
}

} // namespace numan::fixpoint
