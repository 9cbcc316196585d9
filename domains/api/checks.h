// What stands between a NumericSet and its domain: checks of arguments, and updates that leave the
// value alone when they throw.
#pragma once

#include "core/domain.h"
#include "numan/numeric_set.h"

namespace numan {

struct NumericSetAccess {
  static NumericSet wrap(DomainPtr value) { return NumericSet(std::move(value)); }
  static const Domain &unwrap(const NumericSet &set) { return *set.value_; }
};

SetupPtr checkedSetup(std::string_view domain, const DomainOptions &options);
/// Throws unless a value of `dimension` may grow by `count`.
void checkRoom(Dim dimension, Dim count);
void checkVariable(const Domain &value, Dim variable);
void checkForm(const Domain &value, const LinearExpr &expr);
template <class Rows> void checkForms(const Domain &value, const Rows &rows) {
  for (const auto &row : rows)
    checkForm(value, row.expr());
}
/// The indices, sorted and without repeats.
std::vector<Dim> checkedVariables(const Domain &value, const std::vector<Variable> &variables);
void checkSameDomain(const Domain &a, const Domain &b);
void checkSameSpace(const Domain &a, const Domain &b);
void checkCompatible(const Domain &a, const Domain &b);

/// Changes a copy, and keeps it unless the change throws.
template <class Change> void updateCopy(DomainPtr &value, const Change &change) {
  DomainPtr copy = value->clone();
  change(*copy);
  value = std::move(copy);
}

/// Once its arguments are checked, a change can only throw for lack of budget.
template <class Change> void update(DomainPtr &value, const Change &change) {
  if (value->options().workBudget != 0 || value->options().maxCoefficientBits != 0)
    updateCopy(value, change);
  else
    change(*value);
}

/// The same with a second operand, which may be the value itself.
template <class Change>
void updateWith(DomainPtr &value, const Domain &other, const Change &change) {
  if (value.get() == &other)
    updateCopy(value, change);
  else
    update(value, change);
}

} // namespace numan
