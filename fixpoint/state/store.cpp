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
  // A reader may be listed once for each of its analyses.
  if (entry.readers.empty() || entry.readers.back().first != user.reader)
    entry.readers.emplace_back(user.reader, 0);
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
  if (entry.isClobbered) {
    lose(region.contents.pointees());
    region.contents = Contents::unknown();
    region.shape = Region::Plain;
  } else if (entry.isHandedOut && readsHandedOut_) {
    noteHandedOut(region.contents.pointees());
  }
  if (entry.region) {
    const Widening widening{{entry.schedule.isFinal() ? std::span<const Wide>() : user.thresholds},
                            entry.schedule.isFinal()};
    if (!absorb(space_, *entry.region, region, entry.schedule.widens() ? &widening : nullptr))
      return;
    entry.schedule.advance();
  } else {
    region.mayBeDead |=
        entry.mayBeDead || (releasesAll_ && space_.names.kindOf(id) == RegionInfo::Heap);
    if (space_.names.kindOf(id) == RegionInfo::Declared)
      entry.initial = region.contents;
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
  if (entry.isHandedOut && readsHandedOut_)
    noteHandedOut(patch.value.targets);
  if (entry.isClobbered)
    return lose(patch.value.targets);
  Region &region = *entry.region;
  if (!keepsShape && std::exchange(region.shape, Region::Plain) != Region::Plain)
    changed(entry, allContents);

  // A negative size keeps a fill apart from scalars.
  const auto [at, isNew] = entry.written.try_emplace(
      {slots.first, slots.last, slots.stride,
       patch.kind == Patch::Scalars ? slots.size : -slots.size, patch.bands},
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
  // In what may turn out to be an array, a patch keeps written values apart from unwritten bytes.
  constexpr Wide largestElement = 128;
  if (patch.kind == Patch::Scalars && slots.isSingle() && contents.fitsCell(slots) &&
      (region.size.lo() > largestElement || !contents.isUninitializedAt(slots))) {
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
  lose(Targets(madeFrom) |= Targets(id));
}

void Store::lose(const Targets &regions) {
  std::vector<RegionId> pending(regions.begin(), regions.end());
  while (!pending.empty()) {
    const RegionId id = pending.back();
    pending.pop_back();
    ++space_.work;
    Entry &entry = entryOf(id);
    if (std::exchange(entry.isClobbered, true))
      continue;
    if (space_.names.kindOf(id) == RegionInfo::Code)
      noteHandedOut(Targets(id));
    else if (id == space_.names.forgotten())
      clobberAll(Escaped, {});
    if (entry.region) {
      const Targets &pointees = entry.region->contents.pointees();
      pending.insert(pending.end(), pointees.begin(), pointees.end());
    }
    if (!entry.reach)
      continue;
    entry.reach = HandedOut;
    if (entry.region) {
      entry.region->contents = Contents::unknown();
      entry.region->shape = Region::Plain;
    }
    changed(entry, allContents);
  }
}

void Store::release(RegionId id) {
  Entry &entry = entryOf(id);
  entry.mayBeDead = true;
  if (entry.region && !std::exchange(entry.region->mayBeDead, true))
    changed(entry, allContents);
}

void Store::applyClobbers(RegionId id) {
  const Entry &entry = entryOf(id);
  if (entry.reach && widestClobber_ && *entry.reach <= *widestClobber_)
    lose(Targets(id));
}

void Store::wakeFlagReaders() {
  for (const Reader reader : std::exchange(flagReaders_, {}))
    wake_(reader);
}

void Store::noteHandedOut(const Targets &handed) {
  std::vector<RegionId> regions(handed.begin(), handed.end());
  while (!regions.empty()) {
    const RegionId id = regions.back();
    regions.pop_back();
    ++space_.work;
    Entry &entry = entryOf(id);
    if (std::exchange(entry.isHandedOut, true))
      continue;
    if (space_.names.kindOf(id) == RegionInfo::Code) {
      handedOutFunctions_ |= Targets(id);
      wakeFlagReaders();
    }
    if (entry.reach)
      entry.reach = HandedOut;
    changed(entry, allContents);
    if (readsHandedOut_ && entry.region)
      regions.insert(regions.end(), entry.region->contents.pointees().begin(),
                     entry.region->contents.pointees().end());
    applyClobbers(id);
  }
}

bool Store::isHandedOut(RegionId id) {
  find(id, noContents);
  return entryOf(id).reach == HandedOut;
}

void Store::readHandedOut() {
  if (!std::exchange(readsHandedOut_, true))
    for (RegionId id = 0; id < entries_.size(); ++id)
      if (entries_[id].isHandedOut && entries_[id].region)
        noteHandedOut(Targets(entries_[id].region->contents.pointees()));
}

void Store::clobberAll(Reach reach, const Targets &madeFrom) {
  reach == HandedOut ? user.writes.addHandedOut() : user.writes.addEverything();
  lose(madeFrom);
  if (widestClobber_ >= reach)
    return;
  widestClobber_ = reach;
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
