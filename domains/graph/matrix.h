// A square matrix of exact rational weights. They are held as integers over one common denominator,
// in the narrowest of the three widths that has room: every finite cell is below 2^bits_ in
// magnitude, and an operation calls reserve() for the most that it can make them grow.
#pragma once

#include "graph/kernels.h"
#include "numan/rational.h"

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

namespace numan::graph {

using Node = std::size_t;
inline constexpr Node noNode = static_cast<Node>(-1);

/// A view of the cells at their present width. Cell is a weight type, perhaps const.
template <class Cell> struct Square {
  using W = std::remove_const_t<Cell>;

  Cell *row(Node i) const { return cells + i * size; }
  Cell &operator()(Node i, Node j) const { return cells[i * size + j]; }
  std::size_t count() const { return size * size; }

  Cell *cells;
  std::size_t size;
  const Kernels<W> &kernels;
};

/// An uninitialised row of weights, on the stack if it is short.
template <class W> class ScratchRow {
public:
  explicit ScratchRow(std::size_t size) {
    if (size > local_.size())
      heap_.resize(size);
    data_ = size > local_.size() ? heap_.data() : local_.data();
  }
  ScratchRow(const ScratchRow &) = delete;
  ScratchRow &operator=(const ScratchRow &) = delete;

  W *data() { return data_; }
  W &operator[](std::size_t i) { return data_[i]; }

private:
  std::array<W, std::is_same_v<W, Weight> ? 1 : 64> local_;
  std::vector<W> heap_;
  W *data_;
};

class Matrix {
public:
  /// Zero on the diagonal and infinite elsewhere.
  Matrix(std::size_t size, const Kernels<Word> &kernels);

  std::size_t size() const { return size_; }
  const Integer &denominator() const { return denominator_; }
  /// The weight times denominator().
  Weight numerator(Node i, Node j) const;
  std::optional<Rational> at(Node i, Node j) const;
  std::size_t countFinite() const;
  std::size_t memorySize() const;
  bool checkInvariant() const;

  /// Calls f with a Square.
  template <class F> decltype(auto) visit(F &&f) { return dispatch(*this, f); }
  template <class F> decltype(auto) visit(F &&f) const { return dispatch(*this, f); }
  /// The cells, which must have the width of W.
  template <class W> const W *cellsAs() const { return std::get<std::vector<W>>(cells_).data(); }

  /// Makes room for numbers 2^growth times as large as any cell, or any number of `incoming` bits.
  void reserve(std::size_t growth, std::size_t incoming = 0) {
    const std::size_t needed = (bits_ < incoming ? incoming : bits_) + growth;
    if (cells_.index() == 0 && needed <= wordBits)
      bits_ = needed;
    else
      measureAndReserve(growth, incoming);
  }
  /// Makes room for one more cell. Never narrows the cells, so it is cheap to repeat.
  void reserveFor(const Integer &cell);
  /// Whether the present width is known to have room for that growth.
  bool hasRoom(std::size_t growth) const { return widthFor(bits_ + growth) <= cells_.index(); }

  /// Multiplies the denominator, and so every cell, by a positive factor.
  void refine(const Integer &factor);
  /// Makes the denominator a multiple of the number's.
  void admit(const Rational &number);
  /// Undoes needless refinement, once there is much of it. Even cells stay even.
  void simplify();

  /// Whether the cells of the two compare directly: they have one width and one denominator.
  bool isAlignedWith(const Matrix &other) const {
    return cells_.index() == other.cells_.index() && denominator_ == other.denominator_;
  }
  /// Aligns this matrix with `other` or, failing that, with a copy of it left in `spare`, and
  /// returns whichever it is. There is then room here for any of that matrix's cells.
  const Matrix &alignWith(const Matrix &other, std::optional<Matrix> &spare);

  /// The matrix whose node i is sources[i], or a node without arcs where that is noNode.
  Matrix gathered(std::span<const Node> sources) const;

private:
  static constexpr std::size_t wordBits = 62;
  static constexpr std::size_t doubleWordBits = 126;
  static std::size_t widthFor(std::size_t bits) {
    return bits <= wordBits ? 0 : bits <= doubleWordBits ? 1 : 2;
  }

  template <class Cell>
  static Square<Cell> view(Cell *cells, std::size_t size,
                           const Kernels<std::remove_const_t<Cell>> &kernels) {
    return {cells, size, kernels};
  }
  template <class Self, class F> static decltype(auto) dispatch(Self &self, F &f) {
    if (auto *words = std::get_if<0>(&self.cells_)) [[likely]]
      return f(view(words->data(), self.size_, *self.kernels_));
    if (auto *doubleWords = std::get_if<1>(&self.cells_))
      return f(view(doubleWords->data(), self.size_, portable::kernels<DoubleWord>));
    return f(view(std::get<2>(self.cells_).data(), self.size_, portable::kernels<Weight>));
  }

  std::size_t measure() const;
  void measureAndReserve(std::size_t growth, std::size_t incoming);
  void setWidth(std::size_t width);

  std::variant<std::vector<Word>, std::vector<DoubleWord>, std::vector<Weight>> cells_;
  std::size_t size_;
  std::size_t bits_ = 0;
  Integer denominator_ = 1;
  const Kernels<Word> *kernels_;
};

/// The weight type of a Square.
template <class S> using WeightOf = typename S::W;

} // namespace numan::graph
