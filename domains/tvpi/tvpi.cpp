// The lattice operations, queries and dimensions of the TVPI domain.
#include "tvpi/tvpi.h"

#include "core/dump.h"
#include "tvpi/editor.h"
#include "tvpi/linear_forms.h"

#include <algorithm>
#include <numeric>

namespace numan::tvpi {

namespace {

Interval toInterval(const Bounds &bounds) {
  using End = Interval::End;
  return {bounds[Below].isFinite() ? End::closed(-bounds[Below].value()) : End::infinite(),
          bounds[Above].isFinite() ? End::closed(bounds[Above].value()) : End::infinite()};
}

System remapped(const System &system, std::span<const Dim> target, Dim dimension) {
  System result(dimension);
  result.copyFrom(system, target);
  return result;
}

System product(const System &first, const System &second) {
  std::vector<Dim> target(first.dimension() + second.dimension());
  std::iota(target.begin(), target.end(), Dim{0});
  System result = remapped(first, std::span(target).first(first.dimension()), target.size());
  result.copyFrom(second, std::span(target).subspan(first.dimension()));
  return result;
}

bool hasPlanes(const System &system) {
  bool found = false;
  system.forEachPlane([&](Dim, Dim, const HalfPlanes &) { found = true; });
  return found;
}

bool isWellFormed(const System &system, Dim x, Dim y, const HalfPlanes &obliques) {
  const HalfPlanes edges = system.halfPlanes(x, y);
  HalfPlanes sorted = obliques;
  sortByAngle(sorted);
  return !obliques.empty() && sorted == obliques &&
         std::ranges::all_of(obliques, &HalfPlane::isOblique) &&
         (!system.isReduced() || Polygon::intersection(edges).edges() == edges);
}

} // namespace

void Tvpi::setEmpty() {
  empty_ = true;
  widened_.reset();
  system_ = System(dimension_);
}

void Tvpi::finish(Editor &editor) {
  widened_.reset();
  if (!editor.finish())
    setEmpty();
}

Interval Tvpi::range(Dim variable) const {
  return empty_ ? Interval::empty() : toInterval(system_.bounds(variable));
}

Interval Tvpi::bounds(const LinearExpr &expr) const {
  if (empty_)
    return Interval::empty();
  Bounds result = extents(system_, expr);
  for (const Side side : {Above, Below}) {
    Extent &bound = result[side];
    if (!overIntegers() || !bound.isFinite() || bound.denominator.isOne())
      continue;
    // The values of the form differ from its constant by multiples of its content.
    const Integer offset = side == Above ? expr.constant() : -expr.constant();
    const Integer step = expr.content();
    bound = {floorDiv(bound.floor().numerator - offset, step) * step + offset, 1};
  }
  return toInterval(result);
}

std::vector<Constraint> Tvpi::constraints() const {
  return empty_ ? std::vector{Constraint::contradiction()} : system_.constraints();
}

bool Tvpi::isUniverse() const {
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (system_.bounds(variable) != Bounds())
      return false;
  return !empty_ && !hasPlanes(system_);
}

// Integer cuts that closure found may be hidden in `other`, so the unclosed system is asked too:
// a chain of widenings must be seen to end.
bool Tvpi::includes(const Domain &other) const {
  const Tvpi &subset = cast(other);
  if (empty_ || subset.empty_)
    return subset.empty_;
  return system_.includes(subset.system_, overIntegers()) ||
         (widened_ && widened_->system.includes(subset.system_, overIntegers()));
}

void Tvpi::forget(Dim variable) {
  widened_.reset();
  system_.forget(variable);
}

void Tvpi::join(const Domain &other) {
  const Tvpi &second = cast(other);
  if (second.empty_)
    return;
  if (empty_) {
    system_ = second.system_;
    empty_ = false;
    return;
  }
  Editor editor(system_, *this);
  editor.join(second.system_);
  finish(editor);
}

void Tvpi::meet(const Domain &other) {
  const Tvpi &second = cast(other);
  if (empty_ || second.includes(*this))
    return;
  if (second.empty_)
    return setEmpty();
  Editor editor(system_, *this);
  for (Dim variable = 0; variable < dimension_; ++variable)
    for (const Side side : {Above, Below})
      editor.restrictBound(variable, side, second.system_.bounds(variable)[side]);
  std::vector<Relation> relations;
  second.system_.forEachPlane([&](Dim x, Dim y, const HalfPlanes &obliques) {
    if (const Plane &ours = system_.plane(x, y); !ours || *ours != obliques)
      relations.push_back({x, y, obliques});
  });
  editor.intersect(std::move(relations));
  finish(editor);
}

void Tvpi::widenTo(const Tvpi &larger, std::span<const Constraint> thresholds, bool landmarks) {
  if (empty_ || larger.empty_)
    return join(larger);
  auto widened = std::make_shared<const Widened>(
      tvpi::widen(unclosed(), system_, larger.system_, thresholds, landmarks, overIntegers()));
  system_ = widened->system;
  Editor editor(system_, *this);
  editor.close();
  finish(editor);
  if (!empty_)
    widened_ = std::move(widened);
}

void Tvpi::widenBy(const Domain &larger, std::string_view) { widenTo(cast(larger), {}, false); }

// Thresholds must enter the unclosed system, so they cannot be assumed afterwards.
void Tvpi::widen(const Domain &next, const WideningRequest &request) {
  if (includes(next))
    return;
  Tvpi larger = cast(next);
  if (!request.joined)
    larger.join(*this);
  const bool hasToken = request.tokens != nullptr && *request.tokens > 0;
  widenTo(larger, request.thresholds, wideningName(request) == "landmarks");
  if (hasToken && !larger.includes(*this)) {
    --*request.tokens;
    system_ = std::move(larger.system_);
    widened_.reset();
  }
}

// An unrelated pair takes the inequalities that bound it in a new direction. It is then related, or
// has a new bound, so this cannot go on for ever.
void Tvpi::narrow(const Domain &next) {
  Domain::narrow(next);
  std::vector<Constraint> taken;
  cast(next).system_.forEachPlane([&](Dim x, Dim y, const HalfPlanes &obliques) {
    for (const HalfPlane &edge : obliques)
      if (!system_.plane(x, y) && !system_.boxExtent(x, y, edge).isFinite())
        taken.push_back(toConstraint(x, y, edge));
  });
  assumeAll(taken);
}

void Tvpi::remap(std::span<const Dim> target, Dim newDimension) {
  system_ = remapped(system_, target, newDimension);
  dimension_ = newDimension;
  if (!widened_)
    return;
  // Dropping rows is a projection of the unclosed system only if they are unrelated to the rest.
  bool exact = true;
  widened_->system.forEachPlane([&](Dim x, Dim y, const HalfPlanes &) {
    exact = exact && (target[x] == noDim) == (target[y] == noDim);
  });
  if (exact)
    widened_ = std::make_shared<const Widened>(
        Widened{remapped(widened_->system, target, newDimension), widened_->extrapolations});
  else
    widened_.reset();
}

void Tvpi::concatenate(const Domain &other) {
  const Tvpi &second = cast(other);
  if (widened_ || second.widened_) {
    const Widened left = unclosed(), right = second.unclosed();
    widened_ = std::make_shared<const Widened>(Widened{
        product(left.system, right.system), std::max(left.extrapolations, right.extrapolations)});
  }
  system_ = product(system_, second.system_);
  dimension_ = system_.dimension();
  if (empty_ || second.empty_)
    setEmpty();
}

// The unclosed system counts too, so that splitting a value does not lose it.
std::vector<std::vector<Dim>> Tvpi::independentBlocks() const {
  std::vector<Dim> parent(dimension_);
  std::iota(parent.begin(), parent.end(), Dim{0});
  const auto root = [&](Dim variable) {
    while (parent[variable] != variable)
      variable = parent[variable] = parent[parent[variable]];
    return variable;
  };
  const auto unite = [&](Dim x, Dim y, const HalfPlanes &) {
    const Dim u = root(x), v = root(y);
    parent[std::max(u, v)] = std::min(u, v);
  };
  system_.forEachPlane(unite);
  if (widened_)
    widened_->system.forEachPlane(unite);
  std::vector<std::vector<Dim>> blocks(dimension_);
  for (Dim variable = 0; variable < dimension_; ++variable)
    blocks[root(variable)].push_back(variable);
  std::erase_if(blocks, [](const std::vector<Dim> &block) { return block.empty(); });
  return blocks;
}

void Tvpi::dump(DumpWriter &out) const { out.constraints(constraints()); }

// Closing again may find more integer cuts. With the system as it was read, the value still
// compares equal to the one that was written.
void Tvpi::load(DumpReader &in) {
  const std::vector<Constraint> written = in.constraints(dimension_);
  for (const Constraint &constraint : written)
    if (constraint.isStrict() || constraint.expr().terms().size() > 2)
      in.fail("not a TVPI constraint");
  assumeAll(written);
  if (empty_ || !overIntegers())
    return;
  System unclosed(dimension_);
  for (const Constraint &constraint : written)
    for (const Constraint &half : constraint.inequalities())
      if (!half.expr().isConstant())
        unclosed.insert(half.tightened().expr());
  widened_ = std::make_shared<const Widened>(Widened{std::move(unclosed)});
}

std::size_t Tvpi::memorySize() const {
  return sizeof(*this) + system_.heapSize() +
         (widened_ ? sizeof(Widened) + widened_->system.heapSize() : 0);
}

bool Tvpi::checkInvariant() const {
  if (system_.dimension() != dimension_ || (widened_ && widened_->system.dimension() != dimension_))
    return false;
  bool valid = true;
  for (Dim variable = 0; variable < dimension_; ++variable) {
    const Interval values = toInterval(system_.bounds(variable));
    valid = valid && !values.isEmpty() && (!overIntegers() || values == values.integerHull());
  }
  system_.forEachPlane([&](Dim x, Dim y, const HalfPlanes &obliques) {
    valid = valid && isWellFormed(system_, x, y, obliques);
  });
  return valid;
}

} // namespace numan::tvpi

namespace numan {

DomainPtr makeTvpi(const SetupPtr &setup, Dim dimension) {
  return std::make_unique<tvpi::Tvpi>(setup, dimension);
}

} // namespace numan
