#include "value/room.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

constexpr std::int64_t widestStride = 1 << 20;

std::int64_t cut(Wide value, std::int64_t limit) {
  return static_cast<std::int64_t>(std::clamp<Wide>(value, -limit, limit));
}

} // namespace

/// The least number from `least` on that has the congruence, or a lower one if that is far.
void Room::setAhead(std::int64_t least, std::int64_t stride, std::int64_t phase) {
  if (stride == 0 && unknown < least && least < far) {
    ahead_ = static_cast<std::int32_t>(least);
    stride_ = 0;
    return;
  }
  stride = stride == 0 || stride > widestStride ? 1 : stride;
  least = least <= unknown ? unknown - stride + 1 : std::min<std::int64_t>(least, far);
  ahead_ = static_cast<std::int32_t>(
      stride == 1 ? least : least + ((phase - least) % stride + stride) % stride);
  stride_ = static_cast<std::int32_t>(stride);
}

Room Room::ofObject(const Range &size) {
  Room room;
  const std::int64_t stride = cut(size.stride(), far);
  room.setAhead(cut(size.lo(), far), stride, stride > 1 ? cut(size.phase(), far) : 0);
  room.behind_ = 0;
  return room;
}

Range Room::ahead() const {
  return Range::atLeast(ahead_ > unknown ? ahead_ : -infinity)
      .congruent(std::max(stride_, 1), ahead_);
}

void Room::move(const Range &bytes) {
  constexpr std::int64_t limit = 4 * std::int64_t(far);
  const std::int64_t least = cut(bytes.lo(), limit), most = cut(bytes.hi(), limit);
  behind_ = static_cast<std::int32_t>(behind_ <= unknown ? unknown : cut(behind_ + least, far));
  const bool isExact = least == most && -limit < least && least < limit;
  const std::int64_t stride = isExact ? stride_
                              : least == most
                                  ? 1
                                  : std::gcd<std::int64_t>(stride_, cut(bytes.stride(), limit));
  setAhead(ahead_ <= unknown ? unknown : ahead_ - most, stride,
           ahead_ - (isExact ? least : cut(bytes.phase(), limit)));
}

void Room::confine(const Range &offsets, Wide size) {
  if (size >= far)
    return;
  const auto within = [](Wide offset) {
    return static_cast<std::int32_t>(std::clamp<Wide>(offset, 0, far));
  };
  behind_ = startsInside(offsets) ? 0 : unknown;
  if (hasAhead(size))
    setAhead(cut(size, far), 0, 0);
  else if (stride_ != 0)
    setAhead(ahead_, std::gcd<std::int64_t>(stride_, ahead_ - cut(size, far)), ahead_);
  earliestBegin_ = std::max(earliestBegin_, within(offsets.lo()));
  latestBegin_ = std::max(latestBegin_, within(offsets.hi()));
  earliestEnd_ = std::min({earliestEnd_, within(offsets.lo() + size), far - 1});
  latestEnd_ = std::min(latestEnd_, within(offsets.hi() + size));
  member_ = Bands(offsets, size);
}

void Room::release() {
  if (!isConfined())
    return;
  const Room before = *this;
  *this = {};
  behind_ = before.behind_;
  setAhead(before.ahead_, 1, 0);
}

void Room::ensureAhead(Wide bytes) {
  if (!hasAhead(bytes) && bytes > unknown && stride_ != 0)
    setAhead(cut(bytes, far), stride_, ahead_);
}

void Room::ensureBehind(Wide bytes) {
  behind_ = std::max(behind_, static_cast<std::int32_t>(cut(bytes, far)));
}

bool Room::absorb(const Room &other, bool widens) {
  if (*this == other)
    return false;
  const Room before = *this;
  // A bound that moves stops at one byte and at none, as a cursor's does.
  const auto lower = [&](std::int32_t own, std::int32_t theirs) {
    return theirs >= own || (own <= unknown && theirs <= unknown) ? own
           : !widens                                              ? theirs
           : theirs < 0                                           ? unknown
                                                                  : std::min(theirs, 1);
  };
  const std::int64_t stride =
      std::gcd<std::int64_t>(std::gcd(stride_, other.stride_), std::int64_t(ahead_) - other.ahead_);
  setAhead(lower(ahead_, other.ahead_), stride, ahead_);
  behind_ = lower(behind_, other.behind_);
  // These follow from offsets, which stop growing by themselves.
  earliestBegin_ = std::min(earliestBegin_, other.earliestBegin_);
  latestBegin_ = std::max(latestBegin_, other.latestBegin_);
  earliestEnd_ = std::min(earliestEnd_, other.earliestEnd_);
  latestEnd_ = std::max(latestEnd_, other.latestEnd_);
  member_ = join(member_, other.member_);
  return *this != before;
}

} // namespace numan::fixpoint
