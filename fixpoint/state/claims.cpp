#include "state/claims.h"

namespace numan::fixpoint {

std::vector<ClaimId> Claims::affecting(RegionId region) {
  OfRegion &own = regions_[region];
  own.writers.insert(store_.user.reader);
  std::erase_if(own.claims, [&](ClaimId id) { return claims_[id].isRefuted; });
  return own.claims;
}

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
  claims_.push_back({guess, starts});
  alike.push_back(id);
  OfRegion &own = regions_[region];
  own.claims.push_back(id);
  for (const Reader writer : std::exchange(own.writers, {}))
    wake_(writer);
  return id;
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
  std::erase_if(found, [&](GuessId id) { return withExceptions_.contains(id); });
  return {found.begin(), found.end()};
}

} // namespace numan::fixpoint
