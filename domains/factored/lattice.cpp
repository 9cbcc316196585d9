// Join, meet and narrowing of factored values. Each reads a copy of the first operand, and writes
// only the groups of variables on which the operands differ.
#include "factored/difference.h"

#include <algorithm>

namespace numan {
namespace factoring {
namespace {

/// The two operands as blocks over one group.
struct Operands {
  Block first;
  Block gathered;
  /// The second state's own block, if it has the right variables; otherwise `gathered`.
  const Block *second;

  Operands(const State &a, const State &b, const Group &group)
      : first(gather(a, group)), second(blockOf(b, group.front())) {
    if (!second || second->variables != group) {
      gathered = gather(b, group);
      second = &gathered;
    }
  }
};

using CellOperation = Cell (CellAlgebra::*)(const Cell &, const Cell &) const;
using DomainOperation = void (Domain::*)(const Domain &);

void combine(State &result, const State &a, const State &b, const Group &group,
             CellOperation onCells, DomainOperation onValues) {
  const Context &context = *result.context;
  Operands operands(a, b, group);
  Block &block = operands.first;
  for (Dim position = 0; context.factored && position < group.size(); ++position)
    block.cells[position] =
        (context.cells.*onCells)(cellOf(a, group[position]), cellOf(b, group[position]));
  (*block.value.*onValues)(*operands.second->value);
  installSplit(result, std::move(block));
}

/// Joins a group that is too large for one block: the blocks of `a` are joined with what `b` says
/// of their variables, and the relations that only `b` has are dropped.
void joinOversized(State &result, const State &a, const State &b, const Group &group) {
  const Context &context = *result.context;
  context.meter().addCoarsening();
  for (const Dim variable : group) {
    const Block *own = blockOf(a, variable);
    if (!own) {
      setCell(result, variable, context.cells.join(cellOf(a, variable), cellOf(b, variable)));
    } else if (own->variables.front() == variable) {
      combine(result, a, projectedOn(b, own->variables), own->variables, &CellAlgebra::join,
              &Domain::join);
    }
  }
}

/// Which operand contains the other on everything seen so far.
struct Order {
  bool firstIncludes = true;
  bool secondIncludes = true;

