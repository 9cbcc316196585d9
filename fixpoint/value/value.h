// What a scalar may hold, without relations: a number, an address or a float. Casts between
// integers and pointers change nothing here, so an integer may hold an address. An address has
// a target, and each flag is set only in the kind that it belongs to.
#pragma once

#include "numan/frontend/program.h"
#include "value/invariant.h"
#include "value/range.h"
#include "value/room.h"
#include "value/targets.h"

#include <span>

namespace numan::fixpoint {

struct Value {
  enum Kind : std::uint8_t {
    Number,  ///< `range` represents the bit pattern; `targets` are the addresses it was made from.
    Address, ///< `range` is the byte offset into one of `targets`, unless it is (near) null.
    Float,   ///< `range` holds the keys of floats.h.
  };
  /// No object lies below this address, so an access there is a null dereference.
  static constexpr Wide nullPageEnd = 4096;

  Range range;
  Targets targets;
  Kind kind = Number;
  bool mayBeNull = false;
  bool mayBeNearNull = false; ///< A null pointer that was moved.
  bool mayBeNan = false;
  /// An address that has leapt so far past its object, or before it, that it may have gone round.
  bool mayWrapUp = false, mayWrapDown = false;
  /// An address that may instead be uninitialised or torn, or a number that was made from none.
  /// Nothing can prove an access through such a number, so that access counts as failing.
  bool mayBeGarbage = false;
  /// A number that may be the address of any object that has escaped, or of one outside the
  /// program.
  bool mayBeForeign = false;
  /// Of an address, or of a number that has passed a check as one.
  Room room;

  static Value number(const Range &range) { return {range}; }
  static Value constant(Wide value) { return {Range::constant(value)}; }
  static Value none() { return {Range::none()}; }
  static Value address(RegionId region, const Range &offset = Range::constant(0)) {
    return {offset, Targets(region), Address};
  }
  /// The start of an object of such a size.
  static Value start(RegionId region, const Range &size) {
    Value value = address(region);
    value.room = Room::ofObject(size);
    return value;
  }
  static Value any(const ir::Type &type, Targets madeFrom = {});

  bool isEmpty() const { return range.isEmpty(); }
  bool isConstant() const { return kind == Number && range.isConstant(); }
  /// Whether it is an address on every execution.
  bool isAddress() const {
    return kind == Address && !mayBeNull && !mayBeNearNull && !mayBeGarbage;
  }
  /// Whether a dimension of the type can stand for it: for its offset, if the type is a pointer.
  bool hasNumberOf(const ir::Type &type) const {
    return kind == (type.kind == ir::Type::Pointer ? Address : Number);
  }
  /// The same, in another range.
  Value within(const Range &other) const {
    Value value = *this;
    value.range = other;
    return value;
  }
  /// A number that is computed from it, and so may lead back to the same objects.
  Value derived(const Range &other) const {
    return {.range = other, .targets = targets, .mayBeForeign = mayBeForeign};
  }
  /// Its bit pattern as a Number.
  Value asNumber(unsigned bits) const;
  /// Its bit pattern as a value of the type.
  Value reinterpreted(const ir::Type &type) const;

  void checkInvariant() const;
  friend bool operator==(const Value &, const Value &) = default;
};

/// Where the ends of a growing range may stop before they reach those of a type.
struct RangeThresholds {
  std::span<const Wide> sorted;
};

/// Makes `into` cover `other`, both of `bits` bits, and says whether it grew. With `thresholds`, an
/// end that moves jumps to the next one, so that any sequence of calls stops growing.
bool absorb(Value &into, const Value &other, unsigned bits,
            const RangeThresholds *thresholds = nullptr);
bool absorb(Range &into, const Range &other, const RangeThresholds *thresholds = nullptr);
/// What a scalar of the type may hold if both describe it; a superset, where their kinds differ.
Value narrowed(Value own, const Value &other, const ir::Type &type);
inline bool covers(Value a, const Value &b, unsigned bits) { return !absorb(a, b, bits); }

} // namespace numan::fixpoint
