// Sparse affine forms.
#include "numan/linear_expr.h"

#include "numan/errors.h"

#include <algorithm>
#include <ostream>

namespace numan {
namespace {

using Term = LinearExpr::Term;

template <class Terms> auto placeOf(Terms &terms, Dim variable) {
  return std::lower_bound(terms.begin(), terms.end(), variable,
                          [](const Term &term, Dim wanted) { return term.variable < wanted; });
}

int compareIntegers(const Integer &a, const Integer &b) { return a == b ? 0 : a < b ? -1 : 1; }

void appendSummand(std::string &text, const Integer &factor, const std::string &name) {
  if (text.empty())
    text = factor.sign() < 0 ? "-" : "";
  else
    text += factor.sign() < 0 ? " - " : " + ";
  const Integer size = abs(factor);
  if (name.empty())
    text += size.toString();
  else
    text += size.isOne() ? name : size.toString() + "*" + name;
}

} // namespace

LinearExpr LinearExpr::fromTerms(std::vector<Term> terms, Integer constant) {
  const auto byVariable = [](const Term &a, const Term &b) { return a.variable < b.variable; };
  if (!std::is_sorted(terms.begin(), terms.end(), byVariable))
    std::sort(terms.begin(), terms.end(), byVariable);
  for (std::size_t i = 1; i < terms.size(); ++i)
    if (terms[i].variable == terms[i - 1].variable)
      terms[i].coefficient += std::exchange(terms[i - 1].coefficient, 0);
  std::erase_if(terms, [](const Term &term) { return term.coefficient.isZero(); });
  LinearExpr result(std::move(constant));
  result.terms_ = std::move(terms);
  return result;
}

LinearExpr LinearExpr::term(Dim variable, Integer coefficient) {
  LinearExpr result;
  if (!coefficient.isZero())
    result.terms_.push_back({variable, std::move(coefficient)});
  return result;
}

const Integer &LinearExpr::coefficient(Dim variable) const {
  static const Integer zero;
  const auto place = placeOf(terms_, variable);
  return place != terms_.end() && place->variable == variable ? place->coefficient : zero;
}

Integer LinearExpr::content() const {
  Integer divisor;
  for (const Term &term : terms_) {
    divisor = gcd(divisor, term.coefficient);
    if (divisor.isOne())
      break;
  }
  return divisor;
}

Rational LinearExpr::evaluate(std::span<const Rational> point) const {
  if (!terms_.empty() && terms_.back().variable >= point.size())
    throw DimensionMismatch("the point has no coordinate for a variable of " + toString());
  Rational sum = constant_;
  for (const Term &term : terms_)
    sum += point[term.variable] * term.coefficient;
  return sum;
}

void LinearExpr::setCoefficient(Dim variable, Integer coefficient) {
  const auto place = placeOf(terms_, variable);
  const bool present = place != terms_.end() && place->variable == variable;
  if (coefficient.isZero()) {
    if (present)
      terms_.erase(place);
  } else if (present) {
    place->coefficient = std::move(coefficient);
  } else {
    terms_.insert(place, {variable, std::move(coefficient)});
  }
}

void LinearExpr::addTerm(Dim variable, const Integer &coefficient) {
  setCoefficient(variable, this->coefficient(variable) + coefficient);
}

void LinearExpr::addMul(const Integer &factor, const LinearExpr &other) {
  if (factor.isZero())
    return;
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the argument may be an entry.
  const Integer ownFactor = factor;
  if (&other == this) {
    *this *= ownFactor + 1;
    return;
  }
  constant_.addMul(ownFactor, other.constant_);
  if (other.terms_.empty())
    return;
  std::vector<Term> sum;
  sum.reserve(terms_.size() + other.terms_.size());
  auto mine = terms_.begin();
  for (const Term &term : other.terms_) {
    while (mine != terms_.end() && mine->variable < term.variable)
      sum.push_back(std::move(*mine++));
    Integer coefficient = ownFactor * term.coefficient;
    if (mine != terms_.end() && mine->variable == term.variable)
      coefficient += (mine++)->coefficient;
    if (!coefficient.isZero())
      sum.push_back({term.variable, std::move(coefficient)});
  }
  std::move(mine, terms_.end(), std::back_inserter(sum));
  terms_ = std::move(sum);
}

void LinearExpr::divideExactly(const Integer &divisor) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the argument may be an entry.
  const Integer ownDivisor = divisor;
  constant_ = exactDiv(constant_, ownDivisor);
  for (Term &term : terms_)
    term.coefficient = exactDiv(term.coefficient, ownDivisor);
}

void LinearExpr::negate() {
  constant_.negate();
  for (Term &term : terms_)
    term.coefficient.negate();
}

LinearExpr LinearExpr::withoutConstant() const {
  LinearExpr result;
  result.terms_ = terms_;
  return result;
}

LinearExpr LinearExpr::renamed(const std::function<Dim(Dim)> &target) const {
  std::vector<Term> terms = terms_;
  for (Term &term : terms)
    term.variable = target(term.variable);
  return fromTerms(std::move(terms), constant_);
}

LinearExpr LinearExpr::renamed(std::span<const Dim> target) const {
  std::vector<Term> terms = terms_;
  for (Term &term : terms) {
    if (term.variable >= target.size() || target[term.variable] == noDim)
      throw DimensionMismatch("the map has no image for a variable of " + toString());
    term.variable = target[term.variable];
  }
  return fromTerms(std::move(terms), constant_);
}

LinearExpr &LinearExpr::operator+=(const LinearExpr &other) {
  addMul(1, other);
  return *this;
}

LinearExpr &LinearExpr::operator-=(const LinearExpr &other) {
  addMul(-1, other);
  return *this;
}

LinearExpr &LinearExpr::operator*=(const Integer &factor) {
  if (factor.isOne())
    return *this;
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the argument may be an entry.
  const Integer ownFactor = factor;
  if (ownFactor.isZero())
    terms_.clear();
  constant_ *= ownFactor;
  for (Term &term : terms_)
    term.coefficient *= ownFactor;
  return *this;
}

int LinearExpr::compare(const LinearExpr &other) const {
  if (terms_.size() != other.terms_.size())
    return terms_.size() < other.terms_.size() ? -1 : 1;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const Term &mine = terms_[i], &theirs = other.terms_[i];
    if (mine.variable != theirs.variable)
      return mine.variable < theirs.variable ? -1 : 1;
    if (const int order = compareIntegers(mine.coefficient, theirs.coefficient))
      return order;
  }
  return compareIntegers(constant_, other.constant_);
}

std::size_t LinearExpr::hash() const {
  constexpr std::size_t multiplier = 0x9e3779b97f4a7c15;
  std::size_t hash = constant_.hash();
  for (const Term &term : terms_)
    hash = (hash * multiplier + term.variable) * multiplier + term.coefficient.hash();
  return hash;
}

std::string LinearExpr::toString(const VariableNames &names) const {
  std::string text;
  for (const Term &term : terms_)
    appendSummand(text, term.coefficient,
                  names ? names(term.variable) : "x" + std::to_string(term.variable));
  if (terms_.empty() || !constant_.isZero())
    appendSummand(text, constant_, "");
  return text;
}

LinearExpr operator+(LinearExpr a, const LinearExpr &b) { return std::move(a += b); }
LinearExpr operator-(LinearExpr a, const LinearExpr &b) { return std::move(a -= b); }

LinearExpr operator-(LinearExpr a) {
  a.negate();
  return a;
}

std::ostream &operator<<(std::ostream &out, const LinearExpr &expr) {
  return out << expr.toString();
}

} // namespace numan
