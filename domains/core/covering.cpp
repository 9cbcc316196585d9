// Covering, guided by counterexamples: find a point, find a part that has it, and go on in the
// pieces of the region that lie outside that part.
#include "core/covering.h"

#include "core/derived.h"
#include "core/solver.h"
#include "lp/simplex.h"

#include <algorithm>

namespace numan {
namespace {

/// What is left to cover, beside a rational relaxation of it that ignores congruences.
struct Region {
  LinearSystem system;
  lp::Simplex relaxation;
  /// The parts that the region has been cut away from.
  std::vector<bool> avoids;

  /// Returns whether the relaxation is still feasible.
  bool add(const Constraint &constraint, bool integers) {
    return relaxation.add(
        system.constraints.emplace_back(integers ? constraint.tightened() : constraint));
  }
};

class CoverSearch {
public:
  CoverSearch(const Domain &whole, std::span<const Domain *const> parts)
      : solver_(whole), integers_(whole.overIntegers()) {
    for (const Domain *part : parts)
      forEachDisjunct(*part, [&](const Domain &piece) { parts_.emplace_back(piece); });
  }

  std::optional<Coordinates> uncoveredPoint(const Domain &whole) {
    Region region{{std::vector<bool>(whole.dimension(), integers_), {}},
                  lp::Simplex(whole.dimension()),
                  std::vector<bool>(parts_.size())};
    for (const Constraint &constraint : whole.constraints())
      if (!region.add(constraint, integers_))
        return std::nullopt;
    for (const Congruence &congruence : whole.congruences())
      region.system.require(congruence);
    return search(std::move(region));
  }

private:
  std::optional<std::size_t> partWith(const Coordinates &point, const Region &region) const {
    for (std::size_t index = 0; index < parts_.size(); ++index)
      if (!region.avoids[index] && parts_[index].holdsAt(point))
        return index;
    return std::nullopt;
  }

  /// A point of the relaxation is cheap, and often leads to a part; only a true one is an answer.
  std::optional<Coordinates> search(Region region) {
    solver_.spend(region.system.constraints.size() * region.system.dimension());
    std::optional<Coordinates> point = region.relaxation.point();
    std::optional<std::size_t> part = partWith(*point, region);
    if (!part && (integers_ || region.system.dimension() > point->size())) {
      point = solver_.solve(region.system);
      part = point ? partWith(*point, region) : std::nullopt;
    }
    if (!part)
      return point;
    region.avoids[*part] = true;
    return searchOutside(std::move(region), parts_[*part]);
  }

  /// Piece i satisfies the first i - 1 conditions of the part and breaks the next.
  std::optional<Coordinates> searchOutside(Region region, const Description &part) {
    for (const Constraint &constraint : part.constraints)
      for (const Constraint &half : constraint.inequalities()) {
        const std::vector<Constraint> &known = region.system.constraints;
        if (std::find(known.begin(), known.end(), half) != known.end() ||
            region.relaxation.entails(half))
          continue;
        if (Region piece = region; piece.add(half.negated(), integers_))
          if (std::optional<Coordinates> point = search(std::move(piece)))
            return point;
        if (!region.add(half, integers_))
          return std::nullopt;
      }
    for (const Congruence &congruence : part.congruences) {
      Region piece = region;
      piece.system.forbid(congruence);
      if (std::optional<Coordinates> point = search(std::move(piece)))
        return point;
      region.system.require(congruence);
    }
    return std::nullopt;
  }

  Solver solver_;
  bool integers_;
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
      point = search.uncoveredPoint(piece);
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
