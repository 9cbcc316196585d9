// Simplification in a context: a condition goes if the context and the other conditions imply it.
#include "api/checks.h"
#include "core/derived.h"
#include "core/solver.h"

#include <algorithm>

namespace numan {
namespace {

class Simplifier {
public:
  explicit Simplifier(const Domain &context) : solver_(context) {
    forEachDisjunct(context, [&](const Domain &part) { cases_.push_back(LinearSystem::of(part)); });
  }

  DomainPtr simplified(const Domain &value) {
    Description kept(value);
    kept.constraints = value.minimizedConstraints();
    dropImplied(kept, kept.congruences);
    dropImplied(kept, kept.constraints);
    DomainPtr result = value.universe(value.dimension());
    kept.assumeIn(*result);
    // Not every domain can hold every subset of its constraints.
    const bool holdsAll = std::all_of(kept.constraints.begin(), kept.constraints.end(),
                                      [&](const Constraint &c) { return result->entails(c); });
    return holdsAll ? std::move(result) : value.clone();
  }

  bool meetsContext(const Description &description, const Congruence *broken = nullptr) {
    for (LinearSystem system : cases_) {
      system.constraints.insert(system.constraints.end(), description.constraints.begin(),
                                description.constraints.end());
      for (const Congruence &congruence : description.congruences)
        system.require(congruence);
      if (broken)
        system.forbid(*broken);
      if (solver_.solve(system))
        return true;
    }
    return false;
  }

private:
  bool implies(const Description &others, const Congruence &congruence) {
    return !meetsContext(others, &congruence);
  }

  bool implies(const Description &others, const Constraint &constraint) {
    for (const Constraint &half : constraint.inequalities()) {
      Description counterexample = others;
      counterexample.constraints.push_back(half.negated());
      if (meetsContext(counterexample))
        return false;
    }
    return true;
  }

  /// The conditions are a member of `kept`.
  template <class Condition>
  void dropImplied(Description &kept, std::vector<Condition> &conditions) {
    for (std::size_t i = conditions.size(); i-- > 0;) {
      std::swap(conditions[i], conditions.back());
      Condition candidate = std::move(conditions.back());
      conditions.pop_back();
      if (!implies(kept, candidate))
        conditions.push_back(std::move(candidate));
    }
  }

  Solver solver_;
  std::vector<LinearSystem> cases_;
};

} // namespace

bool NumericSet::simplifyInContext(const NumericSet &context) {
  checkCompatible(*value_, *context.value_);
  Simplifier simplifier(*context.value_);
  DomainPtr result = makeEmpty(value_->setup(), dimension());
  bool meets = false;
  forEachDisjunct(*value_, [&](const Domain &disjunct) {
    const bool matters = simplifier.meetsContext(Description(disjunct));
    meets = meets || matters;
    if (matters || !value_->isDisjunctive())
      result->join(*convert(*simplifier.simplified(disjunct), value_->setup()));
  });
  value_ = std::move(result);
  return meets;
}

} // namespace numan
