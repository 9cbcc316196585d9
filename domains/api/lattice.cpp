// The operations of NumericSet on two sets, and on disjuncts.
#include "api/checks.h"
#include "core/covering.h"

namespace numan {
namespace {

void combine(DomainPtr &set, const Domain &other, void (Domain::*operation)(const Domain &)) {
  checkCompatible(*set, other);
  updateWith(set, other, [&](Domain &value) { (value.*operation)(other); });
}

} // namespace

void NumericSet::meet(const NumericSet &other) { combine(value_, *other.value_, &Domain::meet); }
void NumericSet::join(const NumericSet &other) { combine(value_, *other.value_, &Domain::join); }
void NumericSet::narrow(const NumericSet &next) { combine(value_, *next.value_, &Domain::narrow); }

void NumericSet::subtract(const NumericSet &other) {
  combine(value_, *other.value_, &Domain::subtract);
}

void NumericSet::timeElapse(const NumericSet &rates) {
  combine(value_, *rates.value_, &Domain::timeElapse);
}

bool NumericSet::joinIfExact(const NumericSet &other, Coordinates *witness) {
  checkCompatible(*value_, *other.value_);
  bool exact = true;
  if (this != &other)
    update(value_, [&](Domain &value) { exact = value.joinIfExact(*other.value_, witness); });
  return exact;
}

std::optional<NumericSet> NumericSet::exactJoin(const std::vector<NumericSet> &operands,
                                                Coordinates *witness) {
  if (operands.empty())
    throw InvalidArgument("an exact join needs an operand");
  std::vector<const Domain *> values;
  for (const NumericSet &operand : operands) {
    checkCompatible(*operands.front().value_, *operand.value_);
    values.push_back(operand.value_.get());
  }
  if (DomainPtr joined = exactJoinOf(values, witness))
    return NumericSet(std::move(joined));
  return std::nullopt;
}

void NumericSet::closeTopologically() {
  update(value_, [](Domain &value) { value.closeTopologically(); });
}

void NumericSet::mergeDisjuncts() {
  update(value_, [](Domain &value) { value.mergeDisjuncts(); });
}

void NumericSet::collapse(std::size_t limit) {
  if (limit == 0)
    throw InvalidArgument("a set cannot be collapsed to no disjunct");
  update(value_, [&](Domain &value) { value.collapse(limit); });
}

} // namespace numan
