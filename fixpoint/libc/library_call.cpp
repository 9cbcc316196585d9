#include "libc/library_call.h"

#include "semantics/access.h"
#include "semantics/evaluate.h"

namespace numan::fixpoint {

Arguments LibraryCall::run(const LibraryModel &model) {
  model.run(*this);
  if (!result_ || call.results.size() != 1 || step.isOver())
    return {};
  const ir::Type &type = step.program.variables[call.results.front()].type;
  const bool isAddress = result_->value.kind == Value::Address;
  return {{*result_}, {isAddress ? step.pass.pointerType() : type}};
}

Operand LibraryCall::pointer(std::size_t index) {
  return coerce(step, arguments.values[index], arguments.types[index], step.pass.pointerType());
}

Operand LibraryCall::size(std::size_t index) {
  // Without a prototype, a size is passed as an int; if it is not negative, it arrives unchanged.
  const ir::Type &type = arguments.types[index];
  if (type.bits < step.program.pointerBits) {
    const Operand narrow = convert(step, arguments.values[index], type.bits, true);
    return narrow.range().lo() >= 0 ? narrow : Operand{Value::any(step.pass.sizeType())};
  }
  return convert(step, arguments.values[index], step.program.pointerBits, false);
}

CheckRef LibraryCall::check(std::size_t index) const {
  return {call.argumentSites[index], CheckKind::Bounds, {call.arguments[index], ir::none}};
}

Operand LibraryCall::buffer(std::size_t index, const Operand &length) {
  return checkAccess(step, check(index), pointer(index), length);
}

} // namespace numan::fixpoint
