// The way of every growing value to its limit: a few joins, then widenings that may stop at
// thresholds, then widenings that go all the way, and so guarantee an end.
#pragma once

namespace numan::fixpoint {

class WideningSchedule {
public:
  static constexpr unsigned usualPatience = 6;

  explicit WideningSchedule(unsigned joins = 0, unsigned patience = usualPatience)
      : joins_(joins), patience_(patience) {}

  /// Call it each time that the value has grown.
  void advance() { ++updates_; }

  /// Whether the next update is a widening.
  bool widens() const { return updates_ >= joins_; }
  /// Whether it must do without thresholds.
  bool isFinal() const { return widenings() >= patience_; }
  unsigned widenings() const { return widens() ? updates_ - joins_ : 0; }

private:
  unsigned joins_, patience_, updates_ = 0;
};

} // namespace numan::fixpoint
