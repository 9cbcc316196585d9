#include "value/targets.h"

#include <algorithm>

namespace numan::fixpoint {

Targets::Targets(std::vector<RegionId> regions) {
  std::sort(regions.begin(), regions.end());
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  size_ = static_cast<std::uint32_t>(regions.size());
  if (size_ == 1)
    only_ = regions.front();
  else if (size_ > 1)
    many_ = new Shared{1, std::move(regions)};
}

void Targets::release() {
  if (--many_->owners == 0)
    delete many_;
}

bool Targets::contains(RegionId region) const { return std::binary_search(begin(), end(), region); }

bool Targets::contains(const Targets &other) const {
  if (other.size_ <= 1)
    return other.empty() || contains(other.only_);
  return many_ == other.many_ || std::includes(begin(), end(), other.begin(), other.end());
}

bool Targets::intersects(const Targets &other) const {
  return std::any_of(begin(), end(), [&](RegionId region) { return other.contains(region); });
}

Targets Targets::replacing(RegionId from, RegionId to) const {
  std::vector<RegionId> regions(begin(), end());
  std::replace(regions.begin(), regions.end(), from, to);
  return Targets(std::move(regions));
}

Targets &Targets::add(const Targets &other) {
  if (contains(other))
    return *this;
  if (other.contains(*this))
    return *this = other;
  std::vector<RegionId> regions(begin(), end());
  regions.insert(regions.end(), other.begin(), other.end());
  return *this = Targets(std::move(regions));
}

} // namespace numan::fixpoint
