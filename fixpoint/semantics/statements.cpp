#include "semantics/statements.h"

#include "flow/walk.h"
#include "semantics/access.h"
#include "semantics/automaton.h"
#include "semantics/backward.h"
#include "semantics/condition.h"
#include "semantics/defined_values.h"
#include "semantics/evaluate.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "semantics/strings.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

using ir::Op;

/// They tell apart the traces of the cases of one statement.
constexpr std::uint32_t lesserSideMark = 7, wrappedCaseMark = 3;

void keep(Step &step, States &states) {
  step.finish();
  if (!step.isOver())
    states.push_back(std::move(step.state));
}

/// Runs `finish` on a copy of the step's state, and keeps what is left of it.
template <class F> void fork(Step &step, States &states, F &&finish) {
  State copy = step.state;
  Step other(step, copy);
  finish(other);
  keep(other, states);
}

bool keepsPaths(const Step &step) {
  return step.pass.options.maxPaths > 1 && !step.pass.budget.isSpent();
}

/// Keeps one outcome, as two states if it is the two sides of `!=`.
void keepOutcome(Step &step, const Comparison &comparison, bool holds, States &states,
                 bool keepsSides) {
  unsigned orders = comparison.orders(holds);
  const bool hasSides = comparison.sort <= Comparison::Offsets && !comparison.mayWrapToLess &&
                        !comparison.mayWrapToGreater && (comparison.a.form || comparison.b.form);
  if (orders == (Comparison::less | Comparison::greater) && hasSides && keepsSides &&
      keepsPaths(step)) {
    fork(step, states, [&](Step &other) {
      constrainTo(other, comparison, Comparison::less);
      other.state.trace += lesserSideMark;
    });
    orders = Comparison::greater;
  }
  constrainTo(step, comparison, orders);
  keep(step, states);
}

/// `x = a < b` and `x = c ? a : b`, one state for each outcome, so that x remembers the test.
bool assignByCases(Step &step, const ir::Statement &statement, States &others) {
  const ir::Program &program = step.program;
  ir::ExprId id = statement.value;
  while (program.exprs[id].op == Op::ZExt)
    id = program.exprs[id].operands[0];
  const ir::Expr &expr = program.exprs[id];
  const bool isSelect = expr.op == Op::Select && id == statement.value;
  if (!isComparison(expr.op) && !isSelect)
    return false;
  const Comparison comparison = compare(step, isSelect ? expr.operands[0] : id);
  const auto assignCase = [&](Step &in, bool holds) {
    constrain(in, comparison, holds);
    assignVariable(in, statement.id,
                   isSelect ? evaluate(in, expr.operands[holds ? 1 : 2])
                            : Operand::constant(holds));
  };
  if (comparison.mayHold && comparison.mayFail)
    fork(step, others, [&](Step &other) { assignCase(other, false); });
  assignCase(step, comparison.mayHold);
  return true;
}

/// `c = *s`, where the string may or may not end.
void assignCharacter(Step &step, const ir::Statement &statement, Operand value, States &others) {
  if (value.range().mayBeZero())
    fork(step, others, [&](Step &other) {
      noteCharacter(other, statement.value, Range::constant(0));
      assignVariable(other, statement.id, Operand::constant(0));
    });
  value.value.range = value.range().without(0);
  if (value.value.isEmpty())
    return step.end();
  noteCharacter(step, statement.value, value.range());
  assignVariable(step, statement.id, std::move(value));
}

/// A value that wraps round on some executions only, as one state for each.
bool assignWrapping(Step &step, ir::VarId variable, Operand &value, States &others,
                    bool isTestedNext) {
  const ir::Type &type = step.program.variables[variable].type;
  if (type.kind != ir::Type::Int || type.bits > 64 || value.value.kind != Value::Number ||
      value.range().fits(type.bits, type.isSigned) || !value.range().isBounded())
    return false;
  const Range all = Range::ofType(type.bits, type.isSigned);
  const Wide period = powerOfTwo(type.bits);
  // As in `while (n--)`, where the test that follows drops the execution that wrapped.
  const bool isCountdown = isTestedNext && value.range().lo() == all.lo() - 1;
  if (!isCountdown && !(keepsPaths(step) && value.form))
    return false;
  if (tightenTo(step, value, all))
    return false;
  const bool isBelow = value.range().lo() < all.lo();
  const Range beyond = all + Range::constant(isBelow ? -period : period);
  if (!value.range().isWithin(join(all, beyond)))
    return false;
  const auto assignPart = [&](Step &in, const Range &part) {
    Operand inPart{{meet(value.range(), part), value.value.targets}, value.form};
    if (inPart.value.isEmpty())
      return in.end();
    // Only the small end is kept as a relation; the ranges know the other.
    const Wide seam = isBelow ? all.lo() : all.hi() + 1;
    if (value.form && (isInformative(seam) || part != all))
      assumeRelation(in, part.lo() == seam ? *value.form >= toInteger(seam)
                                           : *value.form < toInteger(seam));
    assignVariable(in, variable, std::move(inPart));
  };
  fork(step, others, [&](Step &other) {
    assignPart(other, beyond);
    other.state.trace += wrappedCaseMark;
  });
  assignPart(step, all);
  return true;
}