  void add(bool first, bool second) {
    firstIncludes &= first;
    secondIncludes &= second;
  }
};

void joinFactored(State &result, const State &b) {
  const Context &context = *result.context;
  Difference difference = differenceOf(result, b);
  if (context.disjunctive)
    addSecondOnly(difference, result, b);
  Order order;
  std::vector<const LonePair *> lone;
  for (const LonePair &pair : difference.lone) {
    if (mayRelate(context, pair)) {
      lone.push_back(&pair);
      order.add(pair.first.includes(pair.second), pair.second.includes(pair.first));
    }
  }
  std::erase_if(difference.groups, [&](const Group &group) {
    const bool first = includesOn(result, b, group), second = includesOn(b, result, group);
    order.add(first, second);
    return first && second;
  });
  const bool nested = order.firstIncludes || order.secondIncludes;
  const State a = nested ? State() : result;
  for (const LonePair &pair : difference.lone)
    setCell(result, pair.variable, context.cells.join(pair.first, pair.second));
  if (nested) {
    for (const Group &group : difference.groups)
      if (!order.firstIncludes)
        adopt(result, b, group);
    return;
  }
  for (const Group &group : pack(context, std::move(difference.groups), std::move(lone))) {
    if (group.size() > context.maxBlockSize)
      joinOversized(result, a, b, group);
    else
      combine(result, a, b, group, &CellAlgebra::join, &Domain::join);
  }
}

/// Whether the union is a value of the domain on the group, where both operands have the same
/// cells but for bounds that their values know.
bool joinGroupIfExact(State &result, const State &b, const Group &group) {
  const Context &context = *result.context;
  const State a = result;
  Operands operands(a, b, group);
  Block &block = operands.first;
  for (Dim position = 0; position < group.size(); ++position) {
    const Cell &first = block.cells[position], &second = operands.second->cells[position];
    if (first != second &&
        !(first.includes(projectedCell(context, *block.value, position)) &&
          second.includes(projectedCell(context, *operands.second->value, position))))
      return false;
    block.cells[position] = context.cells.join(first, second);
  }
  try {
    if (!block.value->joinIfExact(*operands.second->value, nullptr))
      return false;
  } catch (const BudgetExceeded &) {
    return false;
  }
  installSplit(result, std::move(block));
  return true;
}

/// A Cartesian product of joins is exact iff the operands are nested, or differ in one factor whose
/// join is exact (Bagnara, Hill and Zaffanella, "Exact Join Detection for Convex Polyhedra and
/// Other Numerical Abstractions", Theorem 4.1). Factors that a relation could link count as one.
bool joinUnnestedIfExact(State &result, const State &b) {
  const Context &context = *result.context;
  Difference difference = differenceOf(result, b);
  addSecondOnly(difference, result, b);
  Group differing;
  for (const Group &group : difference.groups)
    if (!includesOn(result, b, group) || !includesOn(b, result, group))
      differing.insert(differing.end(), group.begin(), group.end());
  if (differing.empty() && difference.lone.size() == 1) {
    const auto &[variable, first, second] = difference.lone.front();
    if (context.cells.isJoinExact(first, second)) {
      setCell(result, variable, context.cells.join(first, second));
      return true;
    }
  }
  for (const LonePair &pair : difference.lone)
    differing.push_back(pair.variable);
  if (!context.factored)
    differing = wholeGroup(result, b);
  return (context.relational || context.disjunctive) && differing.size() <= context.maxBlockSize &&
         joinGroupIfExact(result, b, differing);
}

void combineWhole(State &result, const State &b, DomainOperation operation) {
  const State a = result;
  if (const Group group = wholeGroup(a, b); !group.empty())
    combine(result, a, b, group, nullptr, operation);
}

} // namespace
} // namespace factoring

using namespace factoring;

bool Factored::includes(const Factored &other) const {
  return factoring::includes(state_, other.state_);
}

void Factored::join(const Factored &other) {
  if (other.isBottom() || isCopyOf(other))
    return;
  if (isBottom())
    state_ = other.state_;
  else if (state_.context->factored)
    joinFactored(state_, other.state_);
  else
    combineWhole(state_, other.state_, &Domain::join);
}

bool Factored::joinIfExact(const Factored &other) {
  if (includes(other))
    return true;
  if (!other.includes(*this))
    return joinUnnestedIfExact(state_, other.state_);
  state_ = other.state_;
  return true;
}

void Factored::meet(const Factored &other) {
  if (isBottom() || isCopyOf(other))
    return;
  if (other.isBottom())
    return setBottom();
  const Context &context = *state_.context;
  if (!context.factored)
    return combineWhole(state_, other.state_, &Domain::meet);
  const State &b = other.state_;
  const Difference difference = differenceOf(b, state_);
  for (const LonePair &pair : difference.lone)
    setCell(state_, pair.variable, context.cells.meet(pair.first, pair.second));
  for (const Group &group : difference.groups) {
    if (isBottom() || includesOn(b, state_, group))
      continue;
    if (includesOn(state_, b, group)) {
      adopt(state_, b, group);
    } else if (group.size() <= context.maxBlockSize) {
      combine(state_, State(state_), b, group, &CellAlgebra::meet, &Domain::meet);
    } else {
      const Factored part(projectedOn(b, group));
      for (const Constraint &constraint : part.constraints())
        assume(constraint);
      for (const Congruence &congruence : part.congruences())
        assume(congruence);
    }
  }
}

void Factored::narrow(const Factored &next) {
  if (isBottom() || isCopyOf(next))
    return;
  if (next.isBottom())
    return setBottom();
  const Context &context = *state_.context;
  if (!context.factored)
    return combineWhole(state_, next.state_, &Domain::narrow);
  const State old = state_;
  const Difference difference = differenceOf(next.state_, old);
  for (const LonePair &pair : difference.lone)
    setCell(state_, pair.variable, context.cells.narrow(pair.second, pair.first));
  for (const Group &group : difference.groups) {
    if (isBottom() || includesOn(next.state_, old, group))
      continue;
    if (group.size() <= context.maxBlockSize) {
      combine(state_, old, next.state_, group, &CellAlgebra::narrow, &Domain::narrow);
      continue;
    }
    for (const Dim variable : group)
      restrictVariable(state_, variable,
                       context.cells.narrow(cellOf(old, variable), cellOf(next.state_, variable)));
  }
}

} // namespace numan
