// Finite powersets of any domain: unions of its values.
//
// No disjunct is empty, and there are at most options().maxDisjuncts of them if that is set.
// Omega-reduction, which drops a disjunct that another includes, waits until it is needed.
#include "core/derived.h"
#include "core/dump.h"
#include "powerset/widening.h"
#include "product/composite.h"

#include <algorithm>

namespace numan {
namespace powerset {
namespace {

/// Thresholds, a limit on disjuncts and a base whose join is a heuristic all void the argument for
/// BHZ03, and BGP99 has none. So a chain this long goes on as a chain of hulls.
constexpr unsigned maxDisjunctiveWidenings = 24;
/// BGP99 can double the disjuncts in each step. Unless the options set a limit, a chain that grows
/// past so many goes on as a chain of hulls too.
constexpr std::size_t maxExtrapolatedDisjuncts = 32;

class Powerset final : public Domain {
public:
  Powerset(const SetupPtr &setup, Dim dimension) : Domain(setup, dimension) {
    list_.push_back(makeUniverse(base(), dimension));
  }
  Powerset(const Powerset &other)
      : Domain(other), list_(copyOf(other.list_)), reduced_(other.reduced_),
        widenings_(other.widenings_) {}

  DomainPtr clone() const override { return std::make_unique<Powerset>(*this); }
  bool isEmpty() const override { return list_.empty(); }
  void setEmpty() override { list_.clear(); }

  Interval bounds(const LinearExpr &expr) const override {
    return joinOver([&](const Domain &disjunct) { return disjunct.bounds(expr); });
  }
  Interval range(Dim variable) const override {
    return joinOver([&](const Domain &disjunct) { return disjunct.range(variable); });
  }
  std::optional<Frequency> frequency(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override { return hull()->constraints(); }
  std::vector<Constraint> minimizedConstraints() const override {
    return hull()->minimizedConstraints();
  }
  std::vector<Congruence> congruences() const override { return hull()->congruences(); }
  std::vector<Generator> generators() const override { return hull()->generators(); }
  Certificate certificate() const override { return hull()->certificate(); }
  bool includes(const Domain &other) const override {
    return std::ranges::all_of(listOf(other),
                               [&](const DomainPtr &its) { return anyIncludes(list_, *its); });
  }
  bool containsPoint(std::span<const Rational> point) const override {
    return std::ranges::any_of(list_,
                               [&](const DomainPtr &own) { return own->containsPoint(point); });
  }
  Parts independentBlocks() const override;

  void assume(const Constraint &constraint) override {
    each([&](Domain &disjunct) { disjunct.assume(constraint); });
  }
  void assumeAll(std::span<const Constraint> constraints) override {
    each([&](Domain &disjunct) { disjunct.assumeAll(constraints); });
  }
  void assumeCongruence(const Congruence &congruence) override {
    each([&](Domain &disjunct) { disjunct.assumeCongruence(congruence); });
  }
  void assumeNonZero(const LinearExpr &expr) override;
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    each([&](Domain &disjunct) { disjunct.assign(variable, expr, denominator); });
  }
  void preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    each([&](Domain &disjunct) { disjunct.preimage(variable, expr, denominator); });
  }
  void forget(Dim variable) override {
    each([&](Domain &disjunct) { disjunct.forget(variable); });
  }
  void addGenerators(std::span<const Generator> generators) override {
    if (isEmpty())
      list_.push_back(hull());
    each([&](Domain &disjunct) { disjunct.addGenerators(generators); });
  }
  void closeTopologically() override {
    each([](Domain &disjunct) { disjunct.closeTopologically(); });
  }

