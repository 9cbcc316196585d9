// Each inequality bounds a subject, from below or from above; a pair of them prints as one chain.
#include "formula/printer.h"

#include "formula/disjunction.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::driver {

struct Printer::Clause {
  Dim subject; ///< Clauses go in the order of their subjects' declarations.
  std::string text;
};

struct Printer::Side {
  std::string limit;
  bool isStrict;
};

struct Printer::Chain {
  LinearExpr subject;
  std::vector<Side> lower, upper;
};

namespace {

bool isNeverNegative(const LinearExpr &form, const std::vector<Range> &ranges) {
  Integer least;
  for (const auto &[variable, coefficient] : form.terms()) {
    const auto &end = coefficient.sign() > 0 ? ranges[variable].min : ranges[variable].max;
    if (!end)
      return false;
    least.addMul(coefficient, *end);
  }
  return least.sign() >= 0;
}

std::string grouped(const std::string &text, bool needsParentheses) {
  return needsParentheses ? fmt::format("({})", text) : text;
}

} // namespace

std::string Printer::sum(const LinearExpr &expr) const {
  std::string text;
  const auto add = [&](const Integer &factor, const std::string &name) {
    if (factor.sign() < 0)
      text += text.empty() ? "-" : " - ";
    else if (!text.empty())
      text += " + ";
    if (name.empty() || !abs(factor).isOne())
      text += abs(factor).toString() + (name.empty() ? "" : "*");
    text += name;
  };
  const auto addTerms = [&](int sign) {
    for (const auto &[variable, coefficient] : expr.terms())
      if (coefficient.sign() == sign)
        add(coefficient, names_[variable]);
  };
  addTerms(1);
  const bool constantLeads = text.empty() && (expr.constant().sign() > 0 || expr.isConstant());
  if (constantLeads)
    add(expr.constant(), "");
  addTerms(-1);
  if (!constantLeads && !expr.constant().isZero())
    add(expr.constant(), "");
  return text;
}

/// Over the integers, `i <= n - 1` reads better as `i < n`.
Printer::Side Printer::side(LinearExpr limit, bool isStrict, bool isUpper) const {
  if (integers_ && !limit.isConstant() && limit.constant() == (isUpper ? -1 : 1))
    return {sum(limit.withoutConstant()), true};
  return {sum(limit), isStrict};
}

/// For `expr <= 0`: a term that stands alone on its side, or else the terms of one whole side.
LinearExpr Printer::subjectOf(const LinearExpr &expr, const std::vector<Chain> &chains) const {
  LinearExpr sides[2]; // Negative terms, positive terms.
  for (const auto &[variable, coefficient] : expr.terms())
    sides[coefficient.sign() > 0].addTerm(variable, abs(coefficient));
  const auto merit = [&](bool isUpper) {
    const LinearExpr &subject = sides[isUpper];
    int fit = 0; // Whether the bound completes a chain, or is one too many.
    for (const Chain &chain : chains) {
      const std::size_t same = (isUpper ? chain.upper : chain.lower).size();
      const std::size_t opposite = (isUpper ? chain.lower : chain.upper).size();
      if (chain.subject.sameAs(subject))
        fit = same < opposite ? 1 : -1;
    }
    const bool isTerm = subject.terms().size() == 1;
    return std::tuple(!subject.isConstant(), isTerm, subject.dimension() <= variableCount_,
                      isTerm && subject.terms().front().coefficient.isOne(), fit,
                      subject.dimension());
  };
  return sides[merit(true) > merit(false)];
}

