// The exchange of bounds between the value of a block and its cells.
#include "factored/block.h"

#include <algorithm>

namespace numan::factoring {
namespace {

using End = Interval::End;

/// A bound that the value was never given is worth a new facet only while it is this small.
constexpr std::int64_t derivedBoundLimit = 1 << 24;

Stride toStride(const std::optional<Frequency> &frequency) {
  if (!frequency || !frequency->modulus.isInteger() || !frequency->residue.isInteger())
    return {};
  return {frequency->modulus.numerator(), frequency->residue.numerator()};
}

Interval withSmallEnds(const Interval &range) {
  const auto ifSmall = [](const End &end) {
    return abs(end.value) < derivedBoundLimit ? end : End::infinite();
  };
  return range.isPoint() ? range : Interval(ifSmall(range.lower()), ifSmall(range.upper()));
}

} // namespace

Cell projectedCell(const Context &context, const Domain &value, Dim position) {
  const bool strided = context.congruential && context.cells.hasStrides();
  return context.cells.make(value.range(position),
                            strided ? toStride(value.frequency(Variable(position))) : Stride());
}

Dim Block::positionOf(Dim variable) const {
  const auto found = std::find(variables.begin(), variables.end(), variable);
  return found == variables.end() ? noDim : static_cast<Dim>(found - variables.begin());
}

LinearExpr Block::localised(const LinearExpr &expr) const {
  return expr.renamed([this](Dim variable) { return positionOf(variable); });
}

Cell Block::tightCell(const Context &context, Dim position) const {
  return context.cells.meet(cells[position], projectedCell(context, *value, position));
}

void Block::tightenCells(const Context &context) {
  for (Dim position = 0; position < size(); ++position)
    cells[position] = tightCell(context, position);
}

Cell Block::evaluate(const Context &context, const LinearExpr &local) const {
  const bool strided = context.congruential && context.cells.hasStrides();
  const Cell relational = context.cells.make(
      value->bounds(local), strided ? toStride(value->frequency(local)) : Stride());
  if (!context.factored || relational.range.isPoint())
    return relational;
  Cell sum = context.cells.startSum(local.constant());
  for (const auto &[position, coefficient] : local.terms())
    context.cells.addMul(sum, coefficient,
                         relational.range.isBounded() ? cells[position]
                                                      : tightCell(context, position));
  return context.cells.meet(relational, context.cells.make(sum.range, sum.stride));
}

void Block::append(const Context &context, std::span<const Dim> lone,
                   std::span<const Cell> loneCells) {
  if (lone.empty())
    return;
  const Dim first = size();
  if (value)
    value->addDimensions(lone.size());
  else
    value = makeUniverse(context.setup, lone.size());
  variables.insert(variables.end(), lone.begin(), lone.end());
  cells.insert(cells.end(), loneCells.begin(), loneCells.end());
  std::vector<Constraint> bounds;
  for (Dim position = first; position < size(); ++position) {
    appendBounds(bounds, position, context.cells.withoutWideEnds(cells[position].range));
    if (context.congruential && cells[position].hasStride())
      value->assumeCongruence(toCongruence(position, cells[position].stride));
  }
  if (!bounds.empty())
    value->assumeAll(bounds);
}

void Block::append(std::span<const Dim> others, std::span<const Cell> otherCells,
                   const Domain &other) {
  if (value)
    value->concatenate(other);
  else
    value = other.clone();
  variables.insert(variables.end(), others.begin(), others.end());
  cells.insert(cells.end(), otherCells.begin(), otherCells.end());
}

void Block::remove(std::span<const Dim> positions) {
  value->removeDimensions(positions);
  for (std::size_t i = positions.size(); i-- > 0;) {
    variables.erase(variables.begin() + static_cast<std::ptrdiff_t>(positions[i]));
    cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(positions[i]));
  }
}

void Block::reorder(std::span<const Dim> order) {
  if (std::ranges::equal(order, variables))
    return;
  std::vector<Dim> target(size());
  std::vector<Cell> moved(size());
  for (Dim position = 0; position < size(); ++position) {
    const Dim from = positionOf(order[position]);
    target[from] = position;
    moved[position] = std::move(cells[from]);
  }
  value->remap(target, size());
  variables.assign(order.begin(), order.end());
  cells = std::move(moved);
}

bool Block::restrict(const Context &context, Dim position, const Cell &cell) {
  const Cell known = projectedCell(context, *value, position);
  const Cell met = context.cells.meet(context.cells.meet(cells[position], known), cell);
  if (met.isEmpty())
    return false;
  cells[position] = met;
  std::vector<Constraint> bounds;
  appendNewBounds(bounds, position, context.cells.withoutWideEnds(met.range), known.range);
  if (!bounds.empty())
    value->assumeAll(bounds);
  if (context.congruential && met.hasStride() && met.stride != known.stride)
    value->assumeCongruence(toCongruence(position, met.stride));
  return !value->isEmpty() && (!context.cells.hasWideEnd(met) || spreadWideBounds(context));
}

bool Block::reduce(const Context &context) {
  if (value->isEmpty())
    return false;
  if (!context.factored)
    return true;
  std::vector<Constraint> bounds;
  for (Dim position = 0; position < size(); ++position) {
    const Cell known = projectedCell(context, *value, position);
    cells[position] = context.cells.meet(cells[position], known);
    if (cells[position].isEmpty())
      return false;
    appendNewBounds(bounds, position, withSmallEnds(cells[position].range), known.range);
  }
  if (bounds.empty())
    return true;
  value->assumeAll(bounds);
  return !value->isEmpty();
}

bool Block::spreadWideBounds(const Context &context) {
  if (std::ranges::none_of(cells, [&](const Cell &cell) { return context.cells.hasWideEnd(cell); }))
    return true;
  tightenCells(context);
  std::vector<Cell> involved;
  for (const Constraint &constraint : value->constraints()) {
    const auto &terms = constraint.expr().terms();
    if (terms.size() < 2 || std::none_of(terms.begin(), terms.end(), [&](const auto &term) {
          return context.cells.hasWideEnd(cells[term.variable]);
        }))
      continue;
    involved.clear();
    for (const auto &term : terms)
      involved.push_back(cells[term.variable]);
    if (!context.cells.refine(constraint, involved))
      return false;
    for (std::size_t i = 0; i < terms.size(); ++i)
      cells[terms[i].variable] = std::move(involved[i]);
  }
  return true;
}

} // namespace numan::factoring
