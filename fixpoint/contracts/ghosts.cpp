#include "contracts/ghosts.h"

#include "semantics/inputs.h"
#include "value/machine_range.h"

namespace numan::fixpoint {

/// The dimension that the program reads the unknown through, if any.
Dim Ghosts::sourceOf(Pass &pass, State &state, const Unknown &unknown) const {
  if (unknown.kind == Parameter::Number) {
    const InputNumber &number = unknowns_.layout.numbers[unknown.id];
    const bool isLeftOut = number.slot.holder == ir::none && pass.slice &&
                           !pass.slice->hasVariable(number.slot.parameter);
    return isLeftOut ? noDim : pass.inputs->dimOf(pass, number);
  }
  if (unknown.kind != Parameter::StringLength)
    return noDim;
  const RegionId region = pass.inputs->regionOf(unknown.id);
  state.regions[region].terminators = {{0, unknown.range}};
  return pass.names.intern({DimInfo::Terminator, region, 0});
}

void Ghosts::install(Pass &pass, State &state) {
  for (Dim index = 0; index < unknowns_.size(); ++index) {
    const Unknown &unknown = unknowns_[index];
    const Dim dim = unknown.kind == Parameter::Length
                        ? pass.names.intern({DimInfo::Size, pass.inputs->regionOf(unknown.id)})
                        : pass.names.newGhost();
    dims_.push_back(dim);
    unknownAt_[dim] = index;
    pass.inputs->ghosts.insert(dim);
    if (unknown.kind == Parameter::Before) {
      pass.inputs->before[pass.inputs->regionOf(unknown.id)] = {
          Value::number({0, pass.maxObjectSize()}), Variable(dim)};
      if (state.relations)
        state.relations->assume(Variable(dim) >= 0);
    }
    if (!state.relations)
      continue;
    if (unknown.kind == Parameter::Product)
      state.products.push_back({dims_[unknown.id], dims_[unknown.factor], dim});
    if (const Dim source = sourceOf(pass, state, unknown); source != noDim) {
      assumeInformative(*state.relations, Variable(source), unknown.range);
      state.relations->assign(Variable(dim), Variable(source));
    }
    // A string that is changed in place may get shorter, but it keeps its last byte.
    if (unknown.kind == Parameter::StringLength && objectOf(unknown).isStoredTo) {
      const RegionId region = pass.inputs->regionOf(unknown.id);
      state.regions[region].terminators.push_back({Terminator::witness, unknown.range});
      state.relations->assign(
          Variable(pass.names.intern({DimInfo::Terminator, region, Terminator::witness})),
          Variable(dim));
    }
  }
}

void Ghosts::narrow(Pass &pass, State &state, const Unknown &unknown, const Range &range) const {
  const auto shrink = [&](Range &known, const Range &allowed) {
    known = meet(known, allowed);
    state.isBottom |= known.isEmpty();
  };
  if (unknown.kind == Parameter::Length) {
    const InputObject &object = objectOf(unknown);
    const Range bytes = meet(range, unknown.range) * Range::constant(object.stride);
    shrink(state.regions[pass.inputs->regionOf(unknown.id)].size,
           {bytes.lo() + object.header, bytes.hi() + object.header + object.stride - 1});
  } else if (unknown.kind == Parameter::Before) {
    shrink(pass.inputs->before.at(pass.inputs->regionOf(unknown.id)).value.range,
           Range::atLeast((range * Range::constant(unknown.stride)).lo()));
  } else if (unknown.kind == Parameter::StringLength) {
    for (Terminator &terminator : state.regions[pass.inputs->regionOf(unknown.id)].terminators)
      shrink(terminator.position, range);
  } else if (unknown.kind == Parameter::Number) {
    const auto &[slot, type] = unknowns_.layout.numbers[unknown.id];
    if (slot.holder == ir::none)
      return shrink(state.variables[slot.parameter].range, range);
    Contents &contents = state.regions[pass.inputs->regionOf(slot.holder)].contents;
    const Slots field = Slots::at(slot.offset, type.bits / 8);
    Range known = wrap(contents.read(field, type, pass.memory()).asNumber(type.bits).range,
                       type.bits, type.isSigned);
    shrink(known, range);
    if (!state.isBottom)
      contents.write(field.first, field.size, Value::number(known), pass.memory());
  }
}

void Ghosts::assume(Pass &pass, State &state, const Constraint &constraint) const {
  const LinearExpr &form = constraint.expr();
  if (form.terms().size() == 1) {
    const Wide constant = toWide(form.constant());
    narrow(pass, state, unknowns_[form.terms().front().variable],
           form.terms().front().coefficient.sign() > 0 ? Range::atMost(-constant)
                                                       : Range::atLeast(constant));
    // A product has no range of its own.
    if (!isInformative(constant) &&
        unknowns_[form.terms().front().variable].kind != Parameter::Product)
      return;
  }
  if (!state.relations)
    return;
  // Each length is (size - header) / stride.
  Integer scale = 1;
  for (const LinearExpr::Term &term : form.terms())
    scale *= unknowns_[term.variable].stride;
  LinearExpr inBytes = form.constant() * scale;
  for (const auto &[index, coefficient] : form.terms()) {
    const Unknown &unknown = unknowns_[index];
    const Variable dim(dims_[index]);
    inBytes += (dim - unknown.header) * (coefficient * scale / unknown.stride);
  }
  state.relations->assume(inBytes <= 0);
  state.isBottom |= state.relations->isBottom();
}

Constraint Ghosts::inElements(const Constraint &constraint) const {
  LinearExpr form = constraint.expr();
  for (const auto &[dim, coefficient] : constraint.expr().terms())
    if (const auto at = unknownAt_.find(dim); at != unknownAt_.end()) {
      const Unknown &unknown = unknowns_[at->second];
      form.setCoefficient(dim, coefficient * unknown.stride);
      form += coefficient * unknown.header;
    }
  return Constraint(form, constraint.kind()).tightened();
}

bool Ghosts::mentionsChanceSize(Pass &pass, const State &state,
                                const Constraint &constraint) const {
  const auto isUnknown = [&](Variable variable) { return unknownAt_.contains(variable.index()); };
  return state.relations &&
         std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
           const Variable size(term.variable);
           return pass.names.dim(term.variable).kind == DimInfo::Size && !isUnknown(size) &&
                  !isInformative(boundsOf(pass, *state.relations, size).hi()) &&
                  std::ranges::none_of(state.relations->relatedTo(size), isUnknown);
         });
}

