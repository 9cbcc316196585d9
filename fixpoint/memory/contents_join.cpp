#include "memory/contents.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

constexpr std::size_t maxPatches = 32;
/// The parts of mergeCost().
constexpr Offset widestGap = 1 << 20, otherPhase = 2 * widestGap, otherSort = 2 * otherPhase;

const RangeThresholds *thresholdsOf(const Widening *widening) {
  return widening ? &widening->thresholds : nullptr;
}

bool areAlike(const Patch &a, const Patch &b) {
  return a.kind == b.kind && (a.kind != Patch::Scalars || a.slots.size == b.slots.size);
}

Offset gapBetween(const Slots &a, const Slots &b) {
  return std::max({a.first - b.end(), b.first - a.end(), Offset(0)});
}

/// Whether the two describe the same field of the same array, so that merging loses little.
bool continues(const Patch &a, const Patch &b) {
  if (!areAlike(a, b) || a.bands != b.bands)
    return false;
  if (a.kind != Patch::Scalars)
    return a.value.range == b.value.range && a.slots.size == b.slots.size &&
           (a.slots.first - b.slots.first) % a.slots.size == 0 && gapBetween(a.slots, b.slots) == 0;
  const Offset stride = std::max(a.slots.stride, b.slots.stride);
  if (stride == 0)
    return a.slots == b.slots;
  return std::gcd(std::gcd(a.slots.stride, b.slots.stride), a.slots.first - b.slots.first) ==
             stride &&
         a.slots.first <= b.slots.last && b.slots.first <= a.slots.last;
}

/// What merging two patches would lose, roughly.
Offset mergeCost(const Patch &a, const Patch &b) {
  const bool sameSort = a.value.kind == b.value.kind && a.isUnknown() == b.isUnknown();
  const Offset stride = std::gcd(a.slots.stride, b.slots.stride);
  const bool samePhase =
      a.bands == b.bands && (stride == 0 || (a.slots.first - b.slots.first) % stride == 0);
  return std::min<Offset>(gapBetween(a.slots, b.slots), widestGap) + (samePhase ? 0 : otherPhase) +
         (sameSort ? 0 : otherSort);
}

} // namespace

bool Contents::addPatch(const Patch &patch, const Widening *widening) {
  if (std::any_of(patches_.rbegin(), patches_.rend(),
                  [&](const Patch &old) { return old.covers(patch); }))
    return false;
  const bool isFinal = widening && widening->isFinal;
  Patch added = patch;
  const auto merged = std::find_if(patches_.begin(), patches_.end(), [&](const Patch &old) {
    return isFinal ? areAlike(old, patch) && mergeCost(old, patch) <= widestGap
                   : continues(old, patch);
  });
  if (merged != patches_.end()) {
    added = *merged;
    added.absorb(patch, thresholdsOf(widening));
    Slots &slots = added.slots;
    if (const Offset step = std::max(slots.stride, added.kind == Patch::Scalars ? 0 : slots.size);
        isFinal && step) {
      if (slots.first < merged->slots.first)
        slots.first %= step;
      if (slots.end() > merged->slots.end())
        slots.last += (offsetLimit - slots.end()) / step * step;
      slots.stride = slots.isSingle() ? 0 : step;
    }
  }
  std::erase_if(patches_, [&](const Patch &old) { return added.covers(old); });
  patches_.push_back(std::move(added));
  limitPatches();
  return true;
}

void Contents::limitPatches() {
  while (patches_.size() > maxPatches) {
    const Patch last = std::move(patches_.back());
    patches_.pop_back();
    Patch *nearest = nullptr;
    for (Patch &patch : patches_)
      if (areAlike(patch, last) && (!nearest || mergeCost(patch, last) < mergeCost(*nearest, last)))
        nearest = &patch;
    if (nearest) {
      nearest->absorb(last, nullptr);
      continue;
    }
    // There are fewer sorts of patch than places, so rotating finds one that has a like.
    patches_.insert(patches_.begin(), last);
  }
}

/// Joins a cell of this with what `other`, which lacks it, holds there.
bool Contents::absorbCell(Offset offset, const Cell &cell, const Contents &other, MemoryView view,
                          const Widening *widening) {
  const Slots slot = Slots::at(offset, cell.size);
  // As a patch beside the uninitialised one, the value survives for reads of written bytes.
  if (other.isUninitializedAt(slot)) {
    cells_.erase(offset);
    addPatch({Patch::Scalars, slot, cell.value}, widening);
    return true;
  }
  Value value = cell.value;
  if (!fixpoint::absorb(value, other.readRaw(slot, value.range.lo() < 0, view),
                        static_cast<unsigned>(cell.size) * 8, thresholdsOf(widening)))
    return false;
  cells_[offset].value = std::move(value);
  return true;
}

/// Takes in a cell that this, which was `before`, lacks.
bool Contents::adoptCell(Offset offset, const Cell &cell, const Contents &before, MemoryView view,
                         const Widening *widening) {
  const Slots slot = Slots::at(offset, cell.size);
  const Patch asPatch{Patch::Scalars, slot, cell.value};
  Offset covered = 0;
  before.forCells(offset, slot.end(), [&](Offset at, const Cell &own) {
    covered += std::min(at + own.size, slot.end()) - std::max(at, offset);
  });
  if (covered == cell.size)
    return false;
  if (covered > 0 || before.isUninitializedAt(slot) || (widening && widening->isFinal))
    return addPatch(asPatch, widening);
  if (std::any_of(before.patches_.begin(), before.patches_.end(),
                  [&](const Patch &patch) { return patch.covers(asPatch); }))
    return false;
  Value value = before.readRaw(slot, cell.value.range.lo() < 0, view);
  fixpoint::absorb(value, cell.value, asPatch.bits(), thresholdsOf(widening));
  cells_[offset] = {cell.size, std::move(value)};
  return true;
}

bool Contents::absorb(const Contents &other, MemoryView view, const Widening *widening) {
  bool grew = false;
  if (!cells_.isSameAs(other.cells_)) {
    const Contents before = *this;
    IntMap<Cell>::forEachDifference(
        before.cells_, other.cells_, [&](std::uint64_t key, const Cell *own, const Cell *theirs) {
          const auto offset = static_cast<Offset>(key);
          view.work += cost::joinedCell;
          if (own && !(theirs && theirs->size == own->size &&
                       covers(own->value, theirs->value, static_cast<unsigned>(own->size) * 8)))
            grew |= absorbCell(offset, *own, other, view, widening);
          if (theirs && !(own && own->size == theirs->size))
            grew |= adoptCell(offset, *theirs, before, view, widening);
        });
  }
  for (const Patch &patch : other.patches_)
    grew |= addPatch(patch, widening);
  view.work += other.patches_.size() * patches_.size() / cost::patchPairs;
  if (grew)
    changed(other.pointees_);
  return grew;
}

} // namespace numan::fixpoint
