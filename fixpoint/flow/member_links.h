// Which members of a record have to do with each other: those that some function brings together in
// an assignment, a comparison, a subscript or a call, perhaps by way of its variables.
#pragma once

#include "flow/member_places.h"

#include <set>

namespace numan::fixpoint {

struct MemberLinks {
  explicit MemberLinks(const ir::Program &program, bool isOfGlobals = false);

  struct Use {
    bool isRead = false, isVolatile = false;
    bool isFactor = false;      ///< It is multiplied by something that is not constant.
    std::set<Offset> multiples; ///< The small constants that it is multiplied by.
    std::set<Offset> constants; ///< Those that it is given, or tested for.
  };

  MemberPlaces places;
  std::map<MemberPlace, Use> uses;
  /// Two members of one record, in both orders, and how many functions link them.
  std::map<std::pair<MemberPlace, MemberPlace>, unsigned> links;
  /// Those that meet in one expression or statement.
  std::set<std::pair<MemberPlace, MemberPlace>> closeLinks;
  /// The scalar member that each address is that of.
  std::unordered_map<ir::ExprId, MemberPlace> scalarAt;
};

} // namespace numan::fixpoint
