// The integer combinations of some vectors (steps) plus the rational combinations of others
// (lines), in a form that is the same for equal sets. Row c, if there is one, starts at column c
// with a positive pivot. Above a line's pivot every entry is zero; above a step's pivot p it lies
// in
// (-p/2, p/2], as in Hermite's normal form. Lines are primitive. Steps are to be divided by one
// common denominator, the least that will do.
#pragma once

#include "core/row.h"

#include <cstddef>
#include <span>
#include <vector>

namespace numan::grid {

/// In order of how much a row spans.
enum class RowKind : unsigned char { Absent, Step, Line };

class Lattice {
public:
  /// The zero vector alone.
  explicit Lattice(std::size_t width) : cells_(width * width), kinds_(width, RowKind::Absent) {}

  std::size_t width() const { return kinds_.size(); }
  RowKind kind(std::size_t r) const { return kinds_[r]; }
  std::span<const Integer> row(std::size_t r) const { return {&cells_[r * width()], width()}; }
  const Integer &pivot(std::size_t r) const { return cells_[r * width() + r]; }
  const Integer &denominator() const { return denominator_; }
  std::size_t count(RowKind kind) const;
  std::size_t heapSize() const;
  bool checkInvariant() const;
  friend bool operator==(const Lattice &, const Lattice &) = default;

  /// Whether the step `vector / divisor`, or the whole line, lies in the lattice. Uses up the
  /// vector.
  bool contains(RowKind kind, std::span<Integer> vector, const Integer &divisor) const;
  /// Compares the rows from `firstRow` on.
  bool includes(const Lattice &other, std::size_t firstRow = 0) const;

  /// Adds the step `vector / divisor`, or the line. Uses up the vector.
  void add(RowKind kind, std::span<Integer> vector, const Integer &divisor = 1);
  /// Adds the unit vector of a column.
  void addAxis(RowKind kind, std::size_t column);
  void addRowOf(const Lattice &other, std::size_t r, RowKind kind);
  void addAll(const Lattice &other);
  /// Replaces a column by `form . vector / divisor`, in every vector.
  void mapColumn(std::size_t column, std::span<const Integer> form, const Integer &divisor);
  /// Keeps the vectors whose product with the form is a multiple of the modulus, which may be zero.
  /// The lattice must have no lines.
  void restrict(std::span<const Integer> form, const Integer &modulus);
  /// Moves column c to target[c], or drops it if that is noDim.
  Lattice remapped(std::span<const std::size_t> target, std::size_t newWidth) const;
  /// Puts the other columns of `other` after these, and makes one row of the two first rows. Both
  /// must be steps with pivot 1.
  Lattice gluedTo(const Lattice &other) const;

  /// The vectors whose product with every step is an integer and with every line zero, written with
  /// their columns in reverse order. The dual of the dual is the lattice itself.
  Lattice dual() const;

private:
  std::span<Integer> writableRow(std::size_t r) { return {&cells_[r * width()], width()}; }
  void scaleSteps(const Integer &factor);
  /// Brings `vector / divisor` over the common denominator.
  void adopt(std::span<Integer> vector, const Integer &divisor);
  /// Clears a step's entry under a line's pivot. `loose` says that the step is not among the rows.
  void slideAlongLine(std::span<Integer> step, std::size_t line, bool loose);
  /// Adds a vector over the common denominator, keeping the rows triangular but not reduced.
  /// Returns whether the rows changed.
  bool insert(RowKind kind, std::span<Integer> vector);
  void reduce();
  void reduceIfLarge();
  void reduceRow(std::size_t r);
  void cancelDenominator();

  std::vector<Integer> cells_;
  std::vector<RowKind> kinds_;
  Integer denominator_ = 1;
};

} // namespace numan::grid
