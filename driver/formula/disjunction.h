// Shortens a union of simplified conjunctions.
#pragma once

#include "formula/conjunction.h"

namespace numan::driver {

/// Sorts the cases, and makes one of any two whose union is a conjunction of their own forms.
void mergeCases(std::vector<Simplified> &cases, Simplifier &simplify);
/// One conjunction that contains every case. There must be some.
Simplified summarize(const std::vector<Simplified> &cases, Simplifier &simplify);
std::vector<Range> joinRanges(const std::vector<Simplified> &cases);
/// The constraints that every case states in the same words. There must be some case.
Conjunction commonPart(const std::vector<Simplified> &cases);
Conjunction without(Conjunction conjunction, const Conjunction &part);

} // namespace numan::driver
