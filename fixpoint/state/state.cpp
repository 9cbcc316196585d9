#include "state/state.h"

#include "engine/pass.h"
#include "state/relations.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

bool absorbTerminators(Pass &pass, Region &into, const Region &other, const Stops *stops) {
  bool grew = std::erase_if(into.terminators, [&](const Terminator &own) {
    return other.isMultiple || (own.anchor == Terminator::witness && !other.terminator(own.anchor));
  });
  const auto positionIn = [&](const Region &region, Offset anchor) {
    const Terminator *known = region.terminator(anchor);
    return known ? known->position : region.contents.firstZero(anchor, pass.memory());
  };
  for (const Terminator &theirs : other.terminators)
    if (!into.isMultiple && theirs.anchor != Terminator::witness && !into.terminator(theirs.anchor))
      into.terminators.push_back({theirs.anchor, positionIn(into, theirs.anchor)});
  for (Terminator &own : into.terminators)
    grew |= absorb(own.position, positionIn(other, own.anchor), stops);
  return grew;
}

bool absorbVariables(Pass &pass, State &into, const State &other, const Thresholds *thresholds) {
  bool grew = false;
  const IntMap<Value> before = into.variables;
  IntMap<Value>::forEachDifference(
      before, other.variables, [&](std::uint64_t key, const Value *own, const Value *theirs) {
        ++pass.work;
        const auto variable = static_cast<ir::VarId>(key);
        const ir::Type &type = pass.program.variables[variable].type;
        if (!own) {
          if (!theirs->targets.empty()) {
            into.variables[key] = Value::any(type, theirs->targets);
            grew = true;
          }
          return;
        }
        Stops stops;
        if (thresholds)
          if (const auto found = thresholds->variables.find(variable);
              found != thresholds->variables.end())
            stops.sorted = found->second;
        Value value = *own;
        if (!absorb(value, theirs ? *theirs : Value::any(type), type.bits,
                    thresholds ? &stops : nullptr))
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

bool absorbRegions(Pass &pass, State &into, const State &other, const Thresholds *thresholds) {
  std::optional<Widening> widening;
  if (thresholds)
    widening = {{thresholds->memory}, thresholds->isFinal};
  bool grew = false;
  const IntMap<Region> before = into.regions;
  IntMap<Region>::forEachDifference(
      before, other.regions, [&](std::uint64_t key, const Region *own, const Region *theirs) {
        pass.work += 4;
        if (own && theirs) {
          Region region = *own;
          const bool changed = absorb(pass, region, *theirs, widening ? &*widening : nullptr);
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

/// Gives `state` the dimensions of regions that only `other` has relations on, so that a join need
/// not lose them.
void align(Pass &pass, State &state, const State &other) {
  for (const Variable variable : other.relations->variables()) {
    const Dim dim = variable.index();
    const DimInfo info = pass.names.dim(dim);
    if (info.region == ir::none || state.relations->mentions(variable))
      continue;
    const Region *region = state.regions.find(info.region);
    if (!region) {
      if (const auto &form = pass.names.region(info.region).sizeForm;
          form && info.kind == DimInfo::Size)
        state.relations->assign(variable, *form);
    } else if (!region->isMultiple) {
      assumeInformative(*state.relations, variable, storedRange(pass, *region, info));
    }
  }
}

bool absorbAll(Pass &pass, State &into, const State &other, const Thresholds *thresholds,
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
    align(pass, next, into);
    // Nothing but widening may change a widened value, or it might never settle.
    if (!thresholds)
      align(pass, into, other);
    grew = !needsAnswer || !includes(pass, *into.relations, *next.relations);
    if (grew && thresholds)
      into.relations->widen(*next.relations, thresholds->relations);
    else if (grew)
      into.relations->join(*next.relations);
    pass.chargeRelations(8);
    for (const Product &product : other.products)
      if (std::find(into.products.begin(), into.products.end(), product) == into.products.end())
        into.products.push_back(product);
  }
  into.trace = std::min(into.trace, other.trace);
  grew |= absorbVariables(pass, into, other, thresholds);
  grew |= absorbRegions(pass, into, other, thresholds);
  return grew;
}

/// How much joining the two would blur, roughly.
unsigned distance(const State &a, const State &b) {
  unsigned total = a.trace == b.trace ? 0 : 1;
  IntMap<Value>::forEachDifference(a.variables, b.variables,
                                   [&](auto, const Value *x, const Value *y) {
                                     if (!x || !y || *x == *y)
                                       return;
                                     if (x->kind != y->kind || !(x->targets == y->targets))
                                       total += 32;
                                     else if (!meet(x->range, y->range).isEmpty())
                                       total += 2;
                                     else
                                       total += x->range.isConstant() && y->range.isConstant() &&
                                                        x->range.is(0) != y->range.is(0)
                                                    ? 16
                                                    : 8;
                                   });
  IntMap<Region>::forEachDifference(
      a.regions, b.regions,
      [&](auto, const Region *x, const Region *y) { total += x && y ? 2 : 8; });
  // States that took one way to the same values no longer owe anything to where they started.
  return total + (total > 0 && a.origin != b.origin ? 12 : 0);
}

} // namespace

const Terminator *Region::terminator(Offset anchor) const {
  const auto found = std::find_if(terminators.begin(), terminators.end(),
                                  [&](const Terminator &other) { return other.anchor == anchor; });
  return found == terminators.end() ? nullptr : &*found;
}

bool absorb(Pass &pass, Region &into, const Region &other, const Widening *widening) {
  const Stops *stops = widening ? &widening->stops : nullptr;
  bool grew = absorbTerminators(pass, into, other, stops);
  grew |= into.contents.absorb(other.contents, pass.memory(), widening);
  grew |= absorb(into.size, other.size, stops);
  grew |= into.hasOneSize() && !other.hasOneSize();
  into.sharesSize =
      into.hasOneSize() && other.hasOneSize() && (into.isMultiple || other.isMultiple);
  if (into.shape != other.shape)
    grew |= std::exchange(into.shape, Region::Plain) != Region::Plain;
  for (const auto flag : {&Region::isMultiple, &Region::isOptional, &Region::mayBeDead}) {
    grew |= other.*flag && !(into.*flag);
    into.*flag |= other.*flag;
  }
  return grew;
}

void join(Pass &pass, State &into, const State &other) {
  absorbAll(pass, into, other, nullptr, false);
}

bool extend(Pass &pass, State &into, const State &other, const Thresholds *thresholds) {
  return absorbAll(pass, into, other, thresholds, true);
}

void reduceTo(Pass &pass, States &states, std::size_t count) {
  std::erase_if(states, [](const State &state) { return state.isBottom; });
  while (states.size() > count) {
    std::size_t kept = 0, merged = states.size() - 1;
    // Only near neighbours are compared: states that parted late lie close together.
    constexpr std::size_t neighbours = 4;
    unsigned least = UINT32_MAX;
    for (std::size_t i = states.size(); count > 1 && i-- > 1;)
      for (std::size_t j = i; j-- > 0 && j + neighbours >= i;) {
        ++pass.work;
        if (const unsigned apart = distance(states[j], states[i]); apart < least)
          std::tie(least, kept, merged) = std::tuple(apart, j, i);
      }
    join(pass, states[kept], states[merged]);
    states.erase(states.begin() + static_cast<std::ptrdiff_t>(merged));
  }
}

State joinAll(Pass &pass, States states) {
  reduceTo(pass, states, 1);
  return states.empty() ? State::bottom() : std::move(states.front());
}

} // namespace numan::fixpoint
