// The guesses that a library could break where no check of its members' writes would see it. The
// others are on records that it reaches by their own type alone: each pointer to one is made from a
// pointer to a record around it or from a new object, and becomes no other kind of pointer.
#pragma once

#include "flow/guesses.h"
#include "flow/stored_pointers.h"

namespace numan::fixpoint {

/// The types that the results of the calls at some sites are given.
using NewRecords = std::set<std::pair<ir::SiteId, ir::CTypeId>>;

struct Looseness {
  std::vector<bool> isLoose; ///< By guess.
  NewRecords newRecords;
};

Looseness findLooseness(const ProgramIndex &index, const StoredPointers &pointers,
                        const Guesses &guesses);

} // namespace numan::fixpoint
