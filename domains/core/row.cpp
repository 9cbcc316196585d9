// Arithmetic on dense rows.
#include "core/row.h"

#include <algorithm>

namespace numan {

Integer dot(std::span<const Integer> a, std::span<const Integer> b) {
  Integer sum;
  for (std::size_t i = 0; i < a.size(); ++i)
    sum.addMul(a[i], b[i]);
  return sum;
}

Integer content(std::span<const Integer> row) {
  Integer divisor;
  for (const Integer &entry : row) {
    if (entry.isZero())
      continue;
    divisor = gcd(divisor, entry);
    if (divisor.isOne())
      break;
  }
  return divisor;
}

Integer makePrimitive(std::span<Integer> row) {
  Integer divisor = content(row);
  if (divisor > 1)
    for (Integer &entry : row)
      if (!entry.isZero())
        entry = exactDiv(entry, divisor);
  return divisor;
}

void negateRow(std::span<Integer> row) {
  for (Integer &entry : row)
    entry.negate();
}

void scaleRow(std::span<Integer> row, const Integer &factor) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the argument may be an entry.
  const Integer ownFactor = factor;
  for (Integer &entry : row)
    entry *= ownFactor;
}

void combineRows(std::span<Integer> row, const Integer &a, const Integer &b,
                 std::span<const Integer> other) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): an argument may be an entry.
  const Integer ownA = a, ownB = b;
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i] *= ownA;
    row[i].addMul(ownB, other[i]);
  }
}

void eliminateColumn(std::span<Integer> row, std::span<const Integer> pivot, std::size_t column) {
  if (row[column].isZero())
    return;
  Integer divisor = gcd(row[column], pivot[column]);
  if (pivot[column].sign() < 0)
    divisor.negate();
  combineRows(row, exactDiv(pivot[column], divisor), -exactDiv(row[column], divisor), pivot);
  makePrimitive(row);
}

bool isZeroRow(std::span<const Integer> row) {
  return std::all_of(row.begin(), row.end(), [](const Integer &entry) { return entry.isZero(); });
}

std::size_t rankOf(std::vector<Row> rows) {
  std::size_t rank = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row &pivot = rows[i];
    std::size_t column = 0;
    while (column < pivot.size() && pivot[column].isZero())
      ++column;
    if (column == pivot.size())
      continue;
    ++rank;
    for (std::size_t j = i + 1; j < rows.size(); ++j)
      eliminateColumn(rows[j], pivot, column);
  }
  return rank;
}

Row toRow(const LinearExpr &expr, Dim dimension) {
  Row row(dimension);
  for (const auto &[variable, coefficient] : expr.terms())
    if (variable < dimension)
      row[variable] = coefficient;
  return row;
}

LinearExpr toExpr(std::span<const Integer> coefficients, Integer constant) {
  std::vector<LinearExpr::Term> terms;
  terms.reserve(std::count_if(coefficients.begin(), coefficients.end(),
                              [](const Integer &entry) { return !entry.isZero(); }));
  for (Dim variable = 0; variable < coefficients.size(); ++variable)
    if (!coefficients[variable].isZero())
      terms.push_back({variable, coefficients[variable]});
  return LinearExpr::fromTerms(std::move(terms), std::move(constant));
}

} // namespace numan
