#include "state/relations.h"

#include "value/machine_range.h"

namespace numan::fixpoint {

Wide toWide(const Integer &value) {
  const auto exact = value.toInt128();
  return exact ? std::clamp(*exact, -infinity, infinity) : value.sign() * infinity;
}

Range boundsOf(Space &space, const Factored &relations, const LinearExpr &form) {
  space.chargeRelations(1);
  const Interval bounds = relations.bounds(form).integerHull();
  if (bounds.isEmpty())
    return Range::none();
  const auto end = [](const Interval::End &end, Wide missing) {
    return end.isFinite() ? toWide(end.value.numerator()) : missing;
  };
  const Range range(end(bounds.lower(), -infinity), end(bounds.upper(), infinity));
  if (!space.hasCongruences() || range.isConstant())
    return range;
  const auto [modulus, residue] = relations.congruence(form);
  const Wide stride = toWide(modulus), phase = toWide(residue);
  return stride < infinity && -infinity < phase && phase < infinity ? range.congruent(stride, phase)
                                                                    : range;
}

bool includes(Space &space, const Factored &outer, const Factored &inner) {
  space.chargeRelations(cost::inclusion);
  return outer.includes(inner);
}

void assumeInformative(Factored &relations, const LinearExpr &form, const Range &range,
                       const Range &known) {
  if (range.isEmpty())
    return;
  if (range.isConstant()) {
    if (!known.isConstant())
      relations.assume(form == toInteger(range.lo()));
    return;
  }
  if (isInformative(range.lo()) && range.lo() > known.lo())
    relations.assume(form >= toInteger(range.lo()));
  if (isInformative(range.hi()) && range.hi() < known.hi())
    relations.assume(form <= toInteger(range.hi()));
}

Range storedRange(Space &space, const Region &region, const DimInfo &info) {
  switch (info.kind) {
  case DimInfo::Size:
    return region.size;
  case DimInfo::Identity:
  case DimInfo::Elements:
    return {};
  case DimInfo::Filled:
    return Range::constant(0);
  case DimInfo::Terminator:
    if (const Terminator *known = region.terminator(info.offset))
      return known->position;
    return info.offset == Terminator::witness
               ? Range()
               : region.contents.firstZero(info.offset, space.memory());
  default:
    const Value value =
        region.contents.read(Slots::at(info.offset, info.type.bits / 8), info.type, space.memory());
    if (info.type.kind == ir::Type::Pointer)
      return value.isAddress() ? value.range : Range();
    return wrap(value.asNumber(info.type.bits).range, info.type.bits, info.type.isSigned);
  }
}

Range storedRange(Space &space, const State &state, Dim dim) {
  if (space.names.isVariable(dim)) {
    const ir::Type &type = space.program.variables[dim].type;
    const Value *value = state.variables.find(dim);
    if (type.kind == ir::Type::Pointer)
      return value && value->isAddress() ? value->range : Range();
    return value && value->kind == Value::Number ? value->range : Value::any(type).range;
  }
  const DimInfo info = space.names.dim(dim);
  if (const Spelling *load = space.spellings.ofDim(dim))
    if (const Memo *memo = state.memos.find(load->number);
        memo && load->type.kind != ir::Type::Pointer && memo->value.kind == Value::Number)
      return wrap(memo->value.range, load->type.bits, load->type.isSigned);
  if (info.region == ir::none || info.kind == DimInfo::Filled)
    return {};
  const Region *region = state.regions.find(info.region);
  return region && !region->isOptional && !region->isMultiple ? storedRange(space, *region, info)
                                                              : Range();
}

/// What is spelt with the variable is forgotten, unless it is a field and `keepsFields`.
static void forgetUsesOf(State &state, ir::VarId variable, bool keepsFields) {
  const Spelling *held = nullptr;
  forgetMemosIf(state, [&](const Memo &memo) {
    held = memo.holder == variable ? memo.load : held;
    return memo.load->mentions(variable) && !(keepsFields && memo.load->isField);
  });
  if (held && state.memos.find(held->number))
    state.memos[held->number].holder = ir::none;
  loseAnchors(state, variable);
}

void forgetMemosOn(State &state, ir::VarId variable) { forgetUsesOf(state, variable, false); }

void forgetVariable(State &state, ir::VarId variable) {
  state.variables.erase(variable);
  forgetDim(state, variable);
  forgetUsesOf(state, variable, true);
}

void forgetDim(State &state, Dim dim) {
  if (!state.relations)
    return;
  state.relations->forget(Variable(dim));
  if (state.relatesBounds)
    for (const Dim companion : {endDimOf(dim), objectDimOf(dim)})
      state.relations->forget(Variable(companion));
}

void forgetMemos(State &state, const std::vector<const Spelling *> &loads) {
  std::vector<const Spelling *> all = loads;
  state.memos.forEach([&](std::uint64_t, const Memo &memo) {
    if (std::ranges::any_of(loads, [&](const Spelling *load) { return memo.load->contains(load); }))
      all.push_back(memo.load);
  });
  for (const Spelling *load : all) {
    state.memos.erase(load->number);
    forgetDim(state, load->dim);
  }
  loseAnchors(state);
}

void forgetRegionDims(Space &space, State &state, RegionId region) {
  if (state.relations)
    for (const Dim dim : space.names.region(region).dims)
      state.relations->forget(Variable(dim));
}

} // namespace numan::fixpoint
