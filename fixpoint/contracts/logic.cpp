#include "contracts/logic.h"

#include "state/relations.h"

namespace numan::fixpoint {
namespace {

constexpr std::uint64_t workPerOperation = 200'000;
constexpr unsigned widestCoefficient = 80;

Factored allPoints() {
  return Factored(DomainKind::parse("poly"), {.integers = true,
                                              .workBudget = workPerOperation,
                                              .maxCoefficientBits = widestCoefficient,
                                              .overBudget = OverBudget::Coarsen,
                                              .meter = std::make_shared<WorkMeter>()});
}

template <class F> void forEachUnknown(const std::vector<Constraint> &literals, F &&visit) {
  for (const Constraint &literal : literals)
    for (const LinearExpr::Term &term : literal.expr().terms())
      visit(term.variable);
}

} // namespace

std::vector<Constraint> negated(const std::vector<Constraint> &literals) {
  std::vector<Constraint> result;
  result.reserve(literals.size());
  for (const Constraint &literal : literals)
    result.push_back(literal.negated().tightened());
  sortUnique(result);
  return result;
}

Logic::Logic(const Unknowns &unknowns) : unknowns_(unknowns), types_(allPoints()) {
  for (Dim index = 0; index < unknowns.size(); ++index) {
    const Unknown &unknown = unknowns[index];
    assumeInformative(types_, Variable(index), unknown.range);
    if (unknown.kind != Parameter::Product)
      continue;
    const Variable product(index), left(unknown.id), right(unknown.factor);
    for (const auto &[x, y] : {std::pair(left, right), std::pair(right, left)}) {
      products_.push_back({x <= 0, y <= -1, product >= y});
      products_.push_back({x <= 1, y <= -1, product >= 2 * y});
      products_.push_back({x <= -1, x >= 1, product <= 0});
      products_.push_back({x >= 1, y <= -1, product <= 0});
    }
  }
}

std::uint64_t Logic::work() const { return types_.meter().work() / cost::domainSteps; }

/// Decides the clause with the fewest open literals first.
bool Logic::search(const Factored &facts, std::vector<const Clause *> clauses,
                   unsigned &steps) const {
  if (facts.isBottom())
    return false;
  if (steps == 0)
    return true;
  --steps;
  std::optional<Clause> shortest;
  std::erase_if(clauses, [&](const Clause *clause) {
    if (shortest && shortest->size() <= 1)
      return false;
    Clause open;
    for (const Constraint &literal : *clause) {
      const Interval bounds = facts.bounds(literal.expr()).integerHull();
      if (bounds.upper().isFinite() && bounds.upper().value <= 0)
        return true;
      if (!bounds.lower().isFinite() || bounds.lower().value <= 0)
        open.push_back(literal);
    }
    if (!shortest || open.size() < shortest->size())
      shortest = std::move(open);
    return false;
  });
  return !shortest || std::ranges::any_of(*shortest, [&](const Constraint &literal) {
    Factored chosen = facts;
    chosen.assume(literal);
    return search(chosen, clauses, steps);
  });
}

bool Logic::isPossible(const Conjunction &facts, const Formula &formula) const {
  constexpr unsigned mostSteps = 40;
  Factored known = types_;
  for (const Constraint &fact : facts)
    known.assume(fact);
  std::vector<bool> isMentioned(unknowns_.size());
  forEachUnknown(facts, [&](Dim index) { isMentioned[index] = true; });
  // A clause that asks for room in an object of which the facts say nothing can always be met.
  std::vector<const Clause *> clauses;
  for (const Clause &clause : formula) {
    bool isFree = unknowns_.asksForRoom(clause);
    forEachUnknown(clause,
                   [&](Dim index) { isFree &= !unknowns_[index].isRoom() || !isMentioned[index]; });
    if (!isFree)
      clauses.push_back(&clause);
  }
  for (const Clause *clause : clauses)
    forEachUnknown(*clause, [&](Dim index) { isMentioned[index] = true; });
  for (const Clause &clause : products_)
    if (isMentioned[clause.back().dimension() - 1])
      clauses.push_back(&clause);
  unsigned steps = mostSteps;
  return search(known, std::move(clauses), steps);
}

Clause Logic::strengthened(Clause clause, const Formula &context) const {
  // Conditions on many unknowns go first, and what asks for room last.
  std::ranges::stable_sort(clause, {}, [&](const Constraint &literal) {
    return std::pair(unknowns_.asksForRoom({literal}), ~literal.expr().terms().size());
  });
  for (std::size_t index = 0; index < clause.size() && clause.size() > 1;) {
    Clause rest = clause;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(index));
    Conjunction alone = negated(rest);
    alone.push_back(clause[index]);
    if (unknowns_.asksForRoom(rest) == unknowns_.asksForRoom(clause) && !isPossible(alone, context))
      clause = std::move(rest);
    else
      ++index;
  }
  sortUnique(clause);
  return clause;
}

Formula Logic::simplified(Formula formula, const Formula &context) const {
  sortUnique(formula);
  std::ranges::stable_sort(formula, {}, &Clause::size);
  Formula kept;
  for (Clause &clause : formula)
    if (std::ranges::none_of(
            kept, [&](const Clause &shorter) { return std::ranges::includes(clause, shorter); }))
      kept.push_back(std::move(clause));

  constexpr std::size_t mostClauses = 48;
  for (const bool dropsLiterals : {false, true, false})
    for (std::size_t index = std::min(kept.size(), mostClauses); index-- > 0;) {
      Formula others = kept;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(index));
      const std::size_t count = others.size();
      others.insert(others.end(), context.begin(), context.end());
      if (dropsLiterals) {
        kept[index] = strengthened(kept[index], others);
      } else if (!isPossible(negated(kept[index]), others)) {
        others.resize(count);
        kept = std::move(others);
      }
    }
  sortUnique(kept);
  return kept;
}

} // namespace numan::fixpoint
