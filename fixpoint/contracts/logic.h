// Reasoning on formulas over an entry's unknowns: polyhedra, and a bounded search through the
// literals of clauses. Whatever is not shown to be impossible counts as possible.
#pragma once

#include "contracts/unknowns.h"
#include "numan/factored.h"

namespace numan::fixpoint {

class Logic {
public:
  explicit Logic(const Unknowns &unknowns);

  /// The polyhedron of all points, over any variables.
  Factored everything() const { return types_.top(); }
  std::uint64_t work() const;

  bool isPossible(const Conjunction &facts, const Formula &formula) const;
  /// A shorter formula that is equivalent wherever `context` holds.
  Formula simplified(Formula formula, const Formula &context = {}) const;
  /// Drops the literals that make no difference where `context` holds.
  Clause strengthened(Clause clause, const Formula &context) const;

private:
  bool search(const Factored &facts, std::vector<const Clause *> clauses, unsigned &steps) const;

  const Unknowns &unknowns_;
  Factored types_;
  Formula products_; ///< What is linear about a product.
};

/// The negation of each literal: the clause that excludes a conjunction, or the reverse.
std::vector<Constraint> negated(const std::vector<Constraint> &literals);

template <class T> void sortUnique(std::vector<T> &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

} // namespace numan::fixpoint
