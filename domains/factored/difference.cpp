// Comparing two states, at a cost that follows what they do not share.
#include "factored/difference.h"

#include <algorithm>
#include <set>

namespace numan::factoring {
namespace {

bool isSameEntry(const Entry &entry, const Entry *other) {
  return other && entry.leader == other->leader && entry.block == other->block &&
         entry.cell == other->cell;
}

bool entailsCongruence(const State &state, const Congruence &congruence) {
  if (state.context->overIntegers())
    return Cell{{}, {congruence.modulus(), 0}}.includes(evaluate(state, congruence.expr()));
  Group group;
  for (const auto &term : congruence.expr().terms())
    addWithBlock(state, term.variable, group);
  const Block block = gather(state, group);
  return block.value->entailsCongruence({block.localised(congruence.expr()), congruence.modulus()});
}

/// Whether the value, over the given variables, includes the state's projection on them.
bool valueIncludes(const Domain &value, const Group &variables, const State &state) {
  const Block *twin = blockOf(state, variables.front());
  if (twin && twin->variables == variables)
    return value.includes(*twin->value);
  if (state.context->disjunctive)
    return value.includes(*gather(projectedOn(state, variables), variables).value);
  if (!state.context->factored) {
    Group group = variables;
    for (const Dim variable : variables)
      addWithBlock(state, variable, group);
    const DomainPtr extended = value.clone();
    extended->addDimensions(group.size() - variables.size());
    return extended->includes(*gather(state, group).value);
  }
  for (const Constraint &constraint : value.constraints())
    if (!entails(state, constraint.renamed(variables)))
      return false;
  return std::ranges::all_of(value.congruences(), [&](const Congruence &congruence) {
    return entailsCongruence(state, congruence.renamed(variables));
  });
}

/// A widened block answers from its anchor, so that a failed test means that widening can progress.
bool blockIncludes(const Block &block, const State &state) {
  const std::vector<Cell> &cells = block.anchor ? block.anchor->cells : block.cells;
  for (Dim position = 0; position < block.size(); ++position)
    if (!cells[position].isTop() &&
        !cells[position].includes(cellOf(state, block.variables[position])))
      return false;
  return valueIncludes(*(block.anchor ? block.anchor->value : block.value), block.variables, state);
}

bool entryIncludes(Dim variable, const Entry &entry, const State &state, const Entry *other) {
  if (entry.isLone())
    return other && (other->isLone() ? entry.cell.includes(other->cell)
                                     : entry.cell.includes(cellOf(state, variable)));
  return !entry.block || (other && other->block == entry.block) ||
         blockIncludes(*entry.block, state);
}

/// Adds the variable's group to the difference, unless it is there already.
void addGroup(Difference &difference, std::set<Dim> &grouped, Dim variable, const State &first,
              const State &second) {
  if (grouped.contains(variable))
    return;
  Group group;
  addWithBlock(first, variable, group);
  closeGroup(group, first, second);
  grouped.insert(group.begin(), group.end());
  difference.groups.push_back(std::move(group));
}

} // namespace

void closeGroup(Group &group, const State &first, const State &second) {
  const Block *last[2] = {};
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const bool inSecond : {false, true}) {
      const State &state = inSecond ? second : first;
      const Block *block = blockOf(state, group[i]);
      if (block && std::exchange(last[inSecond], block) != block)
        addWithBlock(state, group[i], group);
    }
  }
}

Group wholeGroup(const State &first, const State &second) {
  Group group;
  for (const State *state : {&first, &second})
    if (state->root)
      addWithBlock(*state, variablesOf(*state).front(), group);
  return group;
}

Difference differenceOf(const State &first, const State &second) {
  Difference difference;
  std::set<Dim> grouped;
  std::uint64_t visited = 0;
  visitUnshared(first.root, second.root, [&](Dim variable, const Entry &entry, const Entry *other) {
    ++visited;
    if (isSameEntry(entry, other))
      return true;
    if (entry.isLone() && (!other || other->isLone()))
      difference.lone.push_back({variable, entry.cell, other ? other->cell : Cell()});
    else
      addGroup(difference, grouped, variable, first, second);
    return true;
  });
  first.context->meter().addWork(visited);
  return difference;
}

void addSecondOnly(Difference &difference, const State &first, const State &second) {
  std::set<Dim> grouped;
  for (const Group &group : difference.groups)
    grouped.insert(group.begin(), group.end());
  visitUnshared(second.root, first.root, [&](Dim variable, const Entry &entry, const Entry *other) {
    if (!other && entry.isLone())
      difference.lone.push_back({variable, Cell(), entry.cell});
    else if (!other)
      addGroup(difference, grouped, variable, first, second);
    return true;
  });
}

bool includes(const State &larger, const State &smaller) {
  if (smaller.bottom || larger.bottom)
    return smaller.bottom;
  return visitUnshared(larger.root, smaller.root,
                       [&](Dim variable, const Entry &entry, const Entry *other) {
                         return entryIncludes(variable, entry, smaller, other);
                       });
}

bool includesOn(const State &larger, const State &smaller, std::span<const Dim> group) {
  return std::all_of(group.begin(), group.end(), [&](Dim variable) {
    const Entry *entry = findEntry(larger.root, variable);
    return !entry || entryIncludes(variable, *entry, smaller, findEntry(smaller.root, variable));
  });
}

bool mayRelate(const Context &context, const LonePair &pair) {
  if (context.maxBlockSize <= 1 || !(context.relational || context.disjunctive))
    return false;
  const auto asSeen = [&](const Cell &cell) {
    return Cell{context.cells.withoutWideEnds(cell.range),
                context.congruential ? cell.stride : Stride()};
  };
  const Cell first = asSeen(pair.first), second = asSeen(pair.second);
  // A convex hull is unconstrained along a line of either operand.
  return first != second && (context.disjunctive || !(first.isTop() || second.isTop()));
}

std::vector<Group> pack(const Context &context, std::vector<Group> groups,
                        std::vector<const LonePair *> lone) {
  std::vector<Group> packed;
  for (Group &group : groups) {
    const auto room = std::find_if(packed.begin(), packed.end(), [&](const Group &other) {
      return other.size() + group.size() <= context.maxBlockSize;
    });
    if (room == packed.end())
      packed.push_back(std::move(group));
    else
      room->insert(room->end(), group.begin(), group.end());
  }
  if (packed.empty()) {
    if (lone.size() < (context.disjunctive ? 1 : 2))
      return {};
    packed.emplace_back();
  }
  Group &smallest = *std::ranges::min_element(packed, {}, &Group::size);
  const std::size_t room = context.maxBlockSize - std::min(context.maxBlockSize, smallest.size());
  if (packed.size() > 1 || lone.size() > room)
    context.meter().addCoarsening();
  if (lone.size() > room) {
    // Constants come first: they give equalities, and add no vertices.
    std::ranges::sort(lone, {}, [](const LonePair *pair) {
      return std::pair(!pair->first.range.isPoint() + !pair->second.range.isPoint(),
                       pair->variable);
    });
    lone.resize(room);
  }
  for (const LonePair *pair : lone)
    smallest.push_back(pair->variable);
  return packed;
}

} // namespace numan::factoring
