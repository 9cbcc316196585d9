// Reads Facts into constraints, and puts simplification and printing together.
#include "formula/formula.h"

#include "formula/disjunction.h"
#include "formula/printer.h"

#include <algorithm>
#include <numeric>

namespace numan::driver {
namespace {

constexpr std::size_t maxPrintedDisjuncts = 4;

std::optional<Integer> readEnd(const std::string &text) {
  return text.empty() ? std::nullopt : std::optional(Integer::parse(text));
}

/// The quantities' indices: variables as declared, then the derived ones by name.
std::vector<std::size_t> readingOrder(const std::vector<fixpoint::Quantity> &quantities) {
  std::vector<std::size_t> order(quantities.size());
  std::iota(order.begin(), order.end(), 0);
  const auto key = [&](std::size_t i) {
    return std::pair(quantities[i].isDerived ? std::string_view(quantities[i].name) : "", i);
  };
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return key(a) < key(b); });
  return order;
}

Conjunction readConjunction(const std::vector<fixpoint::Relation> &relations,
                            const std::vector<Dim> &dimensionOf) {
  constexpr Constraint::Kind kinds[] = {Constraint::Kind::LessEqual, Constraint::Kind::Less,
                                        Constraint::Kind::Equal};
  Conjunction conjunction;
  for (const fixpoint::Relation &relation : relations) {
    LinearExpr expr = -Integer::parse(relation.constant);
    for (const fixpoint::Relation::Term &term : relation.terms)
      expr.addTerm(dimensionOf.at(term.quantity), Integer::parse(term.coefficient));
    const Integer modulus = readEnd(relation.modulus).value_or(0);
    if (modulus.isZero())
      conjunction.constraints.emplace_back(std::move(expr), kinds[relation.kind]);
    else
      conjunction.congruences.emplace_back(std::move(expr), modulus);
  }
  return conjunction;
}

} // namespace

Formula FormulaWriter::write(const fixpoint::Facts &facts, bool hurry) {
  Formula formula;
  Space space{{}, integers_};
  std::vector<Dim> dimensionOf(facts.quantities.size());
  for (const std::size_t index : readingOrder(facts.quantities)) {
    const fixpoint::Quantity &quantity = facts.quantities[index];
    dimensionOf[index] = formula.names.size();
    formula.names.push_back(quantity.name);
    formula.variableCount += !quantity.isDerived;
    space.types.push_back({readEnd(quantity.typeMin), readEnd(quantity.typeMax)});
  }

  Simplifier simplifier(space, cache_, hurry);
  std::vector<Simplified> cases;
  for (const std::vector<fixpoint::Relation> &relations : facts.disjuncts)
    if (std::optional<Simplified> simple = simplifier(readConjunction(relations, dimensionOf)))
      cases.push_back(std::move(*simple));
  mergeCases(cases, simplifier);

  const Printer printer(formula.names, formula.variableCount, integers_);
  formula.text = cases.size() > maxPrintedDisjuncts ? printer.print({summarize(cases, simplifier)})
                                                    : printer.print(cases);
  formula.ranges = joinRanges(cases);
  for (Simplified &simple : cases)
    formula.disjuncts.push_back(std::move(simple.conjunction));
  return formula;
}

} // namespace numan::driver
