// Random sets, and pairs of them.
#include "support/set_source.h"

namespace numan::test {

SetSource::SetSource(const DomainSample &sample)
    : sample_(sample), can_(sample.setup()),
      disjunctive_(makeUniverse(sample.setup(), 0)->isDisjunctive()),
      point_(NumericSet::universe(sample.name, 0, {.integers = sample.integers})) {}

NumericSet SetSource::universe(Dim dimension) const {
  NumericSet set = point_;
  set.addDimensions(dimension);
  return set;
}

LinearExpr SetSource::form(Dim dimension, Random &random) const {
  const FormShape shape = can_.threeVariables ? FormShape::General
                          : can_.twoVariables ? FormShape::TwoVariables
                          : can_.sums         ? FormShape::Octagonal
                          : can_.differences  ? FormShape::Difference
                          : can_.bounds       ? FormShape::Unary
                                              : FormShape::General;
  return random.form(dimension, random.oneIn(4) ? FormShape::Unary : shape, 2);
}

NumericSet SetSource::convexAround(const Coordinates &point, Random &random, int reach) const {
  const Dim dimension = point.size();
  std::vector<Constraint> constraints;
  const auto bound = [&](const LinearExpr &expr) {
    const Rational slack = random.between(random.oneIn(3) ? 0 : 1, reach);
    const bool strict = can_.strict && !slack.isZero() && random.oneIn(4);
    constraints.push_back(Constraint::atMost(expr, expr.evaluate(point) + slack, strict));
  };
  for (std::size_t left = random.below(dimension + 3); left > 0; --left)
    bound(form(dimension, random));
  if (const LinearExpr flat = form(dimension, random); random.oneIn(6))
    constraints.push_back(Constraint::equalTo(flat, flat.evaluate(point)));
  const bool boxed = !random.oneIn(3);
  for (Dim variable = 0; variable < dimension; ++variable)
    for (const int sign : {1, -1})
      if (boxed || random.oneIn(3))
        bound(sign * Variable(variable));
  NumericSet set = universe(dimension);
  set.refineAll(constraints);
  for (std::size_t left = can_.congruences ? random.below(dimension + 2) : 0; left > 0; --left)
    set.refine(random.congruenceAround(point));
  return set;
}

NumericSet SetSource::around(const Coordinates &point, Random &random) const {
  NumericSet set = convexAround(point, random, 3);
  if (disjunctive_ && random.oneIn(2))
    set.join(convexAround(random.point(point.size(), sample_.integers), random, 3));
  return set;
}

/// Keeps one side of a cut in each, with an overlap, a gap or neither.
void SetSource::split(NumericSet &a, NumericSet &b, Random &random) const {
  LinearExpr cut = form(a.dimension(), random);
  if (!can_.bounds) {
    const std::vector<Congruence> own = a.congruences();
    const Congruence base = own.empty() ? Congruence(cut, 1) : own[random.below(own.size())];
    const Integer modulus = base.modulus() * random.between(2, 3);
    a.refine(Congruence(base.expr(), modulus));
    b.refine(Congruence(base.expr() + base.modulus(), modulus));
    return;
  }
  if (const std::vector<Constraint> own = a.constraints(); !own.empty() && random.oneIn(2))
    cut = own[random.below(own.size())].expr().withoutConstant();
  a.refine(Constraint::atMost(cut, 0, can_.strict && random.oneIn(3)));
  b.refine(Constraint::atLeast(cut, random.between(-1, 1) + (sample_.integers ? 1 : 0),
                               can_.strict && random.oneIn(3)));
}

std::pair<NumericSet, NumericSet> SetSource::neighbours(Dim dimension, Random &random) const {
  const Coordinates origin(dimension);
  NumericSet a = convexAround(origin, random, 3);
  if (random.oneIn(4))
    return {std::move(a), convexAround(origin, random, 3)};
  NumericSet b = a;
  split(a, b, random);
  if (const LinearExpr extra = form(dimension, random); random.oneIn(3))
    b.refine(extra <= random.between(0, 3));
  return {std::move(a), std::move(b)};
}

} // namespace numan::test
