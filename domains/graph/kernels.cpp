// The AVX2 and AVX-512 forms of the kernels. Highway compiles this file once per target.
#include "graph/kernels.h"

#include <algorithm>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/kernels.cpp"
#include <hwy/foreach_target.h> // must precede highway.h

#include <hwy/highway.h>

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
HWY_BEFORE_NAMESPACE();
namespace numan::graph::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

constexpr hn::ScalableTag<Word> full;
constexpr size_t lanes = hn::MaxLanes(full);

template <size_t Lanes> HWY_INLINE void relaxLanes(Word *cells, Word offset, const Word *source) {
  const hn::FixedTag<Word, Lanes> d;
  const auto from = hn::LoadU(d, source);
  // A sum with infinity wraps, and is replaced before it is used.
  const auto sum = hn::IfThenElse(hn::Eq(from, hn::Set(d, infinity<Word>())), from,
                                  hn::Add(from, hn::Set(d, offset)));
  hn::StoreU(hn::Min(hn::LoadU(d, cells), sum), d, cells);
}

// Rows are short in most analyses, so what is left of one goes to ever narrower vectors.
template <size_t Lanes>
HWY_INLINE void relaxRest(Word *cells, size_t columns, Word offset, const Word *source) {
  if ((columns & Lanes) != 0) {
    const size_t start = columns & ~(2 * Lanes - 1);
    relaxLanes<Lanes>(cells + start, offset, source + start);
  }
  if constexpr (Lanes > 1)
    relaxRest<Lanes / 2>(cells, columns, offset, source);
}

void relax(Word *cells, size_t rows, size_t columns, const Word *offsets, const Word *source) {
  for (size_t i = 0; i < rows; ++i, cells += columns) {
    const Word offset = offsets[i];
    if (!isFinite(offset))
      continue;
    for (size_t j = 0; j + lanes <= columns; j += lanes)
      relaxLanes<lanes>(cells + j, offset, source + j);
    relaxRest<lanes / 2>(cells, columns, offset, source);
  }
}

void maximum(Word *a, const Word *b, size_t count) {
  size_t i = 0;
  for (; i + lanes <= count; i += lanes)
    hn::StoreU(hn::Max(hn::LoadU(full, a + i), hn::LoadU(full, b + i)), full, a + i);
  portable::maximum(a + i, b + i, count - i);
}

void dropExceeded(Word *a, const Word *b, size_t count) {
  size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    const auto old = hn::LoadU(full, a + i);
    const auto exceeded = hn::Lt(old, hn::LoadU(full, b + i));
    hn::StoreU(hn::IfThenElse(exceeded, hn::Set(full, infinity<Word>()), old), full, a + i);
  }
  portable::dropExceeded(a + i, b + i, count - i);
}

bool allAtMost(const Word *a, const Word *b, size_t count) {
  size_t i = 0;
  for (; i + lanes <= count; i += lanes)
    if (!hn::AllFalse(full, hn::Lt(hn::LoadU(full, b + i), hn::LoadU(full, a + i))))
      return false;
  return portable::allAtMost(a + i, b + i, count - i);
}

size_t bits(const Word *a, size_t count) {
  auto seen = hn::Zero(full);
  size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    const auto weights = hn::LoadU(full, a + i);
    const auto infinite = hn::Eq(weights, hn::Set(full, infinity<Word>()));
    seen = hn::Or(seen, hn::IfThenZeroElse(infinite, hn::Abs(weights)));
  }
  return std::max(bitLength(hn::GetLane(hn::MaxOfLanes(full, seen))),
                  portable::bits(a + i, count - i));
}

size_t countFinite(const Word *a, size_t count) {
  size_t infinite = 0;
  size_t i = 0;
  for (; i + lanes <= count; i += lanes)
    infinite +=
        hn::CountTrue(full, hn::Eq(hn::LoadU(full, a + i), hn::Set(full, infinity<Word>())));
  return i - infinite + portable::countFinite(a + i, count - i);
}

constexpr Kernels<Word> kernels{HWY_TARGET == HWY_AVX2 ? "AVX2" : "AVX-512",
                                relax,
                                maximum,
                                dropExceeded,
                                allAtMost,
                                bits,
                                countFinite};

} // namespace
} // namespace numan::graph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace numan::graph {

const std::vector<const Kernels<Word> *> &availableKernels() {
  static const std::vector<const Kernels<Word> *> available = [] {
    std::vector<const Kernels<Word> *> found;
    // Highway's own test is in a shared library that spends milliseconds on a timer as it loads.
#if HWY_TARGETS & (HWY_AVX2 | HWY_AVX3)
    const bool hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
#endif
#if HWY_TARGETS & HWY_AVX3
    if (hasAvx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
      found.push_back(&N_AVX3::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
    if (hasAvx2)
      found.push_back(&N_AVX2::kernels);
#endif
    found.push_back(&portable::kernels<Word>);
    return found;
  }();
  return available;
}

} // namespace numan::graph
#endif
