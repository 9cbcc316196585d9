#include "cfg/function_builder.h"

#include <algorithm>

namespace numan::frontend {
namespace {

using ir::Statement;

constexpr unsigned comfortableDepth = ir::maxExprDepth / 2;
/// Marks a free slot, which differs from one that holds no value.
constexpr ExprId freeSlot = none - 1;

} // namespace

FunctionBuilder::FunctionBuilder(ir::Program &program, Expressions &exprs, FunctionId function)
    : program_(program), exprs_(exprs), function_(function), blocks_(1) {}

BlockId FunctionBuilder::newBlock() { return append(blocks_, {}); }

ir::Block &FunctionBuilder::current() {
  if (current_ == none)
    current_ = newBlock();
  return blocks_[current_];
}

void FunctionBuilder::startAt(BlockId block) {
  jump(block);
  current_ = block;
}

void FunctionBuilder::jump(BlockId target) { terminate({.targets = {target}}); }

void FunctionBuilder::branch(ExprId condition, BlockId ifTrue, BlockId ifFalse) {
  if (const auto outcome = exprs_.constantOf(condition))
    jump(*outcome != 0 ? ifTrue : ifFalse);
  else
    terminate({ir::Terminator::Branch, condition, {ifTrue, ifFalse}});
}

void FunctionBuilder::terminate(ir::Terminator terminator) {
  if (current_ != none)
    blocks_[current_].terminator = std::move(terminator);
  current_ = none;
}

template <class Predicate> void FunctionBuilder::spillHeldIf(Predicate predicate) {
  for (std::size_t slot = firstActive_; slot < held_.size(); ++slot)
    if (held_[slot] < freeSlot && predicate(held_[slot]))
      held_[slot] = spill(held_[slot]);
}

void FunctionBuilder::beforeMemoryChanges() {
  spillHeldIf([&](ExprId value) {
    const Traits traits = exprs_.traits(value);
    return traits.readsMemory || traits.hasCheck;
  });
}

/// If `newValue` moves `variable` by a constant, its old value in terms of the new one.
ExprId FunctionBuilder::valueBefore(VarId variable, ExprId newValue) {
  const ir::Expr step = exprs_[newValue];
  if (step.op != Op::Add && step.op != Op::Sub && step.op != Op::PtrAdd)
    return none;
  const ir::Expr base = exprs_[step.operands[0]];
  const auto amount = exprs_.constantOf(step.operands[1]);
  if (!amount || step.value != 0 || base.op != Op::Var || base.id != variable)
    return none;
  if (step.op == Op::PtrAdd)
    return exprs_.moved(step.operands[0], -*amount);
  return exprs_.binary(step.op == Op::Add ? Op::Sub : Op::Add, step.operands[0], step.operands[1]);
}

void FunctionBuilder::assign(VarId variable, ExprId value) {
  for (std::size_t slot = firstActive_; slot < held_.size(); ++slot) {
    const ExprId old = held_[slot];
    if (old >= freeSlot || !exprs_.mentions(old, variable))
      continue;
    const bool hasRoom = exprs_.traits(old).depth < comfortableDepth;
    const ExprId before = hasRoom ? valueBefore(variable, value) : none;
    held_[slot] = before == none ? spill(old) : exprs_.substitute(old, variable, before);
  }
  emit({Statement::Assign, variable, value});
}

void FunctionBuilder::assignLastUse(VarId variable, ExprId value) {
  const ir::Expr source = exprs_[value];
  const auto isAffected = [&](ExprId old) {
    return old < freeSlot && (exprs_.mentions(old, variable) || exprs_.mentions(old, source.id));
  };
  const std::vector<Statement> &statements = current().statements;
  if (source.op == Op::Var && program_.variables[source.id].name.empty() && !statements.empty() &&
      statements.back().kind == Statement::Call && std::ranges::none_of(held_, isAffected)) {
    std::vector<VarId> &results = program_.calls[statements.back().id].results;
    if (results.size() == 1 && results[0] == source.id) {
      results[0] = variable;
      return;
    }
  }
  assign(variable, value);
}

void FunctionBuilder::store(ExprId address, ExprId value, SiteId site) {
  spillHeldIf([&](ExprId old) { return exprs_.traits(old).readsMemory; });
  emit({Statement::Store, none, value, address, site});
}

void FunctionBuilder::evaluate(ExprId value) {
  if (value != none && exprs_.traits(value).hasCheck)
    emit({Statement::Evaluate, none, value});
}

void FunctionBuilder::assume(ExprId condition) {
  if (exprs_.constantOf(condition) == 1)
    return;
  beforeMemoryChanges();
  emit({Statement::Assume, none, condition});
}

void FunctionBuilder::check(ExprId condition, SiteId site) {
  beforeMemoryChanges();
  emit({Statement::Assert, none, condition, none, site});
}

void FunctionBuilder::call(ir::Call call) {
  beforeMemoryChanges();
  call.argumentSites.resize(call.arguments.size(), none);
  emit({Statement::Call, append(program_.calls, std::move(call))});
}

void FunctionBuilder::allocate(ObjectId object, ExprId size) {
  emit({Statement::Allocate, object, size});
}

void FunctionBuilder::release(ObjectId object) {
  beforeMemoryChanges();
  emit({Statement::Release, object});
}

void FunctionBuilder::point(ir::PointId point) { emit({Statement::Point, point}); }

VarId FunctionBuilder::temporary(ir::Type type) {
  return append(program_.variables, {.type = type, .function = function_});
}

ExprId FunctionBuilder::spill(ExprId value) {
  const VarId variable = temporary(exprs_.typeOf(value));
  emit({Statement::Assign, variable, value});
  return exprs_.variable(variable);
}

ExprId FunctionBuilder::repeatable(ExprId value) {
  return exprs_.traits(value).isArbitrary ? spill(value) : value;
}

ExprId FunctionBuilder::detached(ExprId value) {
  const Traits traits = exprs_.traits(value);
  return traits.isArbitrary || traits.readsMemory || traits.hasCheck ? spill(value) : value;
}

ExprId FunctionBuilder::shallow(ExprId value) {
  return value != none && exprs_.traits(value).depth > comfortableDepth ? spill(value) : value;
}

std::size_t FunctionBuilder::hold(ExprId value) { return append(held_, value); }

void FunctionBuilder::drop(std::size_t slot) {
  held_[slot] = freeSlot;
  while (!held_.empty() && held_.back() == freeSlot)
    held_.pop_back();
}

Fork::Fork(FunctionBuilder &builder, bool hasSideEffects)
    : builder_(builder), outerFirstActive_(builder.firstActive_) {
  if (hasSideEffects)
    builder.spillHeldIf([&](ExprId value) {
      const Traits traits = builder.exprs_.traits(value);
      return traits.readsMemory || traits.hasCheck || traits.readsNamedVariable;
    });
  builder.firstActive_ = builder.held_.size();
}

} // namespace numan::frontend
