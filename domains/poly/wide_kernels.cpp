// Wide rows. A cell is the sign of its number times (offset << lengthBits | limbs).
#include "poly/wide_kernels.h"

#include "core/gmp.h"
#include "poly/limbs.h"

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

Number numberOf(mpz_srcptr value) { return {{value->_mp_d, mpz_size(value)}, mpz_sgn(value) < 0}; }

void assign(Integer &target, Number number) {
  const int size = static_cast<int>(number.magnitude.size());
  const __mpz_struct view = {0, number.negative ? -size : size,
                             const_cast<Limb *>(number.magnitude.data())};
  if (size == 0)
    target = 0;
  else
    assignMpz(target, &view);
}

} // namespace

/// The numbers of a row.
class WideKernels::RowView {
public:
  explicit RowView(RowRef row)
      : cells_(row.cells()), width_(row.matrix().width()),
        pool_(row.isWide() ? row.matrix().limbs_.data() : nullptr) {}

  /// The view of a narrow row's number lasts until the next call.
  Number operator[](std::size_t column) {
    const Cell cell = cells_[column];
    if (pool_ != nullptr)
      return {{pool_ + offsetOf(cell), lengthOf(cell)}, cell < 0};
    limb_ = static_cast<Limb>(std::abs(cell));
    return {{&limb_, cell != 0 ? 1U : 0U}, cell < 0};
  }
  /// At least the number of limbs in each.
  std::size_t longest() const {
    std::size_t length = 1;
    for (std::size_t column = 0; column < width_ && pool_ != nullptr; ++column)
      length = std::max(length, lengthOf(cells_[column]));
    return length;
  }

private:
  const Cell *cells_;
  std::size_t width_;
  const Limb *pool_;
  Limb limb_ = 0;
};

/// A row under construction, apart from any matrix.
class WideKernels::Staging {
public:
  void push(Number number) {
    cells_.push(encode(limbs_.size(), number.magnitude.size(), number.negative));
    std::ranges::copy(number.magnitude, limbs_.extend(number.magnitude.size()));
  }

  /// The gcd of two numbers is nearly always that of all, so it is tried, and mended if it fails.
  void divideByContent() {
    Indices used;
    std::size_t twos = SIZE_MAX;
    for (auto i = static_cast<std::uint32_t>(cells_.size()); i-- > 0;)
      if (cells_[i] != 0) {
        used.push(i);
        twos = std::min(twos, countTwos(magnitudeAt(i)));
      }
    if (used.empty())
      return;
    Limbs content = oddGcd(magnitudeAt(used[0]), magnitudeAt(used[used.size() > 1 ? 1 : 0]));
    const auto isOne = [&] { return content.size() == 1 && content[0] == 1; };
    Pool quotients(limbs_.size());
    for (std::size_t done = 0; done < used.size() && !isOne();) {
      const std::span<const Limb> number = magnitudeAt(used[done]);
      if (divideExactly(number, content, quotients.data() + offsetOf(cells_[used[done]]))) {
        ++done;
      } else {
        content = oddGcd(content, number);
        done = 0;
      }
    }
    if (!isOne())
      limbs_ = std::move(quotients);
    for (const std::uint32_t i : used) {
      const std::size_t offset = offsetOf(cells_[i]);
      cells_[i] = encode(offset, shiftDown(limbs_.data() + offset, lengthOf(cells_[i]), twos),
                         cells_[i] < 0);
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
  using Pool = Buffer<Limb, 128>;
  using Indices = Buffer<std::uint32_t, 32>;

  std::span<const Limb> magnitudeAt(std::size_t column) const {
    return {limbs_.data() + offsetOf(cells_[column]), lengthOf(cells_[column])};
  }
  Limb lowLimb(Cell cell) const { return cell == 0 ? 0 : limbs_[offsetOf(cell)]; }

  Buffer<Cell, 32> cells_;
  Pool limbs_;
};

Integer WideKernels::value(RowRef row, std::size_t column, bool negated) {
  RowView numbers(row);
  const Number number = numbers[column];
  Integer result;
  assign(result, {number.magnitude, number.negative != negated});
  return result;
}

void WideKernels::dot(RowRef a, RowRef b, std::size_t length, Integer &product) {
  RowView first(a), second(b);
  ProductSum sum(first.longest() + second.longest() + 1);
  for (std::size_t i = 0; i < length; ++i)
    sum.add(first[i], second[i]);
  assign(product, sum.take());
}

void WideKernels::set(Matrix &matrix, std::size_t row, std::size_t column, const Integer &value) {
  const MpzView replacement(value);
  RowView old(matrix[row]);
  Staging staging;
  for (std::size_t i = 0; i < matrix.width(); ++i)
    staging.push(i == column ? numberOf(replacement.get()) : old[i]);
  staging.commit(matrix, row);
}

void WideKernels::store(Matrix &matrix, std::size_t row, const Int128 *values) {
  Staging staging;
  for (const Int128 value : std::span(values, matrix.width())) {
    const Int128 size = value < 0 ? -value : value;
    const Limb limbs[] = {static_cast<Limb>(size), static_cast<Limb>(size >> 64)};
    staging.push({{limbs, limbs[1] != 0 ? 2 : std::size_t{limbs[0] != 0}}, value < 0});
  }
  staging.commit(matrix, row);
}

void WideKernels::combine(Matrix &matrix, std::size_t row, const Integer &x, RowRef a,
                          const Integer &y, RowRef b) {
  const MpzView xView(x), yView(y);
  const Number xs = numberOf(xView.get()), ys = numberOf(yView.get());
  RowView first(a), second(b);
  ProductSum sum(
      1 + std::max(xs.magnitude.size() + first.longest(), ys.magnitude.size() + second.longest()));
  Staging staging;
  for (std::size_t i = 0; i < matrix.width(); ++i) {
    sum.add(xs, first[i]);
    sum.add(ys, second[i]);
    staging.push(sum.take());
  }
  staging.divideByContent();
  staging.commit(matrix, row);
}

void WideKernels::adopt(Matrix &matrix, std::size_t row, const Limb *pool) {
  const std::span<Cell> cells(matrix.cells(row), matrix.width());
  std::size_t end = matrix.limbs_.size(), added = 0;
  for (const Cell cell : cells)
    added += lengthOf(cell);
  matrix.limbs_.resize(end + added);
  for (Cell &cell : cells) {
    const Limb *limbs = pool + offsetOf(cell);
    const std::size_t length = lengthOf(cell);
    cell = encode(end, length, cell < 0);
    for (std::size_t i = 0; i < length; ++i)
      matrix.limbs_[end++] = limbs[i];
  }
}

} // namespace numan::poly
