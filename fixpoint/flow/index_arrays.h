// The pointer members whose elements serve as subscripts, going by the way values pass through
// variables, arguments and results. It chooses guesses, and so affects precision only.
#pragma once

#include "flow/member_places.h"

#include <set>

namespace numan::fixpoint {

struct IndexArrays {
  IndexArrays(const ir::Program &program, const MemberPlaces &places);

  /// For each, the pointer members that it gives subscripts for.
  std::map<MemberPlace, std::set<MemberPlace>> subscripted;
  std::set<MemberPlace> holdingMinusOne;
  std::set<MemberPlace> returned;
  std::map<MemberPlace, std::set<ir::FunctionId>>
      givers;                    ///< Those that assign each pointer member.
  std::set<MemberPlace> stepped; ///< The integer members that are incremented.
  /// The offsets at which pointers are read from what no type says is a member.
  std::set<Offset> untypedReads;
};

} // namespace numan::fixpoint
