// The double description of a grid (Bagnara, Dobson, Hill, Mundell and Zaffanella, LOPSTR 2006),
// as two dual lattices, each computed from the other when it is first needed.
// Generators: column 0 is 1 in the point, which is row 0, and 0 in parameters and lines; column
// v + 1 is variable v. Congruences: the same columns in reverse, the constant last; a step says
// that its form is an integer and a line that it is zero. An empty grid has neither lattice.
#pragma once

#include "grid/lattice.h"

#include <optional>
#include <span>

namespace numan::grid {

/// The constant and the coefficients, in the order of the generators' columns.
Row homogeneous(const LinearExpr &expr, Dim dimension);

class Description {
public:
  /// Every point, or every integer point.
  Description(Dim dimension, bool integers);
  explicit Description(Lattice generators) : generators_(std::move(generators)) {}

  bool isEmpty() const { return !generators_ && !congruences_; }
  void setEmpty();
  // These need a grid that is not empty.
  const Lattice &generators() const;
  const Lattice &congruences() const;
  Lattice &editGenerators();

  void setGenerators(Lattice generators);
  /// The lattice must be consistent, and have the step that says that 1 is an integer.
  void setCongruences(Lattice congruences);
  /// Keeps the points where a homogeneous form is a multiple of the modulus, which may be zero.
  void addCongruence(Row form, const Integer &modulus);
  void meet(const Description &other);
  void keepIntegerPoints();
  bool includes(const Description &other) const;

  std::size_t heapSize() const;
  bool checkInvariant() const;

private:
  /// Whether a congruence is best applied to the generators, without a conversion.
  bool canRestrictGenerators() const {
    return generators_ && generators_->count(RowKind::Line) == 0;
  }
  Lattice &editCongruences();
  void detectEmptiness();

  mutable std::optional<Lattice> generators_;
  mutable std::optional<Lattice> congruences_;
};

} // namespace numan::grid
