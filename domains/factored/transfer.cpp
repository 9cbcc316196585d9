// Assignments, tests and projections on a factored value.
#include "factored/partition.h"

#include <algorithm>

namespace numan {
namespace factoring {
namespace {

std::vector<Dim> variablesOf(const LinearExpr &expr) {
  std::vector<Dim> variables;
  variables.reserve(expr.terms().size() + 1);
  for (const auto &term : expr.terms())
    variables.push_back(term.variable);
  return variables;
}

/// The form with its constant variables replaced by their values; nothing if it has none.
std::optional<LinearExpr> withoutConstants(const State &state, const LinearExpr &expr) {
  std::optional<LinearExpr> result;
  for (const auto &[variable, coefficient] : expr.terms()) {
    if (const Integer *value = constantOf(state, variable)) {
      if (!result)
        result = expr;
      result->setCoefficient(variable, 0);
      result->setConstant(result->constant() + coefficient * *value);
    }
  }
  return result;
}

bool touchesBlock(const State &state, const LinearExpr &expr) {
  return std::any_of(expr.terms().begin(), expr.terms().end(),
                     [&](const auto &term) { return blockOf(state, term.variable) != nullptr; });
}

/// Whether the domain could say more about the form than cells can.
bool needsDomain(const State &state, const LinearExpr &expr) {
  return state.context->relational || touchesBlock(state, expr);
}

/// A form cut in two by the limit on the size of a block.
struct Fitted {
  /// The constant, and terms whose blocks fit in one.
  LinearExpr kept;
  /// The values of the other terms, if there are any.
  std::optional<Interval> rest;
};

/// Keeps the terms that fit in a block together with `first`, unless that is noDim. With
/// `firstAlone`, the present block of `first` does not count.
Fitted fit(const State &state, const LinearExpr &expr, Dim first = noDim, bool firstAlone = false) {
  std::vector<Dim> members;
  if (firstAlone)
    members.push_back(first);
  else if (first != noDim)
    addWithBlock(state, first, members);
  Fitted result{expr, std::nullopt};
  LinearExpr dropped;
  for (const auto &[variable, coefficient] : expr.terms()) {
    const std::size_t before = members.size();
    addWithBlock(state, variable, members);
    if (members.size() > std::max(before, state.context->maxBlockSize)) {
      members.resize(before);
      result.kept.setCoefficient(variable, 0);
      dropped.addTerm(variable, coefficient);
    }
  }
  if (!dropped.isConstant()) {
    result.rest = evaluate(state, dropped).range;
    state.context->meter().addCoarsening();
  }
  return result;
}

void forgetAll(State &state, std::span<const Variable> variables) {
  for (std::size_t i = 0; i < variables.size() && !state.bottom; ++i) {
    const Dim variable = variables[i].index();
    if (!blockOf(state, variable)) {
      eraseEntry(state.root, variable);
      continue;
    }
    Block block = std::move(editBlock(state, variable));
    std::vector<Dim> positions;
    for (const Variable other : variables.subspan(i))
      if (const Dim position = block.positionOf(other.index()); position != noDim)
        positions.push_back(position);
    std::sort(positions.begin(), positions.end());
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    for (const Dim position : positions)
      eraseEntry(state.root, block.variables[position]);
    if (positions.size() < block.size()) {
      block.remove(positions);
      installSplit(state, std::move(block));
    }
  }
}

/// Takes the variable out of its block, if it is in one.
void detach(State &state, Variable variable) {
  if (blockOf(state, variable.index()))
    forgetAll(state, std::span(&variable, 1));
}

void assignCell(State &state, Variable variable, Cell cell) {
  detach(state, variable);
  setCell(state, variable.index(), std::move(cell));
}

/// Assigns `local + rest` to one dimension.
void assignWithRest(Domain &value, Dim position, LinearExpr local, const Interval &rest) {
  const Dim extra = value.dimension();
  value.addDimensions(1);
  std::vector<Constraint> bounds;
  appendBounds(bounds, extra, rest);
  value.assumeAll(bounds);
  local.addTerm(extra, 1);
  value.assign(position, local, 1);
  value.removeDimensions(std::span(&extra, 1));
}

void assignRelated(State &state, Variable variable, const LinearExpr &expr, Cell cell) {
  const Dim target = variable.index();
  const Block *home = blockOf(state, target);
  const bool staysHome =
      expr.mentions(target) ||
      (home && std::any_of(expr.terms().begin(), expr.terms().end(), [&](const auto &term) {
         return home->positionOf(term.variable) != noDim;
       }));
  const Fitted fitted = fit(state, expr, target, !staysHome);
  if (fitted.kept.isConstant() ||
      (fitted.rest && state.context->cells.withoutWideEnds(*fitted.rest).isAll()))
    return assignCell(state, variable, std::move(cell));
  if (!staysHome)
    assignCell(state, variable, {});
  if (state.bottom)
    return;
  std::vector<Dim> variables = variablesOf(fitted.kept);
  if (!expr.mentions(target))
    variables.push_back(target);
  Block &block = relate(state, variables);
  const Dim position = block.positionOf(target);
  if (fitted.rest)
    assignWithRest(*block.value, position, block.localised(fitted.kept),
                   state.context->cells.withoutWideEnds(*fitted.rest));
  else
    block.value->assign(position, block.localised(fitted.kept), 1);
  block.cells[position] = std::move(cell);
}

/// Applies to the block of the form's variables an operation that may empty it.
template <class Operation>
void restrictBlock(State &state, const LinearExpr &expr, Operation apply) {
  Block &block = relate(state, variablesOf(expr));
  apply(*block.value, block.localised(expr));
  if (block.value->isEmpty())
    setBottom(state);
}

void assumeInDomain(State &state, const Constraint &constraint) {
  restrictBlock(state, constraint.expr(), [&](Domain &value, LinearExpr local) {
    value.assume({std::move(local), constraint.kind()});
  });
}

/// Assumes as much of the constraint as fits in a block, and returns whether that was all of it.
bool assumeRelated(State &state, const Constraint &constraint) {
  const Fitted fitted = fit(state, constraint.expr());
  if (!fitted.rest) {
    assumeInDomain(state, constraint);
    return true;
  }
  const Interval allowed =
      allowedValues(constraint) - state.context->cells.withoutWideEnds(*fitted.rest);
  if (fitted.kept.terms().size() < 2)
    return false;
  if (allowed.upper().isFinite())
    assumeInDomain(state, Constraint::atMost(fitted.kept, allowed.upper().value));
  if (allowed.lower().isFinite() && !state.bottom)
    assumeInDomain(state, Constraint::atLeast(fitted.kept, allowed.lower().value));
  return false;
}

/// Stores the cells that a constraint of the block has refined.
void storeRefinedCells(State &state, const LinearExpr &expr, std::vector<Cell> &cells) {
  const Context &context = *state.context;
  Block &block = editBlock(state, expr.terms().front().variable);
  bool fixesVariable = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    fixesVariable |= cells[i].range.isPoint();
    block.cells[block.positionOf(expr.terms()[i].variable)] = std::move(cells[i]);
  }
  if (block.size() > cells.size() && !block.spreadWideBounds(context))
    setBottom(state);
  else if (fixesVariable)
    installSplit(state, std::move(block));
}

/// Assumes a constraint that has variables, none of them constant.
void assumeFactored(State &state, const Constraint &constraint) {
  const LinearExpr &expr = constraint.expr();
  const bool related = expr.terms().size() > 1 && needsDomain(state, expr);
  if (related) {
    const Interval range = evaluate(state, expr).range, allowed = allowedValues(constraint);
    if (allowed.meet(range).isEmpty())
      return setBottom(state);
    if (allowed.includes(range))
      return;
  }
  std::vector<Cell> cells;
  for (const auto &term : expr.terms())
    cells.push_back(expr.terms().size() == 1 ? Cell() : cellOf(state, term.variable));
  if (!state.context->cells.refine(constraint, cells))
    return setBottom(state);
  if (related && assumeRelated(state, constraint)) {
    if (!state.bottom)
      storeRefinedCells(state, expr, cells);
    return;
  }
  for (std::size_t i = 0; i < cells.size(); ++i)
    restrictVariable(state, expr.terms()[i].variable, cells[i]);
}

void assumeCongruenceInDomain(State &state, const Congruence &congruence) {
  restrictBlock(state, congruence.expr(), [&](Domain &value, LinearExpr local) {
    value.assumeCongruence({std::move(local), congruence.modulus()});
  });
}

/// Assumes a proper congruence that has variables, none of them constant.
void assumeFactored(State &state, const Congruence &congruence) {
  const Context &context = *state.context;
  const LinearExpr &expr = congruence.expr();
  if (context.overIntegers()) {
    const Cell multiples = {{}, {congruence.modulus(), 0}}, values = evaluate(state, expr);
    if (context.cells.meet(values, multiples).isEmpty())
      return setBottom(state);
    if (multiples.includes(values))
      return;
    if (expr.terms().size() == 1) {
      const auto stride =
          divide({congruence.modulus(), -expr.constant()}, expr.terms()[0].coefficient);
      return stride ? restrictVariable(state, expr.terms()[0].variable, {{}, *stride})
                    : setBottom(state);
    }
  }
  if (context.congruential && context.maxBlockSize > 1 && !fit(state, expr).rest)
    assumeCongruenceInDomain(state, congruence);
}

} // namespace
} // namespace factoring

