// The memory that an entry function's caller hands it, in one pass. Each input object is a region
// of its own, so a write to one is repeated in all that may overlap it, as far as C's rule of
// effective types (C17 6.5p7) lets them.
#pragma once

#include "flow/c_types.h"
#include "flow/layout.h"
#include "semantics/step.h"

#include <algorithm>

namespace numan::fixpoint {

class LibraryInvariants;

class Inputs {
public:
  /// A write that stays within its object.
  struct Write {
    Range offsets;
    const ir::Type *scalar = nullptr; ///< Null for any number of bytes.
    Value value;
    Wide longest = infinity; ///< In bytes.
    ir::ExprId address = ir::none;
  };

  /// `entries` are the library's, sorted.
  Inputs(Pass &pass, const InputLayout &layout, const StoredPointers &pointers,
         const std::vector<ir::FunctionId> &entries);

  /// Adds the objects to the state, and gives the entry function its parameters.
  void bind(Step &step) const;
  /// For a modular pass, whose layout has summaries alone: adds them to the store.
  void share(Step &step) const;
  RegionId regionOf(std::uint32_t object) const { return areas_[object].region; }
  /// The dimension of a number until it changes; noDim if it has none.
  Dim dimOf(Pass &pass, const InputNumber &number) const;

  /// A pointer that the code never tests is kept as one to an object, which may be of no bytes:
  /// that is all that can be seen of a null pointer, and offsets stay comparable. This says whether
  /// the region is such an object, and may be empty.
  bool mayHideNull(const Step &step, RegionId id) const;

  /// By how much the offset may lie before the start of the region's object, if a contract may ask
  /// for room there.
  std::optional<Operand> excessBefore(Step &step, RegionId id, const Operand &offset) const;

  /// What a callee needs besides the regions that it can reach.
  Targets companionsOf(const Targets &reached) const;
  /// The functions that a call through a hook runs, or null if it is none.
  const Hook *hookOf(Pass &pass, const ir::Call &call) const;
  /// Whether a pointer that the caller made may lead to the function.
  bool isKnownToCaller(ir::FunctionId function) const {
    return std::ranges::binary_search(entries_, function);
  }

  // The objects behind stored pointers; see links.cpp.
  /// Replaces a pointer that was read from the region, if nothing is known of it.
  void followPointer(Step &step, RegionId id, const Range &offsets, Value &read) const;
  /// Likewise by the type that the load declares, where the pointer's regions did not tell.
  void followDeclared(Step &step, const Value &pointer, ir::ExprId address, Operand &read) const;
  /// Whether the region is the record of stored pointers, and a write of these leaves it right.
  bool staysRecorded(const Pass &pass, RegionId id, const Targets &written) const;
  /// Precedes a call of outside code, which gets the regions.
  void callOutside(Step &step, const Targets &handed) const;
  void noteResult(Step &step, ir::SiteId site, const Value &result) const;
  /// Accounts for outside code that can reach the region, and says whether it is the caller's.
  bool lend(Step &step, RegionId id);

  /// Accounts for a write in the regions that may overlap the written one. Without a description,
  /// it is of anything that the region's pointers lead to.
  void writeAliases(Step &step, RegionId written, const std::optional<Write> &write,
                    const Targets &madeFrom);
  /// Accounts for a write to a scalar of the C library, such as errno, which an input may be.
  void writeLibraryScalar(Step &step, const ir::Type &type);
  /// Likewise for the globals that code without a body may change: those that the program only
  /// declares, and any scalar of the C library if the code `isSystem`.
  void writeOutsideGlobals(Step &step, bool isSystem);
  /// Accounts for a store through a pointer whose object is unknown.
  void writeUnknown(ir::ExprId address) const;
  /// Zeros that no pointer leads to and that callees get: a region, and the first offset.
  std::pair<RegionId, Offset> spareCells() const {
    return {record_, static_cast<Offset>(summaries_.size() * program_.pointerBits / 8)};
  }
  /// Notes for checkedAgainst.
  void noteChecked(Step &step, ir::SiteId site, const Targets &targets);
  void releaseAliases(Step &step, RegionId freed) const;

  const InputLayout &layout;
  std::shared_ptr<LibraryInvariants> invariants;
  /// The ghosts of a contract's unknowns, which never change.
  std::set<Dim> ghosts;
  std::map<RegionId, Operand> before; ///< The bytes before the pointers, for excessBefore().
  /// The objects whose bounds each site was checked against.
  std::map<ir::SiteId, std::set<std::uint32_t>> checkedAgainst;
  /// In a modular pass: the links that may have been set to less than a whole struct.
  mutable std::vector<Member> brokenLinks;
  mutable bool writesStrings = false; ///< Likewise: whether their summary is written to.

private:
  /// An input object, or a global that the caller can point to.
  struct Area {
    RegionId region;
    ir::CTypeId element;
    const InputObject *object = nullptr;
    std::vector<Member> members;
    std::vector<Slots> irregular; ///< See irregularPartsOf().
    bool isWritten = false;
  };
  class Aliasing;

  std::size_t indexOf(RegionId region) const;
  void writeLibraryObject(Step &step, RegionId written);
  bool isBufferOf(const Area &buffer, const Area &other) const;
  Operand addressOf(Step &step, std::uint32_t object) const;
  Range sizesOf(const Pass &pass, const InputObject &object) const;
  void assumeLinks(Pass &pass) const;
  void installRecord(Step &step) const;
  std::uint32_t summaryBehind(const Member &pointer) const;
  Targets summariesBehind(const Area &area) const;
  void follow(Step &step, const Member &pointer, Value &read) const;
  void record(Step &step, const Member &pointer, const Value &stored) const;
  void record(Step &step, ir::CTypeId pointee, const Value &stored) const;
  void recordUntyped(Step &step, const Targets &stored) const;
  void recordWrite(Step &step, const Area &area, const Write &write) const;

  const ir::Program &program_;
  const StoredPointers &pointers_;
  const std::vector<ir::FunctionId> &entries_;
  std::vector<Area> areas_; ///< The input objects first, in their order.
  Targets regions_;         ///< Of the input objects.
  Targets shared_;          ///< The regions that may overlap another.
  std::vector<std::uint32_t> summaries_;
  const RegionId record_;
  mutable bool usesTypeRule_ = false;
};

} // namespace numan::fixpoint
