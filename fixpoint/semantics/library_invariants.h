// The invariants of the structs that a library's caller holds, in one pass: they are assumed of the
// objects that it hands in, and a pass of the search also checks that the entry preserves them.
//
// Why the check is sound. After each write to a member of a caller's object, the guesses on it are
// examined, and those that may not hold are marked in the state. At an exit or a callback, a marked
// one must hold. An unmarked one did after the latest write under that name; a write under another
// name has its own mark. A write to an instance that has no name refutes its guesses at once.
#pragma once

#include "flow/loose_guesses.h"
#include "semantics/inputs.h"

namespace numan::fixpoint {

class LibraryInvariants {
public:
  /// What a pass of the search finds.
  struct Evidence {
    std::set<GuessId> refuted;
    /// The records of which it fills in a whole instance; blindly, if it never reads their numbers.
    std::set<ir::CTypeId> built, builtBlindly;
    std::set<std::uint32_t> buffers; ///< The parameters' objects that a count was held against.
    std::vector<Member> brokenLinks;
  };

  /// The guesses of interest are `alive`. It checks them if there is `evidence` to gather.
  LibraryInvariants(const Inputs &inputs, const ir::Program &program, const Guesses &guesses,
                    const std::vector<GuessId> &alive, Evidence *evidence = nullptr,
                    const NewRecords *newRecords = nullptr);
  static bool supports(const Guess &guess);

  /// Says whether there is any to assume.
  bool assume(Step &step) const;
  /// The members of the region that only the library's own accesses to them change. Sorted.
  std::vector<Slots> membersIn(RegionId id) const;

  // The elements of arrays; see library_elements.cpp.
  const Guesses &guesses() const { return guesses_; }
  const std::vector<GuessId> &onElements() const { return onElements_; }
  /// Follows a read of the pointer from the address.
  void noteLoad(Step &step, ir::ExprId address, const Value &pointer);
  /// Outside code is about to get the region.
  void noteLent(Step &step, RegionId id);
  /// Whether `other` is an array that one member owns, and `written` is not.
  bool keepsApart(RegionId written, RegionId other) const;

  /// Follows a write to the region.
  void noteWrite(Step &step, RegionId id, const Inputs::Write &write,
                 const StoredPointers &pointers);
  void noteUnknownWrite(ir::ExprId address);
  /// Follows the call at the site, which returned the pointer.
  void noteResult(Step &step, ir::SiteId site, const Value &pointer);
  /// Outside code is about to run. It gets these regions, and may have any that the caller has.
  void checkAtCallback(Step &step, Targets handed);
  void checkAtExit(Step &step, const StoredPointers &pointers);

private:
  /// A guess on the instance that starts at an offset of a region.
  struct Subject {
    RegionId region;
    Offset start;
    GuessId guess;
    friend auto operator<=>(const Subject &, const Subject &) = default;
  };
  /// In the order in which a join must cover them.
  enum Mark : std::uint8_t { Untouched, Kept, Broken };

  template <class F> void forEachInstance(ir::CTypeId type, const Slots &starts, F &&visit) const;
  const InputObject *objectAt(RegionId holder, Offset offset) const;
  void assume(Step &step, const Subject &subject) const;
  bool holds(Step &step, const Subject &subject) const;
  Range markOf(Step &step, std::size_t index) const;
  void mark(Step &step, std::size_t index, Mark mark) const;
  void refuteUnnamed(ir::CTypeId type, const Inputs::Write &write, bool isInFirst);
  void noteOwnInstances(RegionId id, ir::CTypeId type, Offset start);
  void checkNamed(Step &step);
  void checkOwn(Step &step, const Targets &seen, bool isExit);
  void noteBuilt(Step &step);
  using Place = std::pair<RegionId, Offset>;
  Place placeOfArray(const Subject &subject) const;
  void findArrays();
  void assumeOfElements(Step &step, const Subject &subject, const Operand &count,
                        const Operand &limit) const;
  bool holdsOfElements(Step &step, const Subject &subject, const Value &pointer,
                       const Operand &count, const Operand &limit) const;
  std::vector<std::size_t> ownersOf(RegionId id) const;
  void noteElementWrite(Step &step, RegionId id, const Inputs::Write &write);
  void checkLinks(Step &step, const Targets &seen, const StoredPointers &pointers) const;

  const Inputs &inputs_;
  const ir::Program &program_;
  const Guesses &guesses_;
  const std::vector<GuessId> &alive_;
  Evidence *const evidence_;
  const NewRecords *const newRecords_;
  std::vector<Subject> named_; ///< In the first elements of the caller's objects.
  std::set<Subject> own_;      ///< In the library's objects.
  std::set<std::pair<RegionId, Offset>> written_; ///< The members of named_ that any path writes.
  std::set<ir::CTypeId> leftUntouched_;           ///< The records that some exit does not write.
  std::map<RegionId, Member> linked_;             ///< New objects, with a link that leads to them.
  std::vector<GuessId> onElements_;
  std::set<std::pair<RegionId, GuessId>> arrays_; ///< The caller's buffers that those are about.
  std::map<RegionId, std::set<Place>> storedAt_;  ///< Where any path puts the address of each.
  Targets filled_; ///< The objects that are written by bytes, as a whole.
  const std::pair<RegionId, Offset> marks_ = inputs_.spareCells();
};

} // namespace numan::fixpoint
