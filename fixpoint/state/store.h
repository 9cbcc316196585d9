// The memory that the functions of a modular pass share. It covers all that each region holds at
// any time when another function can see it, and so only grows. It remembers who read what, and has
// them analysed again when that changes.
#pragma once

#include "state/footprint.h"
#include "state/state.h"

#include <functional>
#include <set>

namespace numan::fixpoint {

class Store {
public:
  /// What is analysed as a whole: a function, or the start of the program.
  using Reader = std::uint32_t;
  /// Which parts of a region's contents, roughly.
  using Mask = std::uint64_t;
  static constexpr Mask noContents = 0, allContents = ~Mask(0);
  static Mask maskOf(const Slots &slots);

  Store(Space &space, std::function<void(Reader)> wake) : space_(space), wake_(std::move(wake)) {}

  /// Who reads and writes from now on. Widenings may stop at its thresholds.
  struct User {
    Reader reader = 0;
    std::span<const Wide> thresholds;
    Footprint writes;
  };
  User user;

  /// Null if no such object is known yet. The pointer lasts until the region changes.
  const Region *find(RegionId id, Mask mask);

  /// Adds the objects of `region`.
  void publish(RegionId id, Region region);
  /// The regions of the state that was published last. One that is still shared with it is covered.
  IntMap<Region> published;
  /// Each slot of the patch may now hold its value. Unless `keepsShape`, that may be the last.
  void write(RegionId id, Patch patch, bool keepsShape);
  /// The region may hold anything from now on, and so may all that it points to. The addresses in
  /// it are no longer tracked, but handed out.
  void clobber(RegionId id, const Targets &madeFrom);
  bool isClobbered(RegionId id) {
    find(id, noContents);
    return entryOf(id).isClobbered && entryOf(id).reach;
  }
  void release(RegionId id);
  /// What a global starts with; null for any other region.
  const Contents *initialContents(RegionId id) {
    return entryOf(id).initial ? &*entryOf(id).initial : nullptr;
  }

  /// Code outside the program knows the region's address, so a foreign pointer may point to it.
  void noteHandedOut(const Targets &handed);
  bool isHandedOut(RegionId id);
  /// Accounts for a read through a foreign pointer: what the regions point to is handed out too.
  void readHandedOut();
  /// A function of the program may run at any time, as a handler or a thread does.
  void noteConcurrency() {
    if (!std::exchange(hasConcurrency_, true))
      wakeFlagReaders();
  }
  bool hasConcurrency() {
    flagReaders_.insert(user.reader);
    return hasConcurrency_;
  }
  /// Code outside the program may call any function that has been handed out.
  void callHandedOut() {
    user.writes.addEverything();
    if (!std::exchange(callsHandedOut_, true))
      wakeFlagReaders();
  }
  bool callsHandedOut() {
    flagReaders_.insert(user.reader);
    return callsHandedOut_;
  }
  const Targets &handedOutFunctions() {
    flagReaders_.insert(user.reader);
    return handedOutFunctions_;
  }
  /// Each takes in the regions of those before it. Nothing but its name reaches a Private global.
  enum Reach : std::uint8_t { HandedOut, Exported, Escaped, Private };
  /// Clobbers each region within the reach, also a later one.
  void clobberAll(Reach reach, const Targets &madeFrom);
  void releaseAll();
  /// None for a constant.
  void setReach(RegionId id, std::optional<Reach> reach) { entryOf(id).reach = reach; }

private:
  struct Growth {
    Value value;
    unsigned updates = 0, widenings = 0;
  };
  struct Entry {
    std::optional<Region> region;
    std::optional<Contents> initial;
    std::optional<Reach> reach = Escaped;
    std::vector<std::pair<Reader, Mask>> readers;
    std::map<std::tuple<Offset, Offset, Offset, Offset, Bands>, Growth> written; ///< By slots.
    WideningSchedule schedule{joins};
    bool mayBeDead = false, isClobbered = false, isHandedOut = false;
  };
  static constexpr unsigned joins = 3;

  Entry &entryOf(RegionId id);
  void changed(Entry &entry, Mask mask);
  void applyClobbers(RegionId id);
  void lose(const Targets &regions);
  void wakeFlagReaders();
  void noteStoredAddresses(const Targets &addresses);

  Space &space_;
  std::function<void(Reader)> wake_;
  std::deque<Entry> entries_; ///< By region.
  std::optional<Reach> widestClobber_;
  std::set<Reader> flagReaders_; ///< Of the members below.
  Targets handedOutFunctions_;
  bool releasesAll_ = false, readsHandedOut_ = false, hasConcurrency_ = false,
       callsHandedOut_ = false;
};

} // namespace numan::fixpoint
