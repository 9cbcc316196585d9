#include "state/claims.h"

namespace numan::fixpoint {

Claims::Claims(const ir::Program &program, Store &store, std::function<void(Reader)> wake)
    : guesses(program, true), store_(store), wake_(std::move(wake)) {
  for (GuessId id = 0; id < guesses.all.size(); ++id)
    if (guesses.all[id].kind == Guess::Below)
      onElements_.push_back(id);
}

Claims::OfRegion &Claims::written(RegionId region) {
  OfRegion &own = regions_[region];
  own.writers.insert(store_.user.reader);
  for (std::vector<ClaimId> *ids : {&own.claims, &own.onGlobals})
    std::erase_if(*ids, [&](ClaimId id) { return claims_[id].isRefuted; });
  return own;
}

void Claims::wakeWriters(OfRegion &region) {
  for (const Reader writer : std::exchange(region.writers, {}))
    wake_(writer);
}

std::vector<ClaimId> Claims::affecting(RegionId region) { return written(region).claims; }
std::vector<ClaimId> Claims::onGlobal(RegionId region) { return written(region).onGlobals; }
std::vector<GuessId> Claims::ownersOf(RegionId region) { return written(region).owners; }

std::optional<ClaimId> Claims::find(RegionId region, GuessId guess, const Range &starts) const {
  const auto alike = byGuess_.find({region, guess});
  if (alike == byGuess_.end())
    return std::nullopt;
  std::optional<ClaimId> found;
  for (const ClaimId id : alike->second)
    if (claims_[id].starts.contains(starts) && (!found || claims_[*found].isRefuted))
      found = id;
  return found;
}

std::optional<ClaimId> Claims::add(RegionId region, GuessId guess, const Range &starts) {
  constexpr std::size_t mostOfOneGuess = 8;
  std::vector<ClaimId> &alike = byGuess_[{region, guess}];
  if (alike.size() == mostOfOneGuess)
    return std::nullopt;
  const auto id = static_cast<ClaimId>(claims_.size());
  claims_.push_back({guess, starts, isGivenUp(guess)});
  alike.push_back(id);
  regions_[region].claims.push_back(id);
  wakeWriters(regions_[region]);
  return id;
}

ClaimId Claims::addOnGlobals(GuessId guess) {
  const auto id = static_cast<ClaimId>(claims_.size());
  claims_.push_back({guess, Range::constant(0), isGivenUp(guess)});
  for (const Guess::Scalar &member : guesses.all[guess].members)
    if (std::vector<ClaimId> &alike = byGuess_[{member.global, guess}]; alike.empty()) {
      alike.push_back(id);
      regions_[member.global].onGlobals.push_back(id);
      wakeWriters(regions_[member.global]);
    }
  return id;
}

bool Claims::isGivenUp(GuessId guess) const {
  return guesses.all[guess].kind == Guess::Below && std::ranges::count(onElements_, guess) == 0;
}

void Claims::noteOwner(RegionId region, GuessId guess) {
  if (OfRegion &own = regions_[region]; std::ranges::count(own.owners, guess) == 0) {
    own.owners.push_back(guess);
    wakeWriters(own);
  }
}

void Claims::refuteAll(GuessId guess) {
  if (std::erase(onElements_, guess) == 0)
    return;
  for (ClaimId id = 0; id < claims_.size(); ++id)
    if (claims_[id].guess == guess)
      refute(id);
}

bool Claims::use(ClaimId id) {
  const Reader reader = store_.user.reader;
  if (claims_[id].isRefuted || readers_[reader].suspended.contains(id))
    return false;
  claims_[id].users.insert(reader);
  return true;
}

void Claims::refute(ClaimId id) {
  claims_[id].isRefuted = true;
  for (const Reader user : std::exchange(claims_[id].users, {}))
    wake_(user);
}

void Claims::suspend(Reader first, ClaimId id) {
  for (std::vector<Reader> pending{first}; !pending.empty() && !claims_[id].isRefuted;) {
    const Reader reader = pending.back();
    pending.pop_back();
    OfReader &own = readers_[reader];
    if (!own.suspended.insert(id).second)
      continue;
    if (claims_[id].users.erase(reader))
      wake_(reader);
    pending.insert(pending.end(), own.callees.begin(), own.callees.end());
  }
}

void Claims::noteCall(Reader caller, Reader callee, const std::vector<ClaimId> &breached) {
  if (readers_[caller].callees.insert(callee).second)
    for (const ClaimId id : std::set(readers_[caller].suspended))
      suspend(callee, id);
  for (const ClaimId id : breached)
    suspend(callee, id);
}

std::vector<GuessId> Claims::proved() const {
  std::set<GuessId> found;
  for (const auto &[key, alike] : byGuess_)
    found.insert(key.second);
  for (const auto &[key, alike] : byGuess_)
    if (store_.isClobbered(key.first) ||
        std::ranges::any_of(alike, [&](ClaimId id) { return claims_[id].isRefuted; }))
      found.erase(key.second);
  for (const auto &[id, region] : regions_)
    for (const GuessId owner : region.owners)
      if (store_.isClobbered(id))
        found.erase(owner);
  std::erase_if(found, [&](GuessId id) { return withExceptions_.contains(id); });
  return {found.begin(), found.end()};
}

} // namespace numan::fixpoint
