// Each operation of a domain, done by the call that PPL has for it.
#include "rival.h"

#include "core/registry.h"
#include "rival_kind.h"

#include <algorithm>
#include <numeric>

namespace numan::test {
namespace {

class PplPolyhedron final : public Domain {
public:
  PplPolyhedron(SetupPtr setup, Dim dimension)
      : Domain(std::move(setup), dimension),
        value_(std::make_shared<ppl::C_Polyhedron>(dimension)) {}

  DomainPtr clone() const override { return std::make_unique<PplPolyhedron>(*this); }
  bool isEmpty() const override { return value_->is_empty(); }
  bool isUniverse() const override { return value_->is_universe(); }
  void setEmpty() override { value_ = std::make_shared<ppl::C_Polyhedron>(dimension_, ppl::EMPTY); }
  Interval bounds(const LinearExpr &expr) const override {
    if (isEmpty())
      return Interval::empty();
    PplBounds found;
    found.measure(*value_, toPpl(expr));
    return overIntegers() ? found.toInterval().integerHull() : found.toInterval();
  }
  std::vector<Constraint> constraints() const override {
    return fromPpl(value_->minimized_constraints());
  }
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  std::vector<std::vector<Dim>> independentBlocks() const override {
    std::vector<Dim> label(dimension_);
    std::iota(label.begin(), label.end(), 0);
    for (const Constraint &constraint : constraints())
      for (const LinearExpr::Term &term : constraint.expr().terms())
        std::ranges::replace(label, Dim{label[term.variable]},
                             Dim{label[constraint.expr().terms().front().variable]});
    std::vector<std::vector<Dim>> blocks(dimension_);
    for (Dim variable = 0; variable < dimension_; ++variable)
      blocks[label[variable]].push_back(variable);
    std::erase(blocks, std::vector<Dim>());
    return blocks;
  }
  bool includes(const Domain &other) const override { return value_->contains(of(other)); }
  void assume(const Constraint &constraint) override {
    edit().add_constraint(toPpl(overIntegers() ? constraint.tightened() : constraint.closure()));
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    edit().affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
  }
  void forget(Dim variable) override { edit().unconstrain(ppl::Variable(variable)); }
  void join(const Domain &other) override { edit().poly_hull_assign(of(other)); }
  void meet(const Domain &other) override { edit().intersection_assign(of(other)); }
  void widenBy(const Domain &larger, std::string_view) override {
    auto widened = std::make_shared<ppl::C_Polyhedron>(of(larger));
    widened->H79_widening_assign(*value_);
    value_ = std::move(widened);
  }
  void remap(std::span<const Dim> target, Dim newDimension) override {
    remapPpl(edit(), target, dimension_ = newDimension);
  }
  void concatenate(const Domain &other) override {
    edit().concatenate_assign(of(other));
    dimension_ += other.dimension();
  }

private:
  static const ppl::C_Polyhedron &of(const Domain &value) {
    return *static_cast<const PplPolyhedron &>(value).value_;
  }
  /// Copies are shared until written, as the engine expects of a domain.
  ppl::C_Polyhedron &edit() {
    if (value_.use_count() > 1)
      value_ = std::make_shared<ppl::C_Polyhedron>(*value_);
    return *value_;
  }

  std::shared_ptr<ppl::C_Polyhedron> value_;
};

} // namespace

DomainKind pplPolyhedraKind() {
  return customKind("ppl-poly", [](const SetupPtr &setup, Dim dimension) {
    return std::make_unique<PplPolyhedron>(setup, dimension);
  });
}

void remapPpl(ppl::C_Polyhedron &polyhedron, std::span<const Dim> target, Dim newDimension) {
  ppl::Variables_Set dropped;
  std::vector<Dim> places;
  for (Dim variable = 0; variable < target.size(); ++variable)
    if (target[variable] == noDim)
      dropped.insert(variable);
    else
      places.push_back(target[variable]);
  polyhedron.remove_space_dimensions(dropped);
  polyhedron.add_space_dimensions_and_embed(newDimension - places.size());
  for (Dim place = 0; place < newDimension; ++place)
    if (std::ranges::find(target, place) == target.end())
      places.push_back(place);
  if (std::ranges::is_sorted(places))
    return;
  ppl::Partial_Function permutation;
  for (Dim variable = 0; variable < newDimension; ++variable)
    permutation.insert(variable, places[variable]);
  polyhedron.map_space_dimensions(permutation);
}

void PplBounds::measure(const ppl::C_Polyhedron &polyhedron, const ppl::Linear_Expression &form) {
  bool attained = false;
  hasLower = polyhedron.minimize(form, lower, lowerDivisor, attained);
  hasUpper = polyhedron.maximize(form, upper, upperDivisor, attained);
}

Interval PplBounds::toInterval() const {
  using End = Interval::End;
  return {hasLower ? End::closed({fromPpl(lower), fromPpl(lowerDivisor)}) : End::infinite(),
          hasUpper ? End::closed({fromPpl(upper), fromPpl(upperDivisor)}) : End::infinite()};
}

} // namespace numan::test
