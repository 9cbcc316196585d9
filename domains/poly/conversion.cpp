// Chernikova's algorithm, worded for adding constraints (the source) to a cone's generators (the
// target). The target is minimal after every step; the source is minimised once, at the end.
#include "poly/conversion.h"

#include "poly/adjacency.h"

#include <numeric>

namespace numan::poly {
namespace {

/// The steps that a new cell is charged: its gcd costs that much, and it makes work bound memory.
constexpr std::uint64_t newCellCost = 16;

/// The factor by which arithmetic on a row is dearer than on words.
std::uint64_t weightOf(const Integer &value) {
  if (value.isSmall())
    return 1;
  const std::uint64_t limbs = 1 + value.bitLength() / 64;
  return limbs * (1 + limbs / 16);
}

void clearMark(Matrix &rows, std::size_t row, std::size_t length) {
  if (length == rows.width() || rows[row].isZero(length))
    return;
  rows.set(row, length, 0);
  rows.normalize(row);
}

void copySkeleton(const Description &from, Side side, std::size_t length, System &to) {
  to = from.side(side);
  while (to.conic.size() > from.skeletonSize(side))
    to.conic.removeUnordered(to.conic.size() - 1);
  for (std::size_t row = 0; row < to.conic.size() && length < to.width(); ++row)
    clearMark(to.conic, row, length);
}

class Converter {
public:
  Converter(System &source, System &target, BitMatrix slack, std::size_t length, Work &work)
      : source_(source), target_(target), slack_(std::move(slack)), work_(work), width_(length) {}

  void add(RowRef row, bool isLinear) {
    work_.spend(target_.size() * width_);
    if (!isLinear)
      slack_.reserveColumns(source_.conic.size() + 1);
    if (const Probe plane(row, width_); cutLine(plane, isLinear) || cutRays(plane, isLinear))
      clearMark(source_.part(isLinear), source_.part(isLinear).append(row), width_);
    target_.linear.collectGarbage();
    target_.conic.collectGarbage();
  }

  /// Minimises the source, and returns the slack by its rows.
  BitMatrix finish() {
    work_.spend(source_.conic.size() * (1 + target_.conic.size() / 4));
    BitMatrix slack = slack_.transposed(source_.conic.size());
    if (raysWereCut_)
      findEqualities(slack);
    work_.spend((source_.linear.size() * source_.size() + target_.linear.size() * target_.size()));
    reduce(source_);
    if (raysWereCut_)
      keepFacets(slack);
    reduce(target_);
    return slack;
  }

private:
  /// If some line crosses the row's hyperplane, slides every other generator along it onto the
  /// hyperplane, and keeps the half of the line that satisfies the row.
  bool cutLine(const Probe &row, bool isLinear) {
    Matrix &lines = target_.linear;
    std::size_t pivot = 0;
    Integer product;
    while (pivot < lines.size() && (product = row.dot(lines[pivot])).isZero())
      ++pivot;
    if (pivot == lines.size())
      return false;
    if (product.sign() < 0) {
      lines.negate(pivot);
      product.negate();
    }
    slide(lines, pivot + 1, row, lines[pivot], product);
    slide(target_.conic, 0, row, lines[pivot], product);
    if (!isLinear) {
      target_.conic.append(lines[pivot]);
      slack_.set(slack_.appendZero(), source_.conic.size());
    }
    lines.removeUnordered(pivot);
    return true;
  }

  void slide(Matrix &rows, std::size_t first, const Probe &plane, RowRef line,
             const Integer &step) {
    for (std::size_t i = first; i < rows.size(); ++i) {
      const Integer distance = plane.dot(rows[i]);
      if (distance.isZero())
        continue;
      work_.spend(width_ * weightOf(distance));
      rows.combine(i, step, rows[i], -distance, line);
    }
  }

  /// Replaces the rays that violate the row by the points where their edges cross its hyperplane.
  /// Returns false if there are none.
  bool cutRays(const Probe &row, bool isLinear) {
    Matrix &rays = target_.conic;
    const std::size_t count = rays.size();
    Indices inside, outside;
    if (products_.size() < count)
      products_.resize(std::max<std::size_t>(2 * count, 16));
    Buffer<signed char, 64> signs(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      row.dot(rays[i], products_[i]);
      const int sign = products_[i].sign();
      signs[i] = static_cast<signed char>(sign);
      if (sign != 0)
        (sign > 0 ? inside : outside).push(i);
    }
    if (outside.empty() && (!isLinear || inside.empty()))
      return false;
    raysWereCut_ = true;
    for (const std::uint32_t ray : outside)
      products_[ray] *= -1;
    const bool fewInside = inside.size() < outside.size();
    addCrossings(findEdges(slack_, fewInside ? inside : outside, fewInside ? outside : inside,
                           maxSlack(), work_));
    if (!isLinear)
      for (const std::uint32_t ray : inside)
        slack_.set(ray, source_.conic.size());
    for (std::size_t i = count; i-- > 0;) {
      if (signs[i] < 0 || (isLinear && signs[i] > 0)) {
        rays.removeUnordered(i);
        slack_.removeUnordered(i);
      }
    }
    return true;
  }

  /// The constraints that two adjacent rays saturate have rank width - lines - 2.
  std::size_t maxSlack() const {
    return std::max(source_.size() + target_.linear.size() + 2, width_) - width_;
  }

