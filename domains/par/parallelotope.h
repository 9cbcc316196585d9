// Parallelotopes: the points x with l <= A x <= u, for an invertible A that is free to change
// (Amato, Rubino and Scozzari, "Inferring Linear Invariants with Parallelotopes").
//
// The empty parallelotope is a flag. In any other, the bounds of each row are closed and not empty,
// and over the integers they are integers.
#pragma once

#include "core/domain.h"
#include "par/basis.h"

#include <functional>
#include <vector>

namespace numan::par {

/// The values of a form over some set that is not empty.
using FormBounds = std::function<Interval(Form)>;

/// What the join may ask of an operand.
struct JoinOperand {
  const Basis &basis;
  FormBounds boundsOf;
};

/// Thresholds make rows finite again, so a chain of widenings heeds them only for a while.
class ThresholdAllowance {
public:
  /// The request to use for one more widening.
  WideningRequest spend(WideningRequest request) {
    if (++spent_ > limit)
      request.thresholds = {};
    return request;
  }

private:
  static constexpr unsigned limit = 64;
  unsigned spent_ = 0;
};

class Parallelotope final : public Domain {
public:
  Parallelotope(SetupPtr setup, Dim dimension)
      : Domain(std::move(setup), dimension), basis_(dimension), bounds_(dimension) {}

  DomainPtr clone() const override { return std::make_unique<Parallelotope>(*this); }
  bool isEmpty() const override { return empty_; }
  void setEmpty() override { empty_ = true; }
  Interval bounds(const LinearExpr &expr) const override;
  std::vector<Constraint> constraints() const override;
  bool includes(const Domain &other) const override;
  void assume(const Constraint &constraint) override;
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override;
  void join(const Domain &other) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  void remap(std::span<const Dim> target, Dim newDimension) override;

  Interval range(Dim variable) const override;
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  Certificate certificate() const override { return {empty_, empty_ ? 0 : finiteEnds()}; }
  void meet(const Domain &other) override;
  void widen(const Domain &next, const WideningRequest &request) override;
  void narrow(const Domain &next) override;
  bool joinIfExact(const Domain &other, Coordinates *witness) override;
  void concatenate(const Domain &other) override;
  std::size_t memorySize() const override;
  bool checkInvariant() const override;

  // The paper's operators on rows. None may be called on an empty value.

  const Basis &basis() const { return basis_; }
  const Interval &rowBounds(Dim i) const { return bounds_[i]; }
  Interval boundsOf(Form form) const;
  FormBounds asFormBounds() const {
    return [this](Form form) { return boundsOf(form); };
  }
  std::int64_t finiteEnds() const;
  /// Whether the bounds of each row hold on the other set.
  bool includesRows(const FormBounds &other) const;
  /// The least parallelotope over this matrix that contains the other set.
  Parallelotope rotationOf(const FormBounds &other) const;
  /// Meets the bounds of each row with those that the other set gives it.
  void meetWeakly(const FormBounds &other);
  /// Drops the bounds of each row that the other set passes.
  void widenRows(const FormBounds &other);
  void narrowRows(const FormBounds &other);
  /// Becomes the inversion join of two sets, or their weak join if the options say so.
  void setToJoin(const JoinOperand &first, const JoinOperand &second, int defaultFavorAxes,
                 bool tryAxes);

  /// Ranks the rows that a new constraint may replace: lower is better, and negative is never.
  using RowRank = std::function<int(Dim)>;
  /// Keeps the points where a non-zero form is in the interval. By default, only an unconstrained
  /// row may be replaced.
  void refine(Row form, Interval allowed, const RowRank &rank = {});
  void releaseRow(Dim i) { bounds_[i] = Interval::all(); }

private:
  /// The widening of the paper's Definition 8.
  static constexpr std::string_view fixedMatrix = "fixed";

  void setRowBounds(Dim i, Interval values);
  /// Replaces a row by a form that need not be primitive, and whose values are given.
  void setRow(Dim i, Row form, const Interval &values);
  /// Forgets the variable, and makes its axis the only row that has it; returns that row.
  Dim isolate(Dim variable);
  Dim forgetPivot(Dim variable) const;

  Basis basis_;
  std::vector<Interval> bounds_;
  bool empty_ = false;
  ThresholdAllowance allowance_;
};

/// One weighted term of a sum of intervals.
struct WeightedTerm {
  Dim index;
  Rational weight;
};

/// What `allowed` leaves to each term of the weighted sum of the ranges, once the others are free.
std::vector<Interval> termLimits(std::span<const WeightedTerm> terms,
                                 std::span<const Interval> ranges, const Interval &allowed);
/// The closed interval in which a constraint keeps its form, the constant left out.
Interval allowedByConstraint(const Constraint &constraint);

} // namespace numan::par
