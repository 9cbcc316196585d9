// The operations of the constraints-only polyhedra.
#include "poly_inv/poly_inv.h"

#include "poly_inv/inversion_join.h"

#include <algorithm>

namespace numan::poly_inv {

namespace {

// Rounding one constant can expose an equality that lets another be rounded.
constexpr int roundingPasses = 3;

bool isRounded(const Constraint &constraint) { return constraint.expr().content().isOne(); }

bool exceedsBits(const Constraint &constraint, std::size_t bits) {
  return std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
    return term.coefficient.bitLength() > bits;
  });
}

} // namespace

PolyInv::PolyInv(SetupPtr setup, Dim dimension)
    : Domain(std::move(setup), dimension),
      set_(std::make_shared<const ConstraintSet>(dimension, lp::MinimalSystem())) {}

std::optional<lp::MinimalSystem> PolyInv::minimal(Dim dimension,
                                                  std::span<const Constraint> constraints) const {
  std::uint64_t work = constraints.size() * dimension;
  std::optional<lp::MinimalSystem> system = lp::minimize(dimension, constraints, &work);
  charge(work);
  return system;
}

Projection PolyInv::eliminate(Dim dimension, const lp::MinimalSystem &system, Dim variable) const {
  Projection projection = eliminateVariable(dimension, system, variable, options().workBudget);
  charge(projection.work);
  if (projection.truncated)
    giveUp("a Fourier-Motzkin elimination");
  return projection;
}

void PolyInv::install(std::optional<lp::MinimalSystem> system) {
  if (const std::size_t bits = options().maxCoefficientBits; system && bits != 0) {
    const auto tooLarge = [&](const Constraint &c) { return exceedsBits(c, bits); };
    if (std::erase_if(system->equalities, tooLarge) + std::erase_if(system->inequalities, tooLarge))
      giveUp("a polyhedron with large coefficients");
  }
  set_ = system ? std::make_shared<const ConstraintSet>(dimension_, std::move(*system)) : nullptr;
}

// Joins and widenings do not round, so that their chains grow over the rationals too, and end.
void PolyInv::installRounded(std::optional<lp::MinimalSystem> system) {
  for (int pass = 0; pass < roundingPasses && system && overIntegers(); ++pass) {
    if (std::ranges::all_of(system->equalities, isRounded) &&
        std::ranges::all_of(system->inequalities, isRounded))
      break;
    std::vector<Constraint> constraints = system->all();
    for (Constraint &constraint : constraints)
      constraint = constraint.tightened();
    system = minimal(dimension_, constraints);
  }
  install(std::move(system));
}

Interval PolyInv::range(Dim variable) const {
  if (!set_)
    return Interval::empty();
  return overIntegers() ? set_->range(variable).integerHull() : set_->range(variable);
}

Interval PolyInv::bounds(const LinearExpr &expr) const {
  if (!set_)
    return Interval::empty();
  if (expr.terms().size() == 1)
    return range(expr.terms()[0].variable)
        .scaled(expr.terms()[0].coefficient)
        .shifted(expr.constant());
  lp::Simplex program = set_->program();
  const Interval values = boundsOf(program, expr);
  return overIntegers() ? values.integerHull() : values;
}

std::vector<Constraint> PolyInv::constraints() const {
  return set_ ? set_->system().all() : std::vector{Constraint::contradiction()};
}

bool PolyInv::isEntailed(lp::Simplex &program, const Constraint &constraint) const {
  if (program.entails(constraint))
    return true;
  return overIntegers() && std::ranges::all_of(constraint.inequalities(), [&](const Constraint &c) {
           return program.entails(c.negated().tightened().negated());
         });
}

bool PolyInv::entails(const Constraint &constraint) const {
  if (!set_ || set_->lists(constraint))
    return true;
  lp::Simplex program = set_->program();
  return isEntailed(program, constraint);
}

bool PolyInv::includes(const Domain &other) const {
  const SetPtr &subset = cast(other).set_;
  if (!set_ || !subset || set_ == subset)
    return !subset || set_ == subset;
  std::optional<lp::Simplex> program;
  const auto holds = [&](const Constraint &constraint) {
    if (subset->lists(constraint))
      return true;
    if (!program)
      program = subset->program();
    return isEntailed(*program, constraint);
  };
  return std::ranges::all_of(set_->system().equalities, holds) &&
         std::ranges::all_of(set_->system().inequalities, holds);
}

void PolyInv::assumeAll(std::span<const Constraint> constraints) {
  if (!set_)
    return;
  lp::Simplex program = set_->program();
  std::vector<Constraint> added;
  for (const Constraint &given : constraints) {
    const Constraint constraint = overIntegers() ? given.tightened() : given;
    if (program.entails(constraint))
      continue;
    if (!program.add(constraint))
      return setEmpty();
    added.push_back(constraint.closure());
  }
  if (added.empty())
    return;
  std::vector<Constraint> all = set_->system().all();
  std::ranges::move(added, std::back_inserter(all));
  installRounded(minimal(dimension_, all));
}

