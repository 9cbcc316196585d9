// An immutable sorted set of memory regions. The common sets, of none or one, need no allocation.
// Equal sets share their storage and their unions are cached, so a set belongs to one thread.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace numan::fixpoint {

using RegionId = std::uint32_t;

class Targets {
public:
  Targets() = default;
  explicit Targets(RegionId region) : size_(1), only_(region) {}
  /// From regions in any order.
  explicit Targets(std::vector<RegionId> regions);
  Targets(const Targets &other) : size_(other.size_), only_(other.only_), many_(other.many_) {
    if (many_)
      ++many_->owners;
  }
  Targets(Targets &&other) noexcept { swap(other); }
  Targets &operator=(Targets other) noexcept {
    swap(other);
    return *this;
  }
  ~Targets() {
    if (many_)
      release();
  }

  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  const RegionId *begin() const { return many_ ? many_->regions.data() : &only_; }
  const RegionId *end() const { return begin() + size_; }
  RegionId front() const { return *begin(); }
  bool contains(RegionId region) const;
  bool contains(const Targets &other) const;
  bool intersects(const Targets &other) const;
  Targets intersection(const Targets &other) const;
  Targets without(RegionId region) const;
  Targets replacing(RegionId from, RegionId to) const;
  Targets &operator|=(const Targets &other) { return other.empty() ? *this : add(other); }
  friend bool operator==(const Targets &a, const Targets &b) {
    return a.identity() == b.identity();
  }
  /// The same for equal sets while one of them exists, and never that of another set.
  std::uint64_t identity() const {
    return many_ ? many_->serial << 1 : std::uint64_t(only_) << 1 | size_;
  }

private:
  struct Shared {
    std::uint32_t owners;
    std::uint64_t hash, serial;
    std::vector<RegionId> regions;
  };
  struct Pool;
  static Pool &pool();
  static Targets ofSorted(std::vector<RegionId> regions);
  void swap(Targets &other) noexcept {
    std::swap(size_, other.size_);
    std::swap(only_, other.only_);
    std::swap(many_, other.many_);
  }
  void release();
  Targets &add(const Targets &other);

  std::uint32_t size_ = 0;
  RegionId only_ = 0;
  Shared *many_ = nullptr;
};

} // namespace numan::fixpoint
