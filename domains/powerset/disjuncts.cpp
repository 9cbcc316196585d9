// Reducing, merging, collapsing and cutting lists of disjuncts.
#include "powerset/disjuncts.h"

#include "product/composite.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace numan::powerset {
namespace {

/// The most residue classes that one congruence is split into.
constexpr int maxClasses = 256;

using BoundingBox = std::vector<Interval>;

BoundingBox boxOf(const Domain &value) {
  BoundingBox box;
  for (Dim variable = 0; variable < value.dimension(); ++variable)
    box.push_back(value.range(variable));
  return box;
}

/// A guess at what a join loses, compared lexicographically: the number of variables whose ranges
/// have a gap between them, then of those whose ranges are disjoint, then of ends that differ, with
/// an end that becomes infinite counted three times.
using Distance = std::array<int, 3>;

Distance distanceBetween(const BoundingBox &a, const BoundingBox &b, bool integers) {
  const Interval reach = Interval::closed(-1, 1);
  Distance distance{};
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] == b[i])
      continue;
    if (a[i].meet(b[i]).isEmpty()) {
      distance[0] += (integers ? a[i] + reach : a[i].closure()).meet(b[i]).isEmpty();
      ++distance[1];
    }
    for (const auto end : {&Interval::lower, &Interval::upper})
      if ((a[i].*end)() != (b[i].*end)())
        distance[2] += (a[i].*end)().isFinite() && (b[i].*end)().isFinite() ? 1 : 3;
  }
  return distance;
}

/// An exactness test that runs out of budget counts as failed, if coarsening is allowed.
bool tryExactJoin(Domain &value, const Domain &other) {
  try {
    return value.joinIfExact(other, nullptr);
  } catch (const BudgetExceeded &) {
    if (value.options().overBudget == OverBudget::Throw)
      throw;
    return false;
  }
}

/// Adds the parts of the value on which the congruence fails.
void addOtherClasses(Disjuncts &list, const Domain &value, const Congruence &congruence) {
  const std::optional<Frequency> frequency = value.frequency(congruence.expr());
  const Rational modulus = congruence.modulus();
  const Rational step = frequency ? rationalGcd(frequency->modulus, modulus) : Rational();
  if (!frequency || modulus > step * maxClasses)
    return addReduced(list, value.clone());
  for (Rational residue = progression(step, frequency->residue).residue; residue < modulus;
       residue += step) {
    if (residue.isZero())
      continue;
    DomainPtr piece = value.clone();
    piece->assumeCongruence({congruence.expr() * residue.denominator() - residue.numerator(),
                             congruence.modulus() * residue.denominator()});
    addReduced(list, std::move(piece));
  }
}

} // namespace

Disjuncts copyOf(const Disjuncts &list) {
  Disjuncts copy;
  copy.reserve(list.size());
  for (const DomainPtr &disjunct : list)
    copy.push_back(disjunct->clone());
  return copy;
}

bool anyIncludes(const Disjuncts &list, const Domain &value) {
  return std::ranges::any_of(list, [&](const DomainPtr &own) { return own->includes(value); });
}

void addReduced(Disjuncts &list, DomainPtr value) {
  if (value->isEmpty() || anyIncludes(list, *value))
    return;
  std::erase_if(list, [&](const DomainPtr &own) { return value->includes(*own); });
  list.push_back(std::move(value));
}

void omegaReduce(Disjuncts &list) {
  // A disjunct goes only once it is known to be redundant, so an exception loses nothing.
  for (std::size_t i = list.size(); i-- > 0;)
    if (std::ranges::any_of(list, [&](const DomainPtr &other) {
          return other != list[i] && other->includes(*list[i]);
        }))
      list.erase(list.begin() + static_cast<std::ptrdiff_t>(i));
}

DomainPtr hullOf(const Disjuncts &list) {
  DomainPtr hull = list.front()->clone();
  for (std::size_t i = 1; i < list.size(); ++i)
    hull->join(*list[i]);
  return hull;
}

void mergePairwise(Disjuncts &list) {
  Disjuncts settled;
  for (DomainPtr &value : list) {
    for (std::size_t i = 0; i < settled.size();) {
      if (tryExactJoin(*value, *settled[i])) {
        settled.erase(settled.begin() + static_cast<std::ptrdiff_t>(i));
        i = 0;
      } else {
        ++i;
      }
    }
    settled.push_back(std::move(value));
  }
  list = std::move(settled);
}

void collapseTo(Disjuncts &list, std::size_t limit) {
  if (list.size() <= limit)
    return;
  if (limit == 1) {
    list.front() = hullOf(list);
    list.resize(1);
    return;
  }
  std::vector<BoundingBox> boxes;
  for (const DomainPtr &disjunct : list)
    boxes.push_back(boxOf(*disjunct));
  while (list.size() > limit) {
    list.front()->charge(list.size() * list.size() * list.front()->dimension());
    // Among equals the later pair wins, which keeps the first iterations of a loop apart.
    std::size_t kept = 0, absorbed = 0;
    Distance least{};
    for (std::size_t j = 1; j < list.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        const Distance distance = distanceBetween(boxes[i], boxes[j], list[i]->overIntegers());
        if (absorbed == 0 || distance <= least)
          std::tie(least, kept, absorbed) = std::tuple(distance, i, j);
      }
    }
    list[kept]->join(*list[absorbed]);
    boxes[kept] = boxOf(*list[kept]);
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(absorbed));
    boxes.erase(boxes.begin() + static_cast<std::ptrdiff_t>(absorbed));
  }
  omegaReduce(list);
}

std::size_t nearestTo(const Disjuncts &list, const Domain &value) {
  const BoundingBox box = boxOf(value);
  std::vector<Distance> distances;
  for (const DomainPtr &disjunct : list)
    distances.push_back(distanceBetween(box, boxOf(*disjunct), value.overIntegers()));
  return static_cast<std::size_t>(std::ranges::min_element(distances) - distances.begin());
}

void addDifference(Disjuncts &list, DomainPtr value, const Domain &removed) {
  const std::vector<Constraint> constraints = removed.minimizedConstraints();
  const std::vector<Congruence> congruences = removed.congruences();
  const DomainPtr common = value->clone();
  common->assumeAll(constraints);
  for (const Congruence &congruence : congruences)
    common->assumeCongruence(congruence);
  if (common->isEmpty())
    return addReduced(list, std::move(value));
  // Each piece satisfies the conditions before one, and breaks that one.
  for (const Constraint &constraint : constraints) {
    for (const Constraint &half : constraint.inequalities()) {
      if (value->entails(half))
        continue;
      DomainPtr piece = value->clone();
      piece->assume(half.negated());
      addReduced(list, std::move(piece));
    }
    value->assume(constraint);
  }
  for (const Congruence &congruence : congruences) {
    if (!value->entailsCongruence(congruence))
      addOtherClasses(list, *value, congruence);
    value->assumeCongruence(congruence);
  }
}

} // namespace numan::powerset
