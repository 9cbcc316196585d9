// What a pass took on trust, and where it ran out of work. The driver has the words for them.
#pragma once

#include "numan/frontend/program.h"

namespace numan::fixpoint {

struct Assumption {
  enum Kind : std::uint8_t {
    AllocatorHook,
    Assembly,
    AssemblyCallsBack,
    BodilessCallback,
    BufferApart,
    CallsBack,
    CountedBy,
    DeclaredTypes,
    DeviceMemory,
    Environment,
    LinkedObjects,
    ListedBuffers,
    ListedStrings,
    NewObject,
    NoBody,
    NoCharacter,
    NoReentry,
    NotNullNotEmpty,
    OneObject,
    ProgramName,
    ReadOnly,
    Rounding,
    SizeNotNegative,
    StaysInBounds,
    StreamBuffer,
    StringKeepsLength,
    TypeInvariant,
    UnknownCallTarget,
    UnknownCallee,
    UnknownComparator,
    UnknownFormat,
    UnknownListFormat,
    KeptBuffer,
  };
  ir::Position position;
  Kind kind = NoBody;
  std::string name; ///< Of the function or object that it is about, if there is one.
  friend auto operator<=>(const Assumption &, const Assumption &) = default;
};

/// Where a budget ran out and a coarser result was used.
struct Fallback {
  enum Kind : std::uint8_t { WorkSpent, DomainLimit, GivenUp };
  ir::Position position;
  Kind kind = WorkSpent;
  std::string name; ///< Of the function or the domain.
  friend auto operator<=>(const Fallback &, const Fallback &) = default;
};

} // namespace numan::fixpoint
