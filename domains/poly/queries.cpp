// The questions that a polyhedron answers: from its generators, or failing those from its
// constraints.
#include "poly/polyhedron.h"

#include "core/derived.h"
#include "lp/products.h"
#include "poly/support.h"

namespace numan::poly {
namespace {

/// The greatest of a form's values on the generators, as a fraction.
class Peak {
public:
  explicit Peak(int direction) : direction_(direction) {}

  /// Returns whether this point is the best so far.
  bool offerPoint(const Integer &value, const Integer &divisor, bool isAttained) {
    const int order = lp::compareProducts(value, divisor_, value_, divisor);
    const bool better = divisor_.isZero() || (direction_ > 0 ? order > 0 : order < 0);
    if (!better && (order != 0 || attained_ || !isAttained))
      return false;
    value_ = value;
    divisor_ = divisor;
    attained_ = isAttained;
    return true;
  }
  void offerDirection(int sign, bool isLine) {
    infinite_ |= isLine ? sign != 0 : sign == direction_;
  }
  bool isInfinite() const { return infinite_; }
  Interval::End end() const {
    if (infinite_)
      return Interval::End::infinite();
    return {Rational(value_, divisor_),
            attained_ ? Interval::End::Kind::Closed : Interval::End::Kind::Open};
  }

private:
  int direction_;
  Integer value_, divisor_;
  bool attained_ = false;
  bool infinite_ = false;
};

/// `valueAt` gives the form's product with a generator.
template <class Value> Interval scanBounds(const Cone &cone, const Encoding &code, Value valueAt) {
  Peak lower(-1), upper(1);
  // The usual point is integral and small, and needs no fractions.
  Cell least = Integer::smallMax, most = Integer::smallMin;
  cone.all(Side::Generators, [&](RowRef row, bool isLine) {
    const Integer value = valueAt(row);
    if (Encoding::isDirection(row)) {
      lower.offerDirection(value.sign(), isLine);
      upper.offerDirection(value.sign(), isLine);
      return !lower.isInfinite() || !upper.isInfinite();
    }
    if (!code.hasMarks && !row.isWide() && row.cells()[0] == 1 && value.isSmall()) {
      least = std::min(least, value.small());
      most = std::max(most, value.small());
      return true;
    }
    const Integer divisor = row[0];
    lower.offerPoint(value, divisor, code.isPoint(row));
    upper.offerPoint(value, divisor, code.isPoint(row));
    return true;
  });
  if (least <= most) {
    lower.offerPoint(least, 1, true);
    upper.offerPoint(most, 1, true);
  }
  return {lower.end(), upper.end()};
}

bool hasIntegerEnds(const Interval &values) {
  return values.lower().value.isInteger() && values.upper().value.isInteger();
}

} // namespace

bool Polyhedron::isEmpty() const {
  if (!empty_ && !reachGenerators(Effort::Query))
    return Support(*this).isEmpty();
  return isKnownEmpty();
}

bool Polyhedron::isUniverse() const {
  if (empty_)
    return false;
  requireConstraints();
  return cone_.all(Side::Constraints, [code = encoding()](RowRef row, bool) {
    return !code.hasVariables(row);
  }) && !isEmpty();
}

Interval Polyhedron::boundsFromGenerators(const LinearExpr &expr) const {
  const Encoding code = encoding();
  Matrix form(code.width());
  code.append(form, expr);
  const Probe probe(form[0], code.length());
  return scanBounds(cone_, code, [&](RowRef row) { return probe.dot(row); });
}

Interval Polyhedron::rounded(Interval values, const LinearExpr &expr) const {
  if (!overIntegers() || expr.isConstant())
    return values;
  const Integer step = expr.content();
  if (step.isOne())
    return hasIntegerEnds(values) ? std::move(values) : values.integerHull();
  const Interval steps = values.shifted(-expr.constant()).scaled({1, step}).integerHull();
  return steps.scaled(step).shifted(expr.constant());
}

Interval Polyhedron::bounds(const LinearExpr &expr) const {
  if (!empty_ && reachGenerators(Effort::Query))
    return isKnownEmpty() ? Interval::empty() : rounded(boundsFromGenerators(expr), expr);
  Support support(*this);
  return support.isEmpty() ? Interval::empty() : rounded(support.bounds(expr), expr);
}

Interval Polyhedron::range(Dim variable) const {
  if (empty_ || !reachGenerators(Effort::Query) || isKnownEmpty())
    return bounds(Variable(variable));
  Interval values =
      scanBounds(cone_, encoding(), [&](RowRef row) { return row[Encoding::columnOf(variable)]; });
  return overIntegers() && !hasIntegerEnds(values) ? values.integerHull() : values;
}

std::optional<Optimum> Polyhedron::maximize(const LinearExpr &expr) const {
  if (isEmpty())
    return std::nullopt;
  if (!reachGenerators(Effort::Query))
    return Domain::maximize(expr);
  const Encoding code = encoding();
  Matrix form(code.width());
  code.append(form, expr);
  Peak peak(1);
  std::optional<RowRef> best;
  cone_.forEach(Side::Generators, [&](RowRef row, bool isLine) {
    const Integer value = dot(row, form[0], code.length());
    if (Encoding::isDirection(row))
      peak.offerDirection(value.sign(), isLine);
    else if (peak.offerPoint(value, row[0], code.isPoint(row)))
      best = row;
  });
  if (overIntegers() && (peak.isInfinite() || !(*best)[0].isOne()))
    return Domain::maximize(expr);
  if (peak.isInfinite())
    return std::nullopt;
  const Interval::End end = peak.end();
  return Optimum{end.value, end.isClosed(), code.toCoordinates(*best)};
}

bool Polyhedron::satisfies(RowRef constraint, Constraint::Kind kind) const {
  const Encoding code = encoding();
  const Probe probe(constraint, code.length());
  bool failsAtFraction = false;
  const bool holds = cone_.all(Side::Generators, [&](RowRef generator, bool isLine) {
    if (code.allows(probe.dot(generator).sign(), generator, isLine, kind))
      return true;
    failsAtFraction = overIntegers() && generator[0] > 1;
    return false;
  });
  if (!failsAtFraction)
    return holds;
  const LinearExpr expr = code.toConstraint(constraint, kind).expr();
  const Interval values = rounded(boundsFromGenerators(expr), expr);
  if (kind == Constraint::Kind::Equal)
    return Interval::point(0).includes(values);
  return Interval::atMost(kind == Constraint::Kind::Less ? -1 : 0).includes(values);
}

bool Polyhedron::subsumes(RowRef generator, bool isLine) const {
  return cone_.all(Side::Constraints, [&, code = encoding()](RowRef row, bool isLinear) {
    return code.satisfies(generator, isLine, row, code.kindOf(row, isLinear));
  });
}

bool Polyhedron::entails(const Constraint &constraint) const {
  if (!empty_ && !reachGenerators(Effort::Query))
    return Support(*this).entails(constraint);
  if (isKnownEmpty())
    return true;
  Matrix row(encoding().width());
  row.negate(encoding().append(row, constraint.expr()));
  return satisfies(row[0], constraint.kind());
}

bool Polyhedron::includes(const Domain &value) const {
  const Polyhedron &other = of(value);
  if (empty_ || other.empty_)
    return other.isEmpty();
  if (cone_.sharesWith(other.cone_))
    return true;
  requireConstraints();
  if (!other.reachGenerators(Effort::Query)) {
    Support support(other);
    return std::ranges::all_of(heldConstraints(),
                               [&](const Constraint &each) { return support.entails(each); });
  }
  return other.isKnownEmpty() ||
         cone_.all(Side::Constraints, [&, code = encoding()](RowRef row, bool isLinear) {
           return other.satisfies(row, code.kindOf(row, isLinear));
         });
}

bool Polyhedron::isDisjointFrom(const Domain &other) const {
  Polyhedron common = *this;
  common.meet(other);
  return common.isEmpty() || (overIntegers() && Domain::isDisjointFrom(other));
}

Dim Polyhedron::affineDimension() const {
  if (isEmpty())
    return 0;
  requireConstraints();
  if (const Description *description = describe(Effort::Query))
    return dimension_ - description->constraints.linear.size();
  return dimension_ -
         static_cast<Dim>(std::ranges::count_if(minimizedConstraints(), &Constraint::isEquality));
}

std::vector<Constraint> Polyhedron::heldConstraints() const {
  const Encoding code = encoding();
  std::vector<Constraint> result;
  const auto append = [&](RowRef row, bool isLinear) {
    if (Constraint each = code.toConstraint(row, code.kindOf(row, isLinear)); !each.isTautology())
      result.push_back(std::move(each));
  };
  if (cone_.has(Side::Constraints))
    cone_.forEach(Side::Constraints, append);
  else if (cone_.hasBase())
    cone_.base().constraints.forEach(append);
  return result;
}

std::vector<Constraint> Polyhedron::constraints() const {
  if (!empty_)
    requireConstraints();
  const Description *description = describeNonEmpty(Effort::Query);
  if (description == nullptr)
    return isEmpty() ? std::vector{Constraint::contradiction()} : heldConstraints();
  const Encoding code = encoding();
  const System &rows = description->constraints;
  std::vector<Constraint> result;
  result.reserve(rows.size());
  for (std::size_t i = 0; i < rows.linear.size(); ++i)
    result.push_back(code.toConstraint(rows.linear[i], Constraint::Kind::Equal));
  for (const std::size_t i : code.essentialInequalities(*description))
    result.push_back(code.toFacet(rows.conic[i]));
  return result;
}

std::vector<Constraint> Polyhedron::minimizedConstraints() const {
  if (empty_ || describe(Effort::Query) != nullptr)
    return constraints();
  return Domain::minimizedConstraints();
}

// Generators give the bounds of each variable, sum and difference.
std::vector<Constraint> Polyhedron::constraintsAtHand() const {
  if (isKnownEmpty())
    return {Constraint::contradiction()};
  std::vector<Constraint> result =
      cone_.has(Side::Constraints) ? heldConstraints() : std::vector<Constraint>();
  const auto bound = [&](const LinearExpr &form) {
    appendBounds(result, form, boundsFromGenerators(form));
  };
  for (Dim y = 0; y < dimension_ && cone_.has(Side::Generators); ++y) {
    bound(Variable(y));
    for (Dim x = 0; x < y; ++x) {
      bound(Variable(x) - Variable(y));
      bound(Variable(x) + Variable(y));
    }
  }
  return result;
}

std::vector<Generator> Polyhedron::generators() const {
  const Description *description = describeNonEmpty(Effort::Full);
  if (description == nullptr)
    return isEmpty() ? std::vector<Generator>() : coarseGenerators();
  const Encoding code = encoding();
  const System &rows = description->generators;
  std::vector<Generator> result;
  result.reserve(rows.size());
  for (std::size_t i = 0; i < rows.linear.size(); ++i)
    result.push_back(code.toGenerator(rows.linear[i], true));
  for (std::size_t i = 0; i < rows.conic.size(); ++i)
    result.push_back(code.toGenerator(rows.conic[i], false));
  return result;
}

} // namespace numan::poly
