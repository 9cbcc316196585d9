#include "semantics/bounded_elements.h"

#include "semantics/access.h"
#include "semantics/breaches.h"
#include "semantics/instances.h"
#include "semantics/library_invariants.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// Those on elements that the pass works with.
std::span<const GuessId> elementGuesses(const Pass &pass) {
  if (pass.claims)
    return pass.claims->onElements();
  return pass.inputs && pass.inputs->invariants ? pass.inputs->invariants->onElements()
                                                : std::span<const GuessId>();
}

const Guess &guessOf(const Step &step, GuessId id) {
  return (step.pass.claims ? step.pass.claims->guesses : step.pass.inputs->invariants->guesses())
      .all[id];
}

DimInfo infoOf(const BoundedArray &array, bool isLimit) {
  return {DimInfo::Elements, array.region, 2 * Offset(array.guess) + isLimit};
}

/// Its dimension is for the bytes, and that of its end for the limit.
const Spelling *memoOf(Step &step, const BoundedArray &array) {
  return step.pass.spellings.writtenElements(array.pointer, guessOf(step, array.guess),
                                             array.guess);
}

Operand numberIn(Dim dim) { return {Value(), Variable(dim)}; }

bool isMultipleOf(const Range &range, Offset size) {
  return Range().congruent(size, 0).contains(range);
}

/// For each guess, the array that the place is in on every execution, if anything is known of it.
CarriedBounds arraysAt(Step &step, const Operand &place) {
  CarriedBounds found;
  if (elementGuesses(step.pass).empty() || !step.relates() || !place.value.isAddress())
    return found;
  const auto add = [&](const BoundedArray &array) {
    if (std::ranges::any_of(found, [&](const auto &old) { return old.first.guess == array.guess; }))
      return;
    if (auto bounds = boundsOf(step, array))
      found.emplace_back(array, std::move(*bounds));
  };
  if (onlyRegion(step, place.value))
    for (const GuessId guess : elementGuesses(step.pass))
      add({guess, place.value.targets.front()});
  std::vector<BoundedArray> others;
  step.state.memos.forEach([&](std::uint64_t, const Memo &memo) {
    if (const Guess *guess = memo.load->counts;
        guess && guess->kind == Guess::Below && memo.regions.intersects(place.value.targets))
      others.push_back({static_cast<GuessId>(guess - step.pass.claims->guesses.all.data()),
                        ir::none, memo.load->base});
  });
  for (const BoundedArray &array : others)
    if (array.pointer->dim == place.source)
      add(array);
  for (const BoundedArray &array : others)
    if (const auto pointer = recall(step, array.pointer);
        pointer && pointer->value.isAddress() && pointer->source != place.source)
      if (const auto left = objectOf(step, *pointer), right = objectOf(step, place);
          left && right && step.state.relations->entails(*left == *right))
        add(array);
  return found;
}

/// A number that may be the greater of the two, and is at most that.
Operand greaterOf(Step &step, const Operand &limit, const Operand &other) {
  if (provesAtMost(step, other, limit))
    return limit;
  if (provesAtMost(step, limit, other))
    return other;
  const auto form = formOf(step, other);
  Operand greater = preserved(step, limit);
  if (!form || !greater.form || !step.relates())
    return {};
  Factored raised = *step.state.relations;
  raised.forget(Variable(greater.form->terms().front().variable));
  raised.assume(*greater.form <= *form);
  step.state.relations->join(raised);
  step.pass.chargeRelations(cost::relationalJoin);
  return greater;
}

/// What each element that the write touches gets, if that is whole and not too low.
std::optional<Operand> elementWritten(Step &step, const Guess &guess, const Operand &place,
                                      const Operand &length, const Operand &value, bool fills) {
  if (value.value.kind != Value::Number || !isMultipleOf(place.range(), guess.elementSize) ||
      !(fills ? isMultipleOf(length.range(), guess.elementSize)
              : length.range().is(guess.elementSize)) ||
      (fills && !value.range().is(0) && !value.range().is(255)))
    return std::nullopt;
  const Operand element =
      convert(step, fills ? Operand::constant(value.range().is(0) ? 0 : -1) : value,
              guess.element.bits, guess.element.isSigned);
  return provesAtMost(step, Operand::constant(guess.range.lo()), element) ? std::optional(element)
                                                                          : std::nullopt;
}

ElementBounds afterWrite(Step &step, ElementBounds bounds, const Operand &begin, const Operand &end,
                         const std::optional<Operand> &element) {
  const bool leavesNoGap = element && provesAtMost(step, begin, bounds.bytes);
  if (!element || (!leavesNoGap && provesAtMost(step, bounds.bytes, begin)))
    return {minimum(step, bounds.bytes, begin), bounds.limit};
  const bool replacesAll = leavesNoGap && provesAtMost(step, begin, Operand::constant(0)) &&
                           provesAtMost(step, bounds.bytes, end);
  const Operand above = plus(element->number(), 1);
  bounds.limit = replacesAll ? above : greaterOf(step, bounds.limit, above);
  if (leavesNoGap && !provesAtMost(step, end, bounds.bytes))
    bounds.bytes = end;
  return bounds;
}

