// One statement's work on one state, and the operands that it computes with.
#pragma once

#include "pass/pass.h"
#include "state/relations.h"

namespace numan::fixpoint {

/// A value and, if known, a form that equals the integer which represents it (for an address, its
/// offset). A form is only valid until one of its dimensions changes.
struct Operand {
  Value value;
  std::optional<LinearExpr> form;
  /// Of an address: a dimension whose companions tell its end and its object.
  Dim source = noDim;
  /// Of a pointer that is handed to a model: the expression that it is the value of.
  ir::ExprId expression = ir::none;

  static Operand constant(Wide value) { return {Value::constant(value)}; }
  static Operand within(const Range &range) { return {Value::number(range)}; }
  static Operand none() { return {Value::none()}; }
  const Range &range() const { return value.range; }
  /// The number alone: of an address, the offset.
  Operand number() const { return {Value::number(value.range), form}; }
};

struct Step {
  Step(Pass &pass, State &state) : pass(pass), program(pass.program), state(state) {}
  /// Goes on with a copy of `other`'s state.
  Step(const Step &other, State &copy)
      : pass(other.pass), program(other.program), state(copy), temporaries(other.temporaries) {}
  Step(const Step &) = delete;

  /// Whether no execution is left. Operands computed from then on mean nothing.
  bool isOver() const { return state.isBottom; }
  void end() { state.isBottom = true; }
  bool relates() const { return pass.mode.isRelating && !isPeeking && !isOver(); }
  bool relatesBounds() const { return state.relatesBounds && relates(); }
  /// The state's own region, or else a shared one, of which the `parts` are read. Null if neither.
  const Region *region(RegionId id, Store::Mask parts = Store::allContents) const {
    const Region *own = state.regions.find(id);
    return own || !pass.store ? own : pass.store->find(id, parts);
  }
  bool isShared(RegionId id) const { return pass.store && !state.regions.find(id); }
  /// Whether a write reaches the store. Only the round that is recorded has the final states.
  bool writesShared() const { return pass.store && pass.mode.isRecording && !isOver(); }
  /// Forgets the temporaries; the last thing that a statement does.
  void finish() {
    if (temporaries)
      forgetTemporaries();
  }

  Pass &pass;
  const ir::Program &program;
  State &state;
  /// While set, evaluation uses ranges only, records nothing and leaves the state as it is.
  bool isPeeking = false;
  /// Whether products are worth remembering for later statements, even inside a loop.
  bool keepsProducts = false;
  bool isResultTested = false; ///< Of a call: its outcomes are worth keeping apart.
  /// Whether the write that is under way has already been held against the claims.
  bool hasBreached = false;
  Dim temporaries = 0;

private:
  void forgetTemporaries();
};

/// A dimension that lasts to the end of the statement; noDim if there is none to be had.
Dim newTemporaryDim(Step &step);
/// A new number in the range, to which relations can be added.
Operand fresh(Step &step, const Range &range);
/// The number that a dimension holds.
Operand dimension(Step &step, Dim dim, const Range &range);
/// The operand's form, its constant, or a temporary that has its bounds.
std::optional<LinearExpr> formOf(Step &step, const Operand &operand);
/// The operand, with a form that survives changes to the variables and memory.
Operand preserved(Step &step, const Operand &operand);
/// Makes the dimension hold the operand's number.
void assignDim(Step &step, Dim dim, const Operand &operand);
void assumeRelation(Step &step, const Constraint &constraint);

// Exact arithmetic on numbers.
Operand add(Step &step, const Operand &a, const Operand &b);
Operand subtract(Step &step, const Operand &a, const Operand &b);
Operand scale(const Operand &a, Wide factor);
Operand plus(Operand a, Wide constant);
/// The lesser of two numbers.
Operand minimum(Step &step, const Operand &a, const Operand &b);

/// Narrows the range to what the relations allow.
void tighten(Step &step, Operand &operand);
/// Tightens until the range lies within `goal`, and says whether it does. Unlike tighten(), it can
/// combine a relation with a bound that only the ranges know.
bool tightenTo(Step &step, Operand &operand, const Range &goal);
/// Whether a <= b on every execution.
bool provesAtMost(Step &step, const Operand &a, const Operand &b);
/// Keeps the executions on which a <= b, as far as the relations can.
void assumeAtMost(Step &step, const Operand &a, const Operand &b);

/// The value that an integer's bit pattern has in the type.
Operand convert(Step &step, Operand operand, unsigned bits, bool isSigned);
/// The values of a signed or an unsigned index. A huge unsigned one stays positive: in C, it does
/// not wrap round the address.
inline Range displacements(unsigned bits) {
  return {Range::ofType(bits, true).lo(), Range::ofType(bits, false).hi()};
}
/// An integer that moves an address, as the one of those that it can be shown to be.
Operand asDisplacement(Step &step, Operand operand, unsigned bits);

} // namespace numan::fixpoint
