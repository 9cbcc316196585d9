#include "value/targets.h"

#include <algorithm>
#include <unordered_map>

namespace numan::fixpoint {

struct Targets::Pool {
  struct Union {
    std::uint64_t left = 0, right = 0;
    Targets result;
  };
  static constexpr std::size_t unionCount = 1 << 12;

  Union &slotOf(std::uint64_t left, std::uint64_t right) {
    constexpr std::uint64_t spread = 40503;
    return unions[(left * spread + right) / 2 % unionCount];
  }

  std::uint64_t serials = 0;
  std::unordered_multimap<std::uint64_t, Shared *> byHash;
  std::vector<Union> unions{unionCount}; ///< Last, so that it ends first.
};

Targets::Pool &Targets::pool() {
  thread_local Pool own;
  return own;
}

Targets Targets::ofSorted(std::vector<RegionId> regions) {
  if (regions.size() <= 1)
    return regions.empty() ? Targets() : Targets(regions.front());
  constexpr std::uint64_t hashFactor = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  for (const RegionId id : regions)
    hash = (hash + id + 1) * hashFactor;
  Pool &own = pool();
  Targets result;
  result.size_ = static_cast<std::uint32_t>(regions.size());
  for (auto [at, end] = own.byHash.equal_range(hash); at != end && !result.many_; ++at)
    if (at->second->regions == regions)
      result.many_ = at->second;
  if (!result.many_)
    result.many_ =
        own.byHash.emplace(hash, new Shared{0, hash, ++own.serials, std::move(regions)})->second;
  ++result.many_->owners;
  return result;
}

Targets::Targets(std::vector<RegionId> regions) {
  std::sort(regions.begin(), regions.end());
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  *this = ofSorted(std::move(regions));
}

void Targets::release() {
  if (--many_->owners > 0)
    return;
  auto &byHash = pool().byHash;
  auto at = byHash.find(many_->hash);
  while (at->second != many_)
    ++at;
  byHash.erase(at);
  delete many_;
}

bool Targets::contains(RegionId region) const { return std::binary_search(begin(), end(), region); }

bool Targets::contains(const Targets &other) const {
  if (other.size_ <= 1)
    return other.empty() || contains(other.only_);
  return many_ == other.many_ || (size_ > other.size_ && Targets(*this).add(other) == *this);
}

bool Targets::intersects(const Targets &other) const {
  if (size_ > other.size_)
    return other.intersects(*this);
  return std::any_of(begin(), end(), [&](RegionId region) { return other.contains(region); });
}

Targets Targets::intersection(const Targets &other) const {
  if (other.contains(*this))
    return *this;
  std::vector<RegionId> regions;
  std::set_intersection(begin(), end(), other.begin(), other.end(), std::back_inserter(regions));
  return ofSorted(std::move(regions));
}

Targets Targets::without(RegionId region) const {
  if (!contains(region))
    return *this;
  // A removal is cached among the unions, under a key that none of them has.
  Pool::Union &known = pool().slotOf(~identity(), region);
  if (known.left != ~identity() || known.right != region) {
    std::vector<RegionId> regions(begin(), end());
    std::erase(regions, region);
    known = {~identity(), region, ofSorted(std::move(regions))};
  }
  return known.result;
}

Targets Targets::replacing(RegionId from, RegionId to) const {
  return contains(from) ? without(from) |= Targets(to) : *this;
}

Targets &Targets::add(const Targets &other) {
  if (empty())
    return *this = other;
  if (*this == other || (other.size_ == 1 && contains(other.only_)))
    return *this;
  const std::uint64_t left = std::min(identity(), other.identity()),
                      right = std::max(identity(), other.identity());
  Pool::Union &known = pool().slotOf(left, right);
  if (known.left != left || known.right != right) {
    std::vector<RegionId> regions;
    regions.reserve(size_ + other.size_);
    std::set_union(begin(), end(), other.begin(), other.end(), std::back_inserter(regions));
    known = {left, right, ofSorted(std::move(regions))};
  }
  return *this = known.result;
}

} // namespace numan::fixpoint
