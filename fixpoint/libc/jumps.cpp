#include "libc/jumps.h"

#include "libc/text.h"
#include "semantics/access.h"

namespace numan::fixpoint {
namespace {

/// 0 if the prototype does not tell. Where it is an array of numbers, the parameter has lost it.
Wide sizeOfJumpBuffer(const ir::Program &program, const ir::Prototype &prototype) {
  const ir::CTypeId pointer =
      prototype.parameters.empty() ? ir::none : prototype.parameters[0].type;
  const ir::CTypeId buffer = pointer == ir::none ? ir::none : program.cTypes[pointer].element;
  return buffer != ir::none && program.cTypes[buffer].kind == ir::CType::Record
             ? program.cTypes[buffer].size
             : 0;
}

} // namespace

void fillJumpBuffer(Step &step, const ir::Function &function, const ir::Call &call,
                    const Arguments &arguments) {
  if (arguments.values.empty() || arguments.types[0].kind != ir::Type::Pointer)
    return;
  const Wide size = sizeOfJumpBuffer(step.program, function.prototype);
  // glibc's pthread_cleanup_push passes a buffer without room for the signal mask.
  const bool isWhole =
      size > 0 && (arguments.values.size() == 1 || !arguments.values[1].range().is(0));
  const Operand buffer =
      checkAccess(step, {call.argumentSites[0], CheckKind::Bounds, {call.arguments[0], ir::none}},
                  arguments.values[0], Operand::constant(isWhole ? size : 1));
  scramble(step, buffer, Operand::within({0, size > 0 ? size : step.pass.maxObjectSize()}));
}

} // namespace numan::fixpoint
