// What a stretch of the analysis wrote, such as a call.
#pragma once

#include "value/targets.h"

namespace numan::fixpoint {

struct Writes {
  Targets regions;
  /// Whether something was written, or freed, through a pointer that may point anywhere.
  bool clobbersAll = false, releasesAny = false;

  /// Says whether it grew.
  bool absorb(const Writes &other) {
    const bool grew = !regions.contains(other.regions) || other.clobbersAll > clobbersAll ||
                      other.releasesAny > releasesAny;
    regions |= other.regions;
    clobbersAll |= other.clobbersAll;
    releasesAny |= other.releasesAny;
    return grew;
  }
};

/// Collects writes as they happen.
class WriteLog {
public:
  void noteRegion(RegionId id) {
    if (id >= isWritten_.size())
      isWritten_.resize(2 * id + 1);
    if (!isWritten_[id])
      regions_.push_back(id);
    isWritten_[id] = true;
  }
  void noteClobberOfAll() { clobbersAll_ = true; }
  void noteReleaseOfAny() { releasesAny_ = true; }
  void note(const Writes &writes) {
    for (const RegionId id : writes.regions)
      noteRegion(id);
    clobbersAll_ |= writes.clobbersAll;
    releasesAny_ |= writes.releasesAny;
  }

  Writes writes() const { return {Targets(regions_), clobbersAll_, releasesAny_}; }

private:
  std::vector<RegionId> regions_;
  std::vector<bool> isWritten_;
  bool clobbersAll_ = false, releasesAny_ = false;
};

} // namespace numan::fixpoint
