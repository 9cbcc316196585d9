// The inner loops over arrays of weights. Each has a portable form for every weight type; on
// 64-bit words there are vector forms too. No kernel checks for overflow: Matrix leaves them room.
#pragma once

#include "graph/weight.h"

#include <cstddef>
#include <vector>

namespace numan::graph {

template <class W> struct Kernels {
  const char *name;
  /// cells[i][j] = min(cells[i][j], offsets[i] + source[j]). `source` may be one of the rows if
  /// that row's offset is infinite.
  void (*relax)(W *cells, std::size_t rows, std::size_t columns, const W *offsets, const W *source);
  /// a[i] = max(a[i], b[i]).
  void (*maximum)(W *a, const W *b, std::size_t count);
  /// a[i] becomes infinite where b[i] is larger.
  void (*dropExceeded)(W *a, const W *b, std::size_t count);
  /// Whether a[i] <= b[i] throughout.
  bool (*allAtMost)(const W *a, const W *b, std::size_t count);
  /// The bit length of the largest finite magnitude.
  std::size_t (*bits)(const W *a, std::size_t count);
  std::size_t (*countFinite)(const W *a, std::size_t count);
};

namespace portable {

template <class W>
void relax(W *cells, std::size_t rows, std::size_t columns, const W *offsets, const W *source) {
  for (std::size_t i = 0; i < rows; ++i, cells += columns) {
    const W offset = offsets[i];
    if (!isFinite(offset))
      continue;
    for (std::size_t j = 0; j < columns; ++j)
      if (isFinite(source[j]))
        lower(cells[j], offset + source[j]);
  }
}

template <class W> void maximum(W *a, const W *b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i)
    a[i] = a[i] < b[i] ? b[i] : a[i];
}

template <class W> void dropExceeded(W *a, const W *b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i)
    a[i] = a[i] < b[i] ? infinity<W>() : a[i];
}

template <class W> bool allAtMost(const W *a, const W *b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i)
    if (b[i] < a[i])
      return false;
  return true;
}

template <class W> std::size_t bits(const W *a, std::size_t count) {
  W largest(0);
  for (std::size_t i = 0; i < count; ++i) {
    if (!isFinite(a[i]))
      continue;
    const W magnitude = a[i] < W(0) ? -a[i] : a[i];
    if (largest < magnitude)
      largest = magnitude;
  }
  return bitLength(largest);
}

template <class W> std::size_t countFinite(const W *a, std::size_t count) {
  std::size_t finite = 0;
  for (std::size_t i = 0; i < count; ++i)
    finite += isFinite(a[i]) ? 1 : 0;
  return finite;
}

template <class W>
inline constexpr Kernels<W> kernels{"portable",   relax<W>, maximum<W>,    dropExceeded<W>,
                                    allAtMost<W>, bits<W>,  countFinite<W>};

} // namespace portable

/// The word kernels that this processor can run: the fastest first, the portable ones last.
const std::vector<const Kernels<Word> *> &availableKernels();

} // namespace numan::graph
