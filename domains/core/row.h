// Dense vectors of integers, for the matrices of the relational domains.
#pragma once

#include "numan/linear_expr.h"

#include <span>
#include <vector>

namespace numan {

using Row = std::vector<Integer>;

/// The scalar product, over the length of `a`.
Integer dot(std::span<const Integer> a, std::span<const Integer> b);
/// The gcd of the entries; 0 if all are zero.
Integer content(std::span<const Integer> row);
/// Divides the row by its content, and returns that.
Integer makePrimitive(std::span<Integer> row);
void negateRow(std::span<Integer> row);
void scaleRow(std::span<Integer> row, const Integer &factor);
/// row = a * row + b * other.
void combineRows(std::span<Integer> row, const Integer &a, const Integer &b,
                 std::span<const Integer> other);
/// Makes row[column] zero by adding a multiple of `pivot` to a positive multiple of the row, and
/// leaves the row primitive.
void eliminateColumn(std::span<Integer> row, std::span<const Integer> pivot, std::size_t column);
bool isZeroRow(std::span<const Integer> row);
std::size_t rankOf(std::vector<Row> rows);

/// The coefficients of variables 0 to dimension - 1, without the constant.
Row toRow(const LinearExpr &expr, Dim dimension);
LinearExpr toExpr(std::span<const Integer> coefficients, Integer constant = 0);

} // namespace numan
