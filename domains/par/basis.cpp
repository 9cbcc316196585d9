// Rank-one updates of a matrix and its inverse.
#include "par/basis.h"

#include <algorithm>

namespace numan::par {
namespace {

bool isNonZero(const Integer &entry) { return !entry.isZero(); }

} // namespace

Integer normalise(std::span<Integer> form) {
  Integer divisor = makePrimitive(form);
  if (std::find_if(form.begin(), form.end(), isNonZero)->sign() < 0) {
    negateRow(form);
    divisor.negate();
  }
  return divisor;
}

std::size_t countTerms(Form form) { return std::count_if(form.begin(), form.end(), isNonZero); }

Row axis(Dim variable, Dim dimension) {
  Row form(dimension);
  form[variable] = 1;
  return form;
}

Basis::Basis(Dim size) : rows_(size * size), duals_(size * size), scales_(size, 1) {
  for (Dim i = 0; i < size; ++i)
    rows_[i * size + i] = duals_[i * size + i] = 1;
}

void Basis::rescale(Dim i) {
  makePrimitive(editDual(i));
  scales_[i] = dot(row(i), dual(i));
  if (scales_[i].sign() < 0) {
    negateRow(editDual(i));
    scales_[i].negate();
  }
}

void Basis::replaceRow(Dim i, Form form) {
  if (std::ranges::equal(form, row(i)))
    return;
  const Integer pivot = weight(form, i);
  for (Dim k = 0; k < size(); ++k) {
    if (k == i)
      continue;
    if (const Integer excess = weight(form, k); !excess.isZero()) {
      combineRows(editDual(k), pivot, -excess, dual(i));
      rescale(k);
    }
  }
  std::ranges::copy(form, editRow(i).begin());
  rescale(i);
}

std::vector<Basis::RowChange> Basis::substitute(Dim variable, Form form, const Integer &constant,
                                                const Integer &denominator) {
  const Integer factor = abs(form[variable]);
  const bool onlyShifts = form[variable] == denominator && countTerms(form) == 1;
  std::vector<RowChange> changes;
  for (Dim i = 0; i < size(); ++i) {
    const Integer share = row(i)[variable] * form[variable].sign();
    if (share.isZero())
      continue;
    changes.push_back({i, factor, share * constant, factor});
    if (!onlyShifts) {
      combineRows(editRow(i), factor, -share, form);
      editRow(i)[variable] = share * denominator;
      changes.back().divisor = normalise(editRow(i));
    }
  }
  // A dual is a direction, so it moves as a point does.
  for (Dim i = 0; i < size() && !onlyShifts; ++i) {
    Integer moved = weight(form, i);
    scaleRow(editDual(i), denominator);
    editDual(i)[variable] = std::move(moved);
    rescale(i);
  }
  return changes;
}

void Basis::place(const Basis &source, std::span<const Dim> rowTarget,
                  std::span<const Dim> columnTarget) {
  for (Dim i = 0; i < source.size(); ++i) {
    const Dim target = rowTarget[i];
    if (target == noDim)
      continue;
    editRow(target)[target] = editDual(target)[target] = 0;
    for (Dim column = 0; column < source.size(); ++column) {
      if (columnTarget[column] != noDim) {
        editRow(target)[columnTarget[column]] = source.row(i)[column];
        editDual(target)[columnTarget[column]] = source.dual(i)[column];
      }
    }
    scales_[target] = source.scale(i);
  }
}

bool Basis::checkInvariant() const {
  for (Dim i = 0; i < size(); ++i) {
    if (!content(row(i)).isOne() || !content(dual(i)).isOne() || scales_[i].sign() <= 0)
      return false;
    for (Dim j = 0; j < size(); ++j)
      if (dot(row(i), dual(j)) != (i == j ? scales_[i] : Integer()))
        return false;
  }
  return true;
}

std::size_t Basis::memorySize() const {
  std::size_t bytes = 0;
  for (const auto *numbers : {&rows_, &duals_, &scales_})
    for (const Integer &number : *numbers)
      bytes += sizeof(Integer) + number.heapSize();
  return bytes;
}

} // namespace numan::par
