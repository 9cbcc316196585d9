// Questions about the layout of source types.
#pragma once

#include "memory/patch.h"

#include <optional>

namespace numan::fixpoint {

/// A scalar member, or all the scalars at one place in the elements of an array.
struct Member {
  Slots slots;
  ir::CTypeId type = ir::none;
  std::string path;                  ///< `pos.x`; empty for the whole, and inside an array.
  std::optional<Offset> countOffset; ///< Of the member that `counted_by` names.
  /// The innermost record that it lies in, if any, and which of its fields it is, or is part of.
  ir::CTypeId record = ir::none;
  std::uint32_t field = 0;
};

/// The scalars of one object of the type, or the first few hundred of them.
std::vector<Member> membersOf(const ir::Program &program, ir::CTypeId type);
/// The scalar that starts at each of the offsets in an array of the type, if it is always the same
/// one and in no union. It has no slots and no path.
std::optional<Member> memberAt(const ir::Program &program, ir::CTypeId type, Range offsets);
/// The bytes of the type whose scalars membersOf() does not tell: bit-fields and padding, vectors
/// and complex numbers, and unions.
std::vector<Slots> irregularPartsOf(const ir::Program &program, ir::CTypeId type);
/// The array that ends a record and has no length, or null.
const ir::CType::Field *flexibleMemberOf(const ir::Program &program, ir::CTypeId type);

ir::CTypeId withoutArrays(const ir::Program &program, ir::CTypeId type);
bool isRecord(const ir::Program &program, ir::CTypeId type);
/// Whether it is void or a character type, through which any object may be reached.
bool isBytes(const ir::Program &program, ir::CTypeId type);
/// Files that are linked may each have their own copy of a record.
bool isSameRecord(const ir::Program &program, ir::CTypeId a, ir::CTypeId b);
/// Under any arrays. Signs are ignored, and all that isBytes() counts as one type.
bool isSameType(const ir::Program &program, ir::CTypeId a, ir::CTypeId b);
/// Whether `outer` is the record `inner`, or has one inside.
bool containsRecord(const ir::Program &program, ir::CTypeId outer, ir::CTypeId inner);
/// The machine type of a scalar in memory.
ir::Type scalarType(const ir::CType &type);

} // namespace numan::fixpoint
