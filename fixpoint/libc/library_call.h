// What a model sees of the call that it stands for. Arguments are counted without those that the
// signature hides.
#pragma once

#include "libc/callbacks.h"
#include "libc/models.h"
#include "libc/text.h"
#include "semantics/library_objects.h"

#include <functional>

namespace numan::fixpoint {

class LibraryCall {
public:
  /// Takes each state in which the call returns, with its result.
  using Return = std::function<void(Step &, const Arguments &)>;
  using Outcome = std::function<void(LibraryCall &)>;

  static void run(Callbacks &callbacks, Step &step, const LibraryModel &model, const ir::Call &call,
                  const Arguments &arguments, const Return &onReturn);

  /// Lets the call also return from a copy of the present state, after `outcome` has run on that.
  void fork(const Outcome &outcome);
  /// Lets the call also return the value, with the state as it is now.
  void mayReturn(const Range &value);
  /// The result; any value unless the model gives one. Its form must outlast the model's writes.
  void returns(Operand value) { result_ = std::move(value); }
  /// Null if the result is not used.
  const ir::Type *resultType() const;

  const ir::Call &statement() const { return call_; }
  std::size_t count() const { return arguments_.size(); }
  ir::ExprId expression(std::size_t index) const { return arguments_[index].expression; }
  const ir::Type &type(std::size_t index) const;
  Operand pointer(std::size_t index);
  /// Whether the pointer may be null, also if it is a caller's that the code never tests.
  bool mayBeAbsent(const Value &pointer) const;
  /// The argument as a size_t.
  Operand size(std::size_t index);
  /// Likewise for an allocation, but negative if it may be: that is too large for any object.
  Operand requestedSize(std::size_t index);
  /// The argument in the signed or unsigned integer type of its width.
  Operand integer(std::size_t index, bool isSigned = true);
  Value real(std::size_t index) const;
  /// The exact product of two size_t arguments.
  Operand product(std::size_t left, std::size_t right);
  /// The size of the function's characters.
  Offset unit() const { return model_.has(LibraryModel::wide) ? step.program.wcharBits / 8 : 1; }
  /// Makes the arguments' forms outlast writes; for a model that reads one after it has written.
  void preserveArguments();

  CheckRef check(std::size_t index) const;
  /// Checks that the argument points to `length` bytes, and returns it.
  Operand buffer(std::size_t index, const Operand &length);
  /// Likewise, for a call that may stop early: a buffer that is too short does not end it.
  Operand bufferUpTo(std::size_t index, const Operand &length);
  /// Likewise, for an argument that may be null instead.
  Operand bufferOrNull(std::size_t index, const Operand &length);
  /// Whether the argument is known to point to `length` bytes, where it is not null.
  bool hasRoom(std::size_t index, const Operand &length);
  /// Checks that the argument is a string, or has `limit` characters.
  Text string(std::size_t index, const std::optional<Operand> &limit = {});
  /// Records that this call does not go through a buffer argument.
  void skip(std::size_t index);
  /// Checks the argument, unless it is null, and stores a scalar through it.
  void storeUnlessNull(std::size_t index, const ir::Type &type, const Operand &value);
  /// Lists an assumption about this call.
  void assume(Assumption::Kind kind);

  Callbacks &callbacks;
  Step &step;
  const ir::SiteId site;

private:
  struct Argument {
    Operand operand;
    ir::ExprId expression;
    ir::SiteId site;
    char letter;
  };

  LibraryCall(Callbacks &callbacks, Step &step, const LibraryModel &model, const ir::Call &call,
              const Return &onReturn)
      : callbacks(callbacks), step(step), site(call.site), model_(model), call_(call),
        onReturn_(onReturn) {}
  void checkUnlessNull(std::size_t index, const Outcome &check);
  void changeGlobals();
  void finish();

  const LibraryModel &model_;
  const ir::Call &call_;
  const Return &onReturn_;
  std::vector<Argument> arguments_;
  std::optional<Operand> result_;
};

/// The model of a function that changes nothing that the program can see.
inline void returnsAnything(LibraryCall &) {}
template <Wide Lo, Wide Hi> void returnsWithin(LibraryCall &call) {
  call.returns(Operand::within({Lo, Hi}));
}

inline bool isNull(const Value &pointer) { return pointer.isConstant() && pointer.range.is(0); }
inline bool mayBeNull(const Value &pointer) {
  return pointer.kind == Value::Address ? pointer.mayBeNull : pointer.range.mayBeZero();
}
inline Operand orNull(Operand address) {
  address.value.mayBeNull = true;
  return address;
}

constexpr auto returnsStatus = returnsWithin<-1, 0>;

/// The traits that the tables of models give in place of the default.
constexpr unsigned wide = LibraryModel::wide | LibraryModel::keepsNoPointer, keepsPointer = 0,
                   keepsNothing = LibraryModel::keepsNoPointer,
                   leavesErrno = LibraryModel::leavesErrno | keepsNothing;

} // namespace numan::fixpoint
