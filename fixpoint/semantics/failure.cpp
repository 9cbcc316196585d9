#include "semantics/failure.h"

namespace numan::fixpoint {
namespace {

/// The size as a formula over the running function's variables, if one still holds.
std::optional<std::string> sizeFormula(Pass &pass, const State &state, ir::FunctionId function,
                                       RegionId id) {
  const std::optional<LinearExpr> &form = pass.names.region(id).sizeForm;
  const Dim size = pass.names.find({DimInfo::Size, id});
  if (!form || !state.relations || size == noDim ||
      !state.relations->entails(*form == Variable(size)))
    return std::nullopt;
  const auto &variables = pass.program.variables;
  for (const LinearExpr::Term &term : form->terms())
    if (!pass.names.isVariable(term.variable) || variables[term.variable].name.empty() ||
        variables[term.variable].function != function)
      return std::nullopt;
  return form->toString([&](Dim dim) { return variables[dim].name; });
}

} // namespace

Failure overrunOf(Step &step, ir::SiteId site, RegionId target, const Range &offset,
                  const Range &length) {
  const ir::Program &program = step.program;
  const Region *region = step.region(target, Store::noContents);
  if (!region)
    return {Failure::Function};
  const RegionInfo &info = step.pass.names.region(target);
  Failure failure{info.kind == RegionInfo::Input ? Failure::InputOverrun : Failure::Overrun,
                  spanOf(offset), spanOf(length), spanOf(region->size)};
  if (failure.kind == Failure::Overrun && !region->size.isConstant())
    failure.sizeFormula =
        sizeFormula(step.pass, step.state, program.sites[site].function, target).value_or("");
  if (info.kind == RegionInfo::Declared && program.objects[target].position.line)
    failure.allocation = program.objects[target].position;
  else if (info.kind == RegionInfo::Heap && info.id != ir::none)
    failure.allocation = program.sites[info.id].position;
  return failure;
}

} // namespace numan::fixpoint
