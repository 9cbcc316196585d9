#include "semantics/instances.h"

#include "semantics/memory.h"
#include "semantics/memos.h"

namespace numan::fixpoint {
namespace {

/// What a new claim is to be about: in an array of the record, all its elements.
Range widenedStarts(const Range &starts, const Range &size) {
  const bool isArray =
      !starts.isConstant() &&
      (!size.isConstant() || (size.lo() % starts.stride() == 0 && starts.lo() < starts.stride()));
  return isArray ? starts.withEnds(starts.lo(), infinity) : starts;
}

std::optional<ClaimId> claimOn(Step &step, GuessId guessId, RegionId id, const Region &region,
                               const Range &starts) {
  Claims &claims = *step.pass.claims;
  const RegionId stored = nameInStore(step, id);
  if (const auto known = claims.find(stored, guessId, starts))
    return known;
  const Guess &guess = claims.guesses.all[guessId];
  const RegionInfo::Kind kind = step.pass.names.kindOf(stored);
  const bool overlaps = !starts.isConstant() && starts.stride() < guess.end() - guess.begin();
  if (overlaps || (kind != RegionInfo::Heap && kind != RegionInfo::Declared))
    return std::nullopt;
  const auto added = claims.add(stored, guessId, widenedStarts(starts, region.size));
  if (const Contents *initial = step.pass.store->initialContents(stored);
      added && initial && !holdsIn(step, guess, *initial, claims[*added].starts, region.size))
    claims.refute(*added);
  return added;
}

/// Whether all the members of the guess lie in the pointer's object.
bool hasMembers(const Step &step, const Guess &guess, const Value &start) {
  return start.range.lo() >= 0 &&
         (start.room.hasAhead(guess.end()) || std::ranges::all_of(start.targets, [&](RegionId id) {
            const Region *region = step.region(id, Store::noContents);
            return region && start.range.hi() + guess.end() <= region->size.lo();
          }));
}

Value moved(Value pointer, Offset bytes) {
  pointer.range = pointer.range + Range::constant(bytes);
  pointer.room.move(Range::constant(bytes));
  return pointer;
}

bool rememberMembers(Step &step, const Guess &guess, const Instance &instance,
                     const Operand &start) {
  return std::ranges::all_of(guess.members, [&](const Guess::Scalar &member) {
    const Spelling *load = instance.spellingOf(step, member);
    if (step.state.memos.find(load->number))
      return true;
    const Operand place = guess.isOfGlobals()
                              ? Operand{Value::address(member.global)}
                              : Operand{moved(start.value, member.offset),
                                        plus(start, member.offset).form, start.source};
    const Operand value = loadFromRegions(step, place, load->type, true);
    return !value.value.isEmpty() && remember(step, load, place.value, value);
  });
}

/// Whether the running function is in the middle of updating the instance.
bool isBeingUpdated(const Step &step, GuessId guess, const Instance &instance) {
  return std::ranges::any_of(step.state.breaches, [&](const Breach &breach) {
    return (*step.pass.claims)[breach.claim].guess == guess &&
           (breach.anchor == instance.anchor ||
            step.pass.claims->guessOf(breach.claim).isOfGlobals());
  });
}

/// As isClaimed().
std::optional<bool> isClaimedOfGlobals(Step &step, GuessId id) {
  Claims &claims = *step.pass.claims;
  const Guess &guess = claims.guesses.all[id];
  auto claim = claims.find(guess.members.front().global, id, Range::constant(0));
  if (!claim) {
    claim = claims.addOnGlobals(id);
    if (!holdsAtStart(step, guess))
      claims.refute(*claim);
  }
  ++step.pass.work;
  if (claims[*claim].isRefuted ||
      std::ranges::any_of(guess.members, [&](const Guess::Scalar &member) {
        return step.pass.store->isClobbered(member.global);
      }))
    return std::nullopt;
  return !step.pass.mode.isBeside && claims.use(*claim) &&
         std::ranges::count(step.state.breaches, *claim, &Breach::claim) == 0;
}

} // namespace

RegionId nameInStore(Step &step, RegionId id) {
  return step.isShared(id) ? id : step.pass.names.older(id);
}

std::optional<bool> isClaimed(Step &step, GuessId guess, const Value &starts) {
  Claims &claims = *step.pass.claims;
  bool holds = !step.pass.mode.isBeside;
  step.pass.work += starts.targets.size();
  for (const RegionId id : starts.targets) {
    const Region *region = step.region(id, Store::noContents);
    const Range inside = region ? meet(starts.range, {0, region->size.hi()}) : Range::none();
    if (inside.isEmpty())
      continue;
    const auto claim = claimOn(step, guess, id, *region, inside);
    if (!claim)
      claims.noteException(guess);
    if (!claim || claims[*claim].isRefuted || step.pass.store->isClobbered(nameInStore(step, id)))
      return std::nullopt;
    holds = holds && claims.use(*claim) &&
            std::ranges::none_of(step.state.breaches, [&](const Breach &breach) {
              return breach.claim == *claim && breach.region == id &&
                     (breach.start == Breach::anywhere || inside.contains(breach.start));
            });
  }
  return holds;
}

std::vector<ClaimId> claimsOn(Step &step, RegionId id) {
  if (id == step.pass.names.forgotten())
    return {};
  return step.pass.claims->affecting(nameInStore(step, id));
}

void takeUp(Step &step, ir::ExprId address, const Spelling *member, const Operand &pointer,
            bool isWritten) {
  Claims &claims = *step.pass.claims;
  const Guesses::Bearing *bearing = claims.guesses.bearingOn(address);
  if (!bearing || step.isPeeking || step.isOver())
    return;
  const std::vector<GuessId> &guesses = isWritten ? bearing->onWrite : bearing->onRead;
  if (!member || !pointer.value.isAddress() || !isRemembered(step.state, member->base)) {
    for (const GuessId guess : guesses)
      if (pointer.value.kind != Value::Address)
        claims.noteException(guess);
    return;
  }
  const Instance instance{member->base, member->offset - bearing->offset};
  const Operand start{moved(pointer.value, -bearing->offset), plus(pointer, -bearing->offset).form,
                      pointer.source};
  std::vector<GuessId> assumed;
  for (const GuessId id : guesses) {
    const Guess &guess = claims.guesses.all[id];
    const auto holds = guess.isOfGlobals()                    ? isClaimedOfGlobals(step, id)
                       : hasMembers(step, guess, start.value) ? isClaimed(step, id, start.value)
                                                              : std::nullopt;
    if (!holds)
      continue;
    if ((*holds || isWritten) && rememberMembers(step, guess, instance, start) && *holds)
      assumed.push_back(id);
    if (!*holds && !isWritten && step.writesShared() && !isBeingUpdated(step, id, instance))
      claims.noteException(id);
  }
  assumeOf(step, assumed, instance);
}

void mendBreaches(Step &step) {
  const Claims &claims = *step.pass.claims;
  std::vector<std::tuple<GuessId, Instance, bool>> examined;
  const auto isMended = [&](const Breach &breach) {
    const GuessId guess = claims[breach.claim].guess;
    const Instance instance{breach.anchor, breach.distance};
    if (claims[breach.claim].isRefuted || !breach.anchor)
      return claims[breach.claim].isRefuted;
    for (const auto &[other, place, holds] : examined)
      if (other == guess && place == instance)
        return holds;
    return get<bool>(examined.emplace_back(guess, instance, holdsOf(step, guess, instance)));
  };
  std::vector<Breach> left = step.state.breaches;
  std::erase_if(left, isMended);
  step.state.breaches = std::move(left);
}

void putDown(Step &step, Claims::Reader callee, bool comesBack) {
  if (!step.writesShared())
    return;
  Claims &claims = *step.pass.claims;
  std::vector<ClaimId> visible;
  for (const Breach &breach : step.state.breaches)
    if (const Region *own = step.state.regions.find(breach.region); !own || own->isExposed)
      visible.push_back(breach.claim);
  if (comesBack)
    return claims.noteCall(step.pass.store->user.reader, callee, visible);
  for (const ClaimId id : visible)
    claims.refute(id);
  if (callee == Claims::outside)
    for (const Breach &breach : step.state.breaches)
      claims.noteException(claims[breach.claim].guess);
}

} // namespace numan::fixpoint
