// A fraction-free simplex dictionary. Row r states
//   denominator * (its basic variable) = constant + delta * d + sum(entry * column's variable),
// where d is a positive infinitesimal and the variables of the columns stand at zero.
// Pivots divide exactly, after Bareiss, so every number is a minor of the input. A row that a pivot
// does not involve keeps its old denominator.
#pragma once

#include "numan/linear_expr.h"

#include <vector>

namespace numan::lp {

class Tableau {
public:
  using Index = std::size_t;
  static constexpr Index none = static_cast<Index>(-1);

  /// Variables 0 to dimension - 1 start in the columns. Each added row makes one more variable.
  explicit Tableau(Dim dimension);

  Index columns() const { return columnVariable_.size(); }
  Index rows() const { return rowVariable_.size(); }
  Index variables() const { return places_.size(); }
  Index variableOfRow(Index row) const { return rowVariable_[row]; }
  Index variableOfColumn(Index column) const { return columnVariable_[column]; }
  /// `none` for a variable that is not basic.
  Index rowOf(Index variable) const { return places_[variable].row; }
  /// `none` for a variable that has no column.
  Index columnOf(Index variable) const { return places_[variable].column; }

  const Integer &denominator(Index row) const { return cells(row)[Denominator]; }
  const Integer &constant(Index row) const { return cells(row)[Constant]; }
  const Integer &delta(Index row) const { return cells(row)[Delta]; }
  const Integer &entry(Index row, Index column) const { return cells(row)[Entries + column]; }
  /// The sign of the value of the row's variable.
  int sign(Index row) const {
    return constant(row).isZero() ? delta(row).sign() : constant(row).sign();
  }

  /// Adds the row of a new variable, equal to -expr, less d if strict, and returns that row.
  Index addSlack(const LinearExpr &expr, bool strict);
  /// Removes the newest variable, which must be basic.
  void popVariable();
  /// Removes a row; its variable then has no place.
  void removeRow(Index row);
  /// Holds the variable of a column at zero for ever.
  void clearColumn(Index column);
  /// Exchanges the variables of a row and a column, whose entry must not be zero.
  void pivot(Index row, Index column);

  std::size_t pivots() const { return pivots_; }

private:
  enum Field : Index { Denominator, Constant, Delta, Entries };
  struct Place {
    Index row = none;
    Index column = none;
  };

  Index width() const { return Entries + columns(); }
  const Integer *cells(Index row) const { return cells_.data() + row * width(); }
  Integer *cells(Index row) { return cells_.data() + row * width(); }
  void rescale(Index row);
  void solveFor(Index row, Index column);

  std::vector<Integer> cells_;
  std::vector<Index> rowVariable_;
  std::vector<Index> columnVariable_;
  std::vector<Place> places_;
  Integer determinant_ = 1;
  std::size_t pivots_ = 0;
};

} // namespace numan::lp
