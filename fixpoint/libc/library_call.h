// What a model sees of the call that it stands for.
#pragma once

#include "engine/interpreter.h"
#include "libc/models.h"
#include "semantics/checks.h"

namespace numan::fixpoint {

class LibraryCall {
public:
  LibraryCall(Interpreter &interpreter, Step &step, const ir::Call &call,
              const Arguments &arguments)
      : interpreter(interpreter), step(step), call(call), arguments(arguments) {}

  /// Returns the result; any value unless the model gives one.
  Arguments run(const LibraryModel &model);

  /// The argument as a pointer.
  Operand pointer(std::size_t index);
  /// The argument as a size_t.
  Operand size(std::size_t index);
  /// The check of a pointer argument.
  CheckRef check(std::size_t index) const;
  /// Checks that the argument points to `length` bytes, and returns it.
  Operand buffer(std::size_t index, const Operand &length);

  void returns(Operand value) { result_ = std::move(value); }

  Interpreter &interpreter;
  Step &step;
  const ir::Call &call;
  const Arguments &arguments;

private:
  std::optional<Operand> result_;
};

} // namespace numan::fixpoint
