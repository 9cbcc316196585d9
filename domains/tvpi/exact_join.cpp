// Exact join detection for TVPI. The join is the union iff, for each inequality of the first
// operand, the part of the join beyond it lies in the second. Over the rationals that part may be
// closed, as the second operand is, so one incremental closure and one inclusion decide it. Over
// the integers an inclusion that closure does not show is decided by branch and bound.
#include "lp/integer_search.h"
#include "lp/simplex.h"
#include "tvpi/tvpi.h"

namespace numan::tvpi {

namespace {

using Outcome = lp::IntegerSearch::Outcome;

// The inequalities of `part` that do not hold throughout `whole`.
std::vector<Constraint> crossedInequalities(const Domain &part, const Domain &whole) {
  std::vector<Constraint> crossed;
  for (const Constraint &constraint : part.constraints())
    for (Constraint &inequality : constraint.inequalities())
      if (!whole.entails(inequality))
        crossed.push_back(std::move(inequality));
  return crossed;
}

// Looks for a point of `beyond` that violates both `first` and some inequality of `second`.
lp::IntegerSearch findWitness(const Domain &beyond, const Constraint &first, const Domain &second) {
  std::vector<Constraint> system = beyond.constraints();
  system.push_back(first.negated());
  system.emplace_back();
  lp::IntegerSearch result;
  for (const Constraint &crossed : crossedInequalities(second, beyond)) {
    system.back() = crossed.negated();
    if (beyond.overIntegers()) {
      lp::IntegerSearch search = lp::findIntegerPoint(beyond.dimension(), system);
      if (search.outcome == Outcome::Found)
        return search;
      if (search.outcome == Outcome::BudgetSpent)
        result.outcome = Outcome::BudgetSpent;
    } else if (const lp::Simplex program(beyond.dimension(), system); program.isFeasible()) {
      return {Outcome::Found, program.point()};
    }
  }
  return result;
}

} // namespace

bool Tvpi::joinIfExact(const Domain &other, Coordinates *witness) {
  if (includes(other))
    return true;
  Tvpi joined = *this;
  joined.join(other);
  // Only limits can make the closure over the rationals miss an inclusion.
  const bool closureDecides = !overIntegers() && options().overBudget == OverBudget::Throw;
  if (!other.includes(joined)) {
    for (const Constraint &inequality : crossedInequalities(*this, joined)) {
      Tvpi beyond = joined;
      beyond.assume(inequality.negated());
      if (other.includes(beyond))
        continue;
      if (closureDecides && witness == nullptr)
        return false;
      lp::IntegerSearch search = findWitness(beyond, inequality, other);
      if (search.outcome == Outcome::BudgetSpent)
        return Domain::joinIfExact(other, witness);
      if (search.outcome == Outcome::None)
        continue;
      if (witness != nullptr)
        *witness = std::move(search.point);
      return false;
    }
  }
  *this = std::move(joined);
  return true;
}

} // namespace numan::tvpi
