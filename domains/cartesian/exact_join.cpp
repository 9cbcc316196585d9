// Whether the join of two products is their union. Blockwise, it is Theorem 4.1 of Bagnara, Hill
// and Zaffanella, "Exact Join Detection for Convex Polyhedra and Other Numerical Abstractions": the
// join is inexact iff that of some factor is, or each operand sticks out of the other, in two
// different factors.
#include "cartesian/cartesian.h"
#include "core/covering.h"

#include <algorithm>

namespace numan::cartesian {
namespace {

void place(Coordinates &point, VariableSpan variables, const Coordinates &values) {
  for (Dim position = 0; position < variables.size(); ++position)
    point[variables[position]] = values[position];
}

/// A point of one operand's factor that the other's lacks.
struct Overhang {
  const Variables *group;
  Coordinates point;
};

void noteOverhang(std::vector<Overhang> &found, const Variables &group, const Domain &own,
                  const Domain &other) {
  const Domain *const parts[] = {&other};
  if (std::optional<Coordinates> point = findUncoveredPoint(own, parts))
    found.push_back({&group, std::move(*point)});
}

} // namespace

bool Cartesian::joinIfExact(const Domain &value, Coordinates *witness) {
  const Cartesian *other = &of(value);
  if (isEmpty() || other->isEmpty()) {
    join(value);
    return true;
  }
  if (options().blockwise)
    return joinFactorsIfExact(*other, witness);
  std::optional<Cartesian> spare;
  Groups groups = align(other, spare);
  if (groups.size() != 1 && (includes(*other) || other->includes(*this))) {
    join(*other);
    return true;
  }
  if (groups.size() > 1)
    std::erase_if(groups, [&](const Variables &group) {
      return includesOn(*other, group) && other->includesOn(*this, group);
    });
  const Variables differing = unionOf(groups);
  DomainPtr joined = gathered(differing), theirs;
  Coordinates gap;
  if (!joined->joinIfExact(other->viewOf(differing, theirs), witness ? &gap : nullptr)) {
    if (witness == nullptr && !overIntegers())
      return false;
    Cartesian common = *this;
    for (const Dim variable : differing)
      common.blockOf_[variable].reset();
    if (std::optional<Coordinates> point = findPoint(common)) {
      if (witness != nullptr)
        place(*witness = std::move(*point), differing, gap);
      return false;
    }
    // Neither operand has an integer point, and nor has their join.
    joined->join(other->viewOf(differing, theirs));
  }
  install(differing, std::move(joined), true);
  return true;
}

bool Cartesian::joinFactorsIfExact(const Cartesian &value, Coordinates *witness) {
  std::optional<Coordinates> point = findPoint(*this);
  if (!point || !findPoint(value))
    return Domain::joinIfExact(value, witness);
  const auto refuse = [&] {
    if (witness != nullptr)
      *witness = std::move(*point);
    return false;
  };
  Cartesian result = *this;
  const Cartesian *other = &value;
  std::optional<Cartesian> split;
  const Groups groups = result.align(other, split);
  std::vector<Overhang> mine, its;
  for (const Variables &group : groups) {
    DomainPtr joined = result.gathered(group), spare;
    const Domain &theirs = other->viewOf(group, spare);
    noteOverhang(mine, group, *joined, theirs);
    noteOverhang(its, group, theirs, *joined);
    if (Coordinates gap; !joined->joinIfExact(theirs, &gap)) {
      place(*point, group, gap);
      return refuse();
    }
    result.install(group, std::move(joined), true);
  }
  for (const Overhang &a : mine)
    for (const Overhang &b : its)
      if (a.group != b.group) {
        place(*point, *a.group, a.point);
        place(*point, *b.group, b.point);
        return refuse();
      }
  *this = std::move(result);
  return true;
}

} // namespace numan::cartesian
