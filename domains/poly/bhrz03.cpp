// The three heuristics of BHRZ03.
#include "poly/bhrz03.h"

namespace numan::poly {
namespace {

bool isVertex(const Generator &generator) {
  return generator.isPoint() || generator.kind() == Generator::Kind::ClosurePoint;
}

bool isRay(const Generator &generator) { return generator.kind() == Generator::Kind::Ray; }

/// Turns `ray` further the way that it has turned from `old`, as far as the nearest axes.
LinearExpr evolve(const LinearExpr &ray, const LinearExpr &old) {
  LinearExpr evolved = ray;
  for (const auto &[i, atI] : ray.terms())
    for (const auto &[j, atJ] : ray.terms())
      if ((atI * old.coefficient(j) - atJ * old.coefficient(i)).sign() * atI.sign() * atJ.sign() <
          0)
        evolved.setCoefficient(i, 0);
  return evolved;
}

} // namespace

Polyhedron::Bhrz03::Bhrz03(const Polyhedron &older, const Polyhedron &larger)
    : older_(older), larger_(larger), standard_(older), certificate_(older.certificate()) {}

Polyhedron Polyhedron::Bhrz03::run() {
  if (older_.includes(larger_))
    return older_;
  larger_.extendBy(older_);
  if (larger_.describe(Effort::Full) == nullptr) {
    standard_.keepStableConstraints(larger_);
    return standard_;
  }
  if (larger_.certificate() < certificate_)
    return larger_;
  standard_.widenH79(larger_);

  Polyhedron candidate = standard_;
  System &rows = candidate.cone_.extend(Side::Constraints);
  for (const Constraint &constraint : combinedConstraints())
    candidate.encoding().append(rows, constraint);
  if (improvesOnStandard(candidate))
    return candidate;

  olderGenerators_ = older_.generators();
  newGenerators_ = larger_.generators();
  std::erase_if(newGenerators_, [&](const Generator &generator) {
    System row(older_.encoding().width());
    older_.encoding().append(row, generator);
    return row.all([&](RowRef each, bool isLine) { return older_.subsumes(each, isLine); });
  });
  for (const auto heuristic : {&Bhrz03::raysFromPoints, &Bhrz03::evolvedRays}) {
    const std::vector<Generator> rays = (this->*heuristic)();
    if (!rays.empty() && improvesOnStandard(candidate = extendedWithinStandard(rays)))
      return candidate;
  }
  return standard_;
}

// At each old vertex that H79 has left behind, the sum of the new constraints through it.
std::vector<Constraint> Polyhedron::Bhrz03::combinedConstraints() const {
  const std::vector<Constraint> kept = standard_.constraints(), offered = larger_.constraints();
  std::vector<Constraint> result;
  for (const Generator &vertex : older_.generators()) {
    if (!isVertex(vertex))
      continue;
    const Coordinates point = vertex.coordinates(older_.dimension());
    const auto passesThrough = [&](const Constraint &constraint) {
      return !constraint.isEquality() && constraint.expr().evaluate(point).isZero();
    };
    if (std::ranges::any_of(kept, passesThrough))
      continue;
    LinearExpr sum;
    bool strict = false;
    for (const Constraint &constraint : offered)
      if (passesThrough(constraint)) {
        sum += constraint.expr();
        strict |= constraint.isStrict();
      }
    if (!sum.isConstant())
      result.emplace_back(std::move(sum),
                          strict ? Constraint::Kind::Less : Constraint::Kind::LessEqual);
  }
  return result;
}

// Each new vertex may be an old one on the move.
std::vector<Generator> Polyhedron::Bhrz03::raysFromPoints() const {
  std::vector<Generator> rays;
  for (const Generator &moved : newGenerators_)
    for (const Generator &old : olderGenerators_)
      if (isVertex(moved) && isVertex(old))
        if (LinearExpr step = old.divisor() * moved.expr() - moved.divisor() * old.expr();
            !step.isConstant())
          rays.push_back(Generator::ray(std::move(step)));
  return rays;
}

std::vector<Generator> Polyhedron::Bhrz03::evolvedRays() const {
  std::vector<Generator> rays;
  for (const Generator &turned : newGenerators_)
    for (const Generator &old : olderGenerators_)
      if (isRay(turned) && isRay(old))
        if (LinearExpr direction = evolve(turned.expr(), old.expr()); !direction.isConstant())
          rays.push_back(Generator::ray(std::move(direction)));
  return rays;
}

// A heuristic that is past the budget is skipped: that is no loss against H79.
Polyhedron Polyhedron::Bhrz03::extendedWithinStandard(std::span<const Generator> rays) const {
  Polyhedron result = larger_;
  System &rows = result.cone_.extend(Side::Generators);
  for (const Generator &ray : rays)
    result.encoding().append(rows, ray);
  if (result.describe(Effort::Full) == nullptr)
    return standard_;
  result.meet(standard_);
  return result;
}

bool Polyhedron::Bhrz03::improvesOnStandard(const Polyhedron &candidate) const {
  return !candidate.includes(standard_) && candidate.certificate() < certificate_;
}

} // namespace numan::poly
