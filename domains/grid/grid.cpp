// The domain `grid`: the solutions of linear congruences. Over the integers a grid holds integer
// points only, so its generators are integer vectors and none of them is a line.
#include "core/domain.h"
#include "grid/cosets.h"
#include "grid/description.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

namespace numan::grid {
namespace {

Integer valueOn(const LinearExpr &expr, std::span<const Integer> generator) {
  Integer value = expr.constant() * generator[0];
  for (const LinearExpr::Term &term : expr.terms())
    value.addMul(term.coefficient, generator[term.variable + 1]);
  return value;
}

LinearExpr formOfCongruence(std::span<const Integer> row) {
  std::vector<LinearExpr::Term> terms;
  for (Dim v = 0; v + 1 < row.size(); ++v)
    if (const Integer &coefficient = row[row.size() - 2 - v]; !coefficient.isZero())
      terms.push_back({v, coefficient});
  return LinearExpr::fromTerms(std::move(terms), row.back());
}

/// Whether the kinds of the rows agree, that is, neither the dimension nor the lines have grown.
bool haveSameShape(const Lattice &a, const Lattice &b) {
  return a.count(RowKind::Step) == b.count(RowKind::Step) &&
         a.count(RowKind::Line) == b.count(RowKind::Line);
}

bool isStableStep(const Lattice &older, const Lattice &newer, std::size_t r) {
  return older.kind(r) == RowKind::Step &&
         older.pivot(r) * newer.denominator() == newer.pivot(r) * older.denominator();
}

/// The rows of `newer`, where a step whose pivot has changed becomes a row of the given kind.
Lattice withUnstableSteps(const Lattice &older, const Lattice &newer, RowKind replacement) {
  Lattice result(newer.width());
  for (std::size_t r = newer.width(); r-- > 0;) {
    const bool unstable = newer.kind(r) == RowKind::Step && !isStableStep(older, newer, r);
    if (const RowKind kind = unstable ? replacement : newer.kind(r); kind != RowKind::Absent)
      result.addRowOf(newer, r, kind);
  }
  return result;
}

class Grid final : public Domain {
public:
  Grid(SetupPtr setup, Description description, Dim dimension)
      : Domain(std::move(setup), dimension), grid_(std::move(description)) {}

  DomainPtr clone() const override { return std::make_unique<Grid>(*this); }
  bool isEmpty() const override { return grid_.isEmpty(); }
  void setEmpty() override { grid_.setEmpty(); }
  bool isUniverse() const override {
    return grid_.includes(Description(dimension_, overIntegers()));
  }
  bool includes(const Domain &other) const override {
    chargePass();
    return grid_.includes(gridOf(other));
  }
  bool isDisjointFrom(const Domain &other) const override {
    Grid common = *this;
    common.meet(other);
    return common.isEmpty();
  }
  bool containsPoint(std::span<const Rational> point) const override {
    return !isEmpty() && grid::containsPoint(grid_.generators(), point);
  }
  Dim affineDimension() const override {
    return isEmpty() ? 0 : dimension_ - grid_.generators().count(RowKind::Absent);
  }

  std::optional<Frequency> frequency(const LinearExpr &expr) const override;
  Interval bounds(const LinearExpr &expr) const override {
    if (isEmpty())
      return Interval::empty();
    const std::optional<Rational> value = constantValue(expr);
    return value ? Interval::point(*value) : Interval::all();
  }
  std::optional<Optimum> maximize(const LinearExpr &expr) const override {
    const std::optional<Rational> value = isEmpty() ? std::nullopt : constantValue(expr);
    if (!value)
      return std::nullopt;
    return Optimum{*value, true, coordinatesOf(grid_.generators(), 0)};
  }

  std::vector<Constraint> constraints() const override;
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  std::vector<Congruence> congruences() const override;
  std::vector<Generator> generators() const override;
  std::vector<std::vector<Dim>> independentBlocks() const override;
  Certificate certificate() const override;

