// What a library's code does with the pointers that it keeps in structs and globals, as far as the
// declared types of its expressions tell.
#pragma once

#include "flow/c_types.h"
#include "flow/program_index.h"

#include <map>
#include <set>

namespace numan::fixpoint {

/// A pointer that the library sets to malloc or one of its kin.
struct Hook {
  std::string name;
  std::set<ir::FunctionId> functions; ///< All that the library sets it to.
};

class StoredPointers {
public:
  explicit StoredPointers(const ProgramIndex &index);

  const Hook *hookOf(const ir::Call &call) const;
  /// The pointer that is loaded or stored at the address, as it is declared; null if unknown.
  const Member *declaredAt(ir::ExprId address) const {
    const auto known = declared_.find(address);
    return known == declared_.end() ? nullptr : &known->second;
  }
  /// The pointers that the function's own code loads.
  const std::vector<Member> &loadedBy(ir::FunctionId function) const { return loaded_[function]; }
  /// Whether the pointer leads to one whole struct, unless it is null. One that the library moves
  /// or indexes does not: it may be at the end of an array.
  bool isLink(const Member &pointer) const;
  void noteBrokenLink(const Member &pointer);

private:
  /// A field of a record, or with `none` first, a global.
  using Place = std::pair<ir::CTypeId, std::uint32_t>;
  class Scan;

  /// The pointers to one type that lie in no record count as one place.
  Place placeOf(const Member &member) const {
    return member.record == ir::none
               ? Place{sameRecord_[program_.cTypes[member.type].element], ir::none}
               : Place{sameRecord_[member.record], member.field};
  }
  void keepAllocatorHooks(const ProgramIndex &index);

  const ir::Program &program_;
  std::vector<ir::CTypeId> sameRecord_; ///< By type: the first of its copies.
  std::vector<std::vector<Member>> loaded_;
  std::map<ir::ExprId, Member> declared_;
  std::set<Place> moved_;
  std::set<ir::CTypeId> inArrays_; ///< The records to which some pointer may be past the last one.
  std::map<Place, Hook> hooks_;
  std::map<ir::SiteId, Place> calls_;
};

} // namespace numan::fixpoint
