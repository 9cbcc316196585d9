// What is known of one variable alone: a range and, over the integers, a stride.
#pragma once

#include "numan/factored.h"

#include <optional>
#include <vector>

namespace numan::factoring {

/// In normal form, the finite ends of an integer range lie on the stride, and a range of one
/// point has stride 1.
struct Cell {
  Interval range;
  Stride stride;

  bool isTop() const { return range.isAll() && !hasStride(); }
  bool isEmpty() const { return range.isEmpty(); }
  bool hasStride() const { return !stride.modulus.isOne(); }
  /// The value, if there is only one and it is an integer.
  const Integer *constant() const {
    return range.isPoint() && range.lower().value.isInteger() ? &range.lower().value.numerator()
                                                              : nullptr;
  }
  /// The stride, with modulus 0 for a constant.
  Stride fullStride() const;
  bool includes(const Cell &other) const;
  friend bool operator==(const Cell &, const Cell &) = default;
};

/// Arithmetic on cells in normal form.
class CellAlgebra {
public:
  CellAlgebra(bool integers, bool strides, std::int64_t wideLimit)
      : integers_(integers), strides_(integers && strides), wideLimit_(wideLimit) {}

  bool hasStrides() const { return strides_; }
  /// The range without its large ends, such as the limits of a machine type. These stay out of
  /// relational values, where n bounded variables would be 2^n vertices.
  Interval withoutWideEnds(const Interval &range) const;
  bool hasWideEnd(const Cell &cell) const { return withoutWideEnds(cell.range) != cell.range; }
  Cell make(Interval range, Stride stride = {}) const;
  Cell join(const Cell &a, const Cell &b) const;
  /// Whether the join has no value besides those of the operands.
  bool isJoinExact(const Cell &a, const Cell &b) const;
  Cell meet(const Cell &a, const Cell &b) const;
  /// Each end that `next` passes moves to the same end of `limits`, which contains both.
  Cell widen(const Cell &old, const Cell &next, const Interval &limits) const;
  Cell narrow(const Cell &old, const Cell &next) const;
  /// Adds factor * term to a sum, which is left to be normalised by make().
  void addMul(Cell &sum, const Integer &factor, const Cell &term) const;
  /// The sum that has only a constant.
  Cell startSum(const Integer &constant) const;
  /// Tightens the cells, one for each term of the constraint. False if one becomes empty.
  bool refine(const Constraint &constraint, std::vector<Cell> &cells) const;

private:
  bool integers_;
  bool strides_;
  std::int64_t wideLimit_;
};

bool includes(const Stride &a, const Stride &b);
/// The x with `factor * x` on the stride; nothing if there are none.
std::optional<Stride> divide(const Stride &stride, const Integer &factor);

/// The values that the form of the constraint may take.
Interval allowedValues(const Constraint &constraint);
/// Appends the constraints that keep the variable in the range.
void appendBounds(std::vector<Constraint> &out, Dim variable, const Interval &range);
/// Appends those of the ends of `wanted` that are tighter than the ends of `known`.
void appendNewBounds(std::vector<Constraint> &out, Dim variable, const Interval &wanted,
                     const Interval &known);
Congruence toCongruence(Dim variable, const Stride &stride);

} // namespace numan::factoring
