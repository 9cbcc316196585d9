// Rows of exact integers in one flat array of words.
//
// Each row is a header and its cells. In a narrow row the cells are the numbers, and the header is
// the bit length of the largest, at most 62: a kernel picks 64-bit or 128-bit arithmetic from the
// headers alone. In a wide row each cell locates a magnitude in the matrix's pool of limbs, and
// has the number's sign. So signs are read, and cells moved and negated, alike in both.
#pragma once

#include "numan/integer.h"
#include "poly/buffer.h"

#include <cstdint>
#include <span>
#include <vector>

namespace numan::poly {

using Cell = std::int64_t;
using Limb = unsigned long;
class Matrix;

/// A view of one row, valid until its matrix grows.
class RowRef {
public:
  static constexpr unsigned narrowBits = 62;
  static constexpr unsigned wideHeader = 255;

  RowRef(const Cell *cells, const Matrix *matrix) : cells_(cells), matrix_(matrix) {}

  const Cell *cells() const { return cells_; }
  const Matrix &matrix() const { return *matrix_; }
  unsigned header() const { return static_cast<unsigned>(cells_[-1]); }
  bool isWide() const { return header() == wideHeader; }
  bool isZero(std::size_t column) const { return cells_[column] == 0; }
  int sign(std::size_t column) const { return (cells_[column] > 0) - (cells_[column] < 0); }
  Integer operator[](std::size_t column) const {
    return isWide() ? wideValue(column, false) : Integer(cells_[column]);
  }
  Integer negated(std::size_t column) const {
    return isWide() ? wideValue(column, true) : Integer(-cells_[column]);
  }

private:
  Integer wideValue(std::size_t column, bool negated) const;

  const Cell *cells_;
  const Matrix *matrix_;
};

class Matrix {
public:
  static constexpr std::size_t noColumn = static_cast<std::size_t>(-1);

  explicit Matrix(std::size_t width) : width_(width) {}

  std::size_t width() const { return width_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t heapSize() const { return words_.heapSize() + limbs_.capacity() * sizeof(Limb); }
  RowRef operator[](std::size_t row) const { return {words_.data() + row * stride() + 1, this}; }
  RowRef back() const { return (*this)[size_ - 1]; }

  /// Each returns the index of the new row.
  std::size_t appendZero() {
    std::fill_n(words_.extend(stride()), stride(), 0);
    return size_++;
  }
  std::size_t appendUnit(std::size_t column) {
    cells(appendZero())[column] = 1;
    cells(size_ - 1)[-1] = 1;
    return size_ - 1;
  }
  /// The row must belong to another matrix.
  std::size_t append(RowRef row) {
    words_.append(row.cells() - 1, stride());
    if (row.isWide()) [[unlikely]]
      adoptLimbs(size_, row.matrix().limbs_.data());
    return size_++;
  }
  void appendAll(const Matrix &other);
  void set(std::size_t row, std::size_t column, const Integer &value);
  void negate(std::size_t row);
  void swapRows(std::size_t a, std::size_t b);
  /// Moves the last row into the place of this one.
  void removeUnordered(std::size_t row) {
    if (row != --size_)
      std::memcpy(cells(row) - 1, cells(size_) - 1, stride() * sizeof(Cell));
    words_.truncate(size_ * stride());
  }
  /// Appends rows with column i moved to target[i], or dropped if that is noColumn. The columns
  /// that nothing moves to are zero.
  void appendRemapped(const Matrix &other, std::span<const std::size_t> target);

  /// Sets the row to x * a + y * b divided by its gcd. Either operand may be the row itself.
  void combine(std::size_t row, const Integer &x, RowRef a, const Integer &y, RowRef b);
  /// Divides the row by its gcd.
  void normalize(std::size_t row) { combine(row, 1, (*this)[row], 0, (*this)[row]); }
  /// Frees the limbs of overwritten and removed rows, once they are many.
  void collectGarbage() {
    if (limbs_.size() > 2 * liveLimbs_ + 256) [[unlikely]]
      compactLimbs();
  }

private:
  friend class WideKernels;

  std::size_t stride() const { return width_ + 1; }
  Cell *cells(std::size_t row) { return words_.data() + row * stride() + 1; }
  void adoptLimbs(std::size_t row, const Limb *pool);
  void compactLimbs();

  std::size_t width_;
  std::size_t size_ = 0;
  std::vector<Limb> limbs_;
  std::size_t liveLimbs_ = 0;
  Buffer<Cell, 40> words_;
};

/// The scalar product of the first `length` columns, when it may need more than a word.
Integer longDot(RowRef a, RowRef b, std::size_t length);
void longDot(RowRef a, RowRef b, std::size_t length, Integer &product);

/// The scalar product of the first `length` columns.
inline Integer dot(RowRef a, RowRef b, std::size_t length) {
  if (a.header() + b.header() > 54 || length > 256) [[unlikely]]
    return longDot(a, b, length);
  Cell sum = 0;
  for (std::size_t i = 0; i < length; ++i)
    sum += a.cells()[i] * b.cells()[i];
  return sum;
}

/// A row that is multiplied with many others. The rows of an analysis are mostly zeros, which this
/// skips.
class Probe {
public:
  Probe(RowRef row, std::size_t length) : row_(row), length_(length) {
    for (std::size_t column = 0; column < length; ++column)
      if (!row.isZero(column))
        columns_.push(static_cast<std::uint32_t>(column));
    spareBits_ = columns_.size() > 256 ? -1 : 54 - static_cast<int>(row.header());
  }

  Integer dot(RowRef other) const {
    if (static_cast<int>(other.header()) > spareBits_) [[unlikely]]
      return longDot(row_, other, length_);
    Cell sum = 0;
    for (const std::uint32_t column : columns_)
      sum += row_.cells()[column] * other.cells()[column];
    return sum;
  }
  /// The same, in the storage that `product` has.
  void dot(RowRef other, Integer &product) const {
    if (static_cast<int>(other.header()) > spareBits_) [[unlikely]]
      return longDot(row_, other, length_, product);
    product = dot(other);
  }

private:
  RowRef row_;
  std::size_t length_;
  int spareBits_;
  Buffer<std::uint32_t, 32> columns_;
};

/// The lexicographic order of two rows of one width: -1, 0 or 1.
int compareRows(RowRef a, RowRef b);

} // namespace numan::poly
