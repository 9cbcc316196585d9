// The independent decisions on exact joins.
#include "support/exact_join_check.h"

#include "api/checks.h"
#include "support/ppl_covering.h"

#include <algorithm>

namespace numan::test {
namespace {

/// The points are listed from -radius to radius, which holds every bounded operand.
constexpr int radius = 3;

template <class PplSet>
bool isUnion(PplSet (*toPplSet)(const Domain &), const Domain &whole, const Domain &a,
             const Domain &b) {
  const PplSet joined = toPplSet(whole), first = toPplSet(a), second = toPplSet(b);
  return isCovered(joined, {first, second}) && joined.contains(first) && joined.contains(second);
}

/// What is wrong with the answer on one pair, or null.
const char *faultOf(const SetSource &source, const Domain &a, const Domain &b, const Domain &result,
                    const Coordinates *witness, std::span<const Coordinates> listed) {
  const DomainPtr joined = witness ? a.clone() : result.clone();
  if (witness)
    joined->join(b);
  const Description first(a), second(b), whole(*joined);
  const auto isUncovered = [&](const Coordinates &point) {
    return whole.holdsAt(point) && !first.holdsAt(point) && !second.holdsAt(point);
  };
  if (witness && !(isUncovered(*witness) && joined->containsPoint(*witness)))
    return "a wrong witness";
  if (witness && !result.equals(a))
    return "a changed operand";
  // A witness has settled the integer case, even if it lies outside the list.
  if (a.overIntegers()) {
    const auto differs = [&](const Coordinates &point) {
      return whole.holdsAt(point) != (first.holdsAt(point) || second.holdsAt(point));
    };
    return witness || std::none_of(listed.begin(), listed.end(), differs) ? nullptr
                                                                          : "a missed point";
  }
  const bool exact = source.can().bounds ? isUnion(toPplPolyhedron, *joined, a, b)
                                         : isUnion(toPplGrid, *joined, a, b);
  return exact == !witness ? nullptr : "a disagreement with PPL";
}

} // namespace

ExactJoinTally checkExactJoins(const DomainSample &sample, unsigned pairs) {
  const SetSource source(sample);
  const std::vector<Coordinates> listed[] = {integerPoints(2, radius), integerPoints(3, radius)};
  ExactJoinTally tally;
  for (unsigned seed = 0; tally.pairs < pairs && tally.fault.empty(); ++seed) {
    Random random(seed);
    const auto [a, b] = source.neighbours(2 + seed % 2, random);
    if (a.isEmpty() || b.isEmpty())
      continue;
    NumericSet result = a;
    Coordinates witness;
    const bool exact = result.joinIfExact(b, &witness);
    ++tally.pairs;
    tally.exact += exact;
    const auto unwrap = NumericSetAccess::unwrap;
    if (const char *fault = faultOf(source, unwrap(a), unwrap(b), unwrap(result),
                                    exact ? nullptr : &witness, listed[seed % 2]))
      tally.fault = fault + (" on seed " + std::to_string(seed)) + ": " + a.toString() + " with " +
                    b.toString();
  }
  return tally;
}

} // namespace numan::test
