// The default updates of a domain, derived from its primitives.
#include "core/covering.h"
#include "core/derived.h"
#include "core/dump.h"

#include <algorithm>
#include <numeric>

namespace numan {
namespace {

std::vector<Dim> consecutive(Dim count, Dim first) {
  std::vector<Dim> result(count);
  std::iota(result.begin(), result.end(), first);
  return result;
}

/// Assumes the ends of `tighter` that differ from those of `known`.
void assumeNewEnds(Domain &value, const LinearExpr &form, const Interval &known,
                   const Interval &tighter) {
  using End = Interval::End;
  if (tighter.isEmpty()) {
    value.setEmpty();
    return;
  }
  std::vector<Constraint> news;
  appendBounds(news, form,
               {tighter.lower() == known.lower() ? End::infinite() : tighter.lower(),
                tighter.upper() == known.upper() ? End::infinite() : tighter.upper()});
  if (!news.empty())
    value.assumeAll(news);
}

/// The points of `value` that break a congruence which it does not entail. They are fewer than
/// all only if the form alternates between two classes.
DomainPtr breaking(const Domain &value, const Congruence &congruence) {
  DomainPtr result = value.clone();
  const LinearExpr doubled = 2 * congruence.expr();
  if (value.entailsCongruence({doubled, congruence.modulus()}))
    result->assumeCongruence({doubled + congruence.modulus(), 2 * congruence.modulus()});
  return result;
}

void subtractDisjunct(Domain &value, const Domain &other) {
  const DomainPtr rest = makeEmpty(value.setup(), value.dimension());
  for (const Constraint &constraint : other.minimizedConstraints())
    for (const Constraint &half : constraint.inequalities())
      if (!value.entails(half)) {
        const DomainPtr piece = value.clone();
        piece->assume(half.negated());
        if (piece->includes(value))
          return;
        rest->join(*piece);
      }
  for (const Congruence &congruence : other.congruences())
    if (!value.entailsCongruence(congruence))
      rest->join(*breaking(value, congruence));
  // A join that is not the best one may reach past the value.
  if (value.includes(*rest))
    overwrite(value, *rest);
  else
    value.meet(*rest);
}

} // namespace

void Domain::assumeAll(std::span<const Constraint> constraints) {
  for (const Constraint &constraint : constraints)
    assume(constraint);
}

void Domain::restore(std::span<const Constraint> constraints) { assumeAll(constraints); }

void Domain::assumeCongruence(const Congruence &congruence) {
  const LinearExpr &expr = congruence.expr();
  const Integer &modulus = congruence.modulus();
  if (congruence.isEquality()) {
    assume(expr == 0);
  } else if (overIntegers() && !divides(gcd(expr.content(), modulus), expr.constant())) {
    setEmpty();
  } else {
    const Interval known = bounds(expr);
    assumeNewEnds(*this, expr, known, known.scaled({1, modulus}).integerHull().scaled(modulus));
  }
}

void Domain::assumeNonZero(const LinearExpr &expr) {
  const Interval known = bounds(expr);
  const Interval::End zero = Interval::End::closed(0);
  if (known.lower() == zero && known.upper() == zero)
    setEmpty();
  else if (known.lower() == zero)
    assume(expr > 0);
  else if (known.upper() == zero)
    assume(expr < 0);
}

void Domain::preimage(Dim variable, const LinearExpr &expr, const Integer &denominator) {
  const Integer &own = expr.coefficient(variable);
  if (own.isZero()) {
    assume(denominator * Variable(variable) == expr);
    forget(variable);
    return;
  }
  LinearExpr inverse = -expr;
  inverse.setCoefficient(variable, denominator);
  assign(variable, own.sign() * std::move(inverse), abs(own));
}

void Domain::closeTopologically() {
  if (overIntegers())
    return;
  const DomainPtr closed = makeEmpty(setup_, dimension_);
  bool changed = false;
  forEachDisjunct(*this, [&](const Domain &disjunct) {
    Description description(disjunct);
    for (Constraint &constraint : description.constraints) {
      changed = changed || constraint.isStrict();
      constraint = constraint.closure();
    }
    const DomainPtr piece = universe(dimension_);
    description.assumeIn(*piece);
    closed->join(*piece);
  });
  if (changed)
    overwrite(*this, *closed);
}

void Domain::meet(const Domain &other) { Description(other).assumeIn(*this); }

void Domain::widen(const Domain &next, const WideningRequest &request) {
  if (isEmpty() || next.isEmpty()) {
    join(next);
    return;
  }
  DomainPtr joined;
  if (!request.joined) {
    joined = clone();
    joined->join(next);
  }
  const Domain &larger = joined ? *joined : next;
  std::vector<Constraint> kept;
  for (const Constraint &threshold : request.thresholds)
    for (Constraint &half : threshold.inequalities())
      if (larger.entails(half))
        kept.push_back(std::move(half));
  widenBy(larger, wideningName(request));
  std::erase_if(kept, [&](const Constraint &threshold) { return entails(threshold); });
  if (!kept.empty())
    assumeAll(kept);
  if (request.tokens && *request.tokens > 0 && !larger.includes(*this)) {
    --*request.tokens;
    overwrite(*this, larger);
  }
}

void Domain::narrow(const Domain &next) {
  if (next.isEmpty())
    setEmpty();
  for (Dim variable = 0; variable < dimension_; ++variable)
    if (const Interval known = range(variable); !known.isBounded())
      assumeNewEnds(*this, Variable(variable), known, known.narrow(next.range(variable)));
}

bool Domain::joinIfExact(const Domain &other, Coordinates *witness) {
  if (includes(other))
    return true;
  const Domain *const operands[] = {this, &other};
  const DomainPtr joined = other.includes(*this) ? other.clone() : exactJoinOf(operands, witness);
  if (joined)
    overwrite(*this, *joined);
  return joined != nullptr;
}

void Domain::subtract(const Domain &other) {
  forEachDisjunct(other, [&](const Domain &disjunct) { subtractDisjunct(*this, disjunct); });
}

void Domain::addDimensions(Dim count) { remap(consecutive(dimension_, 0), dimension_ + count); }

void Domain::removeDimensions(std::span<const Dim> removed) {
  std::vector<Dim> target(dimension_);
  Dim kept = 0;
  for (Dim variable = 0; variable < dimension_; ++variable)
    target[variable] =
        std::binary_search(removed.begin(), removed.end(), variable) ? noDim : kept++;
  remap(target, kept);
}

DomainPtr Domain::project(std::span<const Dim> kept) const {
  std::vector<Dim> target(dimension_, noDim);
  for (Dim place = 0; place < kept.size(); ++place)
    target[kept[place]] = place;
  DomainPtr result = clone();
  result->remap(target, kept.size());
  return result;
}

void Domain::concatenate(const Domain &other) {
  const DomainPtr shifted = other.clone();
  shifted->remap(consecutive(other.dimension_, dimension_), dimension_ + other.dimension_);
  addDimensions(other.dimension_);
  meet(*shifted);
}

void Domain::mergeDisjuncts() {}
void Domain::collapse(std::size_t) {}

void Domain::load(DumpReader &in) {
  restore(in.constraints(dimension_));
  for (const Congruence &congruence : in.congruences(dimension_))
    assumeCongruence(congruence);
}

} // namespace numan
