#include "semantics/arguments.h"

#include "semantics/evaluate.h"
#include "semantics/pointer_bounds.h"
#include "semantics/statements.h"

namespace numan::fixpoint {

void bindParameters(Step &step, const ir::Function &function, const Arguments &arguments) {
  for (std::size_t index = 0; index < function.parameters.size() && !step.isOver(); ++index) {
    const ir::Type &type = step.program.variables[function.parameters[index]].type;
    Operand value = index < arguments.values.size()
                        ? coerce(step, arguments.values[index], arguments.types[index], type)
                        : Operand{Value::any(type)};
    refreshRoom(step, value);
    assignVariable(step, function.parameters[index], std::move(value));
  }
}

} // namespace numan::fixpoint
