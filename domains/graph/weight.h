// Arc weights in three widths: a machine word, two words, and any size. Each has an infinity that
// compares above every number. Arithmetic is for finite weights only.
#pragma once

#include "numan/integer.h"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace numan::graph {

using Word = std::int64_t;
using DoubleWord = Int128;

struct Weight {
  Weight() = default;
  explicit Weight(Integer number) : value(std::move(number)) {}

  friend Weight operator+(const Weight &a, const Weight &b) { return Weight(a.value + b.value); }
  Weight operator-() const { return Weight(-value); }
  Weight operator>>(unsigned count) const { return Weight(value >> count); }
  friend bool operator==(const Weight &, const Weight &) = default;
  friend bool operator<(const Weight &a, const Weight &b) {
    return a.finite && (!b.finite || a.value < b.value);
  }

  Integer value; ///< Zero when infinite.
  bool finite = true;
};

template <class W> constexpr W infinity() {
  constexpr W quarter = W{1} << (8 * sizeof(W) - 2);
  return quarter - 1 + quarter;
}
template <> inline Weight infinity<Weight>() {
  Weight result;
  result.finite = false;
  return result;
}

inline bool isFinite(Word w) { return w != infinity<Word>(); }
inline bool isFinite(DoubleWord w) { return w != infinity<DoubleWord>(); }
inline bool isFinite(const Weight &w) { return w.finite; }

inline bool isOdd(Word w) { return (w & 1) != 0; }
inline bool isOdd(DoubleWord w) { return (w & 1) != 0; }
inline bool isOdd(const Weight &w) { return w.value.isOdd(); }

// The bit length of a weight that is not negative.
inline std::size_t bitLength(Word w) { return std::bit_width(static_cast<std::uint64_t>(w)); }
inline std::size_t bitLength(DoubleWord w) {
  const auto high = static_cast<Word>(w >> 64);
  return high != 0 ? 64 + bitLength(high) : bitLength(static_cast<Word>(w));
}
inline std::size_t bitLength(const Weight &w) { return w.value.bitLength(); }

inline Integer toInteger(Word w) { return w; }
inline Integer toInteger(DoubleWord w) { return Integer::fromInt128(w); }
inline Integer toInteger(const Weight &w) { return w.value; }

/// The number, which must fit, as a weight. Whatever fits a Word weight is a small Integer.
template <class W> W toWeight(const Integer &number) {
  if constexpr (std::is_same_v<W, Weight>)
    return Weight(number);
  else if constexpr (std::is_same_v<W, Word>)
    return number.small();
  else
    return number.isSmall() ? number.small() : *number.toInt128();
}

template <class W> void lower(W &weight, const W &candidate) {
  weight = candidate < weight ? candidate : weight;
}

/// a + b, where either may be infinite.
template <class W> W pathSum(const W &a, const W &b) {
  return isFinite(a) && isFinite(b) ? a + b : infinity<W>();
}

/// Half the weight, rounded down; it may be infinite.
template <class W> W half(const W &w) { return isFinite(w) ? w >> 1 : w; }

} // namespace numan::graph
