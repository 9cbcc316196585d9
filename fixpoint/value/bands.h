// The bytes that one member has in all the elements of an array: `width` of them from each offset
// that is congruent to `phase` modulo `period`.
#pragma once

#include "value/range.h"

#include <compare>

namespace numan::fixpoint {

class Bands {
public:
  /// Every byte.
  Bands() = default;
  /// At least the `width` bytes from each of the offsets.
  Bands(const Range &offsets, Wide width) : Bands(offsets.stride(), offsets.phase(), width) {}

  bool isAll() const { return width_ == 0; }
  /// 0 if there is one band, or no gap.
  std::int32_t period() const { return period_; }
  std::int32_t phase() const { return phase_; }
  std::int32_t width() const { return width_; }

  /// Without so many bytes at the end of each, as long as one is left.
  Bands shortened(Wide bytes) const {
    return isAll() ? *this : Bands(period_, phase_, std::clamp<Wide>(width_ - bytes, 1, width_));
  }
  Bands moved(Wide bytes) const { return {period_, phase_ + bytes, width_}; }
  bool contains(const Bands &other) const { return join(*this, other) == *this; }

  friend Bands join(const Bands &a, const Bands &b) {
    if (a.isAll() || b.isAll())
      return {};
    return {commonDivisor(commonDivisor(a.period_, b.period_),
                          std::max(a.phase_, b.phase_) - std::min(a.phase_, b.phase_)),
            a.phase_, std::max(a.width_, b.width_)};
  }
  friend auto operator<=>(const Bands &, const Bands &) = default;

private:
  Bands(Wide period, Wide phase, Wide width) {
    constexpr Wide far = 1 << 30;
    if (period > 0)
      phase = floorModulo(phase, period);
    if (width <= 0 || width >= (period > 0 ? period : far) || period >= far || phase < 0 ||
        phase >= far)
      return;
    period_ = static_cast<std::int32_t>(period);
    phase_ = static_cast<std::int32_t>(phase);
    width_ = static_cast<std::int32_t>(width);
  }

  std::int32_t period_ = 0, phase_ = 0, width_ = 0;
};

} // namespace numan::fixpoint
