// Sets as PPL holds them, and the grading of a result against one.
#pragma once

#include "operation.h"
#include "support/ppl.h"

#include <vector>

namespace numan::test {

/// Each stands for the union of its members.
using Polyhedra = std::vector<ppl::NNC_Polyhedron>;
using Grids = std::vector<ppl::Grid>;

Polyhedra polyhedraOf(const NumericSet &set);
Grids gridsOf(const NumericSet &set);
bool covers(const Polyhedra &a, const Polyhedra &b);
bool covers(const Grids &a, const Grids &b);

template <class PplSet> PplSet hullOf(const std::vector<PplSet> &parts, Dim dimension) {
  PplSet hull(dimension, ppl::EMPTY);
  for (const PplSet &part : parts)
    hull.upper_bound_assign(part);
  return hull;
}

template <class PplSet, class Change>
std::vector<PplSet> eachPair(const std::vector<PplSet> &a, const std::vector<PplSet> &b,
                             const Change &change) {
  std::vector<PplSet> result;
  for (const PplSet &first : a)
    for (const PplSet &second : b)
      change(result.emplace_back(first), second);
  return result;
}

template <class PplSet>
std::vector<PplSet> meetOf(const std::vector<PplSet> &a, const std::vector<PplSet> &b) {
  return eachPair(a, b, [](PplSet &p, const PplSet &q) { p.intersection_assign(q); });
}

/// Whether PPL has a counterpart of the domain's sets: they are rational, and either polyhedra
/// or single grids.
bool hasPplCounterpart(const SetSource &source);

/// Grades a result against the exact one.
Grade gradeAgainst(const SetSource &source, const NumericSet &result, const Polyhedra &exact);
Grade gradeAgainst(const SetSource &source, const NumericSet &result, const Grids &exact);

} // namespace numan::test
