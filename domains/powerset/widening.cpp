// BGP99 and BHZ03.
#include "powerset/widening.h"

#include <algorithm>
#include <functional>

namespace numan::powerset {
namespace {

DomainPtr widened(const Domain &older, const Domain &next, const WideningRequest &base) {
  DomainPtr result = older.clone();
  result->widen(next, base);
  return result;
}

Disjuncts widenGrown(const Disjuncts &older, const Disjuncts &larger, const WideningRequest &base) {
  Disjuncts result;
  for (const DomainPtr &disjunct : larger) {
    bool grew = false;
    for (const DomainPtr &old : older) {
      if (disjunct->includes(*old)) {
        addReduced(result, widened(*old, *disjunct, base));
        grew = true;
      }
    }
    if (!grew)
      addReduced(result, disjunct->clone());
  }
  return result;
}

/// Widens each old disjunct by the new ones that are nearest to it, which keeps the cases apart
/// when a loop has shifted them rather than enlarged them.
Disjuncts widenNearest(const Disjuncts &older, const Disjuncts &larger,
                       const WideningRequest &base) {
  Disjuncts grown = copyOf(older);
  for (const DomainPtr &disjunct : larger)
    if (!anyIncludes(older, *disjunct))
      grown[nearestTo(older, *disjunct)]->join(*disjunct);
  Disjuncts result;
  for (std::size_t i = 0; i < older.size(); ++i)
    addReduced(result, widened(*older[i], *grown[i], base));
  return result;
}

/// The well-founded order: the certificate of the hull, then being more than one disjunct, then
/// the multiset of the disjuncts' certificates.
class Progress {
public:
  explicit Progress(const Disjuncts &older)
      : hull_(hullOf(older)->certificate()), multiset_(multisetOf(older)) {}

  bool isMadeBy(const Disjuncts &next) const {
    const Certificate hull = hullOf(next)->certificate();
    if (hull != hull_)
      return hull < hull_;
    return multiset_.size() > 1 && (next.size() == 1 || multisetOf(next) < multiset_);
  }

private:
  /// Sorted downwards, so that lexicographic order is the multiset order.
  static std::vector<Certificate> multisetOf(const Disjuncts &list) {
    std::vector<Certificate> certificates;
    for (const DomainPtr &disjunct : list)
      certificates.push_back(disjunct->certificate());
    std::sort(certificates.begin(), certificates.end(), std::greater<>());
    return certificates;
  }

  Certificate hull_;
  std::vector<Certificate> multiset_;
};

} // namespace

DomainPtr widenHulls(const Disjuncts &older, const Disjuncts &larger, const WideningRequest &base) {
  DomainPtr result = hullOf(older);
  result->widen(*hullOf(larger), base);
  return result;
}

Disjuncts extrapolateBgp99(const Disjuncts &older, Disjuncts larger, const WideningRequest &base) {
  mergePairwise(larger);
  return widenGrown(older, larger, base);
}

Disjuncts widenBhz03(const Disjuncts &older, Disjuncts larger, const WideningRequest &base) {
  const Progress progress(older);
  if (progress.isMadeBy(larger))
    return larger;
  Disjuncts guess = widenGrown(older, larger, base);
  if (progress.isMadeBy(guess))
    return guess;
  const std::size_t unmerged = guess.size();
  mergePairwise(guess);
  if (guess.size() < unmerged && progress.isMadeBy(guess))
    return guess;
  if (older.size() > 1)
    if (Disjuncts nearest = widenNearest(older, larger, base); progress.isMadeBy(nearest))
      return nearest;
  // What the widening of the hulls adds becomes one more disjunct.
  DomainPtr hull = widenHulls(older, guess, base), added = hull->clone();
  added->subtract(*hullOf(guess));
  if (!added->isEmpty()) {
    addReduced(guess, std::move(added));
    if (hullOf(guess)->includes(*hull))
      return guess;
  }
  guess.clear();
  guess.push_back(std::move(hull));
  return guess;
}

} // namespace numan::powerset
