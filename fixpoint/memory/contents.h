// The bytes of one object, in two layers. A cell is a scalar at a known offset (Miné, LCTES 2006);
// cells are disjoint and have the last word. Every other byte comes from one of the patches that
// reach it, and there is always one. No value in here is empty, and pointees() has all their
// targets.
#pragma once

#include "memory/patch.h"
#include "value/costs.h"
#include "value/int_map.h"

#include <optional>
#include <vector>

namespace numan::fixpoint {

/// How a read or write sees memory, and what it cost.
struct MemoryView {
  bool isBigEndian = false;
  std::uint64_t &work;
};

struct Widening {
  RangeThresholds thresholds;
  /// Whether to give up on the shape of memory too, which guarantees an end.
  bool isFinal = false;
};

class Contents {
public:
  Contents() : Contents(Patch::uninitialized(0, offsetLimit)) {}
  explicit Contents(Patch everywhere) : pointees_(everywhere.value.targets) {
    patches_.push_back(std::move(everywhere));
  }
  static Contents zeros() { return Contents(Patch::fill(0, offsetLimit, 0, Value::constant(0))); }
  /// What code that is not seen may have written.
  static Contents unknown(Targets madeFrom = {}) {
    return Contents(Patch::foreign(0, offsetLimit, std::move(madeFrom)));
  }

  /// What any one of the slots may hold, as the type. `isWritten` says that it was initialised.
  Value read(const Slots &slots, const ir::Type &type, MemoryView view,
             bool isWritten = false) const;
  /// As read(), but in whichever kind the slots were written.
  Value readRaw(const Slots &slots, bool preferSigned, MemoryView view,
                bool isWritten = false) const;
  /// The size of a scalar that was written at the offset, or 0.
  Offset scalarSizeAt(Offset offset) const;
  /// Whether the slot is a cell, or could be one without cutting another.
  bool fitsCell(const Slots &slot) const;
  /// Where the first zero byte from `anchor` on may be.
  Range firstZero(Offset anchor, MemoryView view) const;

  /// The slot now holds the value.
  void write(Offset offset, Offset size, const Value &value, MemoryView view);
  /// Each slot or byte of the patch now holds its value; its slots leave no gaps.
  void write(const Patch &patch, MemoryView view);
  /// Each slot or byte of the patch holds its value or what it held.
  void mayWrite(const Patch &patch, MemoryView view);
  void copy(Offset to, const Contents &source, Offset from, Offset length, MemoryView view);

  /// Grows to cover `other`, and says whether it grew.
  bool absorb(const Contents &other, MemoryView view, const Widening *widening = nullptr);
  /// Likewise, but keeps the cells that fail the test as they are.
  template <class F> void absorbWhere(const Contents &other, F &&mayDiffer, MemoryView view) {
    const IntMap<Cell> before = cells_;
    absorb(other, view);
    before.forEach([&](std::uint64_t key, const Cell &cell) {
      if (const auto offset = static_cast<Offset>(key); !mayDiffer(Slots::at(offset, cell.size)))
        write(offset, cell.size, cell.value, view);
    });
  }
  void retarget(RegionId from, RegionId to);

  /// Every region that an address in here may come from.
  const Targets &pointees() const { return pointees_; }
  bool mayHoldForeign() const;
  bool hasUninitialized() const;
  /// Whether all of the slot may be.
  bool isUninitializedAt(const Slots &slot) const;
  /// Whether a pointer's worth of the bytes [begin, end), in one piece, may be uninitialised.
  bool hasUninitializedIn(Offset begin, Offset end) const;
  /// Whether every byte may hold anything.
  bool isUnknown() const;
  void checkInvariant() const;

private:
  struct Cell {
    Offset size = 0;
    Value value;
  };
  struct Reading {
    Slots slots;
    bool preferSigned;
    Value value;
  };
  class Reader;
  /// No cell is larger.
  static constexpr Offset maxCellSize = 16;

  template <class F> void forCells(Offset begin, Offset end, F &&visit) const {
    cells_.scan(std::max<Offset>(begin - maxCellSize + 1, 0), end - 1,
                [&](std::uint64_t key, const Cell &cell) {
                  if (const auto offset = static_cast<Offset>(key); offset + cell.size > begin)
                    visit(offset, cell);
                  return true;
                });
  }
  bool hasCells(Offset begin, Offset end) const;
  void changed(const Targets &written);
  void removeCells(Offset begin, Offset end, MemoryView view);
  void removePatches(Offset begin, Offset end);
  void mayUnwrite(const Patch &patch, MemoryView view);
  void summarise(const Slots &slots, MemoryView view);
  bool addPatch(const Patch &patch, const Widening *widening = nullptr);
  void limitPatches();
  bool absorbCell(Offset offset, const Cell &cell, const Contents &other, MemoryView view,
                  const Widening *widening);
  bool adoptCell(Offset offset, const Cell &cell, const Contents &before, MemoryView view,
                 const Widening *widening);

  IntMap<Cell> cells_;
  std::vector<Patch> patches_;
  Targets pointees_;
  /// The latest reads of many cells.
  mutable std::vector<Reading> readings_;
};

/// The `size` bytes at `offset` within a scalar of `wholeSize` bytes.
Value extractBytes(const Value &whole, Offset wholeSize, Offset offset, Offset size,
                   bool isBigEndian);

} // namespace numan::fixpoint
