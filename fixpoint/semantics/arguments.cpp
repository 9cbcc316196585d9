#include "semantics/arguments.h"

#include "semantics/evaluate.h"
#include "semantics/statements.h"

namespace numan::fixpoint {

void bindParameters(Step &step, const ir::Function &function, const Arguments &arguments) {
  for (std::size_t index = 0; index < function.parameters.size() && !step.isOver(); ++index) {
    const ir::Type &type = step.program.variables[function.parameters[index]].type;
    assignVariable(step, function.parameters[index],
                   index < arguments.values.size()
                       ? coerce(step, arguments.values[index], arguments.types[index], type)
                       : Operand{Value::any(type)});
  }
}

} // namespace numan::fixpoint
