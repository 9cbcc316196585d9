// The one routine that merges checks: within a program, over programs and over shards.
#include "report/findings.h"

#include "support/text.h"

#include <algorithm>
#include <iterator>
#include <tuple>

namespace numan::driver {
namespace {

/// Appends `later`, sorts by key, and folds each item into the first one with the same key.
template <class Item, class Key, class Fold>
void mergeSorted(std::vector<Item> &items, std::vector<Item> later, Key key, Fold fold) {
  items.insert(items.end(), std::make_move_iterator(later.begin()),
               std::make_move_iterator(later.end()));
  std::vector<Item *> order;
  for (Item &item : items)
    order.push_back(&item);
  std::sort(order.begin(), order.end(), [&](const Item *a, const Item *b) {
    const auto comparison = key(*a) <=> key(*b);
    return comparison != 0 ? comparison < 0 : a < b;
  });
  std::vector<Item> merged;
  for (Item *item : order) {
    if (!merged.empty() && key(merged.back()) == key(*item))
      fold(merged.back(), *item);
    else
      merged.push_back(std::move(*item));
  }
  items = std::move(merged);
}

/// Without debug information, only the function tells places apart.
auto checkKey(const Check &check) {
  return std::tuple<const Place &, std::string_view, CheckKind>(
      check.place, check.place.line == 0 ? std::string_view(check.function) : "", check.kind);
}

void foldCheck(Check &check, Check &later) {
  if (check.status == later.status)
    check.requirements.merge(later.requirements);
  const auto rank = [](const Check &c) {
    return std::tuple(-static_cast<int>(c.status), c.isUnvisited, c.program, c.site,
                      c.provedBy.empty());
  };
  if (rank(later) < rank(check)) {
    if (check.status == later.status)
      later.requirements = std::move(check.requirements);
    check = std::move(later);
  }
}

void foldPoint(PointFacts &point, PointFacts &later) {
  std::vector<fixpoint::Quantity> &quantities = point.facts.quantities;
  std::vector<std::uint32_t> indexOf;
  for (fixpoint::Quantity &quantity : later.facts.quantities) {
    const auto same = std::ranges::find(quantities, quantity.name, &fixpoint::Quantity::name);
    indexOf.push_back(same - quantities.begin());
    if (same == quantities.end()) {
      quantities.push_back(std::move(quantity));
    } else if (same->typeMin != quantity.typeMin || same->typeMax != quantity.typeMax) {
      same->typeMin.clear(); // One header, compiled with two meanings of a type.
      same->typeMax.clear();
    }
  }
  for (std::vector<fixpoint::Relation> &disjunct : later.facts.disjuncts) {
    for (fixpoint::Relation &relation : disjunct)
      for (fixpoint::Relation::Term &term : relation.terms)
        term.quantity = indexOf.at(term.quantity);
    point.facts.disjuncts.push_back(std::move(disjunct));
  }
}

/// Where `token` first stands outside all parentheses.
std::size_t findOutside(std::string_view text, std::string_view token) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += (text[i] == '(') - (text[i] == ')');
    if (depth == 0 && text.substr(i).starts_with(token))
      return i;
  }
  return text.npos;
}

} // namespace

void merge(Findings &findings, Findings later) {
  mergeSorted(findings.checks, std::move(later.checks), checkKey, foldCheck);
  mergeSorted(
      findings.points, std::move(later.points),
      [](const PointFacts &p) { return std::tie(p.place, p.kind, p.function, p.location); },
      foldPoint);
  mergeSorted(
      findings.graphs, std::move(later.graphs),
      [](const Graph &graph) { return std::tie(graph.place, graph.function); },
      [](Graph &, Graph &) {});
  findings.contracts.merge(later.contracts);
  findings.typeInvariants.merge(later.typeInvariants);
  findings.assumptions.merge(later.assumptions);
  findings.fallbacks.merge(later.fallbacks);
  findings.notAnalyzed.merge(later.notAnalyzed);
  findings.uncalled.merge(later.uncalled);
  findings.sources.merge(later.sources);
  findings.wasInterrupted |= later.wasInterrupted;
}

void addConjuncts(std::string_view condition, std::set<std::string> &conjuncts) {
  condition = trim(condition);
  const std::size_t at = findOutside(condition, "&&");
  if (condition.starts_with('(') && findOutside(condition, ")") == condition.size() - 1) {
    addConjuncts(condition.substr(1, condition.size() - 2), conjuncts);
  } else if (at != condition.npos && findOutside(condition, "||") == condition.npos) {
    addConjuncts(condition.substr(0, at), conjuncts);
    addConjuncts(condition.substr(at + 2), conjuncts);
  } else if (!condition.empty()) {
    conjuncts.emplace(condition);
  }
}

std::string joinConjuncts(const std::set<std::string> &conjuncts) {
  std::vector<std::string> parts;
  for (const std::string &conjunct : conjuncts) {
    const bool isGrouped = conjuncts.size() > 1 && findOutside(conjunct, "||") != conjunct.npos;
    parts.push_back(isGrouped ? '(' + conjunct + ')' : conjunct);
  }
  return join(parts, " && ");
}

} // namespace numan::driver
