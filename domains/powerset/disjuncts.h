// Lists of disjuncts: non-empty values of one domain, read as their union.
#pragma once

#include "core/domain.h"

#include <vector>

namespace numan::powerset {

using Disjuncts = std::vector<DomainPtr>;

Disjuncts copyOf(const Disjuncts &list);
/// Whether some one disjunct includes the value.
bool anyIncludes(const Disjuncts &list, const Domain &value);
/// Adds a value to an omega-reduced list, in which no disjunct includes another, and keeps it so.
void addReduced(Disjuncts &list, DomainPtr value);
void omegaReduce(Disjuncts &list);
/// The join of a list that is not empty.
DomainPtr hullOf(const Disjuncts &list);
/// Replaces pairs by their join while some such join is exact. The list is omega-reduced.
void mergePairwise(Disjuncts &list);
/// Joins the nearest pairs until at most `limit` > 0 disjuncts are left.
void collapseTo(Disjuncts &list, std::size_t limit);
/// The index of the disjunct nearest to the value, in a list that is not empty.
std::size_t nearestTo(const Disjuncts &list, const Domain &value);
/// Adds to the list values whose union contains what `value` has outside `removed`, which is not
/// disjunctive. It is exactly that if the domain can hold the negations of its conditions.
void addDifference(Disjuncts &list, DomainPtr value, const Domain &removed);

} // namespace numan::powerset
