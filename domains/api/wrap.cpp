// Wrapping to a machine type (Simon and King, "Taming the Wrapping of Integer Arithmetic"): the set
// is cut into the periods of the type, and each piece is moved into its range.
#include "api/checks.h"
#include "core/derived.h"

#include <algorithm>

namespace numan {
namespace {

constexpr unsigned maxTypeBits = 1024;

class Wrapper {
public:
  Wrapper(MachineType type, const WrapOptions &options)
      : options_(options), period_(Integer::powerOfTwo(type.bits)),
        least_(type.isSigned ? -Integer::powerOfTwo(type.bits - 1) : Integer()) {}

  /// `guard` is the part of the test that reads no variable still to be wrapped.
  void wrap(NumericSet &set, Variable variable, std::vector<Constraint> guard) const {
    const Interval values = set.bounds(variable).integerHull();
    const Interval range = Interval::closed(least_, least_ + period_ - 1);
    appendBounds(guard, variable, range);
    if (options_.overflow == Overflow::Impossible || range.includes(values))
      return set.refineAll(guard);
    if (options_.overflow == Overflow::GivesAnyValue)
      set.unconstrain(variable);
    else if (values.isBounded() &&
             periodOf(values.upper()) - periodOf(values.lower()) < options_.maxCases)
      set = joinOfPeriods(set, variable, values, guard);
    else
      set.modularImage(variable, variable, period_);
    set.refineAll(guard);
  }

private:
  Integer periodOf(const Interval::End &end) const {
    return floorDiv(end.value.numerator() - least_, period_);
  }

  NumericSet joinOfPeriods(const NumericSet &set, Variable variable, const Interval &values,
                           const std::vector<Constraint> &guard) const {
    NumericSet result =
        NumericSetAccess::wrap(makeEmpty(NumericSetAccess::unwrap(set).setup(), set.dimension()));
    for (Integer index = periodOf(values.lower()); index <= periodOf(values.upper()); ++index) {
      NumericSet piece = set;
      piece.affineImage(variable, variable - index * period_);
      piece.refineAll(guard);
      result.join(piece);
    }
    return result;
  }

  const WrapOptions &options_;
  Integer period_, least_;
};

} // namespace

void NumericSet::wrap(const std::vector<Variable> &variables, MachineType type,
                      const WrapOptions &options) {
  std::vector<Dim> pending = checkedVariables(*value_, variables);
  checkForms(*value_, options.guard);
  if (type.bits == 0 || type.bits > maxTypeBits)
    throw InvalidArgument("a machine type has 1 to " + std::to_string(maxTypeBits) + " bits, not " +
                          std::to_string(type.bits));
  const Wrapper wrapper(type, options);
  NumericSet result = *this;
  if (pending.empty())
    result.refineAll(options.guard);
  while (!pending.empty()) {
    const Variable variable(pending.back());
    pending.pop_back();
    std::vector<Constraint> guard = options.guard;
    std::erase_if(guard, [&](const Constraint &test) {
      return std::ranges::any_of(pending, [&](Dim later) { return test.expr().mentions(later); });
    });
    wrapper.wrap(result, variable, std::move(guard));
  }
  *this = std::move(result);
}

} // namespace numan
