#include "memory/contents.h"

namespace numan::fixpoint {

void Contents::changed(const Targets &written) {
  pointees_ |= written;
  readings_.clear();
}

void Contents::removeCells(Offset begin, Offset end, MemoryView view) {
  std::vector<std::pair<Offset, Cell>> removed;
  forCells(begin, end,
           [&](Offset offset, const Cell &cell) { removed.emplace_back(offset, cell); });
  view.work += removed.size();
  for (const auto &[offset, cell] : removed) {
    cells_.erase(offset);
    for (Offset at = offset; at < offset + cell.size; ++at)
      if (at < begin || at >= end)
        cells_[at] = {1, extractBytes(cell.value, cell.size, at - offset, 1, view.isBigEndian)};
  }
}

void Contents::removePatches(Offset begin, Offset end) {
  std::vector<Patch> kept;
  for (const Patch &patch : patches_) {
    if (patch.slots.end() <= begin || patch.slots.first >= end) {
      kept.push_back(patch);
      continue;
    }
    patch.clipInto(kept, 0, begin);
    patch.clipInto(kept, end, offsetLimit);
  }
  patches_ = std::move(kept);
}

void Contents::write(Offset offset, Offset size, const Value &value, MemoryView view) {
  if (size > maxCellSize)
    return write(Patch::unknown(offset, offset + size, value.targets), view);
  const Cell *old = cells_.find(offset);
  if (old && old->size == size && old->value == value)
    return;
  changed(value.targets);
  if (!old || old->size != size)
    removeCells(offset, offset + size, view);
  cells_[offset] = {size, value};
}

void Contents::write(const Patch &patch, MemoryView view) {
  changed(patch.value.targets);
  removeCells(patch.slots.first, patch.slots.end(), view);
  removePatches(patch.slots.first, patch.slots.end());
  patches_.push_back(patch);
  limitPatches();
}

/// Turns a long unbroken run of cells into one patch, so that later weak writes are cheap.
void Contents::summarise(const Slots &slots, MemoryView view) {
  constexpr Offset manyCells = 64;
  if (slots.stride != slots.size || slots.count() < manyCells)
    return;
  Offset count = 0;
  forCells(slots.first, slots.end(), [&](Offset offset, const Cell &cell) {
    count += cell.size == slots.size && slots.startsAt(offset);
  });
  view.work += count / cost::countedCells;
  if (count == slots.count())
    write({Patch::Scalars, slots, readRaw(slots, true, view)}, view);
}

/// As patches beside the uninitialised one, the cells survive for reads of written bytes.
void Contents::mayUnwrite(const Patch &patch, MemoryView view) {
  std::vector<Patch> written;
  forCells(patch.slots.first, patch.slots.end(), [&](Offset offset, const Cell &cell) {
    written.push_back({Patch::Scalars, Slots::at(offset, cell.size), cell.value});
  });
  view.work += cost::joinedCell * written.size();
  for (const Patch &each : written) {
    cells_.erase(each.slots.first);
    addPatch(each);
  }
  addPatch(patch);
  changed({});
}

void Contents::mayWrite(const Patch &patch, MemoryView view) {
  const Slots &slots = patch.slots;
  if (patch.kind == Patch::Scalars && slots.size > maxCellSize)
    return mayWrite(Patch::unknown(slots.first, slots.end(), patch.value.targets), view);
  // Plain bytes may tear the addresses that they meet, but do not take their bounds.
  if (patch.isUnknown() && patch.bands.isAll() &&
      (pointees_.empty() || !patch.value.targets.empty())) {
    Patch unknown = patch;
    unknown.value.targets |= pointees_;
    unknown.value.mayBeForeign |=
        std::ranges::any_of(patches_, [](const Patch &old) { return old.value.mayBeForeign; });
    forCells(slots.first, slots.end(), [&](Offset, const Cell &cell) {
      unknown.value.mayBeForeign |= cell.value.mayBeForeign;
    });
    return write(unknown, view);
  }
  if (patch.kind == Patch::Uninitialized)
    return mayUnwrite(patch, view);
  if (patch.kind == Patch::Scalars && patch.bands.isAll())
    summarise(slots, view);

  std::vector<std::pair<Offset, Value>> grown;
  std::optional<Contents> filled;
  Offset cellsSeen = 0, slotsInCells = 0;
  forCells(slots.first, slots.end(), [&](Offset offset, const Cell &cell) {
    ++cellsSeen;
    const Slots here = Slots::at(offset, cell.size);
    const Overlap how = overlap(here, slots);
    if (how == Overlap::None || !meets(patch.bands, here))
      return;
    const unsigned bits = static_cast<unsigned>(cell.size) * 8;
    Value value = cell.value;
    bool grew = false;
    if (how == Overlap::Aligned && patch.kind == Patch::Scalars) {
      ++slotsInCells;
      grew = fixpoint::absorb(value, patch.value, bits);
    } else {
      if (!filled) {
        filled.emplace(patch);
        filled->patches_.push_back({Patch::Scalars, here, cell.value});
      }
      filled->patches_.back() = {Patch::Scalars, here, cell.value};
      grew = fixpoint::absorb(value, filled->readRaw(here, cell.value.range.lo() < 0, view), bits);
    }
    if (grew)
      grown.emplace_back(offset, std::move(value));
  });
  view.work += cellsSeen + 2 * grown.size();
  for (auto &[offset, value] : grown)
    cells_[offset].value = std::move(value);
  const bool patched = slotsInCells < slots.count() && addPatch(patch);
  if (patched || !grown.empty())
    changed(patch.value.targets);
}

void Contents::copy(Offset to, const Contents &source, Offset from, Offset length,
                    MemoryView view) {
  std::vector<std::pair<Offset, Cell>> cells;
  Offset covered = 0;
  source.forCells(from, from + length, [&](Offset offset, const Cell &cell) {
    const Offset begin = std::max(offset, from), end = std::min(offset + cell.size, from + length);
    covered += end - begin;
    cells.emplace_back(begin - from + to,
                       end - begin == cell.size
                           ? cell
                           : Cell{end - begin, extractBytes(cell.value, cell.size, begin - offset,
                                                            end - begin, view.isBigEndian)});
  });
  std::vector<Patch> patches;
  if (covered < length)
    for (const Patch &patch : source.patches_)
      patch.clipInto(patches, from, from + length);

  changed({});
  removeCells(to, to + length, view);
  if (covered < length)
    removePatches(to, to + length);
  for (Patch &patch : patches) {
    // What is copied counts as written, whatever it held.
    if (patch.kind == Patch::Uninitialized)
      patch.kind = Patch::Fill;
    patch.slots.first += to - from;
    patch.slots.last += to - from;
    patch.bands = patch.bands.moved(to - from);
    pointees_ |= patch.value.targets;
    patches_.push_back(std::move(patch));
  }
  limitPatches();
  for (auto &[offset, cell] : cells) {
    pointees_ |= cell.value.targets;
    cells_[offset] = std::move(cell);
  }
  view.work += cells.size();
}

void Contents::retarget(RegionId from, RegionId to) {
  if (!pointees_.contains(from))
    return;
  readings_.clear();
  pointees_ = pointees_.replacing(from, to);
  const IntMap<Cell> before = cells_;
  before.forEach([&](std::uint64_t offset, const Cell &cell) {
    if (cell.value.targets.contains(from))
      cells_[offset].value.targets = cell.value.targets.replacing(from, to);
  });
  for (Patch &patch : patches_)
    if (patch.value.targets.contains(from))
      patch.value.targets = patch.value.targets.replacing(from, to);
}

} // namespace numan::fixpoint
