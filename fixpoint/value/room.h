// The bounds that a pointer carries with it. They are set where it is made and move with its
// arithmetic. No write changes them, so they survive stores, joins over different objects and
// calls.
#pragma once

#include "value/bands.h"

namespace numan::fixpoint {

class Room {
public:
  /// Nothing is known.
  Room() = default;
  /// At the start of an object of such a size.
  static Room ofObject(const Range &size);

  /// Whether at least so many bytes lie between the pointer and the end of its bounds.
  bool hasAhead(Wide bytes) const { return ahead_ > unknown && ahead_ >= bytes; }
  bool isExact() const { return stride_ == 0; }
  /// The bytes ahead. Only the lower end and the congruence are known.
  Range ahead() const;
  /// Whether the pointer, at one of the offsets, is not before the start of its bounds.
  bool startsInside(const Range &offsets) const {
    return behind_ >= 0 || offsets.lo() >= latestBegin_;
  }

  /// Whether its bounds may be those of a member array, rather than of its object.
  bool isConfined() const { return earliestEnd_ < far || latestBegin_ > 0; }
  /// As offsets in the object: the bytes that lie within its member on every execution, as far as
  /// that is known, and those that may. Both are from `lo` up to, but without, `hi`.
  Wide latestBegin() const { return latestBegin_ < far ? latestBegin_ : infinity; }
  Wide earliestEnd() const { return earliestEnd_; }
  Range hull() const { return {earliestBegin_, latestEnd_ < far ? latestEnd_ : infinity}; }
  /// The bytes that its member may have, which leave gaps if that is one in an array of structs.
  const Bands &member() const { return member_; }

  void move(const Range &bytes);
  /// To the `size` bytes at the pointer, which is at one of the offsets.
  void confine(const Range &offsets, Wide size);
  /// Gives back the whole object.
  void release();
  /// Learns that there are so many bytes ahead, or behind.
  void ensureAhead(Wide bytes);
  void ensureBehind(Wide bytes);
  /// Grows to cover `other`, and says whether it grew. If it `widens`, it can do so only a few
  /// times.
  bool absorb(const Room &other, bool widens);

  friend bool operator==(const Room &, const Room &) = default;

private:
  /// Distances are cut to these. At `unknown` or below, `ahead_` tells only the congruence.
  static constexpr std::int32_t far = 1 << 30, unknown = -far;
  void setAhead(std::int64_t least, std::int64_t stride, std::int64_t phase);

  std::int32_t ahead_ = unknown, behind_ = unknown;
  std::int32_t stride_ = 1; ///< Of the bytes ahead; 0 if they are exact.
  std::int32_t earliestBegin_ = 0, latestBegin_ = 0, earliestEnd_ = far, latestEnd_ = far;
  Bands member_;
};

} // namespace numan::fixpoint
