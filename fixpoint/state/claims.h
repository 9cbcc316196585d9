// The invariants of structs in a modular pass. A claim says that a guess holds of the instances of
// a record that start at certain offsets of a region, in each of its objects.
//
// Why it is sound. At any time, a claim that is not refuted holds of every instance but those that
// the running function has a Breach for, unless it is suspended in that function:
// - An instance is examined when it comes into being, and after each write to one of its members.
// - A call made with a breach suspends the claim in all that the callee can run.
// - A breach that outlasts its function, in an object that others can see, refutes the claim.
// Whoever used a claim is analysed again when it is suspended or refuted, and whoever wrote a
// region when it gets a new claim. So the latest analyses rest only on claims that they have all
// kept. Globals that belong together are the members of one more instance.
#pragma once

#include "flow/guesses.h"
#include "state/store.h"

namespace numan::fixpoint {

class Claims {
public:
  using Reader = Store::Reader;
  /// Stands for the code outside the program, as a caller and as a callee.
  static constexpr Reader outside = ir::none;

  struct Claim {
    GuessId guess = 0;
    Range starts;
    bool isRefuted = false;
    std::set<Reader> users;
  };

  Claims(const ir::Program &program, Store &store, std::function<void(Reader)> wake);

  const Claim &operator[](ClaimId id) const { return claims_[id]; }
  const Guess &guessOf(ClaimId id) const { return guesses.all[claims_[id].guess]; }

  /// Those of a region of the store that are not refuted, for a reader that writes it.
  std::vector<ClaimId> affecting(RegionId region);
  /// One that covers the starts, and is not refuted if there is such.
  std::optional<ClaimId> find(RegionId region, GuessId guess, const Range &starts) const;
  /// None if the region has too many.
  std::optional<ClaimId> add(RegionId region, GuessId guess, const Range &starts);
  /// The claims on globals that name the region, for a reader that writes it.
  std::vector<ClaimId> onGlobal(RegionId region);
  ClaimId addOnGlobals(GuessId guess);
  /// Whether the reader may assume it where it has no breach of its own.
  bool use(ClaimId id);
  void refute(ClaimId id);
  /// The guesses on the values of elements, as long as they may hold.
  const std::vector<GuessId> &onElements() const { return onElements_; }
  /// An object of the region is the array of an instance that the guess is claimed of.
  void noteOwner(RegionId region, GuessId guess);
  /// Those guesses, for a reader that writes the region.
  std::vector<GuessId> ownersOf(RegionId region);
  /// All the claims of a guess on elements, also later ones.
  void refuteAll(GuessId guess);

  /// The guess may be false of some instance, although no verdict is the worse for it.
  void noteException(GuessId guess) { withExceptions_.insert(guess); }
  void noteCall(Reader caller, Reader callee, const std::vector<ClaimId> &breached);

  /// Those that hold wherever the program reads or writes their members.
  std::vector<GuessId> proved() const;

  const Guesses guesses;

private:
  struct OfRegion {
    std::vector<ClaimId> claims, onGlobals;
    std::vector<GuessId> owners;
    std::set<Reader> writers;
  };
  struct OfReader {
    std::set<ClaimId> suspended;
    std::set<Reader> callees;
  };

  bool isGivenUp(GuessId guess) const;
  OfRegion &written(RegionId region);
  void wakeWriters(OfRegion &region);
  void suspend(Reader first, ClaimId id);

  Store &store_;
  std::function<void(Reader)> wake_;
  std::deque<Claim> claims_;
  std::unordered_map<RegionId, OfRegion> regions_;
  std::map<std::pair<RegionId, GuessId>, std::vector<ClaimId>> byGuess_;
  std::unordered_map<Reader, OfReader> readers_;
  std::set<GuessId> withExceptions_;
  std::vector<GuessId> onElements_;
};

} // namespace numan::fixpoint
