// Products of any two domains: the points that lie in both components.
//
// Operations act on each component. Those that add constraints then reduce; joins, widenings and
// narrowings do not, so each component converges as its own domain does, and the reduction waits
// for the next operation that could lose what it would find.
#include "core/derived.h"
#include "core/dump.h"
#include "product/composite.h"
#include "product/reduction.h"

#include <algorithm>
#include <array>

namespace numan {
namespace product {
namespace {

class Product final : public Domain {
public:
  Product(const SetupPtr &setup, Reduction reduction, DomainPtr first, DomainPtr second)
      : Domain(setup, first->dimension()), parts_{std::move(first), std::move(second)},
        reduction_(reduction),
        gridded_{holdsCongruences(*parts_[0]), holdsCongruences(*parts_[1])} {}
  Product(const Product &other)
      : Domain(other), parts_{other.parts_[0]->clone(), other.parts_[1]->clone()},
        reduction_(other.reduction_), gridded_(other.gridded_), reduced_(other.reduced_) {}

  DomainPtr clone() const override { return std::make_unique<Product>(*this); }
  bool isEmpty() const override { return parts_[0]->isEmpty() || parts_[1]->isEmpty(); }
  void setEmpty() override {
    each([](Domain &part) { part.setEmpty(); });
  }

  Interval bounds(const LinearExpr &expr) const override {
    return rounded(parts_[0]->bounds(expr).meet(parts_[1]->bounds(expr)), expr);
  }
  Interval range(Dim variable) const override {
    return rounded(parts_[0]->range(variable).meet(parts_[1]->range(variable)), Variable(variable));
  }
  std::optional<Frequency> frequency(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  std::vector<Congruence> congruences() const override;
  bool includes(const Domain &other) const override {
    return other.isEmpty() ||
           (parts_[0]->includes(partOf(other, 0)) && parts_[1]->includes(partOf(other, 1)));
  }
  bool entailsCongruence(const Congruence &congruence) const override {
    return parts_[1]->entailsCongruence(congruence) || parts_[0]->entailsCongruence(congruence) ||
           Domain::entailsCongruence(congruence);
  }
  bool containsPoint(std::span<const Rational> point) const override {
    return parts_[0]->containsPoint(point) && parts_[1]->containsPoint(point);
  }
  Parts independentBlocks() const override {
    return commonBlocks(std::array<const Domain *, 2>{parts_[0].get(), parts_[1].get()});
  }
  Certificate certificate() const override {
    Certificate result = parts_[0]->certificate();
    for (const std::int64_t count : parts_[1]->certificate())
      result.push_back(count);
    return result;
  }

  void assume(const Constraint &constraint) override { assumeAll(std::span(&constraint, 1)); }
  void assumeAll(std::span<const Constraint> constraints) override;
  void assumeCongruence(const Congruence &congruence) override {
    each([&](Domain &part) { part.assumeCongruence(congruence); });
    reduce();
  }
  void assumeNonZero(const LinearExpr &expr) override {
    each([&](Domain &part) { part.assumeNonZero(expr); });
    reduce();
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override {
    catchUp();
    each([&](Domain &part) { part.forget(variable); });
  }

  void join(const Domain &other) override;
  void meet(const Domain &other) override {
    pairwise(other, &Domain::meet);
    reduce();
  }
  void widenBy(const Domain &larger, std::string_view name) override {
    widen(larger, {.name = name});
  }
  void widen(const Domain &next, const WideningRequest &request) override;
  void narrow(const Domain &next) override {
    pairwise(next, &Domain::narrow);
    reduced_ = false;
  }
  bool joinIfExact(const Domain &other, Coordinates *witness) override;

  void remap(std::span<const Dim> target, Dim newDimension) override {
    if (std::find(target.begin(), target.end(), noDim) != target.end())
      catchUp();
    each([&](Domain &part) { part.remap(target, newDimension); });
  }
  void addDimensions(Dim count) override {
    each([&](Domain &part) { part.addDimensions(count); });
  }
  void concatenate(const Domain &other) override {
    pairwise(other, &Domain::concatenate);
    reduced_ = reduced_ && of(other).reduced_;
  }

  bool isDisjunctive() const override {
    return parts_[0]->isDisjunctive() || parts_[1]->isDisjunctive();
  }
  std::vector<DomainPtr> disjuncts() const override;
  void mergeDisjuncts() override {
    each([](Domain &part) { part.mergeDisjuncts(); });
  }
  void collapse(std::size_t limit) override {
    parts_[0]->collapse(limit);
    parts_[1]->collapse(limit / std::max<std::size_t>(parts_[0]->disjuncts().size(), 1));
  }

  void dump(DumpWriter &out) const override {
    parts_[0]->dump(out);
    parts_[1]->dump(out);
  }
  void load(DumpReader &in) override {
    each([&](Domain &part) { part.load(in); });
    reduced_ = false;
  }
  std::size_t memorySize() const override {
    return sizeof(Product) + parts_[0]->memorySize() + parts_[1]->memorySize();
  }
  bool checkInvariant() const override {
    return std::ranges::all_of(parts_, [&](const DomainPtr &part) {
      return part->dimension() == dimension_ && part->checkInvariant();
    });
  }

private:
  static const Product &of(const Domain &value) { return static_cast<const Product &>(value); }
  static const Domain &partOf(const Domain &value, int index) { return *of(value).parts_[index]; }

  template <class Operation> void each(Operation operation) {
    for (const DomainPtr &part : parts_)
      operation(*part);
    dimension_ = parts_[0]->dimension();
  }
  void pairwise(const Domain &other, void (Domain::*operation)(const Domain &)) {
    int index = 0;
    each([&](Domain &part) { (part.*operation)(partOf(other, index++)); });
  }

  void reduce() {
    product::reduce(*parts_[0], *parts_[1], reduction_);
    reduced_ = true;
  }
  void catchUp() {
    if (!reduced_)
      reduce();
  }
  /// Whether joins and assignments leave little to exchange, as a grid learns only equalities.
  bool staysReduced() const {
    return !holdsInequalities(*parts_[0]) || !holdsInequalities(*parts_[1]);
  }
  bool rounds(int index) const { return reduction_ == Reduction::Full && gridded_[index]; }
  Interval rounded(Interval values, const LinearExpr &expr) const;

  std::array<DomainPtr, 2> parts_;
  Reduction reduction_;
  std::array<bool, 2> gridded_;
  bool reduced_ = true;
};

Interval Product::rounded(Interval values, const LinearExpr &expr) const {
  for (const int index : {0, 1})
    if (rounds(index) && !values.isAll())
      if (const std::optional<Frequency> frequency = parts_[index]->frequency(expr))
        values = roundedTo(values, *frequency);
  return values;
}

std::optional<Frequency> Product::frequency(const LinearExpr &expr) const {
  std::optional<Frequency> best = Domain::frequency(expr);
  for (const int index : {0, 1}) {
    if (!gridded_[index] || isEmpty() || (best && best->modulus.isZero()))
      continue;
    std::optional<Frequency> own = parts_[index]->frequency(expr);
    if (own && (!best || own->modulus.isZero() || own->modulus > best->modulus))
      best = std::move(own);
  }
  return best;
}

std::vector<Constraint> Product::constraints() const {
  if (isEmpty())
    return {Constraint::contradiction()};
  std::vector<Constraint> result = parts_[0]->constraints();
  for (Constraint &constraint : parts_[1]->constraints())
    if (std::find(result.begin(), result.end(), constraint) == result.end())
      result.push_back(std::move(constraint));
  return result;
}

std::vector<Congruence> Product::congruences() const {
  if (isEmpty())
    return {};
  std::vector<Congruence> result = parts_[0]->congruences();
  for (Congruence &congruence : parts_[1]->congruences())
    if (std::find(result.begin(), result.end(), congruence) == result.end())
      result.push_back(std::move(congruence));
  return result;
}

void Product::assumeAll(std::span<const Constraint> given) {
  std::vector<Constraint> constraints(given.begin(), given.end());
  for (const int index : {0, 1})
    if (rounds(index))
      for (Constraint &constraint : constraints)
        constraint = roundedOn(*parts_[index], constraint);
  each([&](Domain &part) { part.assumeAll(constraints); });
  reduce();
}

void Product::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  catchUp();
  each([&](Domain &part) { part.assign(variable, expr, denominator); });
  if (!staysReduced() || !denominator.isOne())
    reduce();
}

void Product::join(const Domain &other) {
  const bool wasEmpty = isEmpty();
  if (reduction_ != Reduction::Direct) {
    if (other.isEmpty())
      return;
    if (wasEmpty)
      setEmpty();
  }
  pairwise(other, &Domain::join);
  reduced_ = of(other).reduced_ && (wasEmpty || (reduced_ && staysReduced()));
}

void Product::widen(const Domain &next, const WideningRequest &request) {
  if (isEmpty() || next.isEmpty())
    return join(next);
  widenOrSpendToken(*this, next, request, [&](WideningRequest plain) {
    plain.joined = false;
    for (const int index : {0, 1})
      parts_[index]->widen(partOf(next, index), plain);
    reduced_ = false;
  });
}

bool Product::joinIfExact(const Domain &other, Coordinates *witness) {
  // Intersection with a common component distributes over the union of the others.
  for (const int index : {0, 1})
    if (!isEmpty() && !other.isEmpty() && parts_[1 - index]->equals(partOf(other, 1 - index)) &&
        parts_[index]->joinIfExact(partOf(other, index), nullptr))
      return true;
  return Domain::joinIfExact(other, witness);
}

/// The same product, of two other domains.
SetupPtr productSetup(const Domain &product, Reduction reduction, const Domain &first,
                      const Domain &second) {
  const std::string &name = product.kind().name(), &a = first.kind().name(),
                    &b = second.kind().name();
  const DomainKind kind = DomainKind::parse(
      reduction == Reduction::Full ? a + "+(" + b + ")"
                                   : name.substr(0, name.find('(') + 1) + a + "," + b + ")");
  return std::make_shared<DomainSetup>(
      DomainSetup{kind, product.options(), {first.setup(), second.setup()}});
}

std::vector<DomainPtr> Product::disjuncts() const {
  if (!isDisjunctive())
    return Domain::disjuncts();
  std::vector<DomainPtr> result;
  const std::vector<DomainPtr> seconds = parts_[1]->disjuncts();
  SetupPtr convex;
  for (const DomainPtr &first : parts_[0]->disjuncts()) {
    for (const DomainPtr &second : seconds) {
      if (!convex)
        convex = productSetup(*this, reduction_, *first, *second);
      auto pair = std::make_unique<Product>(convex, reduction_, first->clone(), second->clone());
      pair->reduce();
      if (!pair->isEmpty())
        result.push_back(std::move(pair));
    }
  }
  return result;
}

DomainPtr makeProduct(const SetupPtr &setup, Dim dimension, Reduction reduction) {
  return std::make_unique<Product>(setup, reduction, makeUniverse(setup->operands[0], dimension),
                                   makeUniverse(setup->operands[1], dimension));
}

} // namespace
} // namespace product

DomainPtr makeReducedProduct(const SetupPtr &setup, Dim dimension) {
  return product::makeProduct(setup, dimension, product::Reduction::Full);
}
DomainPtr makeDirectProduct(const SetupPtr &setup, Dim dimension) {
  return product::makeProduct(setup, dimension, product::Reduction::Direct);
}
DomainPtr makeSmashProduct(const SetupPtr &setup, Dim dimension) {
  return product::makeProduct(setup, dimension, product::Reduction::Smash);
}
DomainPtr makeConstraintsProduct(const SetupPtr &setup, Dim dimension) {
  return product::makeProduct(setup, dimension, product::Reduction::Constraints);
}

} // namespace numan