bool Ghosts::mentionsSize(const Constraint &constraint) const {
  return std::ranges::any_of(constraint.expr().terms(), [&](const LinearExpr::Term &term) {
    const auto at = unknownAt_.find(term.variable);
    return at != unknownAt_.end() && unknowns_[at->second].isRoom();
  });
}

std::optional<Constraint> Ghosts::translate(const Constraint &constraint) const {
  for (const LinearExpr::Term &term : constraint.expr().terms())
    if (!unknownAt_.contains(term.variable))
      return std::nullopt;
  const Constraint scaled = inElements(constraint);
  return Constraint(scaled.expr().renamed([&](Dim dim) { return unknownAt_.at(dim); }),
                    scaled.kind());
}

std::optional<Conjunction> Ghosts::project(Pass &pass, const State &state,
                                           const Constraint &condition) const {
  const auto isUnknown = [&](Variable variable) { return unknownAt_.contains(variable.index()); };
  Factored known = logic_.everything();
  if (state.relations) {
    Factored relations = *state.relations;
    relations.keepOnly([&](Variable variable) {
      return isUnknown(variable) || condition.expr().mentions(variable.index());
    });
    for (const Constraint &constraint : relations.constraints())
      known.assume(inElements(constraint));
    pass.chargeRelations(cost::projection);
  }
  for (const LinearExpr::Term &term : condition.expr().terms())
    if (!isUnknown(Variable(term.variable)))
      assumeInformative(known, Variable(term.variable), storedRange(pass, state, term.variable));
  known.assume(inElements(condition));
  known.keepOnly(isUnknown);
  if (known.isBottom())
    return std::nullopt;

  Conjunction facts;
  for (const Constraint &constraint : known.constraints()) {
    const Constraint renamed(constraint.expr().renamed([&](Dim dim) { return unknownAt_.at(dim); }),
                             constraint.kind());
    for (const Constraint &half : renamed.inequalities()) {
      const Constraint fact = half.tightened();
      const Range range = unknowns_.rangeOf(fact.expr());
      if (range.lo() > 0)
        return std::nullopt;
      if (range.hi() > 0)
        facts.push_back(fact);
    }
  }
  sortUnique(facts);
  return facts;
}

} // namespace numan::fixpoint