void assign(Step &step, const ir::Statement &statement, States &others, bool isTestedNext) {
  if (assignByCases(step, statement, others))
    return;
  const ir::Type &type = step.program.variables[statement.id].type;
  const bool isNarrowLoad = step.program.exprs[statement.value].op == Op::Load &&
                            type.kind == ir::Type::Int && type.bits < step.program.pointerBits;
  Operand value = isNarrowLoad ? evaluateAs(step, statement.value, type.isSigned)
                               : evaluate(step, statement.value);
  if (step.isOver())
    return;
  if ((isTestedNext || keepsPaths(step)) && value.value.kind == Value::Number &&
      readsCharacter(step, statement.value))
    assignCharacter(step, statement, std::move(value), others);
  else if (!assignWrapping(step, statement.id, value, others, isTestedNext))
    assignVariable(step, statement.id, std::move(value));
  noteHolder(step, statement.id, statement.value);
}

/// The bytes that a store may touch, if it is to an element of `rows[i].cells`.
Bands bandsOfSubscript(Step &step, ir::ExprId address, Offset size) {
  const auto [element, offset] = splitAddress(step.program, address);
  const ir::Expr &sum = step.program.exprs[element];
  if (sum.op != Op::PtrAdd || step.program.exprs[sum.operands[0]].op == Op::Address)
    return {};
  const auto [index, elementSize] = scaledIndex(step.program, sum.operands[1]);
  if (step.program.exprs[index].op != Op::Index)
    return {};
  const Value array = peek(step, sum.operands[0]), subscript = peek(step, index);
  if (array.kind != Value::Address || array.range.stride() <= 1 ||
      subscript.kind != Value::Number || !subscript.range.isWithin({0, INT32_MAX}))
    return {};
  const Range bytes = subscript.range * Range::constant(elementSize) + Range::constant(offset);
  return {array.range + Range::constant(bytes.lo()), bytes.hi() - bytes.lo() + size};
}

void executeStore(Step &step, const ir::Statement &statement) {
  const ir::Type &type = step.program.exprs[statement.value].type;
  Operand value = evaluate(step, statement.value);
  const Operand pointer =
      checkAccess(step, {statement.site, CheckKind::Bounds, {statement.address, ir::none}},
                  evaluate(step, statement.address), Operand::constant(sizeOf(type)));
  store(step, pointer, type, std::move(value), statement.address,
        pointer.range().isConstant() || step.isOver()
            ? Bands()
            : bandsOfSubscript(step, statement.address, sizeOf(type)));
}

void executeAllocate(Step &step, const ir::Statement &statement) {
  const ir::Object &object = step.program.objects[statement.id];
  step.keepsProducts = true;
  Operand size = statement.value == ir::none ? Operand::constant(object.size)
                                             : evaluateAs(step, statement.value, false);
  if (step.isOver())
    return;
  if (const Range possible(0, step.pass.maxObjectSize()); !tightenTo(step, size, possible)) {
    step.pass.findings.assume(object.position, Assumption::SizeNotNegative, object.name);
    if (meet(size.range(), possible).isEmpty())
      size = Operand::constant(0);
  }
  allocate(step, statement.id, std::move(size), Contents(), object.kind == ir::Object::Alloca);
}

bool isConnective(const ir::Expr &expr) {
  return expr.op == Op::And || expr.op == Op::Or || expr.op == Op::Xor;
}

/// Whether the expression is 0 or 1 by its very form.
bool isTruthValue(const ir::Program &program, ir::ExprId id) {
  const ir::Expr &expr = program.exprs[id];
  if (expr.type.bits == 1)
    return true;
  if (expr.op == Op::ZExt)
    return isTruthValue(program, expr.operands[0]);
  return isConnective(expr) && isTruthValue(program, expr.operands[0]) &&
         isTruthValue(program, expr.operands[1]);
}

