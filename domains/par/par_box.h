// The reduced product of a parallelotope and a box, from the same paper.
//
// The value is empty iff the parallelotope is. Each operation but widening and narrowing ends with
// one pass of reduction. A row whose bounds the box implies is spare: a new constraint may take it.
#pragma once

#include "par/parallelotope.h"

#include <vector>

namespace numan::par {

class ParBox final : public Domain {
public:
  ParBox(const SetupPtr &setup, Dim dimension)
      : Domain(setup, dimension), par_(setup, dimension), ranges_(dimension) {}

  DomainPtr clone() const override { return std::make_unique<ParBox>(*this); }
  bool isEmpty() const override { return par_.isEmpty(); }
  void setEmpty() override { par_.setEmpty(); }
  Interval bounds(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  bool includes(const Domain &other) const override;
  void assume(const Constraint &constraint) override { assumeAll(std::span(&constraint, 1)); }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void join(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  void remap(std::span<const Dim> target, Dim newDimension) override;

  Interval range(Dim variable) const override;
  Certificate certificate() const override;
  void assumeAll(std::span<const Constraint> constraints) override;
  void widen(const Domain &next, const WideningRequest &request) override;
  void narrow(const Domain &next) override;
  void concatenate(const Domain &other) override;
  void dump(DumpWriter &out) const override;
  void load(DumpReader &in) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

private:
  Interval boxBounds(Form form) const;
  /// The meet of what the two halves say.
  Interval quickBounds(Form form) const;
  /// Also tries the form as a multiple of one row plus a rest that the box bounds.
  Interval boundsOf(Form form) const;
  FormBounds asFormBounds() const {
    return [this](Form form) { return boundsOf(form); };
  }
  bool isSpare(Dim row) const {
    return par_.rowBounds(row).includes(boxBounds(par_.basis().row(row)));
  }
  bool plainlyIncludes(const ParBox &other) const;
  std::int64_t finiteRangeEnds() const;

  void restrict(Dim variable, const Interval &allowed);
  /// Tightens the box by a form and the interval that holds it.
  void propagate(Form form, const Interval &allowed);
  void add(const Constraint &constraint);
  void reduce();
  /// How readily a new constraint takes the row; see Parallelotope::RowRank.
  int spareRank(Dim row) const;
  /// Gives the variable's range a row, if one is spare or the range is a single value.
  void exposeRange(Dim variable);
  /// Frees the variable's spare rows, so that elimination combines better ones. If an equality
  /// defines the variable, its range survives as a relation.
  void prepareToForget(Dim variable);
  void widenRanges(const ParBox &larger);

  Parallelotope par_;
  std::vector<Interval> ranges_;
  /// False after a widening or narrowing.
  bool reduced_ = true;
  ThresholdAllowance allowance_;
};

} // namespace numan::par
