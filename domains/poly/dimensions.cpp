// Adding, dropping and moving the dimensions of a polyhedron, and splitting it into factors.
#include "poly/polyhedron.h"

#include <numeric>

namespace numan::poly {
namespace {

/// Each new dimension is a dense line. Beyond so many, they are left to a conversion, which has a
/// budget.
constexpr Dim maxEagerDimension = 256;

} // namespace

void Polyhedron::remap(std::span<const Dim> target, Dim newDimension) {
  Buffer<Dim, 32> dropped;
  Buffer<std::size_t, 32> columns(1, 0);
  for (Dim variable = 0; variable < dimension_; ++variable) {
    if (target[variable] == noDim)
      dropped.push(variable);
    columns.push(target[variable] == noDim ? Matrix::noColumn
                                           : Encoding::columnOf(target[variable]));
  }
  const Encoding moved{newDimension, hasMarks_};
  if (hasMarks_)
    columns.push(moved.length());
  if (!empty_ && newDimension > std::max(dimension_, maxEagerDimension)) {
    forgetAll({dropped.data(), dropped.size()});
    if (!empty_) {
      requireConstraints();
      setConstraints(cone_.rows(Side::Constraints));
    }
  } else if (!dropped.empty() && !empty_) {
    releaseDimensions({dropped.data(), dropped.size()});
  }
  if (!empty_)
    cone_.remap({columns.data(), columns.size()}, moved.width());
  dimension_ = newDimension;
  if (!empty_ && !cone_.has(Side::Constraints))
    finishGrowth("the projection of a polyhedron");
}

// Eliminating variables one by one reuses the description, but converting afresh in the smaller
// space is faster when few are left.
void Polyhedron::releaseDimensions(std::span<const Dim> dropped) {
  if (isEmpty())
    return setEmpty();
  if (cone_.has(Side::Constraints)) {
    const bool keepsMost = 2 * dropped.size() <= dimension_;
    if ((!keepsMost || !cone_.has(Side::Generators)) && dropIndependentFactor(dropped))
      return;
    if (keepsMost || !cone_.has(Side::Generators)) {
      forgetAll(dropped);
      if (empty_ || cone_.has(Side::Constraints) || describe(Effort::Full) != nullptr)
        return;
    }
  }
  cone_ = Cone(Side::Generators, cone_.rows(Side::Generators));
}

bool Polyhedron::dropIndependentFactor(std::span<const Dim> dropped) {
  const Encoding code = encoding();
  System kept = code.universe();
  const bool independent = cone_.all(Side::Constraints, [&](RowRef row, bool isLinear) {
    const auto usedDropped = std::ranges::count_if(
        dropped, [&](Dim variable) { return !row.isZero(Encoding::columnOf(variable)); });
    if (usedDropped == 0)
      kept.part(isLinear).append(row);
    return usedDropped == 0 || std::count_if(row.cells() + 1, row.cells() + code.length(),
                                             [](Cell cell) { return cell != 0; }) == usedDropped;
  });
  if (independent)
    setConstraints(std::move(kept));
  return independent;
}

void Polyhedron::concatenate(const Domain &value) {
  Polyhedron other = of(value);
  const Dim total = dimension_ + other.dimension_;
  Buffer<Dim, 32> places(total);
  std::iota(places.begin(), places.end(), 0);
  other.remap({places.data() + dimension_, other.dimension_}, total);
  remap({places.data(), dimension_}, total);
  meet(other);
}

// Minimal constraints in reduced form never link two independent variables.
std::vector<std::vector<Dim>> Polyhedron::independentBlocks() const {
  Buffer<Dim, 32> parent(dimension_);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Dim variable) {
    while (parent[variable] != variable)
      variable = parent[variable] = parent[parent[variable]];
    return variable;
  };
  const auto link = [&](RowRef row, bool) {
    Dim first = noDim;
    for (Dim variable = 0; variable < dimension_; ++variable) {
      if (row.isZero(Encoding::columnOf(variable)))
        continue;
      const Dim next = root(variable), least = std::min(first, next);
      parent[next] = least;
      if (first != noDim)
        parent[first] = least;
      first = least;
    }
  };
  if (!empty_) {
    describe(Effort::Query);
    requireConstraints();
  }
  if (!isKnownEmpty())
    cone_.forEach(Side::Constraints, link);
  std::vector<std::vector<Dim>> blocks;
  Buffer<std::size_t, 32> blockOf(dimension_);
  for (Dim variable = 0; variable < dimension_; ++variable) {
    if (root(variable) == variable) {
      blockOf[variable] = blocks.size();
      blocks.emplace_back().reserve(std::min<Dim>(dimension_ - variable, 16));
    }
    blocks[blockOf[root(variable)]].push_back(variable);
  }
  return blocks;
}

} // namespace numan::poly
