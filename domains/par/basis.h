// An invertible integer matrix together with its inverse, which rank-one updates keep current.
//
// The inverse is held without fractions, as one dual vector for each row: row(i) . dual(j) is 0
// if i != j, and scale(j) > 0 if i == j. Rows and duals are primitive.
#pragma once

#include "core/row.h"

#include <span>
#include <vector>

namespace numan::par {

using Form = std::span<const Integer>;

/// Makes a non-zero form primitive with a positive first entry; returns what it divided by.
Integer normalise(std::span<Integer> form);
std::size_t countTerms(Form form);
Row axis(Dim variable, Dim dimension);

class Basis {
public:
  /// The identity.
  explicit Basis(Dim size = 0);

  Dim size() const { return scales_.size(); }
  Form row(Dim i) const { return Form(rows_).subspan(i * size(), size()); }
  Form dual(Dim i) const { return Form(duals_).subspan(i * size(), size()); }
  const Integer &scale(Dim i) const { return scales_[i]; }
  /// The factor of row i when the form is written as a sum of rows.
  Rational coordinate(Form form, Dim i) const { return {weight(form, i), scales_[i]}; }
  /// That, times scale(i).
  Integer weight(Form form, Dim i) const {
    const Integer *column = &duals_[i * form.size()];
    Integer sum;
    for (Dim k = 0; k < form.size(); ++k)
      if (!form[k].isZero())
        sum.addMul(form[k], column[k]);
    return sum;
  }

  /// Replaces row i by a primitive form whose coordinate i is not zero.
  void replaceRow(Dim i, Form form);

  /// How a row's new value follows from its old one: (factor * old + offset) / divisor.
  struct RowChange {
    Dim row;
    Integer factor, offset, divisor;
  };
  /// Rewrites the rows for the invertible assignment variable = (form + constant) / denominator.
  std::vector<RowChange> substitute(Dim variable, Form form, const Integer &constant,
                                    const Integer &denominator);

  /// Copies in each row i of `source` as row rowTarget[i], with column c moved to columnTarget[c].
  /// Rows and columns that go to noDim must share no non-zero entry with the others.
  void place(const Basis &source, std::span<const Dim> rowTarget,
             std::span<const Dim> columnTarget);

  bool checkInvariant() const;
  std::size_t memorySize() const;

private:
  std::span<Integer> editRow(Dim i) { return std::span(rows_).subspan(i * size(), size()); }
  std::span<Integer> editDual(Dim i) { return std::span(duals_).subspan(i * size(), size()); }
  /// Makes the dual primitive, and restores its scale.
  void rescale(Dim i);

  std::vector<Integer> rows_;
  std::vector<Integer> duals_;
  std::vector<Integer> scales_;
};

} // namespace numan::par
