// Where a pointer may have come from, going back through variables, arguments and results, in no
// order. The search ends at memory, whose declared type is then all that is known.
#pragma once

#include "flow/stored_pointers.h"

#include <unordered_map>

namespace numan::fixpoint {

struct PointerOrigin {
  enum Kind : std::uint8_t {
    Null,
    Number,  ///< Made from an integer.
    Object,  ///< A declared object of the type.
    Pointee, ///< What a pointer to the type points to.
    New,     ///< The result of the call at `site`, which allocates.
    Outside, ///< No declaration says what it points to.
  };
  Kind kind = Outside;
  ir::CTypeId type = ir::none;
  Wide size = 0; ///< The least that it has, by its type or by the arguments of the call.
  ir::SiteId site = ir::none;
  std::optional<Member> loadedFrom;

  /// What was done to it since.
  struct Path {
    Offset offset = 0;      ///< The constant steps.
    bool isIndexed = false; ///< There were others.
    bool isCast = false;    ///< To a pointer to another record.
    bool isConfined = false;
  };
  Path path;
};

class PointerOrigins {
public:
  /// The variables at which a search ends.
  enum Stop : std::uint8_t { AtDeclared, AtRecord, Never };

  /// It asks `pointers` for the hooks only.
  PointerOrigins(const ProgramIndex &index, const StoredPointers &pointers);

  std::vector<PointerOrigin> of(ir::ExprId pointer, Stop stop) const;
  /// Of one of the call's results.
  std::vector<PointerOrigin> of(const ir::Call &call, std::size_t result, Stop stop) const;

private:
  class Search;

  const ProgramIndex &index_;
  const StoredPointers &pointers_;
  std::unordered_map<ir::VarId, std::vector<ir::ExprId>> values_;
  std::unordered_map<ir::VarId, std::vector<const ir::Call *>> calls_; ///< That assign it.
  std::vector<std::vector<const ir::Call *>> callers_;                 ///< By function.
};

} // namespace numan::fixpoint
