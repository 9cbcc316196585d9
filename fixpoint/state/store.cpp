#include "state/store.h"

namespace numan::fixpoint {

Store::Mask Store::maskOf(const Slots &slots) {
  constexpr Offset partSize = 4, partCount = 64;
  if (slots.end() - slots.first >= partSize * partCount)
    return allContents;
  Mask mask = 0;
  for (Offset part = slots.first / partSize; part * partSize < slots.end(); ++part)
    mask |= Mask(1) << part % partCount;
  return mask;
}

Store::Entry &Store::entryOf(RegionId id) {
  if (id >= entries_.size())
    entries_.resize(id + 1);
  return entries_[id];
}

const Region *Store::find(RegionId id, Mask mask) {
  Entry &entry = entryOf(id);
  if (entry.readers.empty() || entry.readers.back().first != user.reader) {
    // The latest reader comes last, where it is found at once.
    const auto own = std::ranges::find(entry.readers, user.reader, &std::pair<Reader, Mask>::first);
    if (own == entry.readers.end())
      entry.readers.emplace_back(user.reader, 0);
    else
      std::iter_swap(own, entry.readers.end() - 1);
  }
  entry.readers.back().second |= mask;
  return entry.region ? &*entry.region : nullptr;
}

/// A reader that is woken will tell again what it reads.
void Store::changed(Entry &entry, Mask mask) {
  std::erase_if(entry.readers, [&](const auto &reader) {
    const bool isAffected = mask == allContents || (reader.second & mask);
    if (isAffected)
      wake_(reader.first);
    return isAffected;
  });
}

/// A stored address may outlive a local object.
void Store::noteStoredAddresses(const Targets &addresses) {
  for (const RegionId id : addresses)
    if (const RegionId recent = space_.names.region(id).recent;
        recent != ir::none && space_.names.kindOf(recent) == RegionInfo::Declared)
      release(id);
}

void Store::publish(RegionId id, Region region) {
  Entry &entry = entryOf(id);
  space_.work += cost::joinedRegion;
  if (entry.region) {
    const Widening widening{{entry.schedule.isFinal() ? std::span<const Wide>() : user.thresholds},
                            entry.schedule.isFinal()};
    if (!absorb(space_, *entry.region, region, entry.schedule.widens() ? &widening : nullptr))
      return;
    entry.schedule.advance();
  } else {
    region.mayBeDead |=
        entry.mayBeDead || (releasesAll_ && space_.names.kindOf(id) == RegionInfo::Heap);
    entry.region = std::move(region);
  }
  noteStoredAddresses(entry.region->contents.pointees());
  changed(entry, allContents);
  applyClobbers(id);
}

void Store::write(RegionId id, Patch patch, bool keepsShape) {
  constexpr unsigned patientUpdates = 10, mostUpdates = 100;
  Entry &entry = entryOf(id);
  const Slots &slots = patch.slots;
  user.writes.add(id, slots);
  ++space_.work;
  Region &region = *entry.region;
  if (!keepsShape && std::exchange(region.shape, Region::Plain) != Region::Plain)
    changed(entry, allContents);

  // A negative size keeps a fill apart from scalars.
  const auto [at, isNew] =
      entry.written.try_emplace({slots.first, slots.last, slots.stride,
                                 patch.kind == Patch::Scalars ? slots.size : -slots.size},
                                Growth{patch.value});
  Growth &growth = at->second;
  const bool isConstant = patch.value.range.isConstant() && growth.updates < mostUpdates;
  const RangeThresholds thresholds{growth.widenings < patientUpdates ? user.thresholds
                                                                     : std::span<const Wide>()};
  const Range before = growth.value.range;
  if (!isNew && !absorb(growth.value, patch.value, patch.bits(),
                        isConstant || growth.widenings < joins ? nullptr : &thresholds))
    return;
  ++growth.updates;
  growth.widenings +=
      !isConstant && (before != growth.value.range || growth.updates > patientUpdates);
  patch.value = growth.value;
  noteStoredAddresses(patch.value.targets);
  Contents &contents = region.contents;
  if (patch.kind == Patch::Scalars && slots.isSingle() && contents.fitsCell(slots)) {
    Value value = contents.readRaw(slots, patch.value.range.lo() < 0, space_.memory());
    if (!absorb(value, patch.value, patch.bits()))
      return;
    contents.write(slots.first, slots.size, value, space_.memory());
  } else {
    contents.mayWrite(patch, space_.memory());
  }
  changed(entry, maskOf(slots));
}

void Store::clobber(RegionId id, const Targets &madeFrom) {
  user.writes.add(id, Slots::all());
  Entry &entry = entryOf(id);
  if (!entry.region || !entry.reach)
    return;
  Region &region = *entry.region;
  Targets pointees = region.contents.pointees();
  if (region.contents.isUnknown() && region.shape == Region::Plain && pointees.contains(madeFrom))
    return;
  region.contents = Contents::unknown(pointees |= madeFrom);
  region.shape = Region::Plain;
  changed(entry, allContents);
}

void Store::release(RegionId id) {
  Entry &entry = entryOf(id);
  entry.mayBeDead = true;
  if (entry.region && !std::exchange(entry.region->mayBeDead, true))
    changed(entry, allContents);
}

void Store::applyClobbers(RegionId id) {
  const std::optional<Reach> reach = entryOf(id).reach;
  for (unsigned wide = reach.value_or(Escaped); reach && wide < clobbers_.size(); ++wide)
    if (clobbers_[wide])
      clobber(id, *clobbers_[wide]);
}

void Store::noteHandedOut(RegionId id) {
  if (std::optional<Reach> &reach = entryOf(id).reach; reach && *reach != HandedOut) {
    reach = HandedOut;
    applyClobbers(id);
  }
}

void Store::clobberAll(Reach reach, const Targets &madeFrom) {
  user.writes.addEverything();
  std::optional<Targets> &stored = clobbers_[reach];
  if (stored && stored->contains(madeFrom))
    return;
  stored = stored.value_or(Targets()) |= madeFrom;
  space_.work += entries_.size();
  for (RegionId id = 0; id < entries_.size(); ++id)
    applyClobbers(id);
}

void Store::releaseAll() {
  if (!std::exchange(releasesAll_, true))
    for (RegionId id = 0; id < entries_.size(); ++id)
      if (entries_[id].region && space_.names.kindOf(id) == RegionInfo::Heap)
        release(id);
}

} // namespace numan::fixpoint
