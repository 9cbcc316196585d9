// The default queries of a domain, derived from its primitives.
#include "core/derived.h"
#include "core/dump.h"
#include "core/row.h"
#include "core/solver.h"
#include "lp/simplex.h"

#include <algorithm>
#include <numeric>

namespace numan {
namespace {

std::size_t bytesOf(const LinearExpr &expr) {
  std::size_t bytes = expr.terms().capacity() * sizeof(LinearExpr::Term);
  for (const LinearExpr::Term &term : expr.terms())
    bytes += term.coefficient.heapSize();
  return bytes + expr.constant().heapSize();
}

/// Linearly independent equalities that span those a feasible system states or implies.
std::vector<Constraint> equalitiesOf(Dim dimension, std::span<const Constraint> system,
                                     lp::Simplex &simplex) {
  std::vector<Constraint> equalities;
  lp::Simplex span(dimension);
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (system[i].isStrict() || !(system[i].isEquality() || simplex.isImplicitEquality(i)))
      continue;
    Constraint equality(system[i].expr(), Constraint::Kind::Equal);
    if (!span.entails(equality)) {
      span.add(equality);
      equalities.push_back(std::move(equality));
    }
  }
  return equalities;
}

/// Removes the strict inequalities that the rest implies, which the simplex may have kept.
void dropRedundantStrict(Dim dimension, std::vector<Constraint> &system) {
  if (std::none_of(system.begin(), system.end(), [](const Constraint &c) { return c.isStrict(); }))
    return;
  for (std::size_t i = system.size(); i-- > 0 && !system[i].isEquality();) {
    const Constraint candidate = std::exchange(system[i], Constraint());
    if (!lp::Simplex(dimension, system).entails(candidate))
      system[i] = candidate;
  }
  std::erase_if(system, [](const Constraint &c) { return c.isTautology(); });
}

class Partition {
public:
  explicit Partition(Dim size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  void relate(const LinearExpr &expr) {
    for (const LinearExpr::Term &term : expr.terms())
      parent_[find(term.variable)] = find(expr.terms().front().variable);
  }

  std::vector<std::vector<Dim>> parts() {
    std::vector<std::vector<Dim>> result;
    std::vector<Dim> placeOfRoot(parent_.size(), noDim);
    for (Dim variable = 0; variable < parent_.size(); ++variable) {
      Dim &place = placeOfRoot[find(variable)];
      if (place == noDim) {
        place = result.size();
        result.emplace_back();
      }
      result[place].push_back(variable);
    }
    return result;
  }

private:
  Dim find(Dim variable) {
    while (parent_[variable] != variable)
      variable = parent_[variable] = parent_[parent_[variable]];
    return variable;
  }

  std::vector<Dim> parent_;
};

} // namespace

Domain::~Domain() = default;

void Domain::giveUp(std::string_view operation) const {
  if (options().overBudget == OverBudget::Throw)
    throw BudgetExceeded(std::string(operation) + " on '" + kind().name() +
                         "' exceeds the work budget");
  if (WorkMeter *meter = options().meter.get())
    meter->addCoarsening();
}

bool Domain::isUniverse() const { return includes(*universe(dimension_)); }

bool Domain::equals(const Domain &other) const { return includes(other) && other.includes(*this); }

bool Domain::isDisjointFrom(const Domain &other) const {
  Solver solver(*this);
  bool disjoint = true;
  forEachDisjunct(*this, [&](const Domain &mine) {
    forEachDisjunct(other, [&](const Domain &its) {
      LinearSystem common = LinearSystem::of(mine);
      common.require(its);
      disjoint = disjoint && !solver.solve(common);
    });
  });
  return disjoint;
}

bool Domain::entails(const Constraint &constraint) const {
  if (!overIntegers())
    return holdsThroughout(constraint, bounds(constraint.expr()));
  const Constraint tight = constraint.tightened();
  return holdsThroughout(tight, bounds(tight.expr()).integerHull());
}

bool Domain::entailsCongruence(const Congruence &congruence) const {
  if (congruence.isEquality())
    return entails(congruence.expr() == 0);
  bool holds = true;
  forEachDisjunct(*this, [&](const Domain &disjunct) {
    const std::optional<Frequency> values = disjunct.frequency(congruence.expr());
    holds = holds && values && (values->modulus / congruence.modulus()).isInteger() &&
            (values->residue / congruence.modulus()).isInteger();
  });
  return holds;
}

bool Domain::containsPoint(std::span<const Rational> point) const {
  if (overIntegers() &&
      !std::all_of(point.begin(), point.end(), [](const Rational &x) { return x.isInteger(); }))
    return false;
  bool found = false;
  forEachDisjunct(*this, [&](const Domain &disjunct) {
    found = found || Description(disjunct).holdsAt(point);
  });
  return found;
}

Interval Domain::range(Dim variable) const { return bounds(Variable(variable)); }

std::optional<Frequency> Domain::frequency(const LinearExpr &expr) const {
  const Interval values = bounds(expr);
  if (values.isPoint())
    return Frequency{0, values.lower().value};
  if (values.isEmpty() || !overIntegers())
    return std::nullopt;
  const Integer step = expr.content();
  return Frequency{step, step.isZero() ? expr.constant() : floorMod(expr.constant(), step)};
}

std::optional<Optimum> Domain::maximize(const LinearExpr &expr) const {
  Solver solver(*this);
  std::optional<Optimum> best;
  bool unbounded = false;
  forEachDisjunct(*this, [&](const Domain &disjunct) {
    const LinearSystem system = LinearSystem::of(disjunct);
    std::optional<Optimum> top = solver.maximize(system, expr);
    if (!top)
      unbounded = unbounded || solver.solve(system);
    else if (!best || top->value > best->value || (top->value == best->value && top->attained))
      best = std::move(top);
  });
  return unbounded ? std::nullopt : std::move(best);
}

Dim Domain::affineDimension() const {
  if (isDisjunctive())
    return convert(*this, makeSetup(DomainKind::parse("poly-nnc")))->affineDimension();
  const std::vector<Constraint> system = constraints();
  lp::Simplex simplex(dimension_, system);
  return simplex.isFeasible() ? dimension_ - equalitiesOf(dimension_, system, simplex).size() : 0;
}

std::vector<Constraint> Domain::minimizedConstraints() const {
  std::vector<Constraint> system = constraints();
  std::sort(system.begin(), system.end());
  lp::Simplex simplex(dimension_, system);
  if (!simplex.isFeasible())
    return {Constraint::contradiction()};
  std::vector<Constraint> result = equalitiesOf(dimension_, system, simplex);
  const std::size_t equalities = result.size();
  std::erase_if(system, [](const Constraint &c) { return c.isEquality() || c.isTautology(); });
  system.insert(system.begin(), result.begin(), result.end());
  lp::Simplex shrinking(dimension_, system);
  // The longest constraints are the first to go.
  for (std::size_t i = system.size(); i-- > equalities;)
    if (!shrinking.removeIfRedundant(i))
      result.push_back(std::move(system[i]));
  std::reverse(result.begin() + static_cast<std::ptrdiff_t>(equalities), result.end());
  dropRedundantStrict(dimension_, result);
  charge((simplex.pivots() + shrinking.pivots()) * system.size() * dimension_);
  return result;
}

std::vector<Constraint> Domain::constraintsAtHand() const { return constraints(); }

std::vector<Congruence> Domain::congruences() const { return {}; }

std::vector<Generator> Domain::generators() const { return polyhedronOf(*this)->generators(); }

std::vector<std::vector<Dim>> Domain::independentBlocks() const {
  Partition partition(dimension_);
  if (isDisjunctive()) {
    partition.relate(toExpr(Row(dimension_, 1)));
    return partition.parts();
  }
  std::vector<Interval> ranges;
  for (Dim variable = 0; variable < dimension_; ++variable)
    ranges.push_back(range(variable));
  for (const Constraint &constraint : constraints())
    if (!holdsThroughout(constraint, boundsOverRanges(constraint.expr(), ranges)))
      partition.relate(constraint.expr());
  for (const Congruence &congruence : congruences())
    partition.relate(congruence.expr());
  return partition.parts();
}

Certificate Domain::certificate() const {
  if (isEmpty())
    return {static_cast<std::int64_t>(dimension_) + 1, 0};
  Certificate counts{0, 0};
  for (const Constraint &constraint : minimizedConstraints())
    ++counts[constraint.isEquality() ? 0 : 1];
  return counts;
}

bool Domain::isDisjunctive() const { return false; }

std::vector<DomainPtr> Domain::disjuncts() const {
  std::vector<DomainPtr> result;
  if (!isEmpty())
    result.push_back(clone());
  return result;
}

void Domain::dump(DumpWriter &out) const {
  out.constraints(constraints());
  out.congruences(congruences());
}

std::size_t Domain::memorySize() const {
  std::size_t bytes = sizeof(Domain);
  forEachDisjunct(*this, [&](const Domain &disjunct) {
    for (const Constraint &constraint : disjunct.constraints())
      bytes += sizeof(Constraint) + bytesOf(constraint.expr());
    for (const Congruence &congruence : disjunct.congruences())
      bytes += sizeof(Congruence) + bytesOf(congruence.expr());
  });
  return bytes;
}

bool Domain::checkInvariant() const {
  const std::vector<Constraint> system = constraints();
  return std::all_of(system.begin(), system.end(),
                     [&](const Constraint &c) { return c.dimension() <= dimension_; });
}

} // namespace numan
