// Builds the blocks of one function, statement by statement.
//
// A value that is computed now and used later is *held*: it stays an expression tree until a
// statement is added that could change it, and only then is it saved in a temporary.
#pragma once

#include "cfg/expressions.h"

#include <utility>
#include <vector>

namespace numan::frontend {

class FunctionBuilder {
public:
  FunctionBuilder(ir::Program &program, Expressions &exprs, FunctionId function);

  BlockId newBlock();
  /// Goes on in `block`. The current block, if it is still open, jumps there.
  void startAt(BlockId block);
  void jump(BlockId target);
  void branch(ExprId condition, BlockId ifTrue, BlockId ifFalse);
  /// Closes the current block. What follows, up to the next startAt, is dead code.
  void terminate(ir::Terminator terminator);
  void stop() { terminate({}); }

  void assign(VarId variable, ExprId value);
  /// As assign, for a value that is not used again: a call's result goes straight to `variable`.
  void assignLastUse(VarId variable, ExprId value);
  void store(ExprId address, ExprId value, SiteId site);
  /// Runs the checks of a value that is not needed.
  void evaluate(ExprId value);
  void assume(ExprId condition);
  void check(ExprId condition, SiteId site);
  void call(ir::Call call);
  void allocate(ObjectId object, ExprId size);
  void release(ObjectId object);
  void point(ir::PointId point);

  VarId temporary(ir::Type type);
  /// `value` saved in a new temporary.
  ExprId spill(ExprId value);
  /// `value` in a form that gives one result however often it is evaluated in one state.
  ExprId repeatable(ExprId value);
  /// `value` in a form that has no checks, and that no write to memory changes.
  ExprId detached(ExprId value);
  /// `value` in a form that is shallow enough to be the operand of a few more operators.
  ExprId shallow(ExprId value);

  std::size_t hold(ExprId value);
  ExprId &held(std::size_t slot) { return held_[slot]; }
  void drop(std::size_t slot);

  /// True while nothing but expressions has been built.
  bool isEmpty() const { return blocks_.size() == 1 && blocks_[0].statements.empty(); }
  std::vector<ir::Block> takeBlocks() { return std::move(blocks_); }

private:
  friend class Fork;

  ir::Block &current();
  void emit(const ir::Statement &statement) { current().statements.push_back(statement); }
  template <class Predicate> void spillHeldIf(Predicate predicate);
  void beforeMemoryChanges();
  ExprId valueBefore(VarId variable, ExprId newValue);

  ir::Program &program_;
  Expressions &exprs_;
  FunctionId function_;
  std::vector<ir::Block> blocks_;
  BlockId current_ = 0;
  std::vector<ExprId> held_;
  std::size_t firstActive_ = 0; ///< Values below it were held before the innermost Fork.
};

/// Holds a value, or none, for the length of a C++ scope.
class Held {
public:
  Held(FunctionBuilder &builder, ExprId value) : builder_(builder), slot_(builder.hold(value)) {}
  Held(const Held &) = delete;
  ~Held() { builder_.drop(slot_); }
  ExprId operator*() const { return builder_.held(slot_); }
  /// The value, for its last use: later statements no longer save it.
  ExprId take() const { return std::exchange(builder_.held(slot_), none); }

private:
  FunctionBuilder &builder_;
  std::size_t slot_;
};

/// Spans code that branches and joins again. A held value can't be saved on one of its paths only,
/// so all are saved before it, or none if it has no side effects.
class Fork {
public:
  Fork(FunctionBuilder &builder, bool hasSideEffects);
  Fork(const Fork &) = delete;
  ~Fork() { builder_.firstActive_ = outerFirstActive_; }

private:
  FunctionBuilder &builder_;
  std::size_t outerFirstActive_;
};

} // namespace numan::frontend