  void join(const Domain &other) override {
    unite(other);
    enforceLimit();
    widenings_ = 0;
  }
  bool joinIfExact(const Domain &other, Coordinates *witness) override;
  void meet(const Domain &other) override { combine(other, &Domain::meet); }
  void timeElapse(const Domain &other) override { combine(other, &Domain::timeElapse); }
  void subtract(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override {
    widen(larger, {.name = name});
  }
  void widen(const Domain &next, const WideningRequest &request) override {
    widenOrSpendToken(*this, next, request, [&](const auto &plain) { extrapolate(next, plain); });
  }
  void narrow(const Domain &next) override;

  void remap(std::span<const Dim> target, Dim newDimension) override {
    each([&](Domain &disjunct) { disjunct.remap(target, newDimension); });
    dimension_ = newDimension;
  }
  void addDimensions(Dim count) override {
    for (const DomainPtr &disjunct : list_)
      disjunct->addDimensions(count);
    dimension_ += count;
  }
  void concatenate(const Domain &other) override {
    combine(other, &Domain::concatenate);
    dimension_ += other.dimension();
  }

  bool isDisjunctive() const override { return true; }
  std::vector<DomainPtr> disjuncts() const override;
  void mergeDisjuncts() override {
    mergePairwise(reduced());
    for (const DomainPtr &disjunct : list_)
      disjunct->mergeDisjuncts();
  }
  void collapse(std::size_t limit) override {
    collapseTo(reduced(), limit);
    for (const DomainPtr &disjunct : list_)
      disjunct->collapse(limit / list_.size());
  }

  void dump(DumpWriter &out) const override;
  void load(DumpReader &in) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

private:
  static const Disjuncts &listOf(const Domain &value) {
    return static_cast<const Powerset &>(value).reduced();
  }
  const SetupPtr &base() const { return setup()->operands.front(); }
  DomainPtr hull() const { return isEmpty() ? makeEmpty(base(), dimension_) : hullOf(reduced()); }
  bool exceedsLimit(std::size_t count) const {
    return options().maxDisjuncts != 0 && count > options().maxDisjuncts;
  }

  Disjuncts &reduced() const {
    if (!reduced_)
      omegaReduce(list_);
    reduced_ = true;
    return list_;
  }
  template <class Query> Interval joinOver(Query query) const {
    Interval all = Interval::empty();
    for (const DomainPtr &disjunct : list_)
      all = all.join(query(*disjunct));
    return all;
  }
  template <class Operation> void each(Operation operation) {
    for (const DomainPtr &disjunct : list_)
      operation(*disjunct);
    std::erase_if(list_, [](const DomainPtr &disjunct) { return disjunct->isEmpty(); });
    reduced_ = false;
    widenings_ = 0;
  }

  void enforceLimit() {
    if (exceedsLimit(list_.size()))
      collapseTo(reduced(), options().maxDisjuncts);
  }
  void unite(const Domain &other);
  /// Applies the operation to every pair of a disjunct of this value and one of the other.
  void combine(const Domain &other, void (Domain::*operation)(const Domain &));
  void extrapolate(const Domain &next, WideningRequest request);
  bool agreeOn(std::span<const Dim> part) const;

  mutable Disjuncts list_;
  mutable bool reduced_ = true;
  /// The length of the chain of widenings that ends in this value.
  unsigned widenings_ = 0;
};

std::optional<Frequency> Powerset::frequency(const LinearExpr &expr) const {
  std::optional<Frequency> all;
  for (const DomainPtr &disjunct : list_) {
    const std::optional<Frequency> own = disjunct->frequency(expr);
    if (!own)
      return std::nullopt;
    all = !all ? *own
               : progression(rationalGcd(rationalGcd(all->modulus, own->modulus),
                                         all->residue - own->residue),
                             own->residue);
  }
  return all;
}

bool Powerset::agreeOn(std::span<const Dim> part) const {
  for (const Dim variable : part) {
    const Interval first = list_.front()->range(variable);
    if (std::ranges::any_of(list_, [&](const auto &own) { return own->range(variable) != first; }))
      return false;
  }
  const DomainPtr first = list_.front()->project(part);
  return std::all_of(list_.begin() + 1, list_.end(),
                     [&](const DomainPtr &own) { return own->project(part)->equals(*first); });
}

// A block that all the disjuncts have, with one same value, is a factor of their union.
Parts Powerset::independentBlocks() const {
  if (isEmpty())
    return hull()->independentBlocks();
  if (reduced().size() == 1)
    return list_.front()->independentBlocks();
  std::vector<const Domain *> values;
  for (const DomainPtr &disjunct : list_)
    values.push_back(disjunct.get());
  Parts parts = commonBlocks(values);
  std::vector<Dim> varying;
  std::erase_if(parts, [&](const std::vector<Dim> &part) {
    if (agreeOn(part))
      return false;
    varying.insert(varying.end(), part.begin(), part.end());
    return true;
  });
  std::sort(varying.begin(), varying.end());
  if (!varying.empty())
    parts.push_back(std::move(varying));
  return parts;
}

void Powerset::assumeNonZero(const LinearExpr &expr) {
  Disjuncts pieces;
  for (DomainPtr &disjunct : list_) {
    if (disjunct->bounds(expr).contains(0)) {
      DomainPtr below = disjunct->clone();
      below->assume(expr < 0);
      addReduced(pieces, std::move(below));
      disjunct->assume(expr > 0);
    }
    addReduced(pieces, std::move(disjunct));
  }
  list_ = std::move(pieces);
  enforceLimit();
}

void Powerset::unite(const Domain &other) {
  const Disjuncts &added = listOf(other);
  std::vector<const Domain *> fresh;
  for (const DomainPtr &its : added)
    if (!anyIncludes(reduced(), *its))
      fresh.push_back(its.get());
  std::erase_if(list_, [&](const DomainPtr &own) {
    return std::ranges::any_of(fresh, [&](const Domain *its) { return its->includes(*own); });
  });
  for (const Domain *its : fresh)
    list_.push_back(its->clone());
}

bool Powerset::joinIfExact(const Domain &other, Coordinates *witness) {
  if (exceedsLimit(reduced().size() + listOf(other).size()))
    return Domain::joinIfExact(other, witness);
  join(other);
  return true;
}

void Powerset::combine(const Domain &other, void (Domain::*operation)(const Domain &)) {
  Disjuncts pairs;
  for (const DomainPtr &own : reduced()) {
    for (const DomainPtr &its : listOf(other)) {
      DomainPtr pair = own->clone();
      (*pair.*operation)(*its);
      if (!pair->isEmpty())
        pairs.push_back(std::move(pair));
    }
  }
  list_ = std::move(pairs);
  reduced_ = false;
  widenings_ = 0;
  enforceLimit();
}

void Powerset::subtract(const Domain &other) {
  forEachDisjunct(other, [&](const Domain &removed) {
    Disjuncts rest;
    for (DomainPtr &disjunct : list_)
      addDifference(rest, std::move(disjunct), removed);
    list_ = std::move(rest);
    enforceLimit();
  });
}

void Powerset::extrapolate(const Domain &next, WideningRequest request) {
  if (isEmpty())
    return join(next);
  if (includes(next))
    return;
  request.joined = false;
  const Disjuncts older = copyOf(reduced());
  const std::string_view name = wideningName(request);
  if (!request.baseName.empty())
    request.name = std::exchange(request.baseName, {});
  unite(next);
  if (name == "bgp99" && options().maxDisjuncts == 0 &&
      list_.size() > std::max(older.size(), maxExtrapolatedDisjuncts))
    widenings_ = maxDisjunctiveWidenings;
  if (++widenings_ > maxDisjunctiveWidenings) {
    list_.front() = widenHulls(older, list_, request);
    list_.resize(1);
  } else if (name == "bgp99") {
    enforceLimit();
    list_ = extrapolateBgp99(older, std::move(list_), request);
  } else if (name == "bhz03-plain") {
    list_ = widenPlainBhz03(older, std::move(list_), request);
  } else {
    list_ = widenBhz03(older, std::move(list_), request);
  }
  enforceLimit();
}

// Each disjunct follows a chain of the base narrowing, or goes.
void Powerset::narrow(const Domain &next) {
  const Disjuncts &others = listOf(next);
  each([&](Domain &disjunct) {
    const DomainPtr reached = makeEmpty(base(), dimension_);
    for (const DomainPtr &its : others) {
      const DomainPtr common = its->clone();
      common->meet(disjunct);
      reached->join(*common);
    }
    disjunct.narrow(*reached);
  });
}

std::vector<DomainPtr> Powerset::disjuncts() const {
  std::vector<DomainPtr> result;
  for (const DomainPtr &disjunct : reduced())
    for (DomainPtr &piece : disjunct->disjuncts())
      result.push_back(std::move(piece));
  return result;
}

void Powerset::dump(DumpWriter &out) const {
  out.count(reduced().size());
  out.endLine();
  for (const DomainPtr &disjunct : list_)
    disjunct->dump(out);
}

void Powerset::load(DumpReader &in) {
  list_.clear();
  for (std::size_t count = in.length(); count > 0; --count) {
    DomainPtr disjunct = makeUniverse(base(), dimension_);
    disjunct->load(in);
    addReduced(list_, std::move(disjunct));
  }
  enforceLimit();
}

std::size_t Powerset::memorySize() const {
  std::size_t bytes = sizeof(Powerset) + list_.capacity() * sizeof(DomainPtr);
  for (const DomainPtr &disjunct : list_)
    bytes += disjunct->memorySize();
  return bytes;
}

bool Powerset::checkInvariant() const {
  return !exceedsLimit(list_.size()) && std::ranges::all_of(list_, [&](const DomainPtr &own) {
    return own->dimension() == dimension_ && !own->isEmpty() && own->checkInvariant();
  });
}

} // namespace
} // namespace powerset

DomainPtr makePowerset(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<powerset::Powerset>(setup, dimension);
}

} // namespace numan
