// Random arguments.
#include "operation.h"

#include <sstream>

namespace numan::test {
namespace {

NumericSet operand(const SetSource &source, const Coordinates &point, Random &random) {
  NumericSet set = source.around(point, random);
  if (random.oneIn(16))
    set.refine(Constraint::contradiction());
  return set;
}

Generator supportedGenerator(const SetSource &source, Dim dimension, Random &random) {
  using Kind = Generator::Kind;
  std::vector<Kind> kinds = {Kind::Point, Kind::Point, Kind::Line};
  if (source.can().bounds && !source.can().congruences)
    kinds.push_back(Kind::Ray);
  if (source.can().congruences && !source.can().bounds)
    kinds.push_back(Kind::Parameter);
  if (source.can().strict && !source.can().congruences && !source.sample().integers)
    kinds.push_back(Kind::ClosurePoint);
  const Kind kind = kinds[random.below(kinds.size())];
  LinearExpr expr = random.form(dimension, random.oneIn(2) ? FormShape::General : FormShape::Unary);
  return {kind, std::move(expr), source.sample().integers ? 1 : random.between(1, 2)};
}

} // namespace

Trial::Trial(const SetSource &source, unsigned seed)
    : source(source), random(seed), dimension(seed % 4 == 0 ? 2 : 3),
      pointOfA(random.point(dimension, source.sample().integers)),
      pointOfB(random.oneIn(2) ? pointOfA : random.point(dimension, source.sample().integers)),
      a(operand(source, pointOfA, random)), b(operand(source, pointOfB, random)),
      variable(random.below(dimension)), otherVariable((variable.index() + 1) % dimension),
      lhs(random.expr(dimension)), rhs(random.expr(dimension)), upper(random.expr(dimension)),
      denominator(random.oneIn(2)   ? 1
                  : random.oneIn(2) ? 2
                                    : -3),
      modulus(random.between(0, 4)), comparison(static_cast<Comparison>(random.below(5))),
      constraint(random.constraintAround(pointOfB)), congruence(random.congruenceAround(pointOfB)),
      generator(supportedGenerator(source, dimension, random)) {
  const Dim kept = dimension - random.below(2);
  for (Dim image = 0; image < dimension; ++image)
    map.insert(map.begin() + random.between(0, image), image < kept ? image : noDim);
  if (random.oneIn(4)) {
    b.join(a);
    std::swap(a, b);
    std::swap(pointOfA, pointOfB);
  }
}

std::string Trial::toString() const {
  std::ostringstream text;
  text << "a: " << a << "\nb: " << b << "\nvariable x" << variable.index() << ", lhs " << lhs
       << ", rhs " << rhs << ", upper " << upper << ", denominator " << denominator << ", modulus "
       << modulus << ", comparison " << static_cast<int>(comparison) << "\n"
       << constraint << "; " << congruence << "; " << generator;
  return text.str();
}

} // namespace numan::test
