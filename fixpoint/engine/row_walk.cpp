#include "engine/row_walk.h"

#include "flow/walk.h"
#include "pass/scoped.h"
#include "semantics/condition.h"
#include "semantics/statements.h"

namespace numan::fixpoint {

RowWalk::RowWalk(Activation &activation, Rank head, States &entering)
    : activation_(activation), pass_(activation.pass), head_(head) {
  const auto knowsProduct = [](const State &state) { return !state.products.empty(); };
  if (pass_.mode.isRelating && std::ranges::any_of(entering, knowsProduct) && movesByRows())
    for (State &state : entering)
      start(state);
}

/// Whether a variable that outlasts a round takes small steps in an inner loop, or one long step.
bool RowWalk::movesByRows() const {
  const ir::Program &program = pass_.program;
  const LoopNest &nest = activation_.nest;
  const std::vector<ir::VarId> &live = activation_.liveness.blocks[head_].liveIn;
  for (Rank rank = head_; rank < nest.loopEnd[head_]; ++rank)
    for (const ir::Statement &statement :
         activation_.function.blocks[nest.blockAt[rank]].statements) {
      if (statement.kind != ir::Statement::Assign ||
          !std::ranges::binary_search(live, statement.id) || !pass_.relatesVariable(statement.id))
        continue;
      const ir::Expr &sum = program.exprs[withoutCasts(program, statement.value)];
      if (sum.op != ir::Op::Add && sum.op != ir::Op::Sub && sum.op != ir::Op::PtrAdd)
        continue;
      const ir::Expr &moved = program.exprs[withoutCasts(program, sum.operands[0])];
      const bool isSmall = program.exprs[sum.operands[1]].op == ir::Op::Constant;
      if (moved.op == ir::Op::Var && moved.id == statement.id &&
          isSmall == (nest.innermost[rank] != head_))
        return true;
    }
  return false;
}

/// The distance between the two sides of the test at the head.
std::optional<LinearExpr> RowWalk::guessRounds(State state) const {
  const LoopNest &nest = activation_.nest;
  const ir::Block &block = activation_.function.blocks[nest.blockAt[head_]];
  if (block.terminator.kind != ir::Terminator::Branch)
    return std::nullopt;
  const Scoped recording(pass_.mode.isRecording, false);
  const Scoped landmarks(pass_.mode.landmarks, nullptr);
  for (const ir::Statement &statement : block.statements)
    if (States others; statement.kind == ir::Statement::Assign && !state.isBottom)
      execute(pass_, statement, state, others, true);
  Step step(pass_, state);
  const Comparison test = compare(step, block.terminator.value);
  const Operand distance = subtract(step, test.a, test.b);
  if (step.isOver() || test.sort != Comparison::Numbers || !distance.form)
    return std::nullopt;
  const Rank ifTrue = nest.rankOf[block.terminator.targets[0]];
  const bool staysIfTrue = ifTrue >= head_ && ifTrue < nest.loopEnd[head_];
  const int lastRound = test.orders(staysIfTrue) & Comparison::equal ? 1 : 0;
  for (const Product &product : state.products)
    for (const Dim factor : {product.left, product.right})
      for (const LinearExpr &rounds : {*distance.form, -*distance.form})
        if (const Range more = boundsOf(pass_, *state.relations, rounds - Variable(factor));
            more.isConstant() && isInformative(more.lo()))
          return Variable(factor) + toInteger(more.lo() + lastRound);
  return std::nullopt;
}

void RowWalk::start(State &state) {
  const std::optional<LinearExpr> rounds =
      state.products.empty() ? std::nullopt : guessRounds(state);
  if (!rounds)
    return;
  const Dim height = rounds->terms().front().variable;
  const auto product = std::ranges::find_if(state.products, [&](const Product &each) {
    return each.left == height || each.right == height;
  });
  if (product == state.products.end())
    return;
  const Variable width(product->left == height ? product->right : product->left);
  Factored &relations = *state.relations;
  if (boundsOf(pass_, relations, width).lo() < 0)
    return;
  constexpr std::uint64_t walkKeys = std::uint64_t(1) << 59;
  const std::uint64_t key =
      walkKeys | std::uint64_t(activation_.id) << 32 | std::uint64_t(head_) << 2;
  width_ = pass_.names.ghost(key);
  left_ = pass_.names.ghost(key + 1);
  rest_ = pass_.names.ghost(key + 2);
  relations.assign(Variable(width_), width);
  relations.assign(Variable(left_), *rounds);
  relations.assign(Variable(rest_), Variable(product->value) + rounds->constant() * width);
  pass_.chargeRelations(3);
}

States RowWalk::bound(States states) const {
  if (left_ == noDim || activation_.isHurried())
    return states;
  const Variable width(width_), left(left_), rest(rest_);
  // Or else the head's block would join the two parts of one of them.
  if (activation_.maxPaths() == 1)
    reduceTo(pass_, states, 1);
  States bounded;
  for (State &state : states) {
    if (state.isBottom || !isIn(state)) {
      bounded.push_back(std::move(state));
      continue;
    }
    const bool mayOverrun = boundsOf(pass_, *state.relations, left).lo() < 0;
    State done = state;
    done.relations->assume(left <= 0);
    done.relations->assume(mayOverrun ? rest <= 0 : rest == 0);
    state.relations->assume(left >= 1);
    state.relations->assume(rest >= width);
    pass_.chargeRelations(4);
    for (State *part : {&state, &done})
      if (!part->relations->isBottom())
        bounded.push_back(std::move(*part));
  }
  return bounded;
}

void RowWalk::advance(States &states) const {
  if (left_ == noDim)
    return;
  const Variable width(width_), left(left_), rest(rest_);
  for (State &state : states) {
    if (activation_.isHurried()) {
      forget(state);
    } else if (!state.isBottom) {
      state.relations->assign(left, left - 1);
      state.relations->assign(rest, rest - width);
      pass_.chargeRelations(2);
    }
  }
}

void RowWalk::forget(State &state) const {
  if (left_ != noDim && state.relations)
    for (const Dim dim : {width_, left_, rest_})
      state.relations->forget(Variable(dim));
}

} // namespace numan::fixpoint