using namespace factoring;

void Factored::assign(Variable variable, const LinearExpr &given) {
  if (isBottom())
    return;
  if (!state_.context->factored) {
    std::vector<Dim> variables = variablesOf(given);
    if (!given.mentions(variable.index()))
      variables.push_back(variable.index());
    Block &block = relate(state_, variables);
    return block.value->assign(block.positionOf(variable.index()), block.localised(given), 1);
  }
  Cell cell = evaluate(state_, given);
  if (cell.range.isPoint() || cell.isEmpty() || !needsDomain(state_, given))
    return assignCell(state_, variable, std::move(cell));
  const std::optional<LinearExpr> reduced = withoutConstants(state_, given);
  const LinearExpr &expr = reduced ? *reduced : given;
  if (expr.terms().size() == 1 && expr.mentions(variable.index()) &&
      !blockOf(state_, variable.index()))
    return setCell(state_, variable.index(), std::move(cell));
  assignRelated(state_, variable, expr, std::move(cell));
}

void Factored::assignRange(Variable variable, const Interval &range, const Stride &stride) {
  if (isBottom())
    return;
  Cell cell = state_.context->cells.make(range, stride);
  if (state_.context->factored || cell.isEmpty())
    return assignCell(state_, variable, std::move(cell));
  forget(variable);
  std::vector<Constraint> bounds;
  appendBounds(bounds, variable.index(), cell.range);
  for (const Constraint &bound : bounds)
    assume(bound);
  if (cell.hasStride())
    assume(toCongruence(variable.index(), cell.stride));
}

