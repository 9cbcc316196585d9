// A block of related variables: a value of the domain, met with one cell for each variable.
#pragma once

#include "core/domain.h"
#include "factored/cell.h"

#include <memory>
#include <span>
#include <vector>

namespace numan::factoring {

/// What the values of one analysis share.
struct Context {
  SetupPtr setup;
  CellAlgebra cells;
  /// False when all the variables form one block, whose cells say nothing.
  bool factored;
  std::size_t maxBlockSize;
  // What the domain can express.
  bool relational;
  bool congruential;
  bool disjunctive;

  bool overIntegers() const { return setup->options.integers; }
  WorkMeter &meter() const { return *setup->options.meter; }
};

/// What a value alone says of one variable.
Cell projectedCell(const Context &context, const Domain &value, Dim position);

/// A result of widening just as the domain gave it. The next widening starts from here, so that no
/// closure or reduction of the block's own value can undo what makes the chain finite.
struct Anchor {
  DomainPtr value;
  std::vector<Cell> cells;
  /// How many widenings have changed the value but no cell.
  unsigned stalls = 0;
};

/// Dimension i of the value, and cells[i], describe variables[i]. The variables are in no
/// particular order. Either the value or a cell may know a bound that the other lacks.
struct Block {
  std::vector<Dim> variables;
  std::vector<Cell> cells;
  DomainPtr value;
  /// Null unless the block came straight from a widening.
  std::shared_ptr<const Anchor> anchor;

  std::size_t size() const { return variables.size(); }
  /// noDim for a variable of another block.
  Dim positionOf(Dim variable) const;
  /// The form over the dimensions of the value.
  LinearExpr localised(const LinearExpr &expr) const;
  /// A copy without the anchor.
  Block copy() const { return {variables, cells, value->clone(), nullptr}; }

  /// All that the cell and the value say of one variable.
  Cell tightCell(const Context &context, Dim position) const;
  void tightenCells(const Context &context);
  /// The values of a form over the dimensions of the value.
  Cell evaluate(const Context &context, const LinearExpr &local) const;

  void append(const Context &context, std::span<const Dim> lone, std::span<const Cell> loneCells);
  void append(std::span<const Dim> others, std::span<const Cell> otherCells, const Domain &other);
  /// Projects away the sorted positions.
  void remove(std::span<const Dim> positions);
  /// Puts the variables in the given order.
  void reorder(std::span<const Dim> order);

  // Each of these returns false if it finds the block empty.

  /// Meets one variable with a cell.
  bool restrict(const Context &context, Dim position, const Cell &cell);
  /// Tightens the cells, and tells the value the bounds that only they know.
  bool reduce(const Context &context);
  /// Carries wide bounds from cell to cell through the constraints of the value.
  bool spreadWideBounds(const Context &context);
};

} // namespace numan::factoring
