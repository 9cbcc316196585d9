// The default operations that add generators. A domain that bounds a fixed set of forms moves each
// bound, in polynomial time; any other goes through a polyhedron.
#include "core/derived.h"

#include <algorithm>

namespace numan {
namespace {

/// The forms that the domain bounds, if they are those of BD shapes or of octagons.
std::optional<std::vector<LinearExpr>> fixedForms(const Domain &value) {
  const Expressiveness can(value.setup());
  if (!can.differences || can.twoVariables || can.congruences || value.isDisjunctive() ||
      value.dimension() == 0)
    return std::nullopt;
  std::vector<LinearExpr> forms;
  for (Dim y = 0; y < value.dimension(); ++y) {
    forms.emplace_back(Variable(y));
    for (Dim x = 0; x < y; ++x) {
      forms.push_back(Variable(x) - Variable(y));
      if (can.sums)
        forms.push_back(Variable(x) + Variable(y));
    }
  }
  return forms;
}

void rebound(Domain &value, std::span<const LinearExpr> forms,
             const std::function<Interval(const LinearExpr &)> &newBounds) {
  std::vector<Constraint> constraints;
  for (const LinearExpr &form : forms)
    appendBounds(constraints, form, newBounds(form));
  const DomainPtr result = value.universe(value.dimension());
  result->assumeAll(constraints);
  overwrite(value, *result);
}

/// The closure of the values of a form once the generators are added.
Interval extendedBy(Interval values, const LinearExpr &form,
                    std::span<const Generator> generators) {
  Interval moves = Interval::point(0);
  for (const Generator &generator : generators) {
    Rational value;
    for (const auto &[variable, coefficient] : form.terms())
      value += generator.coordinate(variable) * coefficient;
    if (generator.isPoint() || generator.kind() == Generator::Kind::ClosurePoint)
      values = values.join(Interval::point(value));
    else
      moves.addMul(value, generator.kind() == Generator::Kind::Ray ? Interval::atLeast(0)
                                                                   : Interval::all());
  }
  return values + moves;
}

} // namespace

void Domain::addGenerators(std::span<const Generator> generators) {
  if (const std::optional<std::vector<LinearExpr>> forms = fixedForms(*this)) {
    rebound(*this, *forms,
            [&](const LinearExpr &form) { return extendedBy(bounds(form), form, generators); });
    return;
  }
  std::vector<Generator> convex(generators.begin(), generators.end());
  for (Generator &generator : convex)
    if (generator.kind() == Generator::Kind::Parameter && !generator.expr().isConstant())
      generator = Generator::line(generator.expr());
  std::erase_if(convex, [](const Generator &g) { return g.kind() == Generator::Kind::Parameter; });
  const auto extended = [&](const Domain &disjunct) {
    DomainPtr polyhedron = polyhedronOf(disjunct);
    // The domain may not have noticed that the disjunct is empty.
    if (!polyhedron->isEmpty() ||
        std::any_of(convex.begin(), convex.end(), [](const Generator &g) { return g.isPoint(); }))
      polyhedron->addGenerators(convex);
    return polyhedron;
  };
  if (isEmpty())
    join(*convert(*extended(*this), setup_));
  else
    transformDisjuncts(*this, extended);
}

void Domain::timeElapse(const Domain &other) {
  if (other.isEmpty() || isEmpty()) {
    setEmpty();
    return;
  }
  if (const std::optional<std::vector<LinearExpr>> forms = fixedForms(*this)) {
    rebound(*this, *forms, [&](const LinearExpr &form) {
      return bounds(form) + Interval::atLeast(0) * other.bounds(form);
    });
    return;
  }
  const DomainPtr result = makeEmpty(setup_, dimension_);
  forEachDisjunct(other, [&](const Domain &rates) {
    std::vector<Generator> directions;
    for (const Generator &rate : rates.generators()) {
      const bool bothWays =
          rate.kind() == Generator::Kind::Line || rate.kind() == Generator::Kind::Parameter;
      if (!rate.expr().isConstant())
        directions.emplace_back(bothWays ? Generator::Kind::Line : Generator::Kind::Ray,
                                rate.expr());
    }
    const DomainPtr moved = clone();
    if (!moved->isEmpty())
      moved->addGenerators(directions);
    result->join(*moved);
  });
  overwrite(*this, *result);
}

} // namespace numan
