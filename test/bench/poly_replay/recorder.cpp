// The recording domain.
#include "recorder.h"

#include "core/registry.h"

namespace numan::test {
namespace {

class Recorder final : public Domain {
public:
  Recorder(SetupPtr setup, DomainPtr value, Recording &recording)
      : Domain(std::move(setup), value->dimension()), value_(std::move(value)),
        recording_(recording) {}

  DomainPtr clone() const override {
    record(Action::Copy);
    return std::make_unique<Recorder>(setup(), value_->clone(), recording_);
  }
  bool isEmpty() const override { return value_->isEmpty(); }
  bool isUniverse() const override { return value_->isUniverse(); }
  void setEmpty() override { value_->setEmpty(); }
  void narrow(const Domain &next) override { value_->narrow(inner(next)); }
  std::vector<std::vector<Dim>> independentBlocks() const override {
    return value_->independentBlocks();
  }
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  std::vector<Constraint> constraints() const override {
    record(Action::Read);
    return value_->constraints();
  }
  Interval bounds(const LinearExpr &expr) const override {
    if (Operation *operation = record(Action::Bounds))
      operation->expr = expr;
    return value_->bounds(expr);
  }
  Interval range(Dim variable) const override {
    if (Operation *operation = record(Action::Range))
      operation->variable = variable;
    return value_->range(variable);
  }
  bool entails(const Constraint &constraint) const override {
    recordConstraint(Action::Entails, constraint);
    return value_->entails(constraint);
  }
  void assume(const Constraint &constraint) override {
    recordConstraint(Action::Guard, constraint);
    value_->assume(constraint);
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    if (Operation *operation = record(Action::Assign)) {
      operation->variable = variable;
      operation->expr = expr;
      operation->denominator = denominator;
    }
    value_->assign(variable, expr, denominator);
  }
  void forget(Dim variable) override {
    if (Operation *operation = record(Action::Forget))
      operation->variable = variable;
    value_->forget(variable);
  }
  void remap(std::span<const Dim> target, Dim newDimension) override {
    if (Operation *operation = record(Action::Remap)) {
      operation->target.assign(target.begin(), target.end());
      operation->variable = newDimension;
    }
    value_->remap(target, dimension_ = newDimension);
  }
  void concatenate(const Domain &other) override {
    value_->concatenate(recordPair(Action::Concatenate, other));
    dimension_ = value_->dimension();
  }
  bool includes(const Domain &other) const override {
    return value_->includes(recordPair(Action::Includes, other));
  }
  void join(const Domain &other) override { value_->join(recordPair(Action::Join, other)); }
  void meet(const Domain &other) override { value_->meet(recordPair(Action::Meet, other)); }
  void widenBy(const Domain &larger, std::string_view name) override {
    value_->widenBy(recordPair(Action::Widen, larger), name);
  }

private:
  static const Domain &inner(const Domain &value) {
    return *static_cast<const Recorder &>(value).value_;
  }
  Operation *record(Action action) const {
    Operation *operation = recording_.draw(action);
    if (operation != nullptr)
      operation->value = value_->clone();
    return operation;
  }
  void recordConstraint(Action action, const Constraint &constraint) const {
    if (Operation *operation = record(action))
      operation->constraint = overIntegers() ? constraint.tightened() : constraint.closure();
  }
  const Domain &recordPair(Action action, const Domain &other) const {
    if (Operation *operation = record(action))
      operation->other = inner(other).clone();
    return inner(other);
  }

  DomainPtr value_;
  Recording &recording_;
};

} // namespace

std::string_view nameOf(Action action) {
  constexpr std::string_view names[actionCount] = {
      "copy", "guard", "assign",    "forget",     "move dimensions", "concatenate", "join",
      "meet", "H79",   "inclusion", "entailment", "bounds",          "range",       "read back"};
  return names[static_cast<std::size_t>(action)];
}

DomainKind Recording::kind() {
  return customKind("recorded-poly", [this](const SetupPtr &setup, Dim dimension) {
    return std::make_unique<Recorder>(setup, makeUniverse("poly", dimension, setup->options),
                                      *this);
  });
}

Operation *Recording::draw(Action action) {
  std::vector<Operation> &sample = samples_[static_cast<std::size_t>(action)];
  const std::uint64_t seen = ++calls_[static_cast<std::size_t>(action)];
  if (seen <= sampleSize)
    return &sample.emplace_back();
  const std::size_t place = random_.below(seen);
  return place < sampleSize ? &(sample[place] = {}) : nullptr;
}

} // namespace numan::test