void PolyInv::restore(std::span<const Constraint> constraints) {
  if (std::ranges::any_of(constraints, &Constraint::isStrict))
    return assumeAll(constraints);
  install(minimal(dimension_, constraints));
}

void PolyInv::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (!expr.mentions(variable))
    forget(variable);
  if (!set_)
    return;
  std::vector<Constraint> all = set_->system().all();
  if (!expr.mentions(variable)) {
    all.push_back(LinearExpr::term(variable, denominator) == expr);
    return installRounded(lp::canonicalize(all));
  }
  // The old value is `inverse` / |own|, in terms of the new one.
  const Integer &own = expr.coefficient(variable);
  LinearExpr inverse = -expr;
  inverse.setCoefficient(variable, denominator);
  inverse *= own.sign();
  for (Constraint &constraint : all) {
    if (!constraint.expr().mentions(variable))
      continue;
    LinearExpr image = abs(own) * constraint.expr();
    image.setCoefficient(variable, 0);
    image.addMul(constraint.expr().coefficient(variable), inverse);
    constraint = {std::move(image), constraint.kind()};
  }
  installRounded(lp::canonicalize(all));
}

void PolyInv::forget(Dim variable) {
  if (set_)
    install(eliminate(dimension_, set_->system(), variable).system);
}

void PolyInv::join(const Domain &other) {
  const SetPtr &second = cast(other).set_;
  if (!set_ || !second) {
    set_ = set_ ? set_ : second;
    return;
  }
  if (set_->system() == second->system())
    return;
  std::uint64_t work = 0;
  const std::vector<Reach> reaches = measureForms(*set_, *second, options().workBudget, work);
  charge(work);
  if (exceedsBudget(work))
    giveUp("an inversion join");
  const bool inverted =
      std::ranges::any_of(reaches, [](const Reach &r) { return r.first < r.second; }) &&
      std::ranges::any_of(reaches, [](const Reach &r) { return r.first > r.second; });
  if (options().weakJoin || !inverted || exceedsBudget(work))
    return install(minimal(dimension_, weakJoinSystem(reaches)));

  // Minimising first leaves fewer pairs, and none at all if an equality determines t.
  const Dim t = dimension_;
  Projection joined = eliminate(t + 1, *minimal(t + 1, segmentSystem(reaches, t)), t);
  if (!joined.truncated)
    return install(std::move(joined.system));
  std::vector<Constraint> all = weakJoinSystem(reaches);
  std::ranges::move(joined.system.all(), std::back_inserter(all));
  install(minimal(dimension_, all));
}

// Halbwachs's widening: keeps the constraints of the larger value that, within the affine hull of
// this one, are trivial or are one of its facets. Either the dimension grows or facets are lost.
void PolyInv::widenBy(const Domain &larger, std::string_view) {
  const SetPtr &next = cast(larger).set_;
  if (!set_ || !next)
    return join(larger);
  lp::MinimalSystem kept = next->system();
  std::erase_if(kept.inequalities, [&](const Constraint &inequality) {
    const Constraint reduced = lp::reduceModulo(inequality, set_->system().equalities);
    return reduced.expr().isConstant() ? !reduced.expr().constant().isZero()
                                       : !set_->lists(reduced);
  });
  install(std::move(kept));
}

void PolyInv::remap(std::span<const Dim> target, Dim newDimension) {
  std::vector<Dim> dropped;
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (target[variable] == noDim)
      dropped.push_back(variable);
  while (set_ && !dropped.empty()) {
    const auto cheapest = std::ranges::min_element(
        dropped, {}, [&](Dim variable) { return eliminationGrowth(set_->system(), variable); });
    forget(*cheapest);
    dropped.erase(cheapest);
  }
  dimension_ = newDimension;
  if (!set_)
    return;
  std::vector<Constraint> all = constraints();
  for (Constraint &constraint : all)
    constraint = constraint.renamed(target);
  install(lp::canonicalize(all));
}

void PolyInv::concatenate(const Domain &other) {
  const Dim offset = std::exchange(dimension_, dimension_ + other.dimension());
  if (!set_ || other.isEmpty())
    return setEmpty();
  std::vector<Constraint> all = constraints();
  for (const Constraint &constraint : other.constraints())
    all.emplace_back(constraint.expr().renamed([&](Dim variable) { return variable + offset; }),
                     constraint.kind());
  install(lp::canonicalize(all));
}

bool PolyInv::checkInvariant() const {
  return !set_ || (set_->dimension() == dimension_ &&
                   lp::minimize(dimension_, constraints()) == set_->system());
}

} // namespace numan::poly_inv

namespace numan {

DomainPtr makePolyInv(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<poly_inv::PolyInv>(setup, dimension);
}

} // namespace numan
