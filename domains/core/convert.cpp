// Conversion between domains.
#include "core/derived.h"
#include "lp/simplex.h"
#include "numan/domain_traits.h"

#include <algorithm>

namespace numan {
namespace {

/// A conversion of one value that is not disjunctive.
class Conversion {
public:
  Conversion(const Domain &source, const SetupPtr &target, Complexity complexity)
      : source_(source), complexity_(complexity),
        constraints_(complexity == Complexity::Any ? source.constraints()
                                                   : source.constraintsAtHand()),
        result_(makeUniverse(target, source.dimension())) {}

  DomainPtr run() && {
    result_->assumeAll(constraints_);
    for (const Congruence &congruence : source_.congruences())
      result_->assumeCongruence(congruence);
    if (complexity_ != Complexity::Polynomial && !holdsEveryConstraint())
      assumeShadows();
    if (source_.overIntegers() && !result_->overIntegers())
      for (Dim variable = 0; variable < source_.dimension(); ++variable)
        result_->assumeCongruence({Variable(variable), 1});
    return std::move(result_);
  }

private:
  bool holdsEveryConstraint() const {
    // A polyhedron answers from its generators.
    if (complexity_ != Complexity::Any && hasTrait(result_->kind(), Trait::Polyhedra))
      return true;
    return std::ranges::all_of(constraints_,
                               [&](const Constraint &each) { return result_->entails(each); });
  }

  /// Gives the result, which could not take the constraints as they are, the best that it can take.
  void assumeShadows() {
    const Expressiveness can(result_->setup());
    if (can.bounds)
      result_->assumeAll(shadows(can));
    if (!can.congruences || complexity_ != Complexity::Any)
      return;
    for (const Constraint &constraint : source_.minimizedConstraints())
      if (constraint.isEquality() || constraint.isContradiction())
        result_->assume(constraint);
  }

  /// The source's shadow on each axis and, if the target can use it, on each plane of two axes.
  std::vector<Constraint> shadows(const Expressiveness &can) const {
    std::vector<Constraint> found;
    // A product may not know the bounds that its constraints imply together.
    lp::Simplex simplex(source_.dimension(), constraints_);
    const auto bound = [&](const LinearExpr &form) {
      for (const LinearExpr &side : {form, -form})
        if (const lp::Optimum top = simplex.maximize(side); top.isFinite())
          found.push_back(Constraint::atMost(side, top.value, !top.attained));
    };
    if (!simplex.isFeasible())
      return {Constraint::contradiction()};
    for (Dim variable = 0; variable < source_.dimension(); ++variable)
      bound(Variable(variable));
    const DomainPtr polyhedron =
        can.twoVariables && complexity_ == Complexity::Any ? polyhedronOf(source_) : nullptr;
    for (Dim y = 0; y < source_.dimension() && can.differences; ++y)
      for (Dim x = 0; x < y; ++x) {
        if (polyhedron) {
          const Dim plane[] = {x, y};
          for (const Constraint &constraint : polyhedron->project(plane)->minimizedConstraints())
            found.push_back(constraint.renamed(plane));
          continue;
        }
        bound(Variable(x) - Variable(y));
        if (can.sums)
          bound(Variable(x) + Variable(y));
      }
    return found;
  }

  const Domain &source_;
  Complexity complexity_;
  std::vector<Constraint> constraints_;
  DomainPtr result_;
};

} // namespace

DomainPtr convert(const Domain &value, const SetupPtr &target, Complexity complexity) {
  if (value.setup() == target)
    return value.clone();
  DomainPtr result = makeEmpty(target, value.dimension());
  const auto add = [&](const Domain &disjunct) {
    result->join(*Conversion(disjunct, target, complexity).run());
  };
  if (value.kind() == target->kind && value.overIntegers() == target->options.integers &&
      areFactoredAlike(*value.setup(), *target))
    result->join(value);
  else if (complexity == Complexity::Any || value.isDisjunctive())
    forEachDisjunct(value, add);
  else
    add(value); // Even the test for emptiness may cost too much.
  return result;
}

} // namespace numan
