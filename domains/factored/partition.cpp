// Merging, splitting and evaluating over the blocks of a state.
#include "factored/partition.h"

#include <algorithm>

namespace numan::factoring {
namespace {

/// Appends to the block the variables that it lacks, with their blocks.
void absorb(Block &block, const State &state, std::span<const Dim> variables, Source source) {
  std::vector<Dim> lone;
  std::vector<Cell> loneCells;
  for (const Dim variable : variables) {
    if (block.positionOf(variable) != noDim)
      continue;
    const Entry *entry = findEntry(state.root, variable);
    const Block *other = blockOf(state, entry);
    if (!other) {
      lone.push_back(variable);
      loneCells.push_back(entry ? entry->cell : Cell());
    } else if (source == Source::Anchors && other->anchor) {
      block.append(other->variables, other->anchor->cells, *other->anchor->value);
    } else {
      block.append(other->variables, other->cells, *other->value);
    }
  }
  block.append(*state.context, lone, loneCells);
}

void setLeader(State &state, Dim variable, Dim leader) {
  const Entry *entry = findEntry(state.root, variable);
  if (!entry || entry->leader != leader)
    editEntry(state.root, variable) = {{}, leader, nullptr};
}

/// Whether a cell can stand for one independent variable of the value.
bool fitsInCell(const Context &context, const Domain &value, Dim position) {
  if (!context.disjunctive && (!context.congruential || context.overIntegers()))
    return true;
  const DomainPtr alone = value.project(std::span(&position, 1));
  alone->mergeDisjuncts();
  return alone->disjuncts().size() <= 1 && (context.overIntegers() || alone->congruences().empty());
}

/// Makes lone the variables at the sorted positions.
void peel(State &state, Block &block, std::span<const Dim> positions) {
  if (positions.empty())
    return;
  for (const Dim position : positions)
    setCell(state, block.variables[position], block.cells[position]);
  if (positions.size() == block.size())
    block = {};
  else
    block.remove(positions);
}

void peelConstants(State &state, Block &block) {
  std::vector<Dim> constants;
  for (Dim position = 0; position < block.size(); ++position)
    if (block.cells[position].range.isPoint())
      constants.push_back(position);
  peel(state, block, constants);
}

Block projection(const Block &block, std::span<const Dim> positions) {
  Block part{{}, {}, block.value->project(positions), nullptr};
  for (const Dim position : positions) {
    part.variables.push_back(block.variables[position]);
    part.cells.push_back(block.cells[position]);
  }
  return part;
}

} // namespace

bool contains(std::span<const Dim> variables, Dim variable) {
  return std::find(variables.begin(), variables.end(), variable) != variables.end();
}

void setBottom(State &state) {
  state.root.reset();
  state.bottom = true;
}

const Block *blockOf(const State &state, const Entry *entry) {
  if (!entry || entry->isLone())
    return nullptr;
  return (entry->block ? entry : findEntry(state.root, entry->leader))->block.get();
}

const Block *blockOf(const State &state, Dim variable) {
  return blockOf(state, findEntry(state.root, variable));
}

std::vector<Dim> variablesOf(const State &state) {
  std::vector<Dim> variables;
  visitUnshared(state.root, nullptr, [&](Dim variable, const Entry &, const Entry *) {
    variables.push_back(variable);
    return true;
  });
  return variables;
}

Cell cellOf(const State &state, Dim variable) {
  const Entry *entry = findEntry(state.root, variable);
  if (const Block *block = blockOf(state, entry))
    return block->tightCell(*state.context, block->positionOf(variable));
  return entry ? entry->cell : Cell();
}

const Integer *constantOf(const State &state, Dim variable) {
  const Entry *entry = findEntry(state.root, variable);
  if (const Block *block = blockOf(state, entry))
    return block->cells[block->positionOf(variable)].constant();
  return entry ? entry->cell.constant() : nullptr;
}

Cell evaluate(const State &state, const LinearExpr &expr) {
  const Context &context = *state.context;
  Cell sum = context.cells.startSum(expr.constant());
  std::vector<std::pair<const Block *, LinearExpr>> parts;
  for (const auto &[variable, coefficient] : expr.terms()) {
    const Entry *entry = findEntry(state.root, variable);
    const Block *block = blockOf(state, entry);
    if (!block) {
      if (entry)
        context.cells.addMul(sum, coefficient, entry->cell);
      else
        context.cells.addMul(sum, coefficient, Cell());
    } else if (expr.terms().size() == 1) {
      context.cells.addMul(sum, coefficient,
                           block->tightCell(context, block->positionOf(variable)));
    } else {
      auto part = std::find_if(parts.begin(), parts.end(),
                               [&](const auto &known) { return known.first == block; });
      if (part == parts.end())
        part = parts.emplace(part, block, LinearExpr());
      part->second.addTerm(block->positionOf(variable), coefficient);
    }
  }
  for (const auto &[block, local] : parts) {
    if (const auto &terms = local.terms(); terms.size() == 1)
      context.cells.addMul(sum, terms[0].coefficient, block->tightCell(context, terms[0].variable));
    else
      context.cells.addMul(sum, 1, block->evaluate(context, local));
  }
  return context.cells.make(std::move(sum.range), std::move(sum.stride));
}

bool entails(const State &state, const Constraint &constraint) {
  return state.bottom ||
         allowedValues(constraint).includes(evaluate(state, constraint.expr()).range);
}

void addWithBlock(const State &state, Dim variable, std::vector<Dim> &variables) {
  const Block *block = blockOf(state, variable);
  for (const Dim member : block ? std::span<const Dim>(block->variables) : std::span(&variable, 1))
    if (!contains(variables, member))
      variables.push_back(member);
}

Block gather(const State &state, std::span<const Dim> variables, Source source) {
  Block block;
  absorb(block, state, variables, source);
  block.reorder(variables);
  return block;
}

void setCell(State &state, Dim variable, Cell cell) {
  if (state.bottom)
    return;
  if (cell.isEmpty())
    setBottom(state);
  else if (cell.isTop())
    eraseEntry(state.root, variable);
  else if (const Entry *old = findEntry(state.root, variable);
           !old || !old->isLone() || old->cell != cell)
    editEntry(state.root, variable) = {std::move(cell), noDim, nullptr};
}

void install(State &state, Block block) {
  if (state.bottom || block.variables.empty())
    return;
  const Dim leader = block.variables.front();
  for (const Dim variable : block.variables)
    setLeader(state, variable, leader);
  editEntry(state.root, leader).block = std::make_shared<Block>(std::move(block));
}

void installSplit(State &state, Block block) {
  const Context &context = *state.context;
  if (!block.reduce(context))
    return setBottom(state);
  if (!context.factored)
    return install(state, std::move(block));
  peelConstants(state, block);
  if (block.size() == 0)
    return;
  std::vector<std::vector<Dim>> parts =
      block.size() == 1 ? std::vector<std::vector<Dim>>{{0}} : block.value->independentBlocks();
  std::vector<Dim> lone;
  std::erase_if(parts, [&](const std::vector<Dim> &part) {
    if (part.size() > 1 || !fitsInCell(context, *block.value, part[0]))
      return false;
    lone.push_back(part[0]);
    return true;
  });
  if (parts.size() <= 1) {
    std::sort(lone.begin(), lone.end());
    peel(state, block, lone);
    return install(state, std::move(block));
  }
  for (const Dim position : lone)
    setCell(state, block.variables[position], block.cells[position]);
  for (const std::vector<Dim> &part : parts)
    install(state, projection(block, part));
}

Block &editBlock(State &state, Dim variable) {
  std::shared_ptr<Block> &block =
      editEntry(state.root, findEntry(state.root, variable)->leader).block;
  if (block.use_count() > 1)
    block = std::make_shared<Block>(block->copy());
  block->anchor.reset();
  return *block;
}

Block &relate(State &state, std::span<const Dim> variables) {
  const Block *largest = nullptr;
  for (const Dim variable : variables)
    if (const Block *block = blockOf(state, variable))
      largest = largest && largest->size() >= block->size() ? largest : block;
  if (!state.context->factored && !largest && state.root)
    largest = blockOf(state, variablesOf(state).front());
  if (!largest) {
    install(state, gather(state, variables));
    return editBlock(state, variables.front());
  }
  Block &block = editBlock(state, largest->variables.front());
  const std::size_t oldSize = block.size();
  absorb(block, state, variables, Source::Values);
  for (std::size_t position = oldSize; position < block.size(); ++position)
    setLeader(state, block.variables[position], block.variables.front());
  return block;
}

void restrictVariable(State &state, Dim variable, const Cell &cell) {
  if (state.bottom)
    return;
  const Cell old = cellOf(state, variable);
  if (cell.includes(old))
    return;
  Cell met = state.context->cells.meet(old, cell);
  if (!blockOf(state, variable) || met.isEmpty())
    return setCell(state, variable, std::move(met));
  Block &block = editBlock(state, variable);
  if (!block.restrict(*state.context, block.positionOf(variable), met))
    setBottom(state);
  else if (met.range.isPoint())
    installSplit(state, std::move(block));
}

State projectedOn(const State &state, std::span<const Dim> variables) {
  State result{state.context, nullptr, false};
  for (const Dim variable : variables) {
    const Block *block = blockOf(state, variable);
    if (!block) {
      setCell(result, variable, cellOf(state, variable));
    } else if (!findEntry(result.root, variable)) {
      std::vector<Dim> kept;
      for (Dim position = 0; position < block->size(); ++position)
        if (contains(variables, block->variables[position]))
          kept.push_back(position);
      install(result, projection(*block, kept));
    }
  }
  return result;
}

void adopt(State &state, const State &from, std::span<const Dim> variables) {
  for (const Dim variable : variables) {
    if (const Entry *entry = findEntry(from.root, variable))
      editEntry(state.root, variable) = *entry;
    else
      eraseEntry(state.root, variable);
  }
}

} // namespace numan::factoring
