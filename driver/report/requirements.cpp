#include "report/requirements.h"

#include <algorithm>

namespace numan::driver {
namespace {

using fixpoint::Parameter;
using Clause = std::vector<Constraint>;

void append(std::string &text, const char *separator, const std::string &part) {
  text += (text.empty() ? "" : separator) + part;
}

/// `n <= len(p - n)` says that `n` elements lie before `p`, since `len` is 0 outside an object.
std::string spellRoomBefore(const std::vector<Parameter> &parameters, const LinearExpr &count,
                            const std::string &pointer) {
  const std::string text =
      count.toString([&](Dim dim) { return fixpoint::asFactor(parameters[dim].name); });
  const bool isPlain = text.find_first_of(" -") == std::string::npos ||
                       (count.terms().size() == 1 && count.constant().isZero() && text[0] != '-');
  return text + " <= len(" + pointer + " - " + (isPlain ? text : "(" + text + ")") + ")";
}

/// Nothing is subtracted, so that unsigned operands read as they are meant.
std::string spell(const std::vector<Parameter> &parameters, const Constraint &literal) {
  for (const auto &[variable, coefficient] : literal.expr().terms())
    if (parameters[variable].kind == Parameter::Before)
      return spellRoomBefore(parameters, literal.expr() + Variable(variable),
                             parameters[variable].pointer);
  std::string left, right;
  for (const auto &[variable, coefficient] : literal.expr().terms()) {
    const Integer size = coefficient.sign() < 0 ? -coefficient : coefficient;
    const std::string &name = parameters[variable].name;
    append(coefficient.sign() > 0 ? left : right, " + ",
           size.isOne() ? name : size.toString() + "*" + fixpoint::asFactor(name));
  }
  const Integer &constant = literal.expr().constant();
  const bool mentionsLength = std::ranges::any_of(literal.expr().terms(), [&](const auto &term) {
    return parameters[term.variable].kind == Parameter::Length;
  });
  if (left.empty() && !mentionsLength)
    return right + (constant.isOne() ? " > 0" : " >= " + constant.toString());
  if (left.empty()) {
    const Parameter &length = parameters[literal.expr().terms().front().variable];
    // No elements of a flexible member, or fewer, means the rest of its struct.
    return literal.expr().terms().size() == 1 && constant.sign() <= 0
               ? "1 <= len(" + length.pointer + ")"
               : constant.toString() + " <= " + right;
  }
  if (constant.isOne())
    return left + " < " + (right.empty() ? "0" : right);
  if (right.empty())
    return left + " <= " + (-constant).toString();
  if (!constant.isZero())
    append(constant.sign() > 0 ? left : right, " + ",
           (constant.sign() > 0 ? constant : -constant).toString());
  return left + " <= " + right;
}

} // namespace

std::string spell(const fixpoint::Requirement &requirement) {
  const auto rank = [&](const Constraint &literal) {
    const std::vector<LinearExpr::Term> &terms = literal.expr().terms();
    return std::tuple(terms.back().variable, terms.size(), terms.front().variable,
                      -terms.front().coefficient.sign());
  };
  std::vector<Clause> sorted = requirement.clauses;
  for (Clause &clause : sorted)
    std::ranges::stable_sort(clause, {}, rank);
  std::ranges::stable_sort(sorted, {}, [&](const Clause &clause) {
    const LinearExpr::Term &last = clause.back().expr().terms().back();
    return std::tuple(last.variable, last.coefficient.sign(), clause.back().expr().terms().size());
  });
  std::string text;
  for (const Clause &clause : sorted) {
    std::string alternatives;
    for (const Constraint &literal : clause)
      append(alternatives, " || ", spell(*requirement.parameters, literal));
    append(text, " && ",
           clause.size() > 1 && sorted.size() > 1 ? "(" + alternatives + ")" : alternatives);
  }
  return text;
}

} // namespace numan::driver
