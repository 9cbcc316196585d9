// Tests and assignments of the TVPI domain (Simon, King and Howe, sections 3.2.3 and 3.2.6).
#include "tvpi/editor.h"
#include "tvpi/linear_forms.h"
#include "tvpi/tvpi.h"

#include <algorithm>

namespace numan::tvpi {

namespace {

// Collects constraints in one or two variables, pair by pair, leaving out those that bounds imply.
class Batch {
public:
  Batch(const System &system, Editor &editor) : system_(system), editor_(editor) {}

  /// Adds `expr <= 0`.
  void add(const LinearExpr &expr) {
    const auto &terms = expr.terms();
    if (terms.size() == 1) {
      const Side side = sideOf(terms[0].coefficient);
      const Extent bound = toBound(expr);
      changes_ = changes_ || bound < system_.bounds(terms[0].variable)[side];
      editor_.restrictBound(terms[0].variable, side, bound);
      return;
    }
    const Dim x = terms[0].variable, y = terms[1].variable;
    HalfPlane halfPlane = toHalfPlane(expr);
    const Plane &known = system_.plane(x, y);
    if (system_.boxExtent(x, y, halfPlane) <= halfPlane.bound() ||
        (known && std::ranges::find(*known, halfPlane) != known->end()))
      return;
    changes_ = true;
    auto relation = std::ranges::find_if(
        relations_, [&](const Relation &other) { return other.x == x && other.y == y; });
    if (relation == relations_.end())
      relation = relations_.insert(relation, {x, y, {}});
    relation->halfPlanes.push_back(std::move(halfPlane));
  }

  /// Returns false if every constraint was seen to hold already.
  bool apply() {
    editor_.intersect(std::move(relations_));
    return changes_;
  }

private:
  const System &system_;
  Editor &editor_;
  std::vector<Relation> relations_;
  bool changes_ = false;
};

bool isGeneral(const Constraint &constraint) { return constraint.expr().terms().size() > 2; }

} // namespace

void Tvpi::assumeAll(std::span<const Constraint> constraints) {
  if (empty_)
    return;
  Editor editor(system_, *this);
  Batch batch(system_, editor);
  for (const Constraint &given : constraints) {
    if (isGeneral(given))
      continue;
    std::optional<Constraint> tight;
    if (overIntegers() && (given.isStrict() || !given.expr().content().isOne()))
      tight = given.tightened();
    const Constraint &constraint = tight ? *tight : given;
    if (constraint.isContradiction())
      return setEmpty();
    if (constraint.expr().isConstant())
      continue;
    batch.add(constraint.expr());
    if (constraint.isEquality())
      batch.add(-constraint.expr());
  }
  if (batch.apply())
    finish(editor);
  for (const Constraint &constraint : constraints) {
    if (!empty_ && isGeneral(constraint))
      assumeGeneral(constraint);
    // A strict inequality is kept closed, but its boundary alone does not satisfy it.
    if (!empty_ && constraint.isStrict() && !overIntegers() &&
        extents(system_, constraint.expr())[Below].numerator.sign() <= 0)
      setEmpty();
  }
}

void Tvpi::assumeGeneral(const Constraint &constraint) {
  const Constraint tight = overIntegers() ? constraint.tightened() : constraint.closure();
  Constraint simple(substituteEqualities(system_, tight.expr()), tight.kind());
  if (overIntegers())
    simple = simple.tightened();
  if (!isGeneral(simple))
    return assume(simple);
  std::optional<std::vector<Relation>> relations = approximate(system_, simple);
  if (!relations)
    return setEmpty();
  Editor editor(system_, *this);
  editor.intersect(std::move(*relations));
  finish(editor);
}

void Tvpi::assign(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  if (empty_)
    return;
  const auto &terms = expr.terms();
  if (terms.size() == 1 && !isFixed(system_.bounds(terms[0].variable))) {
    Editor editor(system_, *this);
    editor.assignAffine(variable, terms[0].variable, terms[0].coefficient, expr.constant(),
                        denominator);
    return finish(editor);
  }
  // The new value is the variable after the last.
  LinearExpr definition = expr;
  definition.addTerm(dimension_, -denominator);
  definition = substituteEqualities(system_, std::move(definition), dimension_);
  if (definition.terms().size() > 2)
    return assignGeneral(variable, definition);

  const Integer divisor = -definition.coefficient(dimension_);
  definition.setCoefficient(dimension_, 0);
  if (!definition.isConstant())
    return assign(variable, definition, divisor);
  system_.forget(variable);
  Editor editor(system_, *this);
  editor.restrictBound(variable, Above, {definition.constant(), divisor});
  editor.restrictBound(variable, Below, {-definition.constant(), divisor});
  finish(editor);
}

void Tvpi::assignGeneral(Dim variable, const LinearExpr &definition) {
  system_.append();
  std::optional<std::vector<Relation>> relations =
      approximate(system_, {definition, Constraint::Kind::Equal}, dimension_);
  if (!relations)
    return setEmpty();
  Editor editor(system_, *this);
  editor.assignLast(variable, std::move(*relations));
  finish(editor);
}

} // namespace numan::tvpi
