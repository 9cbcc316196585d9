// Covering, guided by counterexamples: find a point, find a part that has it, and go on in the
// pieces of the region that lie outside that part.
#include "core/covering.h"

#include "core/derived.h"
#include "core/solver.h"

#include <algorithm>

namespace numan {
namespace {

class CoverSearch {
public:
  CoverSearch(const Domain &whole, std::span<const Domain *const> parts) : solver_(whole) {
    for (const Domain *part : parts)
      forEachDisjunct(*part, [&](const Domain &piece) { parts_.emplace_back(piece); });
  }

  std::optional<Coordinates> uncoveredPoint(LinearSystem region) {
    std::optional<Coordinates> point = solver_.solve(region);
    if (!point)
      return std::nullopt;
    const auto part = std::find_if(parts_.begin(), parts_.end(),
                                   [&](const Description &each) { return each.holdsAt(*point); });
    return part == parts_.end() ? std::move(point) : uncoveredOutside(std::move(region), *part);
  }

private:
  /// Piece i satisfies the first i - 1 conditions of the part and breaks the next.
  std::optional<Coordinates> uncoveredOutside(LinearSystem region, const Description &part) {
    for (const Constraint &constraint : part.constraints) {
      const std::vector<Constraint> &known = region.constraints;
      if (std::find(known.begin(), known.end(), constraint) != known.end())
        continue;
      for (const Constraint &half : constraint.inequalities()) {
        LinearSystem piece = region;
        piece.constraints.push_back(half.negated());
        if (std::optional<Coordinates> point = uncoveredPoint(std::move(piece)))
          return point;
      }
      region.constraints.push_back(constraint);
    }
    for (const Congruence &congruence : part.congruences) {
      LinearSystem piece = region;
      piece.forbid(congruence);
      if (std::optional<Coordinates> point = uncoveredPoint(std::move(piece)))
        return point;
      region.require(congruence);
    }
    return std::nullopt;
  }

  Solver solver_;
  std::vector<Description> parts_;
};

} // namespace

std::optional<Coordinates> findPoint(const Domain &value) { return findUncoveredPoint(value, {}); }

std::optional<Coordinates> findUncoveredPoint(const Domain &whole,
                                              std::span<const Domain *const> parts) {
  CoverSearch search(whole, parts);
  std::optional<Coordinates> point;
  forEachDisjunct(whole, [&](const Domain &piece) {
    if (!point)
      point = search.uncoveredPoint(LinearSystem::of(piece));
  });
  return point;
}

DomainPtr exactJoinOf(std::span<const Domain *const> values, Coordinates *witness) {
  DomainPtr joined = values.front()->clone();
  for (const Domain *value : values.subspan(1))
    joined->join(*value);
  std::optional<Coordinates> point = findUncoveredPoint(*joined, values);
  if (!point)
    return joined;
  if (witness)
    *witness = std::move(*point);
  return nullptr;
}

} // namespace numan
