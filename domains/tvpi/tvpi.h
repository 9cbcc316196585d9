// The domain of Two Variables Per Inequality (Simon, King and Howe), over the integers or the
// rationals. A value that is not empty holds a closed system, unless a limit cut the closure short.
// After a widening it also holds the unclosed result, which has no point that the closed one lacks,
// until an operation changes the set.
#pragma once

#include "core/domain.h"
#include "tvpi/widening.h"

namespace numan::tvpi {

class Editor;

class Tvpi final : public Domain {
public:
  Tvpi(SetupPtr setup, Dim dimension) : Domain(std::move(setup), dimension), system_(dimension) {}

  DomainPtr clone() const override { return std::make_unique<Tvpi>(*this); }
  bool isEmpty() const override { return empty_; }
  void setEmpty() override;
  Interval bounds(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  bool includes(const Domain &other) const override;
  void assume(const Constraint &constraint) override { assumeAll({&constraint, 1}); }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void join(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  void remap(std::span<const Dim> target, Dim newDimension) override;

  bool isUniverse() const override;
  Interval range(Dim variable) const override;
  std::vector<std::vector<Dim>> independentBlocks() const override;
  void assumeAll(std::span<const Constraint> constraints) override;
  void meet(const Domain &other) override;
  void widen(const Domain &next, const WideningRequest &request) override;
  void narrow(const Domain &next) override;
  bool joinIfExact(const Domain &other, Coordinates *witness) override;
  void concatenate(const Domain &other) override;
  void dump(DumpWriter &out) const override;
  void load(DumpReader &in) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

private:
  static const Tvpi &cast(const Domain &other) { return static_cast<const Tvpi &>(other); }

  void finish(Editor &editor);
  void assumeGeneral(const Constraint &constraint);
  void assignGeneral(Dim variable, const LinearExpr &definition);
  void widenTo(const Tvpi &larger, std::span<const Constraint> thresholds, bool landmarks);
  Widened unclosed() const { return widened_ ? *widened_ : Widened{system_}; }

  System system_;
  std::shared_ptr<const Widened> widened_;
  bool empty_ = false;
};

} // namespace numan::tvpi
