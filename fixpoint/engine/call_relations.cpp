#include "engine/call_relations.h"

#include "semantics/inputs.h"
#include "semantics/lifetime.h"

namespace numan::fixpoint {

Arguments withOlderObjects(Step &step, Arguments arguments) {
  Names &names = step.pass.names;
  Targets given;
  for (const Operand &argument : arguments.values)
    given |= argument.value.targets;
  for (const RegionId id : given)
    if (const Region *region = step.state.regions.find(id);
        region && names.kindOf(id) == RegionInfo::Heap && region->size.isConstant()) {
      retire(step, id, true);
      for (Operand &argument : arguments.values)
        if (!step.state.regions.find(id) && argument.value.targets.contains(id))
          argument.value.targets = argument.value.targets.replacing(id, names.older(id));
    }
  return arguments;
}

bool passesThroughCall(const Pass &pass, Dim dim, const Targets &regions) {
  const DimInfo info = pass.names.dim(dim);
  return pass.inputs && (info.kind == DimInfo::Cell || info.kind == DimInfo::Size ||
                                 info.kind == DimInfo::Terminator || info.kind == DimInfo::Elements
                             ? regions.contains(info.region)
                             : pass.inputs->ghosts.contains(dim));
}

/// Those that are one object on every execution.
static Targets singleRegionsOf(const State &input, const State &later) {
  std::vector<RegionId> found;
  input.regions.forEach([&](std::uint64_t key, const Region &region) {
    if (const Region *now = later.regions.find(key);
        now && !now->isMultiple && !region.isMultiple && !region.isOptional)
      found.push_back(static_cast<RegionId>(key));
  });
  return Targets(std::move(found));
}

void keepForCaller(Pass &pass, State &exit, ir::FunctionId function, const State &input) {
  if (!pass.inputs || !exit.relations)
    return exit.relations.reset();
  const Targets regions = singleRegionsOf(input, exit);
  exit.relations->keepOnly([&](Variable variable) {
    return passesThroughCall(pass, variable.index(), regions) ||
           std::ranges::count(pass.program.functions[function].results, variable.index()) > 0;
  });
  exit.products.clear();
  pass.chargeRelations(cost::projection);
}

void learnFromCallee(Step &step, ir::FunctionId function, const State &input, const State &output,
                     const Targets &written, Arguments &results) {
  if (!output.relations || !step.relates())
    return;
  Pass &pass = step.pass;
  std::map<Dim, Dim> temporaries;
  for (std::size_t index = 0; index < results.values.size(); ++index) {
    const ir::VarId variable = pass.program.functions[function].results[index];
    Operand &result = results.values[index];
    const bool isPointer = results.types[index].kind == ir::Type::Pointer;
    if (result.value.kind != (isPointer ? Value::Address : Value::Number) ||
        result.range().isConstant() || !output.relations->mentions(Variable(variable)))
      continue;
    if (const Dim dim = newTemporaryDim(step); dim != noDim)
      result.form = Variable(temporaries[variable] = dim);
  }
  // The offset of a null pointer and a terminator past the end are arbitrary numbers, of which
  // caller and callee may have chosen different ones. In a written region the caller has none.
  const Targets regions = singleRegionsOf(input, step.state);
  Factored learnt = *output.relations;
  learnt.keepOnly([&](Variable variable) {
    const DimInfo info = pass.names.dim(variable.index());
    const bool mayBeArbitrary = info.kind == DimInfo::Terminator ||
                                info.kind == DimInfo::Elements ||
                                (info.kind == DimInfo::Cell && info.type.kind == ir::Type::Pointer);
    return temporaries.contains(variable.index()) ||
           (passesThroughCall(pass, variable.index(), regions) &&
            (!mayBeArbitrary || written.contains(info.region)));
  });
  pass.chargeRelations(cost::projection);
  const auto renamed = [&](Dim dim) {
    return temporaries.contains(dim) ? temporaries.at(dim) : dim;
  };
  for (const Constraint &constraint : learnt.constraints())
    assumeRelation(step, Constraint(constraint.expr().renamed(renamed), constraint.kind()));
}

void addRoomThresholds(const Pass &pass, const State &state, Thresholds &thresholds) {
  if (!pass.inputs || !state.relations)
    return;
  for (const Variable end : state.relations->variables()) {
    const DimInfo info = pass.names.dim(end.index());
    const bool isOfPointer = end.index() == endDimOf(ownerOf(end.index()));
    if (!isOfPointer &&
        (info.kind != DimInfo::Size || pass.names.kindOf(info.region) != RegionInfo::Input))
      continue;
    for (const Variable number : state.relations->relatedTo(end)) {
      if (number.index() != ownerOf(number.index()) || number.index() == end.index())
        continue;
      const Constraint fits = number <= end;
      const Constraint fitsAhead = number + Variable(ownerOf(end.index())) <= end;
      if (isOfPointer && number.index() != ownerOf(end.index()) &&
          state.relations->entails(fitsAhead))
        thresholds.relations.push_back(fitsAhead);
      if (state.relations->entails(fits))
        thresholds.relations.push_back(fits);
    }
  }
}

void SetAside::add(Pass &pass, const State &state, ir::FunctionId callee,
                   const std::vector<Variable> &dropped) {
  if (!pass.inputs || pass.store || !state.relations)
    return;
  for (const Variable variable : dropped)
    dropped_.insert(variable.index());
  Factored lasting = *state.relations;
  lasting.keepOnly([&](Variable variable) {
    const Dim dim = variable.index();
    if (const DimInfo info = pass.names.dim(dim); info.kind == DimInfo::Size)
      return pass.names.kindOf(info.region) == RegionInfo::Input;
    return !dropped_.empty() &&
           (pass.names.isVariable(dim) ? pass.program.variables[dim].function != callee
                                       : pass.inputs->ghosts.contains(dim));
  });
  if (relations_)
    relations_->join(lasting);
  else
    relations_ = std::move(lasting);
  pass.chargeRelations(cost::projection);
}

void SetAside::restore(Step &step) const {
  if (dropped_.empty() || !step.relates())
    return;
  for (const Constraint &constraint : relations_->constraints())
    assumeRelation(step, constraint);
}

} // namespace numan::fixpoint
