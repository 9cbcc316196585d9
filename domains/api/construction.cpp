// Making sets, and adding constraints, congruences and generators to them.
#include "api/checks.h"
#include "core/derived.h"
#include "numan/domain_traits.h"

#include <algorithm>

namespace numan {
namespace {

[[noreturn]] void refuse(const Domain &value, const std::string &what) {
  throw UnsupportedConstraint("the domain '" + value.kind().name() + "' cannot hold " + what);
}

/// The form over dimensions 0, 1, ..., so that a small value can try it.
LinearExpr packed(const LinearExpr &expr) {
  LinearExpr result = expr.constant();
  for (const LinearExpr::Term &term : expr.terms())
    result.setCoefficient(result.terms().size(), term.coefficient);
  return result;
}

/// Whether the domain holds more directions than it has dimensions, as a parallelotope does not.
bool holdsManyDirections(const Domain &value) {
  const Variable x(0), y(1);
  const Constraint triangle[] = {x + 2 * y <= 3, 2 * x - y <= 3, 3 * x + y >= -3};
  const DomainPtr probe = value.universe(2);
  probe->assumeAll(triangle);
  return std::all_of(std::begin(triangle), std::end(triangle),
                     [&](const Constraint &side) { return probe->entails(side); });
}

bool isSupported(const Domain &value, Generator::Kind kind) {
  const Variable x(0);
  switch (kind) {
  case Generator::Kind::ClosurePoint:
    return !value.overIntegers() && canHold(value.setup(), x < 0);
  case Generator::Kind::Ray:
    return canHold(value.setup(), x <= 0);
  case Generator::Kind::Parameter:
    return canHold(value.setup(), Congruence(x, 2));
  default:
    return true;
  }
}

/// Whether the domain is known to hold the constraint beside any others, without trying.
bool surelyHolds(const Domain &value, const Constraint &constraint) {
  return hasTrait(value.kind(), Trait::Polyhedra) &&
         (!constraint.isStrict() || value.overIntegers() || hasTrait(value.kind(), Trait::Strict));
}

} // namespace

NumericSet::NumericSet(DomainPtr value) : value_(std::move(value)) {}
NumericSet::NumericSet(const NumericSet &other) : value_(other.value_->clone()) {}
NumericSet::NumericSet(NumericSet &&other) noexcept = default;
NumericSet &NumericSet::operator=(NumericSet &&other) noexcept = default;
NumericSet::~NumericSet() = default;

NumericSet &NumericSet::operator=(const NumericSet &other) {
  value_ = other.value_->clone();
  return *this;
}

NumericSet NumericSet::universe(std::string_view domain, Dim dimension,
                                const DomainOptions &options) {
  checkRoom(0, dimension);
  return NumericSet(makeUniverse(checkedSetup(domain, options), dimension));
}

NumericSet NumericSet::empty(std::string_view domain, Dim dimension, const DomainOptions &options) {
  NumericSet set = universe(domain, dimension, options);
  set.value_->setEmpty();
  return set;
}

NumericSet NumericSet::fromConstraints(std::string_view domain, Dim dimension,
                                       const std::vector<Constraint> &constraints,
                                       const DomainOptions &options) {
  NumericSet set = universe(domain, dimension, options);
  set.addConstraints(constraints);
  return set;
}

NumericSet NumericSet::fromCongruences(std::string_view domain, Dim dimension,
                                       const std::vector<Congruence> &congruences,
                                       const DomainOptions &options) {
  NumericSet set = universe(domain, dimension, options);
  set.addCongruences(congruences);
  return set;
}

NumericSet NumericSet::fromGenerators(std::string_view domain, Dim dimension,
                                      const std::vector<Generator> &generators,
                                      const DomainOptions &options) {
  NumericSet set = empty(domain, dimension, options);
  set.addGenerators(generators);
  return set;
}

NumericSet NumericSet::convertedTo(std::string_view domain) const {
  DomainOptions kept = options();
  kept.widening.clear();
  return convertedTo(domain, kept);
}

NumericSet NumericSet::convertedTo(std::string_view domain, const DomainOptions &options) const {
  return convertedTo(domain, options, Complexity::Any);
}

NumericSet NumericSet::convertedTo(std::string_view domain, const DomainOptions &options,
                                   Complexity complexity) const {
  return NumericSet(convert(*value_, checkedSetup(domain, options), complexity));
}

void NumericSet::addConstraints(const std::vector<Constraint> &constraints) {
  if (std::ranges::all_of(constraints,
                          [&](const auto &each) { return surelyHolds(*value_, each); }))
    return refineAll(constraints);
  checkForms(*value_, constraints);
  for (const Constraint &constraint : constraints)
    if (!canHold(value_->setup(), Constraint(packed(constraint.expr()), constraint.kind())))
      refuse(*value_, constraint.toString());
  // Checking the result would cost a lazy domain its laziness, so it is done only where needed.
  if (holdsManyDirections(*value_)) {
    refineAll(constraints);
    return;
  }
  updateCopy(value_, [&](Domain &value) {
    value.assumeAll(constraints);
    for (const Constraint &constraint : constraints)
      if (!value.entails(constraint))
        refuse(value, constraint.toString() + " beside its other constraints");
  });
}

void NumericSet::addCongruences(const std::vector<Congruence> &congruences) {
  checkForms(*value_, congruences);
  NumericSet result = *this;
  for (const Congruence &congruence : congruences) {
    if (congruence.isEquality())
      result.addConstraint(congruence.expr() == 0);
    else if (canHold(value_->setup(), Congruence(packed(congruence.expr()), congruence.modulus())))
      result.value_->assumeCongruence(congruence);
    else
      refuse(*value_, congruence.toString());
  }
  *this = std::move(result);
}

void NumericSet::refine(const Constraint &constraint) {
  checkForm(*value_, constraint.expr());
  update(value_, [&](Domain &value) { value.assume(constraint); });
}

void NumericSet::refine(const Congruence &congruence) {
  checkForm(*value_, congruence.expr());
  update(value_, [&](Domain &value) { value.assumeCongruence(congruence); });
}

void NumericSet::refineAll(const std::vector<Constraint> &constraints) {
  checkForms(*value_, constraints);
  update(value_, [&](Domain &value) { value.assumeAll(constraints); });
}

void NumericSet::dropSomeNonIntegerPoints() {
  update(value_, [](Domain &value) {
    transformDisjuncts(value, [](const Domain &disjunct) {
      DomainPtr result = disjunct.clone();
      for (const Constraint &constraint : disjunct.minimizedConstraints())
        result->assume(constraint.tightened());
      for (Dim variable = 0; variable < disjunct.dimension(); ++variable)
        result->assumeCongruence({Variable(variable), 1});
      return result;
    });
  });
}

void NumericSet::addGenerators(const std::vector<Generator> &generators) {
  checkForms(*value_, generators);
  if (generators.empty())
    return;
  const auto isPoint = [](const Generator &generator) { return generator.isPoint(); };
  using Kind = Generator::Kind;
  for (const Kind kind : {Kind::ClosurePoint, Kind::Ray, Kind::Parameter})
    if (const auto first = std::ranges::find(generators, kind, &Generator::kind);
        first != generators.end() && !isSupported(*value_, kind))
      refuse(*value_, first->toString());
  if (std::none_of(generators.begin(), generators.end(), isPoint) && isEmpty())
    throw InvalidArgument("the generators added to an empty set must include a point");
  update(value_, [&](Domain &value) { value.addGenerators(generators); });
}

} // namespace numan
