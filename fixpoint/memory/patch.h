// The summary of an array's contents: slots at regular distances that may each hold one value.
#pragma once

#include "value/value.h"

#include <cstdint>
#include <vector>

namespace numan::fixpoint {

using Offset = std::int64_t;
/// Past the end of every object.
inline constexpr Offset offsetLimit = Offset(1) << 62;

/// No object is larger, so that differences of pointers fit.
inline Wide maxObjectSizeOf(const ir::Program &program) {
  return std::min<Wide>(powerOfTwo(program.pointerBits - 1), offsetLimit) - 1;
}

/// Scalars of `size` bytes at first, first + stride, ... last. The stride of a lone slot is 0.
struct Slots {
  Offset first = 0, last = 0, stride = 0;
  Offset size = 1;

  static Slots at(Offset offset, Offset size) { return {offset, offset, 0, size}; }
  static Slots all() { return {0, offsetLimit - 1, 1, 1}; }
  /// At the offsets of the range that an object can have, of which there must be one.
  static Slots over(const Range &offsets, Offset size);

  Offset end() const { return last + size; }
  bool isSingle() const { return first == last; }
  Offset count() const { return isSingle() ? 1 : (last - first) / stride + 1; }
  bool startsAt(Offset offset) const {
    return first <= offset && offset <= last && (isSingle() || (offset - first) % stride == 0);
  }
  /// Those that overlap the bytes [begin, end); first > last if there are none.
  Slots overlapping(Offset begin, Offset end) const;
  /// Those that start in [from, to]; first > last if there are none.
  Slots startingIn(Offset from, Offset to) const;
  friend bool operator==(const Slots &, const Slots &) = default;
};

enum class Overlap { None, Aligned, Torn };
/// Aligned if a slot of one overlaps a slot of the other only where the two coincide.
Overlap overlap(const Slots &a, const Slots &b);
/// Slots that take in the bytes which are both in the bands and in one of the slots.
Slots within(const Bands &bands, const Slots &slots);
/// Whether there may be such a byte.
bool meets(const Bands &bands, const Slots &slots);

struct Patch {
  enum Kind : std::uint8_t {
    Scalars,       ///< Each of `slots` may hold `value`.
    Fill,          ///< Each byte may hold `value`, in runs of whole slots.
    Uninitialized, ///< Bytes that were never written.
  };
  Kind kind = Scalars;
  Slots slots;
  Value value;
  /// It gives no byte outside these. To overlook that is sound, but for a write that is certain.
  Bands bands = {};

  /// The bytes [begin, end), in runs whose ends are multiples of `grain` from `begin`; 0 for one
  /// run.
  static Patch fill(Offset begin, Offset end, Offset grain, Value byte);
  static Patch unknown(Offset begin, Offset end, Targets madeFrom = {});
  /// Likewise, but they may also be foreign pointers.
  static Patch foreign(Offset begin, Offset end, Targets madeFrom = {});
  static Patch uninitialized(Offset begin, Offset end);

  unsigned bits() const { return kind == Scalars ? static_cast<unsigned>(slots.size) * 8 : 8; }
  bool isUnknown() const;
  Slots reach() const { return within(bands, slots); }
  /// Whether it allows all that `other` does.
  bool covers(const Patch &other) const;
  /// Grows to cover `other`, which has the same kind and, unless they are fills, slot size.
  void absorb(const Patch &other, const RangeThresholds *thresholds);
  /// Appends what it says of the bytes [begin, end).
  void clipInto(std::vector<Patch> &out, Offset begin, Offset end) const;
};

} // namespace numan::fixpoint
