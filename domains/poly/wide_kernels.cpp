// Wide rows, on GMP. A cell is the sign of its number times (offset << lengthBits | limbs).
#include "poly/wide_kernels.h"

#include "core/gmp.h"

#include <bit>
#include <cstdlib>
#include <gmp.h>

namespace numan::poly {
namespace {

static_assert(std::is_same_v<Limb, mp_limb_t> && GMP_NUMB_BITS == 64);

constexpr int lengthBits = 26;

std::size_t offsetOf(Cell cell) { return static_cast<std::size_t>(std::abs(cell) >> lengthBits); }
std::size_t lengthOf(Cell cell) {
  return static_cast<std::size_t>(std::abs(cell) & ((Cell{1} << lengthBits) - 1));
}
Cell encode(std::size_t offset, std::size_t length, bool negative) {
  const auto cell = static_cast<Cell>(length == 0 ? 0 : offset << lengthBits | length);
  return negative ? -cell : cell;
}

class Temporary {
public:
  explicit Temporary(mp_bitcnt_t bits = 512) { mpz_init2(value_, bits); }
  Temporary(const Temporary &) = delete;
  Temporary &operator=(const Temporary &) = delete;
  ~Temporary() { mpz_clear(value_); }
  mpz_ptr get() { return value_; }

private:
  mpz_t value_;
};

} // namespace

/// A read-only GMP number over the storage of a cell.
class WideKernels::CellView {
public:
  CellView(RowRef row, std::size_t column)
      : CellView(row.cells()[column], row.isWide() ? row.matrix().limbs_.data() : nullptr) {}
  /// Without a pool, the cell is the number.
  CellView(Cell cell, const Limb *pool) : limb_(static_cast<Limb>(std::abs(cell))) {
    const int length = pool != nullptr ? static_cast<int>(lengthOf(cell)) : cell != 0;
    const Limb *limbs = pool != nullptr && cell != 0 ? pool + offsetOf(cell) : &limb_;
    value_ = {0, cell < 0 ? -length : length, const_cast<Limb *>(limbs)};
  }
  CellView(const CellView &) = delete;
  CellView &operator=(const CellView &) = delete;
  mpz_srcptr get() const { return &value_; }

private:
  Limb limb_;
  __mpz_struct value_;
};

/// A row under construction, apart from any matrix.
class WideKernels::Staging {
public:
  void push(const Limb *limbs, std::size_t length, bool negative) {
    cells_.push(encode(limbs_.size(), length, negative));
    limbs_.append(limbs, length);
  }
  void push(mpz_srcptr value) { push(value->_mp_d, mpz_size(value), mpz_sgn(value) < 0); }
  CellView operator[](std::size_t column) const { return {cells_[column], limbs_.data()}; }

  void divideByContent(mpz_ptr scratch) {
    Temporary content;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      if (mpz_divisible_p((*this)[i].get(), content.get()) != 0)
        continue;
      mpz_gcd(content.get(), content.get(), (*this)[i].get());
      if (mpz_cmp_ui(content.get(), 1) == 0)
        return;
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell cell = cells_[i];
      if (cell == 0)
        continue;
      mpz_divexact(scratch, (*this)[i].get(), content.get());
      std::copy_n(scratch->_mp_d, mpz_size(scratch), limbs_.data() + offsetOf(cell));
      cells_[i] = encode(offsetOf(cell), mpz_size(scratch), cell < 0);
    }
  }

  /// Stores the row, as a narrow one if it can be.
  void commit(Matrix &matrix, std::size_t row) const {
    Cell *target = matrix.cells(row);
    Limb used = 0;
    for (const Cell cell : cells_)
      used |= lengthOf(cell) > 1 ? ~Limb{0} : lowLimb(cell);
    if (used >> RowRef::narrowBits != 0) {
      std::copy(cells_.begin(), cells_.end(), target);
      target[-1] = RowRef::wideHeader;
      return adopt(matrix, row, limbs_.data());
    }
    target[-1] = static_cast<Cell>(std::bit_width(used));
    for (const Cell cell : cells_)
      *target++ = static_cast<Cell>(lowLimb(cell)) * (cell < 0 ? -1 : 1);
  }

private:
  Limb lowLimb(Cell cell) const { return cell == 0 ? 0 : limbs_[offsetOf(cell)]; }

  Buffer<Cell, 32> cells_;
  Buffer<Limb, 128> limbs_;
};

Integer WideKernels::value(RowRef row, std::size_t column) {
  return fromMpz(CellView(row, column).get());
}

Integer WideKernels::dot(RowRef a, RowRef b, std::size_t length) {
  Temporary sum;
  for (std::size_t i = 0; i < length; ++i)
    if (!a.isZero(i) && !b.isZero(i))
      mpz_addmul(sum.get(), CellView(a, i).get(), CellView(b, i).get());
  return fromMpz(sum.get());
}

void WideKernels::set(Matrix &matrix, std::size_t row, std::size_t column, const Integer &value) {
  Staging staging;
  for (std::size_t i = 0; i < matrix.width(); ++i)
    if (i == column)
      staging.push(MpzView(value).get());
    else
      staging.push(CellView(matrix[row], i).get());
  staging.commit(matrix, row);
}

void WideKernels::store(Matrix &matrix, std::size_t row, const Int128 *values) {
  Staging staging;
  for (const Int128 value : std::span(values, matrix.width())) {
    const Int128 size = value < 0 ? -value : value;
    const Limb limbs[] = {static_cast<Limb>(size), static_cast<Limb>(size >> 64)};
    staging.push(limbs, limbs[1] != 0 ? 2 : limbs[0] != 0, value < 0);
  }
  staging.commit(matrix, row);
}

void WideKernels::combine(Matrix &matrix, std::size_t row, const Integer &x, RowRef a,
                          const Integer &y, RowRef b) {
  const MpzView xView(x), yView(y);
  Staging staging;
  Temporary sum;
  for (std::size_t i = 0; i < matrix.width(); ++i) {
    mpz_mul(sum.get(), xView.get(), CellView(a, i).get());
    mpz_addmul(sum.get(), yView.get(), CellView(b, i).get());
    staging.push(sum.get());
  }
  staging.divideByContent(sum.get());
  staging.commit(matrix, row);
}

void WideKernels::adopt(Matrix &matrix, std::size_t row, const Limb *pool) {
  for (Cell &cell : std::span(matrix.cells(row), matrix.width())) {
    const Limb *limbs = pool + offsetOf(cell);
    const std::size_t length = lengthOf(cell);
    cell = encode(matrix.limbs_.size(), length, cell < 0);
    matrix.limbs_.insert(matrix.limbs_.end(), limbs, limbs + length);
  }
}

} // namespace numan::poly
