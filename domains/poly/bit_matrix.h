// Rows of bits in one flat array. The unused bits of each row are zero.
#pragma once

#include "poly/buffer.h"

#include <bit>
#include <cstdint>

namespace numan::poly {

using Bits = std::uint64_t;

class BitMatrix {
public:
  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns)
      : size_(rows), words_(wordsFor(columns)), data_(rows * words_, 0) {}

  std::size_t size() const { return size_; }
  /// The words in a row: at least one.
  std::size_t words() const { return words_; }
  std::size_t heapSize() const { return data_.heapSize(); }
  Bits *operator[](std::size_t row) { return data_.data() + row * words_; }
  const Bits *operator[](std::size_t row) const { return data_.data() + row * words_; }
  bool test(std::size_t row, std::size_t column) const {
    return ((*this)[row][column / 64] >> column % 64 & 1) != 0;
  }
  void set(std::size_t row, std::size_t column) {
    (*this)[row][column / 64] |= Bits{1} << column % 64;
  }

  std::size_t appendZero() {
    std::fill_n(data_.extend(words_), words_, 0);
    return size_++;
  }
  /// The row must lie in another matrix.
  void append(const Bits *row) {
    data_.append(row, words_);
    ++size_;
  }
  /// Moves the last row into the place of this one.
  void removeUnordered(std::size_t row) {
    if (row != --size_)
      std::copy_n((*this)[size_], words_, (*this)[row]);
    data_.truncate(size_ * words_);
  }
  void reserveColumns(std::size_t columns) {
    if (wordsFor(columns) <= words_)
      return;
    BitMatrix wider(size_, columns);
    for (std::size_t row = 0; row < size_; ++row)
      std::copy_n((*this)[row], words_, wider[row]);
    *this = std::move(wider);
  }
  BitMatrix transposed(std::size_t columns) const {
    BitMatrix result(columns, size_);
    for (std::size_t row = 0; row < size_; ++row)
      for (std::size_t word = 0; word < words_; ++word)
        for (Bits rest = (*this)[row][word]; rest != 0; rest &= rest - 1)
          result.set(word * 64 + static_cast<std::size_t>(std::countr_zero(rest)), row);
    return result;
  }

private:
  static std::size_t wordsFor(std::size_t columns) {
    return columns == 0 ? 1 : (columns + 63) / 64;
  }

  std::size_t size_ = 0;
  std::size_t words_ = 1;
  Buffer<Bits, 16> data_;
};

inline std::size_t countBits(const Bits *row, std::size_t words) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < words; ++i)
    count += static_cast<std::size_t>(std::popcount(row[i]));
  return count;
}

inline bool isSubset(const Bits *small, const Bits *large, std::size_t words) {
  for (std::size_t i = 0; i < words; ++i)
    if ((small[i] & ~large[i]) != 0)
      return false;
  return true;
}

} // namespace numan::poly
