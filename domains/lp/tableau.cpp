// Row operations of the fraction-free dictionary.
#include "lp/tableau.h"

#include "lp/products.h"

#include <algorithm>

namespace numan::lp {

Tableau::Tableau(Dim dimension) {
  const Index expectedRows = 2 * dimension + 2;
  columnVariable_.reserve(dimension);
  rowVariable_.reserve(expectedRows);
  places_.reserve(dimension + expectedRows);
  for (Index variable = 0; variable < dimension; ++variable) {
    columnVariable_.push_back(variable);
    places_.push_back({none, variable});
  }
  cells_.reserve(std::min<Index>(expectedRows * width(), 1024));
}

// Brings a row to the denominator of the current basis.
void Tableau::rescale(Index row) {
  if (denominator(row) == determinant_)
    return;
  Integer *target = cells(row);
  const Integer zero;
  for (Index k = Constant; k < width(); ++k)
    combineExactly(target[k], determinant_, zero, zero, target[Denominator]);
  target[Denominator] = determinant_;
}

Tableau::Index Tableau::addSlack(const LinearExpr &expr, bool strict) {
  const Index row = rows();
  cells_.resize(cells_.size() + width());
  rowVariable_.push_back(variables());
  places_.push_back({row, none});

  Integer *target = cells(row);
  target[Denominator] = determinant_;
  target[Constant].subMul(expr.constant(), determinant_);
  if (strict)
    target[Delta] = -determinant_;
  for (const auto &[variable, coefficient] : expr.terms()) {
    const Place place = places_[variable];
    if (place.row == none) {
      target[Entries + place.column].subMul(coefficient, determinant_);
      continue;
    }
    rescale(place.row);
    const Integer *source = cells(place.row);
    for (Index k = Constant; k < width(); ++k)
      target[k].subMul(coefficient, source[k]);
  }
  return row;
}

void Tableau::popVariable() {
  removeRow(places_.back().row);
  places_.pop_back();
}

void Tableau::removeRow(Index row) {
  const Index last = rows() - 1;
  places_[rowVariable_[row]].row = none;
  if (row != last) {
    std::swap_ranges(cells(row), cells(row) + width(), cells(last));
    rowVariable_[row] = rowVariable_[last];
    places_[rowVariable_[row]].row = row;
  }
  rowVariable_.pop_back();
  cells_.resize(last * width());
}

void Tableau::clearColumn(Index column) {
  for (Index row = 0; row < rows(); ++row)
    cells(row)[Entries + column] = 0;
}

// Rewrites the pivot row as the definition of the column's variable.
void Tableau::solveFor(Index row, Index column) {
  rescale(row);
  Integer *target = cells(row);
  Integer &pivotEntry = target[Entries + column];
  swap(target[Denominator], pivotEntry);
  pivotEntry.negate();
  if (target[Denominator].sign() < 0)
    target[Denominator].negate();
  else
    std::for_each(target + Constant, target + width(), [](Integer &cell) { cell.negate(); });
  determinant_ = target[Denominator];
}

void Tableau::pivot(Index row, Index column) {
  ++pivots_;
  solveFor(row, column);
  const Integer *source = cells(row);
  const Index end = width();
  for (Index other = 0; other < rows(); ++other) {
    if (other == row || entry(other, column).isZero())
      continue;
    Integer *target = cells(other);
    const Integer factor = std::exchange(target[Entries + column], 0);
    for (Index k = Constant; k < end; ++k)
      if (!target[k].isZero() || !source[k].isZero())
        combineExactly(target[k], determinant_, factor, source[k], target[Denominator]);
    target[Denominator] = determinant_;
  }
  std::swap(places_[rowVariable_[row]], places_[columnVariable_[column]]);
  std::swap(rowVariable_[row], columnVariable_[column]);
}

} // namespace numan::lp
