#include "semantics/possible_sizes.h"

#include "semantics/memos.h"
#include <set>

namespace numan::fixpoint {
namespace {

/// The largest factor that was tried for which `size >= factor * number`, or 0.
Wide factorOf(Step &step, const LinearExpr &size, Variable number) {
  constexpr Wide largestTried = 1 << 12;
  const auto fits = [&](Wide factor) {
    return boundsOf(step.pass, *step.state.relations, size - toInteger(factor) * number).lo() >= 0;
  };
  if (const Wide own = toWide(size.coefficient(number.index())); own > 0 && fits(own))
    return own;
  Wide factor = 0;
  for (Wide next = 1; next <= largestTried && fits(next); next *= 2)
    factor = next;
  return factor;
}

/// Relations keep no bound this large, so it goes to the ranges.
void boundParts(Step &step, const LinearExpr &size) {
  Pass &pass = step.pass;
  std::set<Dim> related;
  for (const LinearExpr::Term &term : size.terms())
    for (const Variable other : step.state.relations->relatedTo(Variable(term.variable)))
      related.insert(other.index());
  for (const Dim dim : related) {
    const bool isVariable = pass.names.isVariable(dim);
    const auto variable = isVariable ? static_cast<ir::VarId>(dim) : ir::none;
    const Spelling *load = pass.spellings.ofDim(dim);
    const ir::Type type = isVariable ? step.program.variables[variable].type
                          : load     ? load->type
                                     : pass.pointerType();
    const Value *known = isVariable ? step.state.variables.find(variable) : nullptr;
    if (type.kind != ir::Type::Int || type.bits != step.program.pointerBits ||
        (isVariable && (!known || known->kind != Value::Number)) || step.isOver())
      continue;
    const Range stored = storedRange(pass, step.state, dim);
    const Wide factor = factorOf(step, size, Variable(dim));
    const Range allowed =
        factor ? meet(stored, Range::atMost(pass.maxObjectSize() / factor)) : stored;
    if (factor && pass.mode.landmarks)
      pass.mode.landmarks->note(variable, pass.maxObjectSize() / factor, true);
    if (allowed.isEmpty())
      step.end();
    else if (allowed != stored && isVariable)
      step.state.variables[variable].range = allowed;
    else if (allowed != stored)
      narrowMemo(step, load, Value::number(allowed));
  }
}

} // namespace

void keepPossibleSizes(Step &step, Operand &size) {
  const Range requested = size.range();
  if (requested.lo() < 0)
    assumeAtMost(step, Operand::constant(0), size);
  size.value.range = meet(requested, {0, step.pass.maxObjectSize()});
  if (size.value.isEmpty())
    step.end();
  if ((step.pass.mode.landmarks || !isInformative(requested.hi())) && size.form && step.relates())
    boundParts(step, *size.form);
}

} // namespace numan::fixpoint
