// The standard widening (Halbwachs, 1979), narrowing, and the certificate of convergence.
#include "poly/polyhedron.h"

#include "core/row.h"
#include "poly/bhrz03.h"
#include "poly/support.h"

#include <limits>
#include <set>

namespace numan::poly {
namespace {

/// Which of the closure's generators lie off a constraint's hyperplane.
std::vector<bool> faceOf(RowRef constraint, const Description &description, const Encoding &code) {
  std::vector<bool> face(description.skeletonSize(Side::Generators));
  for (std::size_t i = 0; i < face.size(); ++i)
    face[i] = !dot(constraint, description.generators.conic[i], code.length()).isZero();
  return face;
}

/// The constraints of `larger` that touch `older` in a facet or in the whole of it.
System replaceableConstraints(const Description &older, const Description &larger,
                              const Encoding &code) {
  std::set<std::vector<bool>> faces = {std::vector<bool>(older.skeletonSize(Side::Generators))};
  for (const std::size_t i : code.essentialInequalities(older))
    faces.insert(faceOf(older.constraints.conic[i], older, code));
  System kept = code.universe();
  kept.linear.appendAll(larger.constraints.linear);
  for (const std::size_t i : code.essentialInequalities(larger))
    if (faces.contains(faceOf(larger.constraints.conic[i], older, code)))
      kept.conic.append(larger.constraints.conic[i]);
  return kept;
}

} // namespace

void Polyhedron::widenBy(const Domain &value, std::string_view name) {
  const Polyhedron &larger = of(value);
  if (larger.isEmpty())
    return;
  if (isEmpty())
    return adopt(larger);
  requireConstraints();
  if (describe(Effort::Full) == nullptr || !larger.reachGenerators(Effort::Full))
    keepStableConstraints(larger);
  else if (name == "bhrz03")
    adopt(Bhrz03(*this, larger).run());
  else
    widenH79(larger);
}

// Within one affine space, a constraint that could replace one of ours is one of ours.
void Polyhedron::widenH79(const Polyhedron &larger) {
  const Encoding code = encoding();
  const Description &older = *cone_.description();
  const System &rows = older.constraints;
  for (std::size_t i = 0; i < rows.linear.size(); ++i) {
    if (larger.satisfies(rows.linear[i], Constraint::Kind::Equal))
      continue;
    Polyhedron hull = larger;
    hull.extendBy(*this);
    if (const Description *description = hull.describe(Effort::Full))
      return setConstraints(replaceableConstraints(older, *description, code));
    return keepStableConstraints(larger);
  }
  System kept = code.universe();
  kept.linear.appendAll(rows.linear);
  bool stable = true;
  for (const std::size_t i : code.essentialInequalities(older)) {
    const RowRef row = rows.conic[i];
    if (larger.satisfies(row, code.kindOf(row, false))) {
      kept.conic.append(row);
      continue;
    }
    stable = false;
    if (code.isStrict(row) && larger.satisfies(row, Constraint::Kind::LessEqual)) {
      kept.conic.set(kept.conic.append(row), code.length(), 0);
      kept.conic.normalize(kept.conic.size() - 1);
    }
  }
  if (!stable)
    setConstraints(std::move(kept));
}

// The widening of Cousot and Halbwachs, which needs no generators.
void Polyhedron::keepStableConstraints(const Polyhedron &larger) {
  Support support(larger);
  std::vector<Constraint> kept;
  for (const Constraint &constraint : minimizedConstraints())
    for (Constraint &half : constraint.inequalities())
      if (support.entails(half))
        kept.push_back(std::move(half));
  setConstraints(kept);
}

// Takes the constraints that bound a form which has no bound yet. Only forms with small
// coefficients count: they are finitely many, so chains end.
void Polyhedron::narrow(const Domain &next) {
  constexpr std::size_t maxBits = 4;
  if (isEmpty() || next.isEmpty())
    return setEmpty();
  std::vector<Constraint> taken;
  for (const Constraint &constraint : next.constraints()) {
    const Integer limit = constraint.expr().content() << maxBits;
    if (std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
          return abs(term.coefficient) > limit;
        }))
      continue;
    for (Constraint &half : constraint.inequalities())
      if (!bounds(half.expr()).upper().isFinite())
        taken.push_back(std::move(half));
  }
  assumeAll(taken);
  Domain::narrow(next);
}

// The codimensions of the affine hull and of the lineality space, the numbers of constraints, of
// strict ones and of vertices, and the numbers of rays with n, n - 1, ..., 1 non-zero coordinates.
Certificate Polyhedron::certificate() const {
  constexpr std::size_t raysBegin = 5;
  Certificate result(raysBegin + dimension_);
  if (isEmpty()) {
    result[0] = static_cast<std::int64_t>(dimension_) + 1;
    return result;
  }
  const std::vector<Constraint> facets = minimizedConstraints();
  result[0] = std::ranges::count_if(facets, &Constraint::isEquality);
  result[2] = std::ssize(facets);
  result[3] = std::ranges::count_if(facets, &Constraint::isStrict);
  const Description *description = describe(Effort::Full);
  if (description == nullptr) {
    std::vector<Row> normals;
    for (const Constraint &facet : facets)
      normals.push_back(toRow(facet.expr(), dimension_));
    result[1] = static_cast<std::int64_t>(rankOf(std::move(normals)));
    result[4] = std::numeric_limits<std::int64_t>::max();
    return result;
  }
  result[1] = static_cast<std::int64_t>(dimension_ - description->generators.linear.size());
  for (std::size_t i = 0; i < description->skeletonSize(Side::Generators); ++i) {
    const RowRef row = description->generators.conic[i];
    const auto zeros = std::count(row.cells() + 1, row.cells() + encoding().length(), 0);
    ++result[Encoding::isDirection(row) ? raysBegin + static_cast<std::size_t>(zeros) : 4];
  }
  return result;
}

} // namespace numan::poly
