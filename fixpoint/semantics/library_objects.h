// The objects that belong to the C library.
#pragma once

#include "pass/pass.h"

namespace numan::fixpoint {

inline constexpr ir::Type intType{ir::Type::Int, true, 32};

enum class Static : std::uint8_t {
  Errno,
  Stream,
  Message,
  TimeText,
  BrokenTime,
  LocaleName,
  NextToken,
  ClassTable,
  LowerTable,
  UpperTable,
  ClassPointer,
  LowerPointer,
  UpperPointer,
  VariablePointers, ///< In a modular pass, holds every pointer that is passed as `...`.
};

inline RegionId regionOf(Pass &pass, Static object) {
  return pass.names.intern(RegionInfo::System, ir::none, static_cast<std::uint64_t>(object));
}

} // namespace numan::fixpoint