/// The array's own dimensions are forgotten, to leave room in their block.
ElementBounds takenFrom(Step &step, const BoundedArray &array, const ElementBounds &bounds) {
  ElementBounds taken{preserved(step, bounds.bytes), preserved(step, bounds.limit)};
  setBounds(step, array, {});
  return taken;
}

/// An array that is bounded by its own count may hold zeros whatever the limit, as calloc leaves
/// it: the count is positive if there is an element.
bool allowsZero(const Guess &guess) { return guess.members[1].offset == guess.members[2].offset; }

} // namespace

std::optional<ElementBounds> boundsOf(Step &step, const BoundedArray &array) {
  if (!step.relates())
    return std::nullopt;
  if (array.pointer) {
    const Spelling *memo = memoOf(step, array);
    if (!step.state.memos.find(memo->number))
      return std::nullopt;
    return ElementBounds{numberIn(memo->dim), numberIn(endDimOf(memo->dim))};
  }
  Names &names = step.pass.names;
  const Dim bytes = names.find(infoOf(array, false));
  // A dimension that was forgotten on some path has no bound.
  if (bytes == noDim || !step.state.relations->mentions(Variable(bytes)) ||
      (step.pass.claims && boundsOf(step.pass, *step.state.relations, Variable(bytes)).lo() < 0))
    return std::nullopt;
  return ElementBounds{numberIn(bytes), numberIn(names.intern(infoOf(array, true)))};
}

void setBounds(Step &step, const BoundedArray &array, const ElementBounds &bounds) {
  if (!array.pointer) {
    assignDim(step, step.pass.names.intern(infoOf(array, false)), bounds.bytes);
    return assignDim(step, step.pass.names.intern(infoOf(array, true)), bounds.limit);
  }
  if (!step.relatesBounds() || !isRemembered(step.state, array.pointer))
    return;
  const Spelling *memo = memoOf(step, array);
  assignDim(step, memo->dim, bounds.bytes);
  assignDim(step, endDimOf(memo->dim), bounds.limit);
  const Targets regions = step.state.memos.find(array.pointer->number)->value.targets;
  step.state.memos[memo->number] = {memo, Value(), regions, Range::atLeast(0)};
}

void forgetElementBounds(Step &step, RegionId id) {
  if (step.state.relations && !elementGuesses(step.pass).empty())
    for (const Dim dim : step.pass.names.region(id).dims)
      if (step.pass.names.dim(dim).kind == DimInfo::Elements)
        step.state.relations->forget(Variable(dim));
}

void loseElements(Step &step, RegionId id) {
  if (step.pass.claims && step.writesShared())
    for (const GuessId guess : step.pass.claims->ownersOf(nameInStore(step, id)))
      step.pass.claims->refuteAll(guess);
}

void beginElements(Step &step, const Value &address, ir::SiteId site) {
  const Region *region =
      elementGuesses(step.pass).empty() || !step.relates() ? nullptr : onlyRegion(step, address);
  if (!region)
    return;
  const RegionId id = address.targets.front();
  const Range sizes = region->size;
  const bool isZeros =
      region->contents.readRaw(Slots::all(), false, step.pass.memory()).asNumber(8).range.is(0);
  std::vector<ir::SiteId> calls = step.pass.findings.callChain(step.pass.mode.context);
  calls.push_back(site);
  for (const GuessId guess : elementGuesses(step.pass)) {
    const auto isOfGiver = [&](ir::SiteId call) {
      return call != ir::none &&
             guessOf(step, guess).givers.contains(step.program.sites[call].function);
    };
    if (std::ranges::none_of(calls, isOfGiver) ||
        (sizes.isConstant() && !isMultipleOf(sizes, guessOf(step, guess).elementSize)))
      continue;
    ElementBounds bounds{Operand::constant(0), Operand::constant(0)};
    if (isZeros)
      bounds = {sizeOfRegion(step, id), Operand::constant(!allowsZero(guessOf(step, guess)))};
    setBounds(step, {guess, id}, bounds);
  }
}

