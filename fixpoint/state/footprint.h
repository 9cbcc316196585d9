// The memory that a function may write, as a Bloom filter: its cost does not grow with the program,
// and a collision only makes a caller forget more than it had to.
#pragma once

#include "memory/patch.h"

#include <bitset>

namespace numan::fixpoint {

class Footprint {
public:
  void add(RegionId id, const Slots &slots) {
    regions_.set(bitOf(id));
    if (isWide(slots))
      wholeRegions_.set(bitOf(id));
    else
      for (Offset word = slots.first / wordSize; word * wordSize < slots.end(); ++word)
        words_.set(bitOf(id, word));
  }
  void addHandedOut() { handedOut_ = true; }
  void addEverything() {
    regions_.set();
    wholeRegions_.set();
  }
  /// Says whether it grew.
  bool absorb(const Footprint &other) {
    const Footprint before = *this;
    regions_ |= other.regions_;
    wholeRegions_ |= other.wholeRegions_;
    words_ |= other.words_;
    handedOut_ |= other.handedOut_;
    return !(*this == before);
  }

  bool touchesHandedOut() const { return handedOut_; }
  bool touches(RegionId id) const { return regions_[bitOf(id)]; }
  bool touches(RegionId id, const Slots &slots) const {
    if (!touches(id) || isWide(slots) || wholeRegions_[bitOf(id)])
      return touches(id);
    for (Offset word = slots.first / wordSize; word * wordSize < slots.end(); ++word)
      if (words_[bitOf(id, word)])
        return true;
    return false;
  }
  friend bool operator==(const Footprint &, const Footprint &) = default;

private:
  static constexpr std::size_t bitCount = 4096;
  static constexpr Offset wordSize = 4, widest = 64;

  static bool isWide(const Slots &slots) { return slots.end() - slots.first > widest; }
  static std::size_t bitOf(RegionId id, Offset word = 0) {
    constexpr std::uint64_t spread = 1237;
    return (id * spread + static_cast<std::uint64_t>(word)) % bitCount;
  }

  std::bitset<bitCount> regions_, wholeRegions_, words_;
  bool handedOut_ = false;
};

} // namespace numan::fixpoint
