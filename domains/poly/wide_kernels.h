// The operations on rows whose numbers do not fit a word.
#pragma once

#include "poly/matrix.h"

namespace numan::poly {

class WideKernels {
public:
  static Integer value(RowRef row, std::size_t column, bool negated);
  static void dot(RowRef a, RowRef b, std::size_t length, Integer &product);
  static void set(Matrix &matrix, std::size_t row, std::size_t column, const Integer &value);
  static void store(Matrix &matrix, std::size_t row, const Int128 *values);
  static void combine(Matrix &matrix, std::size_t row, const Integer &x, RowRef a, const Integer &y,
                      RowRef b);
  /// Copies the magnitudes of a wide row from `pool` to the end of the matrix's own.
  static void adopt(Matrix &matrix, std::size_t row, const Limb *pool);

private:
  class RowView;
  class Staging;
};

} // namespace numan::poly
