// The best abstraction of a set in each family of constraints, computed by PPL.
#include "reference.h"

#include "api/checks.h"
#include "support/ppl_covering.h"

#include <algorithm>

namespace numan::test {
namespace {

template <class PplSet>
std::vector<PplSet> disjunctsOf(const NumericSet &set, PplSet (*toPplSet)(const Domain &)) {
  std::vector<PplSet> result;
  forEachDisjunct(NumericSetAccess::unwrap(set),
                  [&](const Domain &disjunct) { result.push_back(toPplSet(disjunct)); });
  return result;
}

template <class PplSet>
bool unionCovers(const std::vector<PplSet> &a, const std::vector<PplSet> &b) {
  return std::all_of(b.begin(), b.end(), [&](const PplSet &part) {
    return a.size() == 1 ? a.front().contains(part) : isCovered(part, a);
  });
}

void boundLike(ppl::NNC_Polyhedron &result, const ppl::NNC_Polyhedron &hull,
               const ppl::Linear_Expression &form) {
  for (const ppl::Linear_Expression &side : {form, -form}) {
    mpz_class numerator, denominator;
    bool attained = false;
    if (hull.maximize(side, numerator, denominator, attained))
      result.add_constraint(attained ? denominator * side <= numerator
                                     : denominator * side < numerator);
  }
}

void boundPairLike(ppl::NNC_Polyhedron &result, ppl::NNC_Polyhedron hull, Dim x, Dim y,
                   const Expressiveness &can) {
  if (can.differences)
    boundLike(result, hull, ppl::Variable(x) - ppl::Variable(y));
  if (can.sums)
    boundLike(result, hull, ppl::Variable(x) + ppl::Variable(y));
  if (!can.twoVariables)
    return;
  for (Dim other = 0; other < hull.space_dimension(); ++other)
    if (other != x && other != y)
      hull.unconstrain(ppl::Variable(other));
  result.intersection_assign(hull);
}

ppl::NNC_Polyhedron bestAbstraction(const ppl::NNC_Polyhedron &hull, const Expressiveness &can) {
  ppl::NNC_Polyhedron result = hull;
  if (!can.threeVariables && !hull.is_empty()) {
    result = ppl::NNC_Polyhedron(hull.space_dimension());
    for (Dim x = 0; x < hull.space_dimension(); ++x) {
      boundLike(result, hull, ppl::Variable(x));
      for (Dim y = 0; y < x; ++y)
        boundPairLike(result, hull, x, y, can);
    }
  }
  if (!can.strict)
    result.topological_closure_assign();
  return result;
}

} // namespace

Polyhedra polyhedraOf(const NumericSet &set) { return disjunctsOf(set, toPplPolyhedron); }
Grids gridsOf(const NumericSet &set) { return disjunctsOf(set, toPplGrid); }
bool covers(const Polyhedra &a, const Polyhedra &b) { return unionCovers(a, b); }
bool covers(const Grids &a, const Grids &b) { return unionCovers(a, b); }

bool hasPplCounterpart(const SetSource &source) {
  return !source.sample().integers &&
         (!source.can().congruences || (!source.can().bounds && !source.isDisjunctive()));
}

Grade gradeAgainst(const SetSource &source, const NumericSet &result, const Polyhedra &exact) {
  const Polyhedra ours = polyhedraOf(result);
  if (!covers(ours, exact))
    return Grade::Wrong;
  if (covers(exact, ours))
    return Grade::Exact;
  const Polyhedra best = {bestAbstraction(hullOf(exact, result.dimension()), source.can())};
  return !source.isDisjunctive() && covers(best, ours) ? Grade::Best : Grade::Sound;
}

Grade gradeAgainst(const SetSource &, const NumericSet &result, const Grids &exact) {
  const Grids ours = gridsOf(result);
  if (!covers(ours, exact))
    return Grade::Wrong;
  if (covers(exact, ours))
    return Grade::Exact;
  return covers({hullOf(exact, result.dimension())}, ours) ? Grade::Best : Grade::Sound;
}

} // namespace numan::test