  void assume(const Constraint &constraint) override;
  void assumeCongruence(const Congruence &congruence) override {
    restrict(congruence.expr(), congruence.modulus());
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override;
  void forget(Dim variable) override {
    chargePass();
    if (!isEmpty())
      grid_.editGenerators().addAxis(freeKind(), variable + 1);
  }
  void addGenerators(std::span<const Generator> generators) override;

  void join(const Domain &other) override {
    chargeMerge();
    if (isEmpty())
      grid_ = gridOf(other);
    else if (!other.isEmpty())
      grid_.editGenerators().addAll(gridOf(other).generators());
  }
  void meet(const Domain &other) override {
    chargeMerge();
    grid_.meet(gridOf(other));
  }
  void narrow(const Domain &next) override;
  void widenBy(const Domain &larger, std::string_view name) override;
  bool joinIfExact(const Domain &other, Coordinates *witness) override;
  void subtract(const Domain &other) override;
  void timeElapse(const Domain &other) override;

  void remap(std::span<const Dim> target, Dim newDimension) override {
    grid_ = remapped(target, newDimension);
    dimension_ = newDimension;
  }
  DomainPtr project(std::span<const Dim> kept) const override {
    std::vector<Dim> target(dimension_, noDim);
    for (Dim v = 0; v < kept.size(); ++v)
      target[kept[v]] = v;
    return std::make_unique<Grid>(setup(), remapped(target, kept.size()), kept.size());
  }
  void concatenate(const Domain &other) override;

  std::size_t memorySize() const override { return sizeof(*this) + grid_.heapSize(); }
  bool checkInvariant() const override;

private:
  static const Description &gridOf(const Domain &value) {
    return static_cast<const Grid &>(value).grid_;
  }
  /// The kind of the generator of an unconstrained variable.
  RowKind freeKind() const { return overIntegers() ? RowKind::Step : RowKind::Line; }
  void chargePass() const { charge((dimension_ + 1) * (dimension_ + 1)); }
  void chargeMerge() const { charge((dimension_ + 1) * (dimension_ + 1) * (dimension_ / 2 + 1)); }

  std::optional<Rational> constantValue(const LinearExpr &expr) const;
  void restrict(const LinearExpr &expr, const Integer &modulus) {
    chargePass();
    grid_.addCongruence(homogeneous(expr, dimension_), modulus);
  }
  Description remapped(std::span<const Dim> target, Dim newDimension) const;

  Description grid_;
};

std::optional<Rational> Grid::constantValue(const LinearExpr &expr) const {
  const Lattice &rows = grid_.generators();
  for (std::size_t r = 1; r <= expr.dimension(); ++r)
    if (rows.kind(r) != RowKind::Absent && !valueOn(expr, rows.row(r)).isZero())
      return std::nullopt;
  return Rational(valueOn(expr, rows.row(0)), rows.denominator());
}

std::optional<Frequency> Grid::frequency(const LinearExpr &expr) const {
  if (isEmpty())
    return std::nullopt;
  const Lattice &rows = grid_.generators();
  Integer period;
  for (std::size_t r = 1; r <= expr.dimension(); ++r) {
    const Integer change = valueOn(expr, rows.row(r));
    if (rows.kind(r) == RowKind::Line && !change.isZero())
      return std::nullopt;
    period = gcd(period, change);
  }
  const Integer value = valueOn(expr, rows.row(0));
  return Frequency{Rational(period, rows.denominator()),
                   Rational(period.isZero() ? value : floorMod(value, period), rows.denominator())};
}

std::vector<Constraint> Grid::constraints() const {
  if (isEmpty())
    return {Constraint::contradiction()};
  std::vector<Constraint> result;
  if (affineDimension() == dimension_)
    return result;
  const Lattice &rows = grid_.congruences();
  for (std::size_t r = dimension_; r-- > 0;)
    if (rows.kind(r) == RowKind::Line)
      result.emplace_back(formOfCongruence(rows.row(r)), Constraint::Kind::Equal);
  return result;
}

std::vector<Congruence> Grid::congruences() const {
  std::vector<Congruence> result;
  if (isEmpty())
    return result;
  const Lattice &rows = grid_.congruences();
  for (std::size_t r = dimension_; r-- > 0;) {
    const bool saysIntegral = overIntegers() && rows.pivot(r) == rows.denominator() &&
                              isZeroRow(rows.row(r).subspan(r + 1));
    if (rows.kind(r) == RowKind::Step && !saysIntegral)
      result.emplace_back(formOfCongruence(rows.row(r)), rows.denominator());
  }
  return result;
}

std::vector<Generator> Grid::generators() const {
  std::vector<Generator> result;
  if (isEmpty())
    return result;
  const Lattice &rows = grid_.generators();
  for (std::size_t r = 0; r < rows.width(); ++r) {
    if (rows.kind(r) == RowKind::Line)
      result.push_back(Generator::line(toExpr(rows.row(r).subspan(1))));
    else if (rows.kind(r) == RowKind::Step)
      result.emplace_back(r == 0 ? Generator::Kind::Point : Generator::Kind::Parameter,
                          toExpr(rows.row(r).subspan(1)), rows.denominator());
  }
  return result;
}

// The normal form of a product is made of the normal forms of its factors, so no direction in it
// spans two blocks.
std::vector<std::vector<Dim>> Grid::independentBlocks() const {
  if (isEmpty())
    return Domain::independentBlocks();
  chargePass();
  const Lattice &rows = grid_.generators();
  std::vector<Dim> first(dimension_);
  std::iota(first.begin(), first.end(), 0);
  for (Dim v = 0; v < dimension_; ++v)
    for (Dim u = v + 1; u < dimension_; ++u)
      if (!rows.row(v + 1)[u + 1].isZero() && first[u] != first[v])
        std::ranges::replace(first, Dim{std::max(first[u], first[v])},
                             Dim{std::min(first[u], first[v])});
  std::vector<std::vector<Dim>> blocks(dimension_);
  for (Dim v = 0; v < dimension_; ++v)
    blocks[first[v]].push_back(v);
  std::erase_if(blocks, [](const std::vector<Dim> &block) { return block.empty(); });
  return blocks;
}

Certificate Grid::certificate() const {
  if (isEmpty())
    return {static_cast<std::int64_t>(dimension_) + 1, 0};
  const Lattice &rows = grid_.generators();
  std::size_t coarseness = rows.count(RowKind::Step);
  if (overIntegers()) {
    // The product of the pivots at least halves whenever the grid grows within its affine hull.
    Integer volume = 1;
    for (std::size_t r = 1; r < rows.width(); ++r)
      if (rows.kind(r) == RowKind::Step)
        volume *= rows.pivot(r);
    coarseness = volume.bitLength();
  }
  return {static_cast<std::int64_t>(rows.count(RowKind::Absent)),
          static_cast<std::int64_t>(coarseness)};
}

void Grid::assume(const Constraint &constraint) {
  if (constraint.isEquality())
    return restrict(constraint.expr(), 0);
  if (isEmpty())
    return;
  const std::optional<Rational> value = constantValue(constraint.expr());
  if (value && value->sign() >= (constraint.isStrict() ? 0 : 1))
    setEmpty();
}

void Grid::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (overIntegers() && !denominator.isOne())
    restrict(expr, denominator);
  chargePass();
  if (!isEmpty())
    grid_.editGenerators().mapColumn(variable + 1, homogeneous(expr, dimension_), denominator);
}

void Grid::addGenerators(std::span<const Generator> generators) {
  if (generators.empty())
    return;
  chargeMerge();
  Lattice rows = isEmpty() ? Lattice(dimension_ + 1) : std::move(grid_.editGenerators());
  for (const Generator &generator : generators) {
    using enum Generator::Kind;
    Row vector = homogeneous(generator.expr(), dimension_);
    if (generator.kind() == Point || generator.kind() == ClosurePoint)
      vector[0] = generator.divisor();
    const bool line = generator.kind() == Line || generator.kind() == Ray;
    rows.add(line ? RowKind::Line : RowKind::Step, vector, generator.divisor());
  }
  if (rows.kind(0) == RowKind::Absent)
    return;
  grid_.setGenerators(std::move(rows));
  if (overIntegers())
    grid_.keepIntegerPoints();
}

// A descending chain of grids can be infinite, so the meet is taken only if it gains an equality or
// a congruence. Over the integers, a variable that has a period of 1 counts as having none.
void Grid::narrow(const Domain &next) {
  if (isEmpty())
    return;
  Grid both = *this;
  both.meet(next);
  const auto progress = [](const Grid &value) {
    return std::pair(value.dimension_ - value.affineDimension(), value.congruences().size());
  };
  if (both.isEmpty() || progress(*this) < progress(both))
    grid_ = std::move(both.grid_);
}

void Grid::widenBy(const Domain &larger, std::string_view name) {
  chargeMerge();
  const Description &next = gridOf(larger);
  // Integer grids have no infinite ascending chain, so by default they need no widening.
  if (isEmpty() || (overIntegers() && name != "congruence" && name != "generator")) {
    grid_ = next;
    return;
  }
  if (name == "generator") {
    if (!haveSameShape(grid_.generators(), next.generators()))
      grid_ = next;
    else
      grid_.setGenerators(withUnstableSteps(grid_.generators(), next.generators(), RowKind::Line));
  } else if (grid_.congruences().count(RowKind::Line) != next.congruences().count(RowKind::Line)) {
    grid_ = next;
  } else {
    grid_.setCongruences(
        withUnstableSteps(grid_.congruences(), next.congruences(), RowKind::Absent));
  }
  if (overIntegers())
    grid_.keepIntegerPoints();
}

bool Grid::joinIfExact(const Domain &other, Coordinates *witness) {
  chargePass();
  if (isEmpty() || other.isEmpty() || isJoinExact(grid_.generators(), gridOf(other).generators())) {
    join(other);
    return true;
  }
  if (witness != nullptr)
    *witness = pointOutsideBoth(grid_.generators(), gridOf(other).generators());
  return false;
}

void Grid::subtract(const Domain &other) {
  if (other.includes(*this))
    return setEmpty();
  chargeMerge();
  Description common = grid_;
  common.meet(gridOf(other));
  if (common.isEmpty())
    return;
  if (std::optional<Lattice> rest = otherHalf(grid_.generators(), common.generators()))
    grid_.setGenerators(std::move(*rest));
}

void Grid::timeElapse(const Domain &other) {
  if (isEmpty() || other.isEmpty())
    return setEmpty();
  chargeMerge();
  const Lattice &speeds = gridOf(other).generators();
  for (std::size_t r = speeds.width(); r-- > 0;) {
    Row vector(speeds.row(r).begin(), speeds.row(r).end());
    vector[0] = 0;
    if (speeds.kind(r) != RowKind::Absent)
      grid_.editGenerators().add(speeds.kind(r), vector, speeds.denominator());
  }
}

Description Grid::remapped(std::span<const Dim> target, Dim newDimension) const {
  if (isEmpty())
    return grid_;
  chargePass();
  std::vector<std::size_t> columns(target.size() + 1);
  std::vector<bool> taken(newDimension);
  for (Dim v = 0; v < target.size(); ++v) {
    columns[v + 1] = target[v] == noDim ? noDim : target[v] + 1;
    if (target[v] != noDim)
      taken[target[v]] = true;
  }
  Lattice rows = grid_.generators().remapped(columns, newDimension + 1);
  for (Dim v = 0; v < newDimension; ++v)
    if (!taken[v])
      rows.addAxis(freeKind(), v + 1);
  return Description(std::move(rows));
}

void Grid::concatenate(const Domain &other) {
  dimension_ += other.dimension();
  if (isEmpty() || other.isEmpty())
    return setEmpty();
  chargePass();
  grid_.setGenerators(grid_.generators().gluedTo(gridOf(other).generators()));
}

bool Grid::checkInvariant() const {
  if (isEmpty())
    return true;
  const Lattice &rows = grid_.generators();
  return rows.width() == dimension_ + 1 && grid_.checkInvariant() &&
         (!overIntegers() || (rows.denominator().isOne() && rows.count(RowKind::Line) == 0));
}

} // namespace
} // namespace numan::grid

namespace numan {

DomainPtr makeGrid(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<grid::Grid>(setup, grid::Description(dimension, setup->options.integers),
                                      dimension);
}

} // namespace numan
