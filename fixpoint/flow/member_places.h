// Which member of which record an address is that of, going by the declared types. It is a guess
// that affects precision only.
#pragma once

#include "memory/patch.h"

#include <map>
#include <optional>
#include <unordered_map>

namespace numan::fixpoint {

/// In place of a record: the globals that are scalars or arrays, as the members of one.
inline constexpr ir::CTypeId allGlobals = ir::none - 1;

/// A scalar or an array in the innermost record that has a name. The members of one without a name,
/// or of a union, count as those of the record around it.
struct MemberPlace {
  ir::CTypeId record = ir::none; ///< The same for the copies that several files have of it.
  Offset offset = 0;
  const ir::CType::Field *field = nullptr;
  bool isInUnion = false;
  ir::ObjectId global = ir::none;

  friend bool operator==(const MemberPlace &a, const MemberPlace &b) {
    return a.record == b.record && a.offset == b.offset;
  }
  friend auto operator<=>(const MemberPlace &a, const MemberPlace &b) {
    return std::pair(a.record, a.offset) <=> std::pair(b.record, b.offset);
  }
};

class MemberPlaces {
public:
  /// If it `isOfGlobals`, there are no members but those of `allGlobals`.
  explicit MemberPlaces(const ir::Program &program, bool isOfGlobals = false);

  /// The member that an access of the type is to, or to an element of.
  std::optional<MemberPlace> at(ir::ExprId address, const ir::Type &type) const;
  /// The member array that a pointer is into.
  std::optional<MemberPlace> arrayAt(ir::ExprId pointer) const;
  /// Lets a temporary have the type of what it is assigned.
  void noteAssignment(ir::VarId variable, ir::ExprId value);
  /// All members of the record, by offset. Those of a union share one.
  std::vector<MemberPlace> membersOf(ir::CTypeId record) const;

  /// So many bytes into an object of the type.
  struct Inside {
    ir::CTypeId type = ir::none;
    Offset offset = 0;
  };
  Inside pointeeOf(ir::ExprId pointer) const;

private:
  struct Found {
    std::optional<MemberPlace> member;
    ir::CTypeId scalar = ir::none;
  };

  std::optional<MemberPlace> globalAt(ir::ExprId address) const;
  /// Without a type, finds an array.
  Found descend(Inside inside, const ir::Type *type, std::optional<MemberPlace> around) const;
  void collectMembers(ir::CTypeId type, MemberPlace start, std::vector<MemberPlace> &out) const;

  const ir::Program &program_;
  const bool isOfGlobals_;
  std::map<ir::ObjectId, ir::CType::Field> globals_;
  std::vector<ir::CTypeId> firstCopy_; ///< By type.
  std::unordered_map<ir::VarId, Inside> temporaries_;
};

} // namespace numan::fixpoint