  void addCrossings(const Edges &edges) {
    if (edges.empty())
      return;
    Matrix &rays = target_.conic;
    work_.spend(edges.size() * newCellCost *
                (width_ * weightOf(products_[edges[0].first]) + slack_.words()));
    for (const auto [a, b] : edges) {
      const std::size_t added = rays.appendZero();
      rays.combine(added, products_[a], rays[b], products_[b], rays[a]);
      slack_.appendZero();
      for (std::size_t word = 0; word < slack_.words(); ++word)
        slack_[added][word] = slack_[a][word] | slack_[b][word];
    }
  }

  /// An inequality that every ray saturates is an equality.
  void findEqualities(BitMatrix &slack) {
    for (std::size_t i = slack.size(); i-- > 0;) {
      if (std::any_of(slack[i], slack[i] + slack.words(), [](Bits bits) { return bits != 0; }))
        continue;
      source_.linear.append(source_.conic[i]);
      source_.conic.removeUnordered(i);
      slack.removeUnordered(i);
    }
  }

  /// A facet is saturated by enough generators to span it, and by a maximal set of them.
  void keepFacets(BitMatrix &slack) {
    const std::size_t words = slack.words();
    const std::size_t limit = target_.size() + source_.linear.size() + 1 - width_;
    Buffer<std::size_t, 64> counts(slack.size());
    for (std::size_t i = 0; i < slack.size(); ++i)
      counts[i] = countBits(slack[i], words);
    work_.spend(slack.size() * slack.size());
    for (std::size_t i = slack.size(); i-- > 0;) {
      bool redundant = counts[i] > limit;
      for (std::size_t j = 0; j < slack.size() && !redundant; ++j)
        redundant = counts[j] <= counts[i] && j != i && isSubset(slack[j], slack[i], words);
      if (redundant) {
        source_.conic.removeUnordered(i);
        slack.removeUnordered(i);
        counts[i] = counts[slack.size()];
      }
    }
  }

  System &source_, &target_;
  /// By rays of the target.
  BitMatrix slack_;
  Work &work_;
  std::size_t width_;
  /// Those of the rays with the row in hand; once the rays are sorted by sign, absolute values.
  std::vector<Integer> products_;
  /// Until then, the source has no redundancy.
  bool raysWereCut_ = false;
};

/// Rows that are full of long numbers are hardly ever degenerate.
bool looksGeneric(const Matrix &rows, std::size_t length) {
  constexpr unsigned longBits = 16;
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (rows[i].header() < longBits || length < 4 ||
        std::count(rows[i].cells(), rows[i].cells() + length, 0) > 1)
      return false;
  return true;
}

/// Lexicographic order keeps the intermediate cones of degenerate inputs small (Fukuda and Prodon,
/// 1996). On other inputs it is better to start with the farthest points, or the nearest planes,
/// which leave the rest less to change.
Indices insertionOrder(const Matrix &rows, std::size_t length) {
  Indices order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  if (rows.size() <= 8)
    return order;
  if (!looksGeneric(rows, length)) {
    std::ranges::sort(order, [&](auto a, auto b) { return compareRows(rows[a], rows[b]) < 0; });
    return order;
  }
  std::vector<Integer> norms, scales;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    scales.push_back(rows[i][0] * rows[i][0]);
    norms.push_back(dot(rows[i], rows[i], length));
  }
  std::ranges::sort(order, [&](auto a, auto b) {
    const auto farther = norms[a] * scales[b] <=> norms[b] * scales[a];
    return farther != 0 ? farther > 0 : a < b;
  });
  return order;
}

void eliminate(Matrix &rows, RowRef pivot, std::size_t column) {
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (!rows[i].isZero(column) && rows[i].cells() != pivot.cells())
      rows.combine(i, pivot[column], rows[i], -rows[i][column], pivot);
}

} // namespace

void reduce(System &system) {
  Matrix &linear = system.linear;
  std::size_t rank = 0;
  for (std::size_t column = system.width(); column-- > 0 && rank < linear.size();) {
    std::size_t pivot = rank;
    while (pivot < linear.size() && linear[pivot].isZero(column))
      ++pivot;
    if (pivot == linear.size())
      continue;
    linear.swapRows(rank, pivot);
    if (linear[rank].sign(column) < 0)
      linear.negate(rank);
    eliminate(linear, linear[rank], column);
    eliminate(system.conic, linear[rank], column);
    ++rank;
  }
  while (linear.size() > rank)
    linear.removeUnordered(linear.size() - 1);
  linear.collectGarbage();
  system.conic.collectGarbage();
}

void convert(const Description *base, Side side, const System &added, std::size_t length,
             Work &work, Description &result) {
  System &source = result.side(side), &target = result.side(opposite(side));
  if (base != nullptr) {
    copySkeleton(*base, side, length, source);
    copySkeleton(*base, opposite(side), length, target);
  } else {
    work.spend(newCellCost * length * length);
    for (std::size_t column = 0; column < length; ++column)
      target.linear.appendUnit(column);
  }
  Converter converter(source, target, base ? base->slackBy(opposite(side)) : BitMatrix(), length,
                      work);
  for (std::size_t i = 0; i < added.linear.size(); ++i)
    converter.add(added.linear[i], true);
  for (const std::uint32_t i : insertionOrder(added.conic, length))
    converter.add(added.conic[i], false);
  result.slack = converter.finish();
  result.slackRows = side;
}

} // namespace numan::poly