/// The condition under extensions and comparisons with zero, and whether those negate it.
std::pair<ir::ExprId, bool> coreOf(const ir::Program &program, ir::ExprId condition) {
  for (bool isNegated = false;; condition = program.exprs[condition].operands[0]) {
    const ir::Expr &expr = program.exprs[condition];
    const bool isTest = (expr.op == Op::Ne || expr.op == Op::Eq) &&
                        program.exprs[expr.operands[1]].op == Op::Constant &&
                        program.exprs[expr.operands[1]].value == 0 &&
                        isTruthValue(program, expr.operands[0]);
    if (expr.op != Op::ZExt && !isTest)
      return {condition, isNegated};
    isNegated ^= expr.op == Op::Eq;
  }
}

/// Whether a condition is decided operand by operand. Both outcomes of an Xor's left side need its
/// right side, so that must be simple.
bool isSplit(const ir::Program &program, ir::ExprId condition) {
  const ir::Expr &expr = program.exprs[condition];
  return isConnective(expr) &&
         (expr.op != Op::Xor ||
          !isConnective(program.exprs[coreOf(program, expr.operands[1]).first]));
}

void sortBy(Pass &pass, State state, ir::ExprId condition, States &whenTrue, States &whenFalse,
            bool keepsSides);

/// As in `(a < b) & (c < d)`, whose operands are both evaluated. Each is visited once, with a
/// bounded number of states.
void branchAll(Pass &pass, States states, ir::ExprId condition, States &whenTrue,
               States &whenFalse) {
  const auto [core, isNegated] = coreOf(pass.program, condition);
  States &holding = isNegated ? whenFalse : whenTrue, &failing = isNegated ? whenTrue : whenFalse;
  reduceTo(pass, states, std::max(pass.options.maxPaths, 2U));
  if (!isSplit(pass.program, core)) {
    for (State &state : states)
      sortBy(pass, std::move(state), core, holding, failing, true);
    return;
  }
  const ir::Expr &expr = pass.program.exprs[core];
  std::array<States, 2> byLeft;
  branchAll(pass, std::move(states), expr.operands[0], byLeft[true], byLeft[false]);
  for (const bool left : {true, false}) {
    if (expr.op == Op::Xor || left == (expr.op == Op::And)) {
      const bool flips = expr.op == Op::Xor && left;
      branchAll(pass, std::move(byLeft[left]), expr.operands[1], flips ? failing : holding,
                flips ? holding : failing);
      continue;
    }
    for (State &state : byLeft[left]) {
      Step step(pass, state);
      if (pass.options.keepsRanges)
        evaluate(step, expr.operands[1]);
      keep(step, left ? holding : failing);
    }
  }
}

void sortBy(Pass &pass, State state, ir::ExprId condition, States &whenTrue, States &whenFalse,
            bool keepsSides) {
  if (const auto [core, isNegated] = coreOf(pass.program, condition); core != condition)
    return sortBy(pass, std::move(state), core, isNegated ? whenFalse : whenTrue,
                  isNegated ? whenTrue : whenFalse, true);
  if (isSplit(pass.program, condition)) {
    States states;
    states.push_back(std::move(state));
    return branchAll(pass, std::move(states), condition, whenTrue, whenFalse);
  }
  Step step(pass, state);
  if (!pass.options.keepsRanges) {
    fork(step, whenFalse, [&](Step &other) { assumeInAutomaton(other, condition, false); });
    assumeInAutomaton(step, condition, true);
    return keep(step, whenTrue);
  }
  const Comparison comparison = compare(step, condition);
  if (comparison.mayHold && comparison.mayFail) {
    State copy = state;
    Step other(step, copy);
    keepOutcome(other, comparison, false, whenFalse, keepsSides);
  }
  keepOutcome(step, comparison, comparison.mayHold, comparison.mayHold ? whenTrue : whenFalse,
              keepsSides);
}

} // namespace

void assignVariable(Step &step, ir::VarId variable, Operand value) {
  if (step.isOver())
    return;
  const ir::Type &type = step.program.variables[variable].type;
  if (type.kind == ir::Type::Float || value.value.kind == Value::Float)
    value = {value.value.reinterpreted(type)};
  if (value.value.kind == Value::Address && type.bits != step.program.pointerBits)
    value = {value.value.asNumber(type.bits)};
  if (value.value.kind == Value::Number)
    value = convert(step, std::move(value), type.bits, type.kind == ir::Type::Int && type.isSigned);
  if (step.state.relations) {
    const bool isNull = value.value.isConstant() && value.range().is(0);
    if ((value.value.hasNumberOf(type) || isNull) && step.pass.relatesVariable(variable))
      assignScalar(step, variable, type, value);
    else
      forgetDim(step.state, variable);
  }
  forgetMemosOn(step.state, variable);
  if (!step.isOver())
    step.state.variables[variable] = std::move(value.value);
}

