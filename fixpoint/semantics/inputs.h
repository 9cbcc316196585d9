// The memory that an entry function's caller hands it, in one pass. Each input object is a region
// of its own, so a write to one is repeated in all that may overlap it, as far as C's rule of
// effective types (C17 6.5p7) lets them.
#pragma once

#include "flow/c_types.h"
#include "flow/layout.h"
#include "semantics/step.h"

namespace numan::fixpoint {

class Inputs {
public:
  /// A write that stays within its object.
  struct Write {
    Range offsets;
    const ir::Type *scalar = nullptr; ///< Null for any number of bytes.
    Value value;
  };

  Inputs(Pass &pass, const InputLayout &layout);

  /// Adds the objects to the state, and gives the entry function its parameters.
  void bind(Step &step) const;
  RegionId regionOf(std::uint32_t object) const { return areas_[object].region; }
  /// The dimension of a number until it changes; noDim if it has none.
  Dim dimOf(Pass &pass, const InputNumber &number) const;

  /// A pointer that the code never tests is kept as one to an object, which may be of no bytes:
  /// that is all that can be seen of a null pointer, and offsets stay comparable. This says whether
  /// the region is such an object, and may be empty.
  bool mayHideNull(const Step &step, RegionId id) const;

  /// The regions that may overlap another.
  const Targets &shared() const { return shared_; }
  /// Accounts for a write in the regions that may overlap the written one. Without a description,
  /// it is of anything that the region's pointers lead to.
  void writeAliases(Step &step, RegionId written, const std::optional<Write> &write,
                    const Targets &madeFrom);
  /// Accounts for a write to a scalar of the C library, such as errno, which an input may be.
  void writeLibraryScalar(Step &step, const ir::Type &type);
  /// Likewise for the globals that code without a body may change: those that the program only
  /// declares, and any scalar of the C library if the code `isSystem`.
  void writeOutsideGlobals(Step &step, bool isSystem);
  void releaseAliases(Step &step, RegionId freed) const;

  const InputLayout &layout;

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
  Value addressOf(std::uint32_t object) const;

  const ir::Program &program_;
  std::vector<Area> areas_; ///< The input objects first, in their order.
  Targets shared_;
  mutable bool usesTypeRule_ = false;
};

} // namespace numan::fixpoint
