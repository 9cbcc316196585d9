// BGP99 and BHZ03.
#include "powerset/widening.h"

#include <algorithm>
#include <functional>

namespace numan::powerset {
namespace {

Disjuncts single(DomainPtr value) {
  Disjuncts list;
  list.push_back(std::move(value));
  return list;
}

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
  Progress(const Disjuncts &older, const WideningRequest &request)
      : certify_(request.certify), hull_(certificateOf(*hullOf(older))),
        multiset_(multisetOf(older)) {}

  bool isMadeBy(const Disjuncts &next) const {
    const Certificate hull = certificateOf(*hullOf(next));
    if (hull != hull_)
      return hull < hull_;
    return multiset_.size() > 1 && (next.size() == 1 || multisetOf(next) < multiset_);
  }

  /// Whether the guess makes progress as it is, or else once it is merged pairwise.
  bool isMadeByMerging(Disjuncts &guess) const {
    if (isMadeBy(guess))
      return true;
    const std::size_t unmerged = guess.size();
    mergePairwise(guess);
    return guess.size() < unmerged && isMadeBy(guess);
  }

private:
  Certificate certificateOf(const Domain &value) const {
    return certify_ ? certify_(value) : value.certificate();
  }

  /// Sorted downwards, so that lexicographic order is the multiset order.
  std::vector<Certificate> multisetOf(const Disjuncts &list) const {
    std::vector<Certificate> certificates;
    for (const DomainPtr &disjunct : list)
      certificates.push_back(certificateOf(*disjunct));
    std::sort(certificates.begin(), certificates.end(), std::greater<>());
    return certificates;
  }

  Certificate (*certify_)(const Domain &);
  Certificate hull_;
  std::vector<Certificate> multiset_;
};

/// The part of the list that lies within the bound. Where the domain has no exact meet and a
/// disjunct still sticks out, the bound itself.
Disjuncts cutDownTo(const Domain &bound, Disjuncts list) {
  Disjuncts result;
  for (DomainPtr &disjunct : list) {
    if (!bound.includes(*disjunct)) {
      disjunct->meet(bound);
      if (!bound.includes(*disjunct))
        return single(bound.clone());
    }
    addReduced(result, std::move(disjunct));
  }
  return result;
}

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

Disjuncts widenPlainBhz03(const Disjuncts &older, Disjuncts larger, const WideningRequest &base) {
  const Progress progress(older, base);
  if (progress.isMadeBy(larger))
    return larger;
  Disjuncts guess = widenGrown(older, larger, base);
  if (progress.isMadeByMerging(guess))
    return guess;
  const DomainPtr reached = hullOf(guess);
  if (hullOf(older)->includes(*reached))
    return single(hullOf(larger));
  DomainPtr added = widenHulls(older, guess, base);
  added->subtract(*reached);
  addReduced(larger, std::move(added));
  return larger;
}

Disjuncts widenBhz03(const Disjuncts &older, Disjuncts larger, const WideningRequest &base) {
  const Progress progress(older, base);
  if (progress.isMadeBy(larger))
    return larger;
  DomainPtr hull = widenHulls(older, larger, base);
  // A meet that rounds or reduces may hide that a disjunct is still there.
  const auto bounded = [&](Disjuncts guess) {
    guess = cutDownTo(*hull, std::move(guess));
    for (const DomainPtr &disjunct : larger)
      addReduced(guess, disjunct->clone());
    return guess;
  };
  Disjuncts guess = bounded(widenGrown(older, larger, base));
  if (progress.isMadeByMerging(guess))
    return guess;
  if (older.size() > 1)
    if (Disjuncts nearest = bounded(widenNearest(older, larger, base)); progress.isMadeBy(nearest))
      return nearest;
  // What the widening of the hulls adds becomes one more disjunct.
  DomainPtr added = hull->clone();
  added->subtract(*hullOf(guess));
  if (!added->isEmpty() && hull->includes(*added)) {
    addReduced(guess, std::move(added));
    if (hullOf(guess)->includes(*hull))
      return guess;
  }
  return single(std::move(hull));
}

} // namespace numan::powerset
