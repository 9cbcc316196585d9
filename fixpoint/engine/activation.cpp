#include "engine/activation.h"

#include "engine/interpreter.h"
#include "engine/loop.h"
#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/instances.h"
#include "semantics/sharing.h"
#include "semantics/statements.h"

namespace numan::fixpoint {

namespace {

/// By the value of the variable; not at all if it is none.
void keepResultsApart(States &states, ir::VarId variable, bool isReturning) {
  for (State &state : states) {
    state.result = variable == ir::none ? Result::Any : resultIn(state, variable);
    state.isReturning = isReturning;
  }
}

/// Whether the block ends with a test that may be of what the call at `index` gave.
bool isBranchedOn(const ir::Program &program, const ir::Block &block, std::uint32_t index,
                  ir::VarId result) {
  bool isRead = false;
  const auto note = [&](ir::VarId variable) { isRead |= variable == result; };
  forEachVariable(program, block.terminator.value, note);
  while (++index < block.statements.size()) {
    if (block.statements[index].kind == ir::Statement::Call)
      return false;
    forEachVariable(program, block.statements[index].value, note);
  }
  return isRead && block.terminator.value != ir::none;
}

void mendAll(Pass &pass, States &states) {
  for (State &state : states)
    if (Step step(pass, state); !state.breaches.empty() && !step.isOver()) {
      mendBreaches(step);
      step.finish();
    }
}

} // namespace

Activation::Activation(Interpreter &interpreter, ir::FunctionId function)
    : interpreter(interpreter), pass(interpreter.pass), id(function),
      function(pass.program.functions[function]), nest(*pass.index.functions[function].nest),
      liveness(*pass.index.functions[function].liveness), startWork_(pass.work),
      mayRelate_(interpreter.mayRelate(function)), callerWasRelating_(pass.mode.isRelating),
      callerWasInLoop_(pass.mode.isInLoop), callerWasBeside_(pass.mode.isBeside) {
  pass.mode.isBeside |= this->function.runsBeside;
}

Activation::~Activation() {
  interpreter.record(id).ownWork += ownWork();
  pass.mode.isRelating = callerWasRelating_;
  pass.mode.isInLoop = callerWasInLoop_;
  pass.mode.isBeside = callerWasBeside_;
}

bool Activation::isHurried() const {
  return pass.budget.isSpent() ||
         interpreter.record(id).ownWork + ownWork() > pass.options.functionWork;
}

States Activation::run(States entering) {
  const std::vector<ir::VarId> &live = liveness.blocks.front().liveIn;
  for (const ir::VarId parameter : function.parameters)
    if (!std::binary_search(live.begin(), live.end(), parameter))
      for (State &state : entering)
        forgetVariable(state, parameter);
  Span span{ir::none, nest.exit()};
  span.pending.add(pass, 0, std::move(entering), maxPaths());
  runSpan(span);
  if (isHurried() && !pass.budget.isSpent() && mayRelate_ && pass.options.keepsRanges)
    pass.findings.fallbacks.insert({function.position, Fallback::WorkSpent, function.name});
  return span.round.leaving.takeAt(nest.exit());
}

Activation::Round Activation::runRound(Rank head, Worklist pending) {
  drifts.erase(drifts.upper_bound(head), drifts.lower_bound(nest.loopEnd[head]));
  Span span{head, nest.loopEnd[head], std::move(pending)};
  runSpan(span);
  return std::move(span.round);
}

void Activation::runSpan(Span &span) {
  while (!span.pending.empty()) {
    const Rank rank = span.pending.first();
    const Rank loop = nest.loopInside(span.head, rank);
    if (loop == ir::none) {
      runBlock(span, rank, span.pending.takeFirst());
      continue;
    }
    Worklist entering;
    while (!span.pending.empty() && span.pending.first() < nest.loopEnd[loop]) {
      const Rank at = span.pending.first();
      entering.add(pass, at, span.pending.takeFirst(), maxPaths());
    }
    for (Worklist leaving = runLoop(*this, loop, std::move(entering)); !leaving.empty();) {
      const Rank to = leaving.first();
      send(span, loop, to, leaving.takeFirst());
    }
  }
}

void Activation::runBlock(Span &span, Rank rank, States states) {
  pass.budget.throwIfInterrupted();
  pass.work += cost::block;
  pass.mode.isRelating = mayRelate_ && (!pass.options.keepsRanges || !isHurried());
  pass.mode.isInLoop = span.head != ir::none;
  // A loop has already chosen the states that it keeps apart at its head.
  if (states.size() > 1 && rank != span.head)
    reduceTo(pass, states, maxPaths());

  const ir::Block &block = function.blocks[nest.blockAt[rank]];
  const std::vector<Liveness::Death> &deaths = liveness.blocks[rank].deaths;
  auto death = deaths.begin();
  for (std::uint32_t index = 0; index < block.statements.size() && !states.empty(); ++index) {
    runStatement(block, index, rank, states);
    // A handler or a thread may look at what is exposed at any time.
    if (pass.store && block.statements[index].kind != ir::Statement::Assign &&
        pass.store->hasConcurrency())
      for (State &state : states) {
        Step step(pass, state);
        publishExposed(step);
      }
    if constexpr (checksInvariants)
      for (const State &state : states)
        state.checkInvariant(pass);
    for (; death != deaths.end() && death->afterStatement == index; ++death)
      for (State &state : states)
        forgetVariable(state, death->variable);
  }
  if (!states.empty())
    runTerminator(span, rank, std::move(states));
}

/// A pass that keeps paths apart has no need to know.
bool Activation::isResult(ir::VarId variable) const {
  return pass.options.maxPaths == 1 && function.results.size() == 1 &&
         function.results.front() == variable;
}

ir::VarId Activation::returnedBy(const ir::Block &block) const {
  const auto last = std::find_if(
      block.statements.rbegin(), block.statements.rend(), [](const ir::Statement &statement) {
        return statement.kind != ir::Statement::Release && statement.kind != ir::Statement::Point;
      });
  if (last == block.statements.rend() || last->kind != ir::Statement::Assign || !isResult(last->id))
    return ir::none;
  const ir::Expr &value = pass.program.exprs[last->value];
  return value.op == ir::Op::Var ? value.id : ir::none;
}

void Activation::runCall(const ir::Block &block, std::uint32_t index, Rank rank, States &states) {
  const std::uint64_t before = pass.work;
  const ir::Call &call = pass.program.calls[block.statements[index].id];
  const ir::VarId result =
      pass.options.maxPaths == 1 && call.results.size() == 1 ? call.results.front() : ir::none;
  const bool isTested =
      result != ir::none && (isResult(result) || isBranchedOn(pass.program, block, index, result));
  // A library call, such as a last `free`, is cheap enough to make once for each result.
  const ir::FunctionId callee = directCallee(pass.program, call);
  const bool staysApart = !isTested && callee != ir::none && pass.index.functions[callee].model &&
                          states.front().isReturning;
  if (!staysApart)
    keepResultsApart(states, ir::none, false);
  reduceTo(pass, states, maxPaths());
  // An input never regains what one call failed to pass on, so a hurried caller does its part too.
  const Scoped relating(pass.mode.isRelating,
                        pass.mode.isRelating || (pass.store && pass.mode.isRecording &&
                                                 mayRelate_ && !pass.budget.isSpent()));
  states = interpreter.runCall(call, std::move(states), id, rank, isTested);
  if (!staysApart)
    keepResultsApart(states, isTested ? result : ir::none, isResult(result));
  mendAll(pass, states);
  calleeWork_ += pass.work - before;
}

void Activation::runStatement(const ir::Block &block, std::uint32_t index, Rank rank,
                              States &states) {
  const ir::Statement &statement = block.statements[index];
  if (statement.kind == ir::Statement::Point)
    return interpreter.notePoint(statement.id, states);
  if (statement.kind == ir::Statement::Call)
    return runCall(block, index, rank, states);

  constexpr std::uint32_t nearBranch = 3;
  const bool isNearBranch = index + nearBranch >= block.statements.size();
  bool isTestedNext = false;
  if (statement.kind == ir::Statement::Assign && isNearBranch)
    forEachVariable(pass.program, block.terminator.value,
                    [&](ir::VarId tested) { isTestedNext |= tested == statement.id; });
  States others;
  for (State &state : states)
    execute(pass, statement, state, others, isTestedNext);
  if (statement.kind == ir::Statement::Assign && isResult(statement.id))
    for (States *some : {&states, &others})
      keepResultsApart(*some, statement.id, true);
  if (others.empty() && states.size() == 1 && !states.front().isBottom)
    return;
  states.insert(states.end(), std::make_move_iterator(others.begin()),
                std::make_move_iterator(others.end()));
  // Cases stay apart at least until the block's branch, which often tells them apart again.
  reduceTo(pass, states, isNearBranch ? 2 * maxPaths() : maxPaths());
}

void Activation::runTerminator(Span &span, Rank rank, States states) {
  const ir::Terminator &terminator = function.blocks[nest.blockAt[rank]].terminator;
  const std::size_t edges = terminator.targets.size();
  switch (terminator.kind) {
  case ir::Terminator::Return:
    return send(span, rank, nest.exit(), std::move(states));
  case ir::Terminator::Goto:
    for (std::size_t edge = 0; edge + 1 < edges; ++edge)
      follow(span, rank, edge, states);
    if (edges > 0)
      follow(span, rank, edges - 1, std::move(states));
    return;
  case ir::Terminator::Branch: {
    std::array<States, 2> outcomes;
    const bool keepsSides = pass.options.maxPaths > 1 && isReadLater(rank, terminator.value);
    for (State &state : states)
      branch(pass, std::move(state), terminator.value, outcomes[0], outcomes[1], keepsSides);
    for (const std::size_t edge : {0, 1})
      follow(span, rank, edge, std::move(outcomes[edge]));
    return;
  }
  case ir::Terminator::Switch:
    for (State &state : states) {
      States outcomes;
      branchOnCases(pass, std::move(state), terminator, outcomes);
      for (std::size_t edge = 0; edge < edges; ++edge)
        if (!outcomes[edge].isBottom)
          follow(span, rank, edge, {std::move(outcomes[edge])});
    }
  }
}

/// Whether the block's successors can still use what its condition reads.
bool Activation::isReadLater(Rank rank, ir::ExprId condition) const {
  bool isRead = false;
  forEachNode(pass.program, condition, [&](const ir::Expr &expr) {
    isRead |= expr.op == ir::Op::Load;
    if (expr.op == ir::Op::Var)
      for (const std::vector<ir::VarId> &dying : liveness.blocks[rank].onEdge)
        isRead |= !std::binary_search(dying.begin(), dying.end(), expr.id);
  });
  return isRead;
}

void Activation::follow(Span &span, Rank from, std::size_t edge, States states) {
  const std::vector<ir::BlockId> &targets = function.blocks[nest.blockAt[from]].terminator.targets;
  const Rank to = nest.rankOf[targets[edge]];
  if (states.empty()) {
    span.round.hasDecidedExit |= to >= span.end || to < span.head;
    return;
  }
  if (targets.size() > 1)
    mendAll(pass, states);
  for (State &state : states) {
    for (const ir::VarId dead : liveness.blocks[from].onEdge[edge])
      forgetVariable(state, dead);
    if (targets.size() > 1)
      state.trace = extendedTrace(state.trace, to);
    if (!state.isReturning)
      state.result = Result::Any;
  }
  if (const ir::VarId returned = returnedBy(function.blocks[targets[edge]]); returned != ir::none)
    keepResultsApart(states, returned, true);
  send(span, from, to, std::move(states));
}

void Activation::send(Span &span, Rank from, Rank to, States states) {
  if (to == span.head)
    span.round.repeating.insert(span.round.repeating.end(), std::make_move_iterator(states.begin()),
                                std::make_move_iterator(states.end()));
  else
    (to > from && to < span.end ? span.pending : span.round.leaving)
        .add(pass, to, std::move(states), maxPaths());
}

} // namespace numan::fixpoint