void Factored::assume(const Constraint &constraint) {
  if (isBottom())
    return;
  if (constraint.expr().isConstant()) {
    if (constraint.isContradiction())
      setBottom();
  } else if (!state_.context->factored) {
    assumeInDomain(state_, constraint);
  } else if (auto reduced = withoutConstants(state_, constraint.expr())) {
    assume(Constraint(std::move(*reduced), constraint.kind()));
  } else if (state_.context->overIntegers() && constraint.expr().terms().size() > 1 &&
             (constraint.isStrict() || !constraint.expr().content().isOne())) {
    assume(constraint.tightened());
  } else {
    assumeFactored(state_, constraint);
  }
}

void Factored::assume(const Congruence &congruence) {
  if (isBottom())
    return;
  if (congruence.isEquality() || congruence.expr().isConstant())
    assume(Constraint(congruence.expr(), Constraint::Kind::Equal));
  else if (!state_.context->factored)
    assumeCongruenceInDomain(state_, congruence);
  else if (auto reduced = withoutConstants(state_, congruence.expr()))
    assume(Congruence(std::move(*reduced), congruence.modulus()));
  else
    assumeFactored(state_, congruence);
}

void Factored::assumeNonZero(const LinearExpr &given) {
  if (isBottom())
    return;
  const Context &context = *state_.context;
  const Cell values = evaluate(state_, given);
  if (!values.includes({Interval::point(0), {}}))
    return;
  if (values.range.lower() == Interval::End::closed(0))
    return assume(given > 0);
  if (values.range.upper() == Interval::End::closed(0))
    return assume(given < 0);
  const LinearExpr expr = withoutConstants(state_, given).value_or(given);
  if (context.disjunctive && !fit(state_, expr).rest)
    restrictBlock(state_, expr,
                  [](Domain &value, const LinearExpr &local) { value.assumeNonZero(local); });
}

void Factored::forget(Variable variable) { forgetAll(state_, std::span(&variable, 1)); }

void Factored::forget(std::span<const Variable> variables) { forgetAll(state_, variables); }

void Factored::keepOnly(const std::function<bool(Variable)> &keep) {
  std::vector<Variable> dropped;
  visitUnshared(state_.root, nullptr, [&](Dim variable, const Entry &, const Entry *) {
    if (!keep(Variable(variable)))
      dropped.emplace_back(variable);
    return true;
  });
  forgetAll(state_, dropped);
}

} // namespace numan
