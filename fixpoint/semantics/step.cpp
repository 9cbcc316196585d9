#include "semantics/step.h"

#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

std::optional<Variable> newTemporary(Step &step) {
  if (!step.relates() || step.temporaries == Names::maxTemporaries)
    return std::nullopt;
  return Variable(step.pass.names.temporary(step.temporaries++));
}

void noteEmptiness(Step &step) {
  if (step.state.relations->isBottom())
    step.end();
}

void narrowTo(Step &step, Operand &operand, const Range &range) {
  // The offset of a pointer means nothing where it is null, so that no offset is not no execution.
  const Range narrowed = meet(operand.range(), range);
  if (!narrowed.isEmpty())
    operand.value.range = narrowed;
  else if (operand.value.kind == Value::Number || operand.value.isAddress())
    step.end();
}

} // namespace

void Step::forgetTemporaries() {
  for (; temporaries > 0 && state.relations; --temporaries)
    forgetDim(state, pass.names.temporary(temporaries - 1));
}

Dim newTemporaryDim(Step &step) {
  const auto temporary = newTemporary(step);
  return temporary ? temporary->index() : noDim;
}

Operand fresh(Step &step, const Range &range) {
  Operand result = Operand::within(range);
  if (range.isConstant())
    return result;
  if (const auto temporary = newTemporary(step)) {
    result.form = *temporary;
    assumeInformative(*step.state.relations, *temporary, range);
  }
  return result;
}

Operand dimension(Step &step, Dim dim, const Range &range) {
  Operand result = Operand::within(range);
  if (dim == noDim || range.isConstant() || !step.relates())
    return result;
  result.form = Variable(dim);
  if (!step.state.relations->mentions(Variable(dim)))
    assumeInformative(*step.state.relations, Variable(dim), range);
  return result;
}

std::optional<LinearExpr> formOf(Step &step, const Operand &operand) {
  const Range &range = operand.range();
  if (range.isConstant())
    return toInteger(range.lo());
  if (operand.form || !(isInformative(range.lo()) || isInformative(range.hi())))
    return operand.form;
  return fresh(step, range).form;
}

Operand preserved(Step &step, const Operand &operand) {
  Operand result{.value = operand.value, .expression = operand.expression};
  const bool hasSource = operand.source != noDim;
  if (const auto temporary = operand.form || hasSource ? newTemporary(step) : std::nullopt) {
    Factored &relations = *step.state.relations;
    if (operand.form) {
      relations.assign(*temporary, *operand.form);
      result.form = *temporary;
    }
    if (hasSource) {
      result.source = temporary->index();
      for (const auto companion : {endDimOf, objectDimOf})
        relations.assign(Variable(companion(result.source)), Variable(companion(operand.source)));
    }
  }
  return result;
}

void assignDim(Step &step, Dim dim, const Operand &operand) {
  if (dim == noDim || !step.state.relations || step.isOver())
    return;
  Factored &relations = *step.state.relations;
  const Variable variable(dim);
  if (!step.relates())
    return relations.forget(variable);
  step.pass.chargeRelations(1);
  if (!operand.form || operand.range().isConstant()) {
    relations.forget(variable);
    assumeInformative(relations, variable, operand.range());
    if (const Range &range = operand.range(); step.pass.hasCongruences() && range.stride() > 1)
      relations.assume(Congruence(variable - toInteger(range.phase()), toInteger(range.stride())));
  } else {
    relations.assign(variable, *operand.form);
    const Range &range = operand.range();
    const bool boundsHold = operand.value.kind != Value::Address || operand.value.isAddress();
    if (boundsHold && (isInformative(range.lo()) || isInformative(range.hi())))
      assumeInformative(relations, variable, range, boundsOf(step.pass, relations, variable));
  }
  noteEmptiness(step);
}

void assumeRelation(Step &step, const Constraint &constraint) {
  if (!step.relates())
    return;
  step.pass.chargeRelations(1);
  step.state.relations->assume(constraint);
  noteEmptiness(step);
}

Operand add(Step &step, const Operand &a, const Operand &b) {
  Operand result = Operand::within(a.range() + b.range());
  if (a.form || b.form)
    if (auto left = formOf(step, a))
      if (const auto right = formOf(step, b))
        result.form = std::move(*left += *right);
  if (result.form && result.form->isConstant())
    narrowTo(step, result, Range::constant(toWide(result.form->constant())));
  return result;
}

Operand subtract(Step &step, const Operand &a, const Operand &b) {
  Operand negated = Operand::within(-b.range());
  if (b.form)
    negated.form = -*b.form;
  return add(step, a, negated);
}

Operand scale(const Operand &a, Wide factor) {
  Operand result = Operand::within(a.range() * Range::constant(factor));
  if (a.form && factor != 0)
    result.form = *a.form * toInteger(factor);
  return result;
}