void handOverElements(Step &step, ir::ExprId address, const Spelling *member,
                      const Value &pointer) {
  Claims &claims = *step.pass.claims;
  const Guesses::Bearing *bearing = claims.guesses.bearingOn(address);
  if (!bearing || claims.onElements().empty())
    return;
  const bool isOwn = pointer.kind == Value::Address && pointer.targets.size() == 1 &&
                     pointer.range.is(0) && !pointer.mayBeGarbage && !pointer.mayBeNearNull &&
                     step.state.regions.find(pointer.targets.front());
  bool isHandedOver = false;
  for (const GuessId id : claims.onElements()) {
    const Guess &guess = claims.guesses.all[id];
    if (guess.members.front().offset != bearing->offset ||
        std::ranges::count(bearing->onWrite, id) == 0)
      continue;
    if (pointer.isConstant() && pointer.range.is(0))
      setBounds(step, {id, ir::none, member}, {Operand::constant(0), Operand::constant(0)});
    auto bounds = isOwn ? boundsOf(step, {id, pointer.targets.front()}) : std::nullopt;
    if (!bounds)
      continue;
    if (pointer.mayBeNull && !guess.isGuarded())
      bounds->bytes = Operand::constant(0);
    setBounds(step, {id, ir::none, member}, *bounds);
    isHandedOver = true;
    if (step.writesShared())
      claims.noteOwner(nameInStore(step, pointer.targets.front()), id);
  }
  if (isHandedOver)
    forgetElementBounds(step, pointer.targets.front());
}

void boundElement(Step &step, const Operand &place, const ir::Type &type, Operand &loaded) {
  if (type.kind != ir::Type::Int || loaded.value.kind != Value::Number)
    return;
  for (const auto &[array, bounds] : arraysAt(step, place)) {
    const Guess &guess = guessOf(step, array.guess);
    if (type.bits != guess.element.bits || !isMultipleOf(place.range(), guess.elementSize) ||
        !provesAtMost(step, Operand::constant(0), place) ||
        !provesAtMost(step, plus(place.number(), guess.elementSize), bounds.bytes) ||
        (allowsZero(guess) && !provesAtMost(step, Operand::constant(1), bounds.limit)))
      continue;
    Operand element = convert(step, loaded, type.bits, guess.element.isSigned);
    const Range range = meet(element.range(), guess.range);
    if (range.isEmpty())
      continue;
    element = {Value::number(range), element.form ? element.form : fresh(step, range).form};
    element.value = loaded.value.within(range);
    assumeAtMost(step, Operand::constant(guess.range.lo()), element);
    assumeAtMost(step, plus(element, 1), bounds.limit);
    loaded = std::move(element);
  }
}

CarriedBounds carriedBounds(Step &step, const Operand &pointer, ir::ExprId expression,
                            const Operand &size) {
  if (elementGuesses(step.pass).empty() || !pointer.range().is(0))
    return {};
  CarriedBounds carried = arraysAt(step, pointer);
  const Spelling *load =
      step.pass.claims && expression != ir::none ? step.pass.spellings.of(expression) : nullptr;
  if (load && load->base && !pointer.value.isAddress())
    for (const GuessId guess : elementGuesses(step.pass))
      if (const BoundedArray array{guess, ir::none, load}; !guessOf(step, guess).isGuarded())
        if (auto bounds = boundsOf(step, array))
          carried.emplace_back(array, std::move(*bounds));
  for (auto &[array, bounds] : carried) {
    bounds.bytes = minimum(step, bounds.bytes, size);
    // A caller's buffer of no bytes may stand for null, of which a guarded guess says nothing.
    if (!array.pointer && step.pass.names.kindOf(array.region) == RegionInfo::Input)
      bounds.bytes = minimum(step, bounds.bytes, sizeOfRegion(step, array.region));
    bounds = takenFrom(step, array, bounds);
  }
  return carried;
}

void giveBounds(Step &step, const Value &address, const CarriedBounds &carried) {
  for (const auto &[array, bounds] : carried)
    if (onlyRegion(step, address))
      setBounds(step, {array.guess, address.targets.front()}, bounds);
}

ElementWrite::ElementWrite(Step &step, const Operand &place, const Operand &length,
                           const Operand *value, bool fills)
    : step_(step) {
  if (elementGuesses(step.pass).empty() || place.value.kind != Value::Address || step.isOver())
    return;
  if (!step.pass.mode.isBeside && provesAtMost(step, Operand::constant(0), place))
    after_ = arraysAt(step, place);
  for (auto &[array, bounds] : after_) {
    const Guess &guess = guessOf(step, array.guess);
    bounds = takenFrom(step, array,
                       afterWrite(step, bounds, place.number(), add(step, place.number(), length),
                                  value ? elementWritten(step, guess, place, length, *value, fills)
                                        : std::nullopt));
    if (array.pointer)
      breachByElement(step, array.guess, array.pointer);
  }
  if (step.pass.claims && step.writesShared())
    for (const RegionId id : place.value.targets)
      for (const GuessId guess : step.pass.claims->ownersOf(nameInStore(step, id)))
        if (std::ranges::none_of(after_,
                                 [&](const auto &known) { return known.first.guess == guess; }))
          step.pass.claims->refuteAll(guess);
}

void ElementWrite::finish() {
  for (const auto &[array, bounds] : after_)
    setBounds(step_, array, bounds);
  if (step_.pass.claims && !after_.empty() && !step_.isOver())
    mendBreaches(step_);
}

} // namespace numan::fixpoint
