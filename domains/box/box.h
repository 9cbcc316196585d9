// Boxes: one interval per variable (Cousot and Cousot, 1976).
//
// The empty box is a flag, and its intervals mean nothing. Any other box has no empty interval,
// and over the integers each finite end is a closed integer.
#pragma once

#include "core/domain.h"

#include <vector>

namespace numan {

class Box final : public Domain {
public:
  Box(SetupPtr setup, Dim dimension) : Domain(std::move(setup), dimension), ranges_(dimension) {}

  DomainPtr clone() const override { return std::make_unique<Box>(*this); }
  bool isEmpty() const override { return empty_; }
  void setEmpty() override { empty_ = true; }
  Interval bounds(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  bool includes(const Domain &other) const override;
  void assume(const Constraint &constraint) override { propagate(constraint); }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override { ranges_[variable] = Interval::all(); }
  void join(const Domain &other) override { enlarge(other, &Interval::join); }
  void widenBy(const Domain &larger, std::string_view) override {
    enlarge(larger, &Interval::widen);
  }
  void remap(std::span<const Dim> target, Dim newDimension) override;

  Interval range(Dim variable) const override {
    return empty_ ? Interval::empty() : ranges_[variable];
  }
  bool isDisjointFrom(const Domain &other) const override;
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  Certificate certificate() const override;
  /// Propagates the constraints in turn until nothing changes, for a bounded number of rounds.
  void assumeAll(std::span<const Constraint> constraints) override;
  void preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void addGenerators(std::span<const Generator> generators) override;
  void timeElapse(const Domain &other) override;
  void meet(const Domain &other) override { shrink(other, &Interval::meet); }
  void narrow(const Domain &next) override { shrink(next, &Interval::narrow); }
  bool joinIfExact(const Domain &other, Coordinates *witness) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

  /// Meets one variable's interval with another, and tells whether that changed it.
  bool restrict(Dim variable, const Interval &allowed);

private:
  using IntervalOperation = Interval (Interval::*)(const Interval &) const;

  void enlarge(const Domain &other, IntervalOperation operation);
  void shrink(const Domain &other, IntervalOperation operation);
  void setRange(Dim variable, Interval range);
  /// Tells whether some interval changed.
  bool propagate(const Constraint &constraint);
  bool propagateInequality(const LinearExpr &expr, int sign, bool strict);
  void addDirection(Dim variable, bool down, bool up);

  std::vector<Interval> ranges_;
  bool empty_ = false;
};

} // namespace numan
