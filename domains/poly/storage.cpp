// The dump of a polyhedron, its size, and the check of its representation.
#include "poly/polyhedron.h"

#include "core/dump.h"

namespace numan::poly {
namespace {

bool isPrimitive(RowRef row) {
  Integer content;
  for (std::size_t column = 0; column < row.matrix().width(); ++column) {
    if (!row.isWide() && row[column].bitLength() > row.header())
      return false;
    content = gcd(content, row[column]);
  }
  return content.isOne();
}

/// Whether no row's set of bits contains another's, or is empty.
bool isAntichain(const BitMatrix &slack) {
  for (std::size_t i = 0; i < slack.size(); ++i) {
    if (countBits(slack[i], slack.words()) == 0)
      return false;
    for (std::size_t j = 0; j < slack.size(); ++j)
      if (i != j && isSubset(slack[i], slack[j], slack.words()))
        return false;
  }
  return true;
}

bool slackMatchesProducts(const Description &description, std::size_t length) {
  const System &constraints = description.constraints, &generators = description.generators;
  const BitMatrix slack = description.slackBy(Side::Constraints);
  if (slack.size() != description.skeletonSize(Side::Constraints))
    return false;
  for (std::size_t i = 0; i < slack.size(); ++i)
    for (std::size_t j = 0; j < description.skeletonSize(Side::Generators); ++j)
      if (dot(constraints.conic[i], generators.conic[j], length).sign() != int{slack.test(i, j)})
        return false;
  return constraints.all([&](RowRef constraint, bool isLinear) {
    return generators.all([&](RowRef generator, bool isLine) {
      return !(isLinear || isLine) || dot(constraint, generator, length).isZero();
    });
  });
}

} // namespace

void Polyhedron::dump(DumpWriter &out) const {
  std::vector<Constraint> sorted = constraints();
  std::ranges::sort(sorted);
  out.constraints(sorted);
}

void Polyhedron::load(DumpReader &in) {
  const std::vector<Constraint> loaded = in.constraints(dimension_);
  if (!hasMarks_ && std::ranges::any_of(loaded, &Constraint::isStrict))
    in.fail("a closed polyhedron has a strict constraint");
  setConstraints(loaded);
}

std::size_t Polyhedron::memorySize() const { return sizeof(*this) + cone_.memorySize(); }

bool Polyhedron::checkInvariant() const {
  if (empty_)
    return true;
  const Side held = cone_.has(Side::Constraints) ? Side::Constraints : Side::Generators;
  if (!cone_.all(held,
                 [&](RowRef row, bool) { return row.matrix().width() == encoding().width(); }))
    return false;
  const Description *description = cone_.description();
  if (description == nullptr)
    return true;
  for (const Side side : {Side::Constraints, Side::Generators})
    if (!description->side(side).all([](RowRef row, bool) { return isPrimitive(row); }) ||
        !isAntichain(description->slackBy(side)))
      return false;
  return slackMatchesProducts(*description, encoding().length()) &&
         description->generators.all([](RowRef row, bool) { return row.sign(0) >= 0; });
}

} // namespace numan::poly
