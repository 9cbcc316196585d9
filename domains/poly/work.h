// The count of one conversion's steps against its limit.
#pragma once

#include <cstdint>

namespace numan::poly {

class Work {
public:
  /// Thrown by spend(). It never leaves the polyhedra's code.
  struct Exhausted {};

  explicit Work(std::uint64_t limit) : limit_(limit) {}

  /// To be called before the steps are taken, so that a hopeless phase is not begun.
  void spend(std::uint64_t steps) {
    if (steps > limit_ - spent_)
      throw Exhausted{};
    spent_ += steps;
  }
  std::uint64_t limit() const { return limit_; }
  std::uint64_t spent() const { return spent_; }

private:
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
};

} // namespace numan::poly
