// One run through a function's body: a worklist over its blocks, with each loop solved when the
// order reaches it, from the states that enter it.
#pragma once

#include "engine/worklist.h"

namespace numan::fixpoint {

class Interpreter;

/// How far all the rounds of a loop can move a variable; any distance if it is not listed.
using Drifts = std::map<ir::VarId, Range>;

class Activation {
public:
  Activation(Interpreter &interpreter, ir::FunctionId function);
  ~Activation();

  /// From the states at the entry to those at a return.
  States run(States entering);

  /// What one round of a loop leads to.
  struct Round {
    States repeating;
    Worklist leaving;
    /// Whether some branch out of the loop was certainly not taken, as in a counted loop.
    bool hasDecidedExit = false;
  };
  /// Runs the loop once, from states at its head or, if it is irreducible, inside it.
  Round runRound(Rank head, Worklist pending);

  /// Whether the function has cost so much that it gets no more relations, paths or patience.
  bool isHurried() const;
  std::size_t maxPaths() const { return isHurried() ? 1 : pass.options.maxPaths; }

  Interpreter &interpreter;
  Pass &pass;
  const ir::FunctionId id;
  const ir::Function &function;
  const LoopNest &nest;
  const Liveness &liveness;
  /// By head: the latest invariant, from which a hurried loop starts again.
  std::map<Rank, State> earlierInvariants;
  /// By head: of the loops that the latest round of the loop around them reached.
  std::map<Rank, Drifts> drifts;
  /// How many of its loops are being solved by widening.
  unsigned solvingCount = 0;

private:
  /// The blocks of one loop, or of the function, while they run.
  struct Span {
    Rank head, end;
    Worklist pending;
    Round round;
  };

  void runSpan(Span &span);
  void runBlock(Span &span, Rank rank, States states);
  void runStatement(const ir::Block &block, std::uint32_t index, Rank rank, States &states);
  void runCall(const ir::Block &block, std::uint32_t index, Rank rank, States &states);
  bool isResult(ir::VarId variable) const;
  /// The variable that the block ends by returning, or none.
  ir::VarId returnedBy(const ir::Block &block) const;
  void runTerminator(Span &span, Rank rank, States states);
  bool isReadLater(Rank rank, ir::ExprId condition) const;
  void follow(Span &span, Rank from, std::size_t edge, States states);
  void send(Span &span, Rank from, Rank to, States states);
  std::uint64_t ownWork() const { return pass.work - startWork_ - calleeWork_; }

  std::uint64_t startWork_, calleeWork_ = 0;
  bool mayRelate_;
  const bool callerWasRelating_, callerWasInLoop_, callerWasBeside_;
};

} // namespace numan::fixpoint