std::vector<Printer::Chain> Printer::chains(const std::vector<Constraint> &constraints) const {
  std::vector<const Constraint *> inequalities;
  for (const Constraint &constraint : constraints)
    if (!constraint.isEquality())
      inequalities.push_back(&constraint);
  std::stable_sort(inequalities.begin(), inequalities.end(), [](auto *a, auto *b) {
    return a->expr().terms().size() < b->expr().terms().size();
  });

  std::vector<Chain> result;
  for (const Constraint *inequality : inequalities) {
    const LinearExpr &expr = inequality->expr();
    const LinearExpr subject = subjectOf(expr, result);
    auto chain = std::ranges::find_if(result, [&](Chain &c) { return c.subject.sameAs(subject); });
    if (chain == result.end())
      chain = result.insert(chain, {subject, {}, {}});
    if (expr.coefficient(subject.dimension() - 1).sign() > 0)
      chain->upper.push_back(side(subject - expr, inequality->isStrict(), true));
    else
      chain->lower.push_back(side(subject + expr, inequality->isStrict(), false));
  }
  return result;
}

void Printer::addChain(const Chain &chain, std::vector<Clause> &clauses) const {
  const std::string subject = sum(chain.subject);
  const auto orEqual = [](const Side &side) { return side.isStrict ? "" : "="; };
  for (std::size_t i = 0; i < std::max(chain.lower.size(), chain.upper.size()); ++i) {
    std::string text = subject;
    if (i < chain.upper.size()) {
      if (i < chain.lower.size())
        text = fmt::format("{} <{} {}", chain.lower[i].limit, orEqual(chain.lower[i]), subject);
      text += fmt::format(" <{} {}", orEqual(chain.upper[i]), chain.upper[i].limit);
    } else {
      text += fmt::format(" >{} {}", orEqual(chain.lower[i]), chain.lower[i].limit);
    }
    clauses.push_back({chain.subject.dimension() - 1, std::move(text)});
  }
}

Printer::Clause Printer::equality(const LinearExpr &expr) const {
  const Dim pivot = pivotOf(expr);
  const Integer &coefficient = expr.coefficient(pivot);
  const LinearExpr left = LinearExpr::term(pivot, abs(coefficient));
  return {pivot, sum(left) + " == " + sum(coefficient.sign() > 0 ? left - expr : left + expr)};
}

/// C's remainder has the sign of the dividend, so `i % 4 == 1` also says that i is positive.
Printer::Clause Printer::congruence(const Congruence &congruence,
                                    const std::vector<Range> &ranges) const {
  const Integer &modulus = congruence.modulus();
  LinearExpr form = congruence.expr().withoutConstant();
  Integer residue = floorMod(-congruence.expr().constant(), modulus);
  if (!integers_ || !isNeverNegative(form, ranges))
    form -= std::exchange(residue, 0);
  const bool isSum = form.terms().size() > 1 || !form.constant().isZero();
  return {form.dimension() - 1, fmt::format("{} % {} == {}", grouped(sum(form), isSum),
                                            modulus.toString(), residue.toString())};
}

std::vector<std::string> Printer::clauses(const Conjunction &conjunction,
                                          const std::vector<Range> &ranges) const {
  std::vector<Clause> all;
  for (const Chain &chain : chains(conjunction.constraints))
    addChain(chain, all);
  for (const Constraint &constraint : conjunction.constraints)
    if (constraint.isEquality())
      all.push_back(equality(constraint.expr()));
  for (const Congruence &relation : conjunction.congruences)
    all.push_back(congruence(relation, ranges));
  std::stable_sort(all.begin(), all.end(), [](auto &a, auto &b) { return a.subject < b.subject; });
  std::vector<std::string> texts;
  for (Clause &clause : all)
    texts.push_back(std::move(clause.text));
  return texts;
}

std::string Printer::print(const std::vector<Simplified> &cases) const {
  if (cases.empty())
    return "unreachable";
  const Conjunction common = commonPart(cases);
  std::vector<std::string> parts = clauses(common, joinRanges(cases));
  std::vector<std::string> alternatives;
  for (const Simplified &simple : cases) {
    const auto own = clauses(without(simple.conjunction, common), simple.ranges);
    alternatives.push_back(grouped(join(own, " && "), own.size() > 1));
  }
  // A case with nothing of its own covers the others.
  if (std::ranges::count(alternatives, "") == 0)
    parts.push_back(grouped(join(alternatives, " || "), !parts.empty()));
  return parts.empty() ? "true" : join(parts, ", ");
}

} // namespace numan::driver