void execute(Pass &pass, const ir::Statement &statement, State &state, States &others,
             bool isTestedNext) {
  Step step(pass, state);
  States failing;
  switch (statement.kind) {
  case ir::Statement::Assign:
    pass.options.keepsRanges ? assign(step, statement, others, isTestedNext)
                             : assignInAutomaton(step, statement);
    break;
  case ir::Statement::Store:
    executeStore(step, statement);
    break;
  case ir::Statement::Evaluate:
    evaluate(step, statement.value);
    break;
  case ir::Statement::Allocate:
    executeAllocate(step, statement);
    break;
  case ir::Statement::Release:
    release(step, statement.id);
    break;
  case ir::Statement::Assume:
    if (!pass.options.keepsRanges)
      return assumeInAutomaton(step, statement.value, true);
    return branch(pass, std::exchange(state, State::bottom()), statement.value, others, failing);
  case ir::Statement::Assert:
    return checkCondition(pass, std::exchange(state, State::bottom()), statement.value,
                          {statement.site, CheckKind::Assert, {statement.value, ir::none}}, others);
  case ir::Statement::Call:
  case ir::Statement::Point:
    break;
  }
  step.finish();
}

void branch(Pass &pass, State state, ir::ExprId condition, States &whenTrue, States &whenFalse,
            bool keepsSides) {
  const auto definitions = pass.index.definitions.find(condition);
  if (definitions == pass.index.definitions.end())
    return sortBy(pass, std::move(state), condition, whenTrue, whenFalse, keepsSides);
  const IntMap<Value> before = state.variables;
  std::array<States, 2> outcomes;
  sortBy(pass, std::move(state), condition, outcomes[true], outcomes[false], keepsSides);
  for (const bool holds : {true, false})
    for (State &outcome : outcomes[holds]) {
      restrictDefinitions(pass, outcome, definitions->second, before);
      if (!outcome.isBottom)
        (holds ? whenTrue : whenFalse).push_back(std::move(outcome));
    }
}

void branchOnCases(Pass &pass, State state, const ir::Terminator &terminator, States &outcomes) {
  Step step(pass, state);
  const ir::Type &type = pass.program.exprs[terminator.value].type;
  Operand value = evaluate(step, terminator.value);
  const bool isSigned = value.value.kind == Value::Number && value.range().lo() < 0;
  value = convert(step, std::move(value), type.bits, isSigned);
  outcomes.assign(terminator.targets.size(), State::bottom());
  if (step.isOver())
    return;
  std::vector<Wide> cases;
  for (std::size_t index = 0; index < terminator.cases.size(); ++index) {
    const Range constant = wrap(Range::constant(terminator.cases[index]), type.bits, isSigned);
    if (constant.isConstant())
      cases.push_back(constant.lo());
    if (meet(constant, value.range()).isEmpty())
      continue;
    Step other(step, outcomes[index] = state);
    if (constant.isConstant())
      constrain(other, compareWith(terminator.value, value, constant.lo(), Comparison::equal),
                true);
    other.finish();
  }
  // The cases that lie at an end of the range shorten it, from the outside in.
  std::sort(cases.begin(), cases.end());
  Range rest = value.range();
  for (const Wide constant : cases)
    rest = rest.without(constant);
  for (auto constant = cases.rbegin(); constant != cases.rend(); ++constant)
    rest = rest.without(*constant);
  if (rest.isEmpty())
    return;
  if (value.form)
    assumeInformative(*state.relations, *value.form, rest, value.range());
  noteCharacter(step, terminator.value, rest);
  restrictValue(step, terminator.value, rest);
  step.finish();
  if (!state.relations || !state.relations->isBottom())
    outcomes.back() = std::move(state);
}

void checkCondition(Pass &pass, State state, ir::ExprId condition, const CheckRef &check,
                    States &surviving) {
  States holding, failing;
  branch(pass, std::move(state), condition, holding, failing);
  for (State &each : failing) {
    Step step(pass, each);
    noteViolation(step, check, {});
    noteFailure(step, check, holding.empty());
  }
  for (State &each : holding) {
    Step step(pass, each);
    noteHolds(step, check);
    surviving.push_back(std::move(each));
  }
}

} // namespace numan::fixpoint
