// The rows of a matrix, and their kernels in 64 and 128 bits.
#include "poly/matrix.h"

#include "poly/wide_kernels.h"

#include <bit>
#include <utility>

namespace numan::poly {
namespace {

__extension__ using UInt128 = unsigned __int128;

std::uint64_t magnitude(Cell value) {
  return static_cast<std::uint64_t>(value < 0 ? -value : value);
}
UInt128 magnitude(Int128 value) { return static_cast<UInt128>(value < 0 ? -value : value); }
unsigned bitsOf(std::uint64_t value) { return static_cast<unsigned>(std::bit_width(value)); }

int trailingZeros(UInt128 value) {
  const auto low = static_cast<std::uint64_t>(value);
  return low != 0 ? std::countr_zero(low)
                  : 64 + std::countr_zero(static_cast<std::uint64_t>(value >> 64));
}

/// The binary gcd of two numbers, neither of them zero.
std::uint64_t wordGcd(std::uint64_t a, std::uint64_t b) {
  const int shift = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  b >>= std::countr_zero(b);
  while (a != b) {
    const int zeros = std::countr_zero(a - b);
    const std::uint64_t least = std::min(a, b);
    a = (std::max(a, b) - least) >> zeros;
    b = least;
  }
  return a << shift;
}

UInt128 wordGcd(UInt128 a, UInt128 b) {
  const int shift = trailingZeros(a | b);
  a >>= trailingZeros(a);
  b >>= trailingZeros(b);
  while ((a | b) >> 64 != 0 && a != b) {
    const UInt128 least = std::min(a, b), difference = std::max(a, b) - least;
    a = difference >> trailingZeros(difference);
    b = least;
  }
  return (a == b ? a : wordGcd(static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b)))
         << shift;
}

/// Divides the values by their gcd, and returns the union of the bits of their magnitudes.
template <class Signed> auto divideByContent(Signed *values, std::size_t count) {
  using Unsigned = decltype(magnitude(Signed{}));
  Unsigned content = 0, bits = 0;
  for (std::size_t i = count; i-- > 0 && content != 1;) {
    const Unsigned size = magnitude(values[i]);
    if (content == 0 || size == 1)
      content = size;
    else if (const Unsigned rest = size % content; rest != 0)
      content = wordGcd(content, rest);
  }
  if (content > 1) {
    // An exact division is a product with the inverse modulo the word size (Jebelean, 1993).
    const int shift = trailingZeros(content);
    const Unsigned odd = content >> shift;
    Unsigned inverse = (3 * odd) ^ 2;
    for (unsigned known = 5; known < 8 * sizeof(Unsigned); known *= 2)
      inverse *= 2 - odd * inverse;
    for (std::size_t i = 0; i < count; ++i)
      values[i] = static_cast<Signed>(static_cast<Unsigned>(values[i] >> shift) * inverse);
  }
  for (std::size_t i = 0; i < count; ++i)
    bits |= magnitude(values[i]);
  return bits;
}

unsigned productBits(const Integer &factor, RowRef row) {
  if (factor.isSmall())
    return bitsOf(magnitude(factor.small())) + row.header();
  return static_cast<unsigned>(std::min<std::size_t>(factor.bitLength(), 255)) + row.header();
}

Int128 toInt128(const Integer &value) {
  return value.isSmall() ? value.small() : *value.toInt128();
}

} // namespace

Integer RowRef::wideValue(std::size_t column, bool negated) const {
  return WideKernels::value(*this, column, negated);
}

void Matrix::appendAll(const Matrix &other) {
  words_.reserve(words_.size() + other.words_.size());
  for (std::size_t row = 0; row < other.size(); ++row)
    append(other[row]);
}

void Matrix::set(std::size_t row, std::size_t column, const Integer &value) {
  Cell *target = cells(row);
  if ((*this)[row].isWide() || !value.isSmall() || value.small() == Integer::smallMin)
    return WideKernels::set(*this, row, column, value);
  target[column] = value.small();
  target[-1] = std::max<Cell>(target[-1], bitsOf(magnitude(value.small())));
}

void Matrix::negate(std::size_t row) {
  for (Cell &cell : std::span(cells(row), width_))
    cell = -cell;
}

void Matrix::swapRows(std::size_t a, std::size_t b) {
  if (a != b)
    std::swap_ranges(cells(a) - 1, cells(a) + width_, cells(b) - 1);
}

void Matrix::appendRemapped(const Matrix &other, std::span<const std::size_t> target) {
  std::fill_n(words_.extend(other.size() * stride()), other.size() * stride(), 0);
  for (std::size_t row = 0; row < other.size(); ++row, ++size_) {
    const Cell *from = other[row].cells();
    Cell *to = cells(size_);
    to[-1] = from[-1];
    for (std::size_t column = 0; column < target.size(); ++column)
      if (target[column] != noColumn)
        to[target[column]] = from[column];
    if (other[row].isWide())
      adoptLimbs(size_, other.limbs_.data());
  }
}

void Matrix::combine(std::size_t row, const Integer &x, RowRef a, const Integer &y, RowRef b) {
  const unsigned bits = std::max(productBits(x, a), productBits(y, b)) + 1;
  const std::size_t width = width_;
  Cell *target = cells(row);
  if (bits <= RowRef::narrowBits) [[likely]] {
    const Cell xs = x.small(), ys = y.small();
    for (std::size_t i = 0; i < width; ++i)
      target[i] = xs * a.cells()[i] + ys * b.cells()[i];
    target[-1] = bitsOf(divideByContent(target, width));
    return;
  }
  if (bits > 127)
    return WideKernels::combine(*this, row, x, a, y, b);
  Buffer<Int128, 32> values(width);
  const Int128 xl = toInt128(x), yl = toInt128(y);
  for (std::size_t i = 0; i < width; ++i)
    values[i] = xl * a.cells()[i] + yl * b.cells()[i];
  const UInt128 used = divideByContent(values.data(), width);
  if (used >> RowRef::narrowBits != 0)
    return WideKernels::store(*this, row, values.data());
  for (std::size_t i = 0; i < width; ++i)
    target[i] = static_cast<Cell>(values[i]);
  target[-1] = bitsOf(static_cast<std::uint64_t>(used));
}

void Matrix::adoptLimbs(std::size_t row, const Limb *pool) { WideKernels::adopt(*this, row, pool); }

void Matrix::compactLimbs() {
  const std::vector<Limb> pool = std::exchange(limbs_, {});
  for (std::size_t row = 0; row < size_; ++row)
    if ((*this)[row].isWide())
      adoptLimbs(row, pool.data());
  liveLimbs_ = limbs_.size();
}

void longDot(RowRef a, RowRef b, std::size_t length, Integer &product) {
  if (a.header() + b.header() + bitsOf(length) > 127)
    return WideKernels::dot(a, b, length, product);
  Int128 sum = 0;
  for (std::size_t i = 0; i < length; ++i)
    sum += static_cast<Int128>(a.cells()[i]) * b.cells()[i];
  product = Integer::fromInt128(sum);
}

Integer longDot(RowRef a, RowRef b, std::size_t length) {
  Integer product;
  longDot(a, b, length, product);
  return product;
}

int compareRows(RowRef a, RowRef b) {
  const bool wide = a.isWide() || b.isWide();
  for (std::size_t i = 0; i < a.matrix().width(); ++i) {
    const auto order = wide ? a[i] <=> b[i] : a.cells()[i] <=> b.cells()[i];
    if (order != 0)
      return order < 0 ? -1 : 1;
  }
  return 0;
}

} // namespace numan::poly
