// The width and the denominator of a matrix.
#include "graph/matrix.h"

#include <algorithm>
#include <utility>

namespace numan::graph {
namespace {

/// A denominator of up to this many bits is not worth a pass of divisions.
constexpr std::size_t harmlessDenominatorBits = 12;

template <class To> std::vector<To> convertedCells(const Matrix &matrix) {
  std::vector<To> cells(matrix.size() * matrix.size(), infinity<To>());
  matrix.visit([&](auto m) {
    for (std::size_t i = 0; i < m.count(); ++i) {
      if (!isFinite(m.cells[i]))
        continue;
      if constexpr (std::is_class_v<To> || std::is_class_v<WeightOf<decltype(m)>>)
        cells[i] = toWeight<To>(toInteger(m.cells[i]));
      else
        cells[i] = static_cast<To>(m.cells[i]);
    }
  });
  return cells;
}

template <class W, class F> void transformFinite(Square<W> m, F transform) {
  for (std::size_t i = 0; i < m.count(); ++i)
    if (isFinite(m.cells[i]))
      m.cells[i] = toWeight<W>(transform(toInteger(m.cells[i])));
}

template <class W> std::vector<W> gatherCells(Square<const W> m, std::span<const Node> sources) {
  const std::size_t size = sources.size();
  std::vector<W> cells(size * size, infinity<W>());
  for (Node i = 0; i < size; ++i) {
    W *row = cells.data() + i * size;
    row[i] = W(0);
    if (sources[i] == noNode)
      continue;
    const W *from = m.row(sources[i]);
    for (Node j = 0; j < size; ++j)
      if (sources[j] != noNode)
        row[j] = from[sources[j]];
  }
  return cells;
}

} // namespace

Matrix::Matrix(std::size_t size, const Kernels<Word> &kernels)
    : cells_(std::in_place_index<0>, size * size, infinity<Word>()), size_(size),
      kernels_(&kernels) {
  std::vector<Word> &cells = std::get<0>(cells_);
  for (Node i = 0; i < size; ++i)
    cells[i * size + i] = 0;
}

Weight Matrix::numerator(Node i, Node j) const {
  return visit(
      [&](auto m) { return isFinite(m(i, j)) ? Weight(toInteger(m(i, j))) : infinity<Weight>(); });
}

std::optional<Rational> Matrix::at(Node i, Node j) const {
  return visit([&](auto m) -> std::optional<Rational> {
    if (!isFinite(m(i, j)))
      return std::nullopt;
    return Rational(toInteger(m(i, j)), denominator_);
  });
}

std::size_t Matrix::countFinite() const {
  return visit([](auto m) { return m.kernels.countFinite(m.cells, m.count()); });
}

std::size_t Matrix::memorySize() const {
  std::size_t bytes = visit([](auto m) { return m.count() * sizeof(*m.cells); });
  if (const auto *weights = std::get_if<2>(&cells_))
    for (const Weight &weight : *weights)
      bytes += weight.value.heapSize();
  return bytes + denominator_.heapSize();
}

bool Matrix::checkInvariant() const {
  return denominator_.sign() > 0 && measure() <= bits_ && hasRoom(0);
}

std::size_t Matrix::measure() const {
  return visit([](auto m) { return m.kernels.bits(m.cells, m.count()); });
}

void Matrix::measureAndReserve(std::size_t growth, std::size_t incoming) {
  const std::size_t needed = std::max(measure(), incoming) + growth;
  setWidth(widthFor(needed));
  bits_ = needed;
}

void Matrix::reserveFor(const Integer &cell) {
  const std::size_t needed = std::max(bits_, cell.bitLength());
  setWidth(std::max(cells_.index(), widthFor(needed)));
  bits_ = needed;
}

void Matrix::setWidth(std::size_t width) {
  if (width == cells_.index())
    return;
  if (width == 0)
    cells_ = convertedCells<Word>(*this);
  else if (width == 1)
    cells_ = convertedCells<DoubleWord>(*this);
  else
    cells_ = convertedCells<Weight>(*this);
}

void Matrix::refine(const Integer &factor) {
  if (factor.isOne())
    return;
  reserve(factor.bitLength());
  visit([&](auto m) { transformFinite(m, [&](const Integer &cell) { return cell * factor; }); });
  denominator_ *= factor;
}

void Matrix::admit(const Rational &number) {
  if (!number.isInteger())
    refine(exactDiv(number.denominator(), gcd(number.denominator(), denominator_)));
}

void Matrix::simplify() {
  if (denominator_.isOne() || denominator_.bitLength() <= harmlessDenominatorBits)
    return;
  Integer common = denominator_;
  visit([&](auto m) {
    for (std::size_t i = 0; i < m.count() && common > 2; ++i)
      if (isFinite(m.cells[i]))
        common = gcd(common, toInteger(m.cells[i]));
  });
  // Dividing by an odd number, or by half of an even one, leaves even cells even.
  if (!common.isOdd())
    common = common >> 1;
  if (common.isOne())
    return;
  visit([&](auto m) {
    transformFinite(m, [&](const Integer &cell) { return exactDiv(cell, common); });
  });
  denominator_ = exactDiv(denominator_, common);
}

const Matrix &Matrix::alignWith(const Matrix &other, std::optional<Matrix> &spare) {
  if (denominator_ != other.denominator_) {
    const Integer common = lcm(denominator_, other.denominator_);
    refine(exactDiv(common, denominator_));
    if (common != other.denominator_)
      spare.emplace(other).refine(exactDiv(common, other.denominator_));
  }
  if ((spare ? *spare : other).cells_.index() < cells_.index())
    (spare ? *spare : spare.emplace(other)).setWidth(cells_.index());
  const Matrix &aligned = spare ? *spare : other;
  setWidth(aligned.cells_.index());
  bits_ = std::max(bits_, aligned.bits_);
  return aligned;
}

Matrix Matrix::gathered(std::span<const Node> sources) const {
  Matrix result(0, *kernels_);
  visit([&](auto m) { result.cells_ = gatherCells(m, sources); });
  result.size_ = sources.size();
  result.bits_ = bits_;
  result.denominator_ = denominator_;
  return result;
}

} // namespace numan::graph
