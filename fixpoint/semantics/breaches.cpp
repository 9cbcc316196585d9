#include "semantics/breaches.h"

#include "semantics/instances.h"
#include "semantics/memory.h"

namespace numan::fixpoint {
namespace {

/// A thread or a handler may write in the middle of another update.
void breach(Step &step, ClaimId claim, RegionId id, const Range &starts,
            const Instance &only = {}) {
  if (step.pass.mode.isBeside)
    step.pass.claims->refute(claim);
  const bool isPlaced = starts.isConstant() && starts.lo() < offsetLimit;
  addBreach(step.state, {claim, id, isPlaced ? static_cast<Offset>(starts.lo()) : Breach::anywhere,
                         only.anchor, only.distance});
}

/// Whether the pointer is always at the same place of the same object.
bool isOnePlace(const Step &step, const Value &pointer) {
  const Region *region = pointer.isAddress() && pointer.targets.size() == 1
                             ? step.region(pointer.targets.front(), Store::noContents)
                             : nullptr;
  return region && !region->isMultiple && pointer.range.isConstant();
}

void forgive(Step &step, ClaimId claim, RegionId id, const Range &start) {
  std::erase_if(step.state.breaches, [&](const Breach &old) {
    return old.claim == claim && old.region == id && start.is(old.start);
  });
}

/// The starts of the instances that have a member among the slots.
Range startsTouching(const Step &step, ClaimId claim, const Slots &written) {
  const Range &starts = (*step.pass.claims)[claim].starts;
  Range touched = Range::none();
  for (const Guess::Scalar &member : step.pass.claims->guessOf(claim).members) {
    const Offset size = sizeOf(member.type);
    const Range near = meet(starts, {Wide(written.first) - member.offset - size + 1,
                                     Wide(written.end()) - member.offset - 1});
    if (!near.isEmpty() &&
        overlap(Slots::over(near + Range::constant(member.offset), size), written) != Overlap::None)
      touched = touched.isEmpty() ? near : join(touched, near);
  }
  return touched;
}

/// Whether one of the offsets may lie between the first byte of an instance's members and the last.
bool mayCut(const Step &step, ClaimId claim, const Range &offsets) {
  const Guess &guess = step.pass.claims->guessOf(claim);
  return !meet(offsets - (*step.pass.claims)[claim].starts, {guess.begin() + 1, guess.end() - 1})
              .isEmpty();
}

/// `keeps` says whether the guess holds of the instances that are overwritten whole, by their
/// distances from the place.
template <class F>
void breachByBlock(Step &step, const Value &place, const Range &length, F &&keeps) {
  for (const RegionId id : place.targets)
    for (const ClaimId claim : claimsOn(step, id)) {
      const Guess &guess = step.pass.claims->guessOf(claim);
      const Range &starts = (*step.pass.claims)[claim].starts;
      const Range distances =
          meet(starts - place.range, {1 - guess.end(), length.hi() - guess.begin() - 1});
      const Range touched = distances.isEmpty() ? distances : meet(starts, distances + place.range);
      if (touched.isEmpty())
        continue;
      if (step.pass.mode.isBeside || mayCut(step, claim, place.range) ||
          mayCut(step, claim, place.range + length) || !keeps(claim, id, distances))
        breach(step, claim, id, touched);
      else if (isOnePlace(step, place) && length.isConstant() && touched.isConstant())
        forgive(step, claim, id, touched);
    }
}

/// A guess on an object's own size says nothing of a copy.
bool holdsOfSource(Step &step, ClaimId claim, const Value &from, const Range &distances) {
  const Value starts = from.within(from.range + distances);
  return step.pass.claims->guessOf(claim).kind != Guess::Flexible && from.kind == Value::Address &&
         starts.range.lo() >= 0 &&
         isClaimed(step, (*step.pass.claims)[claim].guess, starts).value_or(false);
}

void breachOfGlobals(Step &step, ClaimId claim) {
  const ir::ObjectId first = step.pass.claims->guessOf(claim).members.front().global;
  breach(step, claim, first, Range::constant(0), {step.pass.spellings.addressOf(first)});
}

} // namespace

void breachGlobals(Step &step, RegionId id) {
  if (step.pass.names.kindOf(id) == RegionInfo::Declared && step.isShared(id))
    for (const ClaimId claim : step.pass.claims->onGlobal(id))
      breachOfGlobals(step, claim);
}

void breachByElement(Step &step, GuessId guess, const Spelling *member) {
  Claims &claims = *step.pass.claims;
  const Guess::Scalar &array = claims.guesses.all[guess].members.front();
  if (array.global != ir::none) {
    for (const ClaimId claim : claims.onGlobal(array.global))
      if (claims[claim].guess == guess)
        breachOfGlobals(step, claim);
    return;
  }
  const Memo memo = *step.state.memos.find(member->number);
  if (memo.regions.contains(step.pass.names.forgotten()) && step.writesShared())
    claims.refuteAll(guess);
  for (const RegionId id : memo.regions)
    for (const ClaimId claim : claimsOn(step, id))
      if (const Range starts =
              meet(claims[claim].starts, memo.offsets - Range::constant(array.offset));
          claims[claim].guess == guess && !starts.isEmpty())
        breach(step, claim, id, starts, {member->base, member->offset - array.offset});
}

void breachAt(Step &step, RegionId id, const Slots &written) {
  for (const ClaimId claim : claimsOn(step, id))
    if (const Range starts = startsTouching(step, claim, written); !starts.isEmpty())
      breach(step, claim, id, starts);
}

void breachByStore(Step &step, const Value &place, Offset size, const Spelling *spelling) {
  constexpr std::size_t mostInstances = 2;
  const bool isAnchored = spelling && place.isAddress() && isRemembered(step.state, spelling->base);
  for (const RegionId id : place.targets)
    for (const ClaimId claim : claimsOn(step, id)) {
      // How far into an instance the write may be.
      std::map<Offset, Range> startsByDepth;
      for (const Guess::Scalar &member : step.pass.claims->guessOf(claim).members)
        for (Offset depth = member.offset - size + 1; depth < member.offset + sizeOf(member.type);
             ++depth)
          if (const Range starts =
                  meet((*step.pass.claims)[claim].starts, place.range - Range::constant(depth));
              !starts.isEmpty())
            startsByDepth.emplace(depth, starts);
      ++step.pass.work;
      for (const auto &[depth, starts] : startsByDepth) {
        if (!isAnchored || startsByDepth.size() > mostInstances) {
          breach(step, claim, id, starts);
          continue;
        }
        if (isOnePlace(step, place))
          forgive(step, claim, id, starts);
        breach(step, claim, id, starts, {spelling->base, spelling->offset - depth});
      }
    }
}

void breachByZeros(Step &step, const Value &place, const Range &length) {
  breachByBlock(step, place, length, [&](ClaimId claim, RegionId id, const Range &distances) {
    const Region *region = step.region(id, Store::noContents);
    return !region || holdsIn(step, step.pass.claims->guessOf(claim), Contents::zeros(),
                              place.range + distances, region->size);
  });
}

void breachByCopy(Step &step, const Value &to, const Value &from, const Range &length) {
  breachByBlock(step, to, length, [&](ClaimId claim, RegionId, const Range &distances) {
    // The copy would share its array with the original.
    return step.pass.claims->guessOf(claim).kind != Guess::Below &&
           holdsOfSource(step, claim, from, distances);
  });
}

void breachByBirth(Step &step, RegionId id) {
  const Region region = *step.state.regions.find(id);
  for (const ClaimId claim : claimsOn(step, id))
    if (const Range &starts = (*step.pass.claims)[claim].starts;
        !holdsIn(step, step.pass.claims->guessOf(claim), region.contents, starts, region.size))
      breach(step, claim, id, starts);
}

std::vector<ClaimId> claimsKeptByMove(Step &step, const Value &old, RegionId id) {
  if (!step.pass.claims || old.kind != Value::Address || !old.range.is(0) || old.mayBeGarbage)
    return {};
  Range size = Range::none();
  for (const RegionId source : old.targets)
    if (const Region *region = step.region(source, Store::noContents))
      absorb(size, region->size);
  std::vector<ClaimId> kept = step.pass.claims->affecting(step.pass.names.older(id));
  std::erase_if(kept, [&](ClaimId claim) {
    // An instance that the old object lacks is uninitialised.
    const Guess &guess = step.pass.claims->guessOf(claim);
    const Range &starts = (*step.pass.claims)[claim].starts;
    const bool isComplete = !old.mayBeNull && starts.hi() + guess.end() <= size.lo();
    return size.isEmpty() || mayCut(step, claim, size) || !(isComplete || guess.isGuarded()) ||
           !holdsOfSource(step, claim, old, starts);
  });
  return kept;
}

void retireBreaches(Step &step, RegionId id, bool lives) {
  for (Breach breach : std::exchange(step.state.breaches, {}))
    if (breach.region != id || lives) {
      breach.region = breach.region == id ? step.pass.names.older(id) : breach.region;
      addBreach(step.state, breach);
    } else if (step.writesShared() && step.pass.names.kindOf(id) == RegionInfo::Declared) {
      step.pass.claims->noteException((*step.pass.claims)[breach.claim].guess);
    }
}

} // namespace numan::fixpoint
