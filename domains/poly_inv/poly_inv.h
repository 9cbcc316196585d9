// Closed convex polyhedra held as constraints only: no operation builds generators. The join is the
// inversion join, projection is Fourier-Motzkin elimination, and every test is a linear program.
// The system is always minimal. Over the integers, tests and assignments round its constants.
#pragma once

#include "core/domain.h"
#include "poly_inv/constraint_set.h"
#include "poly_inv/projection.h"

namespace numan::poly_inv {

class PolyInv final : public Domain {
public:
  PolyInv(SetupPtr setup, Dim dimension);

  DomainPtr clone() const override { return std::make_unique<PolyInv>(*this); }
  bool isEmpty() const override { return !set_; }
  void setEmpty() override { set_.reset(); }
  Interval bounds(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  bool includes(const Domain &other) const override;
  void assume(const Constraint &constraint) override { assumeAll({&constraint, 1}); }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void join(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  void remap(std::span<const Dim> target, Dim newDimension) override;

  bool isUniverse() const override { return set_ && set_->size() == 0; }
  bool entails(const Constraint &constraint) const override;
  Interval range(Dim variable) const override;
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  void assumeAll(std::span<const Constraint> constraints) override;
  void restore(std::span<const Constraint> constraints) override;
  void concatenate(const Domain &other) override;
  bool checkInvariant() const override;

private:
  static const PolyInv &cast(const Domain &other) { return static_cast<const PolyInv &>(other); }

  bool isEntailed(lp::Simplex &program, const Constraint &constraint) const;
  std::optional<lp::MinimalSystem> minimal(Dim dimension,
                                           std::span<const Constraint> constraints) const;
  Projection eliminate(Dim dimension, const lp::MinimalSystem &system, Dim variable) const;
  void install(std::optional<lp::MinimalSystem> system);
  void installRounded(std::optional<lp::MinimalSystem> system);

  SetPtr set_;
};

} // namespace numan::poly_inv
