// Each operation is the one call that a user of PPL would make.
#include "ppl_polyhedron.h"

#include "core/registry.h"
#include "support/ppl.h"

namespace numan::test {
namespace {

class PplPolyhedron final : public Domain {
public:
  PplPolyhedron(const SetupPtr &setup, Dim dimension) : Domain(setup, dimension), set_(dimension) {}

  DomainPtr clone() const override { return std::make_unique<PplPolyhedron>(*this); }
  bool isEmpty() const override { return set_.is_empty(); }
  void setEmpty() override { set_ = ppl::C_Polyhedron(dimension_, ppl::EMPTY); }
  Interval bounds(const LinearExpr &expr) const override {
    if (isEmpty())
      return Interval::empty();
    const ppl::Linear_Expression form = toPpl(expr);
    mpz_class numerator, denominator;
    bool attained = false;
    const auto end = [&](bool finite) {
      return finite ? Interval::End::closed({fromPpl(numerator), fromPpl(denominator)})
                    : Interval::End::infinite();
    };
    Interval::End lower = end(set_.minimize(form, numerator, denominator, attained));
    return {std::move(lower), end(set_.maximize(form, numerator, denominator, attained))};
  }
  bool entails(const Constraint &constraint) const override {
    return set_.relation_with(toPpl(constraint)).implies(ppl::Poly_Con_Relation::is_included());
  }
  std::vector<Constraint> constraints() const override {
    return fromPpl(set_.minimized_constraints());
  }
  std::vector<Constraint> minimizedConstraints() const override { return constraints(); }
  bool includes(const Domain &other) const override { return set_.contains(setOf(other)); }

  void assume(const Constraint &constraint) override {
    set_.refine_with_constraint(toPpl(overIntegers() ? constraint.tightened() : constraint));
  }
  void assign(Dim variable, const LinearExpr &expr, const Integer &denominator) override {
    set_.affine_image(ppl::Variable(variable), toPpl(expr), toPpl(denominator));
  }
  void forget(Dim variable) override { set_.unconstrain(ppl::Variable(variable)); }
  void join(const Domain &other) override { set_.upper_bound_assign(setOf(other)); }
  void meet(const Domain &other) override { set_.intersection_assign(setOf(other)); }
  void widenBy(const Domain &larger, std::string_view) override {
    ppl::C_Polyhedron widened = setOf(larger);
    widened.H79_widening_assign(set_);
    set_.m_swap(widened);
  }

  void addDimensions(Dim count) override {
    set_.add_space_dimensions_and_embed(count);
    dimension_ += count;
  }
  void concatenate(const Domain &other) override {
    set_.concatenate_assign(setOf(other));
    dimension_ += other.dimension();
  }
  void remap(std::span<const Dim> target, Dim newDimension) override {
    ppl::Partial_Function map;
    std::vector<bool> taken(newDimension);
    for (Dim from = 0; from < dimension_; ++from) {
      if (target[from] != noDim) {
        map.insert(from, target[from]);
        taken[target[from]] = true;
      }
    }
    for (Dim to = 0; to < newDimension; ++to) {
      if (!taken[to]) {
        map.insert(dimension_, to);
        addDimensions(1);
      }
    }
    set_.map_space_dimensions(map);
    dimension_ = newDimension;
  }

private:
  static const ppl::C_Polyhedron &setOf(const Domain &value) {
    return static_cast<const PplPolyhedron &>(value).set_;
  }

  ppl::C_Polyhedron set_;
};

} // namespace

DomainKind pplPolyhedra(bool isFactored) {
  const auto make = [](const SetupPtr &setup, Dim dimension) {
    return std::make_unique<PplPolyhedron>(setup, dimension);
  };
  // The trait keeps a model unfactored, as a client of PPL would have it.
  return isFactored ? customKind("ppl-factored", make)
                    : customKind("ppl", make, {}, {}, {Trait::ChoosesDirections});
}

} // namespace numan::test
