// Keeping a lattice in normal form, one vector or one congruence at a time.
#include "grid/lattice.h"

#include <algorithm>
#include <utility>

namespace numan::grid {
namespace {

/// row -= factor * other, from column `first` on.
void subtractMultiple(std::span<Integer> row, const Integer &factor, std::span<const Integer> other,
                      std::size_t first) {
  for (std::size_t c = first; c < row.size(); ++c)
    if (!other[c].isZero())
      row[c].subMul(factor, other[c]);
}

/// Some linear function has the value `keptValue` on `kept` and `clearedValue` on `cleared`.
/// Replaces the two by another basis of their integer span, on which it is the gcd and zero.
/// Returns the gcd.
Integer gatherValue(std::span<Integer> kept, const Integer &keptValue, std::span<Integer> cleared,
                    const Integer &clearedValue, std::size_t first) {
  Integer s;
  Integer t;
  Integer common = extendedGcd(keptValue, clearedValue, s, t);
  const Integer a = exactDiv(keptValue, common);
  const Integer b = exactDiv(clearedValue, common);
  for (std::size_t c = first; c < kept.size(); ++c) {
    if (kept[c].isZero() && cleared[c].isZero())
      continue;
    Integer gathered = s * kept[c];
    gathered.addMul(t, cleared[c]);
    cleared[c] *= a;
    cleared[c].subMul(b, kept[c]);
    kept[c] = std::move(gathered);
  }
  return common;
}

bool isReduced(const Integer &entry, const Integer &pivot) {
  if (entry.isZero())
    return true;
  const Integer twice = entry + entry;
  return entry.sign() > 0 ? twice <= pivot : -twice < pivot;
}

void divideRow(std::span<Integer> row, const Integer &divisor) {
  for (Integer &entry : row)
    if (!entry.isZero())
      entry = exactDiv(entry, divisor);
}

Integer gcdWithRow(Integer common, std::span<const Integer> row) {
  for (std::size_t c = 0; c < row.size() && !common.isOne(); ++c)
    if (!row[c].isZero())
      common = gcd(common, row[c]);
  return common;
}

} // namespace

std::size_t Lattice::count(RowKind kind) const {
  return static_cast<std::size_t>(std::ranges::count(kinds_, kind));
}

std::size_t Lattice::heapSize() const {
  std::size_t bytes = cells_.size() * sizeof(Integer) + kinds_.size() + denominator_.heapSize();
  for (const Integer &cell : cells_)
    bytes += cell.heapSize();
  return bytes;
}

bool Lattice::checkInvariant() const {
  for (std::size_t r = 0; r < width(); ++r) {
    const bool absent = kind(r) == RowKind::Absent;
    if (!isZeroRow(row(r).first(absent ? width() : r)) || (!absent && pivot(r).sign() <= 0))
      return false;
  }
  Lattice reduced = *this;
  reduced.reduce();
  return denominator_.sign() > 0 && reduced == *this;
}

bool Lattice::contains(RowKind vectorKind, std::span<Integer> vector,
                       const Integer &divisor) const {
  // What is left to account for is vector / scale, counted over the common denominator.
  Integer scale = 1;
  if (vectorKind == RowKind::Step && divisor != denominator_) {
    scaleRow(vector, denominator_);
    scale = divisor;
  }
  for (std::size_t c = 0; c < width(); ++c) {
    if (vector[c].isZero())
      continue;
    if (kind(c) == RowKind::Line) {
      if (!pivot(c).isOne()) {
        scaleRow(vector.subspan(c + 1), pivot(c));
        scale *= pivot(c);
      }
      subtractMultiple(vector, vector[c], row(c), c + 1);
    } else if (kind(c) == RowKind::Step && vectorKind == RowKind::Step &&
               divides(scale * pivot(c), vector[c])) {
      subtractMultiple(vector, exactDiv(vector[c], pivot(c)), row(c), c + 1);
    } else {
      return false;
    }
  }
  return true;
}

bool Lattice::includes(const Lattice &other, std::size_t firstRow) const {
  for (std::size_t r = firstRow; r < width(); ++r)
    if (kind(r) < other.kind(r))
      return false;
  Row vector;
  for (std::size_t r = width(); r-- > firstRow;) {
    if (other.kind(r) == RowKind::Absent)
      continue;
    vector.assign(other.row(r).begin(), other.row(r).end());
    if (!contains(other.kind(r), vector, other.denominator_))
      return false;
  }
  return true;
}

void Lattice::scaleSteps(const Integer &factor) {
  if (factor.isOne())
    return;
  for (std::size_t r = 0; r < width(); ++r)
    if (kind(r) == RowKind::Step)
      for (Integer &entry : writableRow(r).subspan(r))
        if (!entry.isZero())
          entry *= factor;
  denominator_ *= factor;
}

void Lattice::adopt(std::span<Integer> vector, const Integer &divisor) {
  if (divisor == denominator_)
    return;
  const Integer common = gcd(divisor, denominator_);
  if (common != denominator_)
    scaleRow(vector, exactDiv(denominator_, common));
  scaleSteps(exactDiv(divisor, common));
}

void Lattice::slideAlongLine(std::span<Integer> step, std::size_t line, bool loose) {
  if (!divides(pivot(line), step[line])) {
    const Integer factor = exactDiv(pivot(line), gcd(pivot(line), step[line]));
    scaleSteps(factor);
    if (loose)
      scaleRow(step, factor);
  }
  subtractMultiple(step, exactDiv(step[line], pivot(line)), row(line), line);
}

bool Lattice::insert(RowKind vectorKind, std::span<Integer> vector) {
  bool changed = false;
  for (std::size_t c = 0; c < width(); ++c) {
    if (vector[c].isZero())
      continue;
    if (kind(c) < vectorKind) {
      // The vector takes the row; a step that was there goes on in its place.
      if (vector[c].sign() < 0)
        negateRow(vector);
      if (vectorKind == RowKind::Line)
        makePrimitive(vector);
      std::ranges::swap_ranges(vector, writableRow(c));
      std::swap(vectorKind, kinds_[c]);
      changed = true;
      if (vectorKind == RowKind::Absent)
        break;
    }
    if (vectorKind == RowKind::Line) {
      eliminateColumn(vector, row(c), c);
    } else if (kind(c) == RowKind::Line) {
      changed = changed || !pivot(c).isOne();
      slideAlongLine(vector, c, true);
    } else if (divides(pivot(c), vector[c])) {
      subtractMultiple(vector, exactDiv(vector[c], pivot(c)), row(c), c);
    } else {
      gatherValue(writableRow(c), pivot(c), vector, vector[c], c);
      changed = true;
    }
  }
  return changed;
}

void Lattice::reduceRow(std::size_t r) {
  if (kind(r) == RowKind::Absent)
    return;
  const std::span<Integer> entries = writableRow(r);
  for (std::size_t c = r + 1; c < width(); ++c) {
    if (entries[c].isZero())
      continue;
    if (kind(c) == RowKind::Line && kind(r) == RowKind::Line)
      eliminateColumn(entries, row(c), c);
    else if (kind(c) == RowKind::Line)
      slideAlongLine(entries, c, false);
    else if (kind(c) == RowKind::Step && kind(r) == RowKind::Step &&
             !isReduced(entries[c], pivot(c)))
      subtractMultiple(entries, floorDiv(entries[c] + ((pivot(c) - 1) >> 1), pivot(c)), row(c), c);
  }
  if (kind(r) == RowKind::Line && !pivot(r).isOne())
    makePrimitive(entries);
}

void Lattice::reduce() {
  for (std::size_t r = width(); r-- > 0;)
    reduceRow(r);
  cancelDenominator();
}

// Unreduced entries can double in length with each insertion; the last column shows it first.
void Lattice::reduceIfLarge() {
  for (std::size_t r = 0; r < width(); ++r)
    if (!row(r).back().isSmall())
      return reduce();
}

void Lattice::cancelDenominator() {
  Integer common = denominator_;
  for (std::size_t r = 0; r < width() && !common.isOne(); ++r)
    if (kind(r) == RowKind::Step)
      common = gcdWithRow(std::move(common), row(r));
  if (common.isOne())
    return;
  for (std::size_t r = 0; r < width(); ++r)
    if (kind(r) == RowKind::Step)
      divideRow(writableRow(r), common);
  denominator_ = exactDiv(denominator_, common);
}

void Lattice::add(RowKind vectorKind, std::span<Integer> vector, const Integer &divisor) {
  if (vectorKind == RowKind::Step)
    adopt(vector, divisor);
  if (insert(vectorKind, vector))
    reduce();
  else
    cancelDenominator();
}

void Lattice::addAxis(RowKind vectorKind, std::size_t column) {
  bool unused = kind(column) == RowKind::Absent;
  for (std::size_t r = 0; r < column && unused; ++r)
    unused = row(r)[column].isZero();
  if (unused) {
    kinds_[column] = vectorKind;
    writableRow(column)[column] = vectorKind == RowKind::Step ? denominator_ : 1;
    return;
  }
  Row vector(width());
  vector[column] = 1;
  add(vectorKind, vector);
}

void Lattice::addRowOf(const Lattice &other, std::size_t r, RowKind vectorKind) {
  Row vector(other.row(r).begin(), other.row(r).end());
  add(vectorKind, vector, other.denominator_);
}

// Short rows go first: once they are in, they keep the entries of the long ones small.
void Lattice::addAll(const Lattice &other) {
  Row vector;
  for (std::size_t r = width(); r-- > 0;) {
    if (other.kind(r) == RowKind::Absent)
      continue;
    vector.assign(other.row(r).begin(), other.row(r).end());
    if (other.kind(r) == RowKind::Step)
      adopt(vector, other.denominator_);
    if (insert(other.kind(r), vector))
      for (std::size_t below = width(); below-- > r;)
        reduceRow(below);
  }
  reduce();
}

void Lattice::mapColumn(std::size_t column, std::span<const Integer> form, const Integer &divisor) {
  std::vector<std::pair<RowKind, Row>> misplaced;
  for (std::size_t r = 0; r < width(); ++r) {
    if (kind(r) == RowKind::Absent)
      continue;
    const std::span<Integer> entries = writableRow(r);
    Integer value = dot(form.subspan(r), entries.subspan(r));
    if (!divisor.isOne())
      scaleRow(entries, divisor);
    entries[column] = std::move(value);
    if (r == column ? pivot(r).isZero() : r > column && !entries[column].isZero()) {
      misplaced.emplace_back(std::exchange(kinds_[r], RowKind::Absent), Row(width()));
      std::ranges::swap_ranges(entries, misplaced.back().second);
    } else if (pivot(r).sign() < 0) {
      negateRow(entries);
    }
  }
  denominator_ *= divisor;
  const Integer misplacedDivisor = denominator_;
  for (auto &[vectorKind, vector] : misplaced) {
    if (vectorKind == RowKind::Step)
      adopt(vector, misplacedDivisor);
    insert(vectorKind, vector);
    reduceIfLarge();
  }
  reduce();
}

// From the last row up, each row is cleared against a carried combination of the rows below it,
// which leaves it triangular. The carry starts as the zero vector, whose value is the modulus.
void Lattice::restrict(std::span<const Integer> form, const Integer &modulus) {
  const Integer period = modulus * denominator_;
  Row carry(width());
  Integer carried = period;
  bool changed = false;
  for (std::size_t r = width(); r-- > 0;) {
    if (kind(r) == RowKind::Absent)
      continue;
    const std::span<Integer> entries = writableRow(r);
    Integer value = dot(form.subspan(r), entries.subspan(r));
    if (!period.isZero())
      value = floorMod(value, period);
    if (value.isZero())
      continue;
    changed = true;
    if (carried.isZero()) {
      std::ranges::swap_ranges(entries, carry);
      carried = std::move(value);
      kinds_[r] = RowKind::Absent;
    } else if (divides(carried, value)) {
      subtractMultiple(entries, exactDiv(value, carried), carry, r + 1);
    } else {
      carried = gatherValue(carry, carried, entries, value, r);
      if (pivot(r).sign() < 0)
        negateRow(entries);
    }
  }
  if (changed)
    reduce();
}

Lattice Lattice::remapped(std::span<const std::size_t> target, std::size_t newWidth) const {
  Lattice result(newWidth);
  result.denominator_ = denominator_;
  Row vector(newWidth);
  for (std::size_t r = width(); r-- > 0;) {
    if (kind(r) == RowKind::Absent)
      continue;
    // insert() leaves the vector zero.
    for (std::size_t c = r; c < width(); ++c)
      if (target[c] != noDim)
        vector[target[c]] = row(r)[c];
    if (kind(r) == RowKind::Step)
      result.adopt(vector, denominator_);
    result.insert(kind(r), vector);
    result.reduceIfLarge();
  }
  result.reduce();
  return result;
}

Lattice Lattice::gluedTo(const Lattice &other) const {
  Lattice result(width() + other.width() - 1);
  result.denominator_ = lcm(denominator_, other.denominator_);
  const auto place = [&](const Lattice &part, std::size_t shift) {
    const auto shifted = [&](std::size_t index) { return index == 0 ? 0 : index + shift; };
    const Integer factor = exactDiv(result.denominator_, part.denominator_);
    for (std::size_t r = 0; r < part.width(); ++r) {
      result.kinds_[shifted(r)] = part.kind(r);
      for (std::size_t c = r; c < part.width(); ++c)
        result.writableRow(shifted(r))[shifted(c)] =
            part.kind(r) == RowKind::Step ? factor * part.row(r)[c] : part.row(r)[c];
    }
  };
  place(*this, 0);
  place(other, width() - 1);
  return result;
}

// With unit vectors for the absent rows, the rows form a triangular matrix. The columns of its
// inverse are the dual: a step for each step, and a line for each absent row.
Lattice Lattice::dual() const {
  Lattice result(width());
  Row solution(width());
  for (std::size_t j = 0; j < width(); ++j) {
    if (kind(j) == RowKind::Line)
      continue;
    solution[j] = 1;
    for (std::size_t r = j; r-- > 0;) {
      const std::span<Integer> known = std::span(solution).subspan(r + 1, j - r);
      Integer sum = kind(r) == RowKind::Absent ? Integer() : dot(known, row(r).subspan(r + 1));
      if (sum.isZero())
        continue;
      const Integer common = gcd(sum, pivot(r));
      if (common != pivot(r))
        scaleRow(known, exactDiv(pivot(r), common));
      solution[r] = -exactDiv(sum, common);
    }
    if (kind(j) == RowKind::Step) {
      const Integer product = solution[j] * pivot(j);
      const Integer common = gcd(product, denominator_);
      scaleRow(std::span(solution).first(j + 1), exactDiv(denominator_, common));
      result.adopt(solution, exactDiv(product, common));
    }
    std::ranges::reverse(solution);
    result.insert(kind(j) == RowKind::Step ? RowKind::Step : RowKind::Line, solution);
    result.reduceRow(width() - 1 - j);
  }
  result.cancelDenominator();
  return result;
}

} // namespace numan::grid