Operand plus(Operand a, Wide constant) {
  a.value.range = a.range() + Range::constant(constant);
  a.value.room = {};
  a.source = noDim;
  a.expression = ir::none;
  if (a.form)
    *a.form += toInteger(constant);
  return a;
}

Operand minimum(Step &step, const Operand &a, const Operand &b) {
  if (provesAtMost(step, a, b))
    return a.number();
  if (provesAtMost(step, b, a))
    return b.number();
  const Operand least = fresh(
      step, {std::min(a.range().lo(), b.range().lo()), std::min(a.range().hi(), b.range().hi())});
  assumeAtMost(step, least, a);
  assumeAtMost(step, least, b);
  return least;
}

void tighten(Step &step, Operand &operand) {
  if (operand.form && !operand.range().isConstant() && step.relates())
    narrowTo(step, operand, boundsOf(step.pass, *step.state.relations, *operand.form));
}

bool tightenTo(Step &step, Operand &operand, const Range &goal) {
  const auto isDone = [&] { return step.isOver() || operand.range().isWithin(goal); };
  if (isDone() || !operand.form || !step.relates())
    return isDone();
  tighten(step, operand);
  if (isDone() || operand.form->isConstant())
    return isDone();

  // form == (form - c*v) + c*v, with the first part from the relations and the second from the
  // ranges.
  const Factored &relations = *step.state.relations;
  const LinearExpr::Term &first = operand.form->terms().front();
  for (const Variable variable : relations.relatedTo(Variable(first.variable))) {
    const Range stored = storedRange(step.pass, step.state, variable.index());
    const bool lacksBound = (stored.hasLo() && !isInformative(stored.lo())) ||
                            (stored.hasHi() && !isInformative(stored.hi()));
    if (!lacksBound)
      continue;
    const Integer &own = operand.form->coefficient(variable.index());
    const Integer factor = own.isZero() ? first.coefficient : own;
    const Range rest = boundsOf(step.pass, relations, *operand.form - factor * variable);
    narrowTo(step, operand, rest + stored * Range::constant(toWide(factor)));
    if (isDone())
      return true;
  }
  return false;
}

bool provesAtMost(Step &step, const Operand &a, const Operand &b) {
  if (a.range().hi() <= b.range().lo())
    return true;
  if ((!a.form && !b.form) || a.range().lo() > b.range().hi())
    return false;
  Operand difference = subtract(step, a, b);
  tighten(step, difference);
  return difference.range().hi() <= 0;
}

void assumeAtMost(Step &step, const Operand &a, const Operand &b) {
  if (a.range().lo() > b.range().hi())
    return step.end();
  if (a.form && b.form)
    assumeRelation(step, *a.form <= *b.form);
  else if (a.form && (b.range().isConstant() || isInformative(b.range().hi())))
    assumeRelation(step, *a.form <= toInteger(b.range().hi()));
  else if (b.form && (a.range().isConstant() || isInformative(a.range().lo())))
    assumeRelation(step, *b.form >= toInteger(a.range().lo()));
}

Operand convert(Step &step, Operand operand, unsigned bits, bool isSigned) {
  if (operand.value.kind != Value::Number)
    operand = {operand.value.asNumber(bits)};
  if (operand.range().fits(bits, isSigned))
    return operand;
  const Range type = Range::ofType(bits, isSigned);
  if (!shiftIntoType(operand.range(), bits, isSigned))
    tightenTo(step, operand, type);
  if (const auto shift = shiftIntoType(operand.range(), bits, isSigned))
    return plus(std::move(operand), *shift);

  const Range wrapped = wrap(operand.range(), bits, isSigned);
  // A count that is cut down to a narrower type is no larger than it was.
  if (step.relatesBounds() && operand.form && operand.range().lo() >= 0 &&
      operand.form->terms().size() == 1 && operand.form->terms().front().coefficient == 1 &&
      operand.form->constant().isZero()) {
    const Operand cut = fresh(step, wrapped);
    assumeAtMost(step, cut, operand);
    return {operand.value.within(wrapped), cut.form};
  }
  // Congruences survive wrapping, as form - 2^bits * periods.
  const auto periods =
      step.pass.hasCongruences() && operand.form && bits <= 64 ? newTemporary(step) : std::nullopt;
  if (periods)
    *operand.form -= Integer::powerOfTwo(bits) * *periods;
  else
    operand.form.reset();
  operand.value.range = wrapped;
  return operand;
}

Operand asDisplacement(Step &step, Operand operand, unsigned bits) {
  if (operand.value.kind != Value::Number)
    return convert(step, std::move(operand), bits, true);
  if (!tightenTo(step, operand, displacements(bits))) {
    const bool isSigned = operand.range().lo() < 0;
    operand = convert(step, std::move(operand), bits, isSigned);
  }
  const auto shift = shiftIntoType(operand.range(), bits, true);
  return shift && *shift != 0 ? plus(std::move(operand), *shift) : operand;
}

} // namespace numan::fixpoint
