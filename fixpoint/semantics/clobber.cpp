#include "semantics/clobber.h"

#include "semantics/memory.h"

#include <unordered_set>

namespace numan::fixpoint {

bool isWritable(const Pass &pass, RegionId id) {
  return pass.names.kindOf(id) != RegionInfo::Declared || !pass.program.objects[id].isConstant;
}

void clobber(Step &step, RegionId id, const Targets &madeFrom) {
  const Region *before = step.state.regions.find(id);
  if (!before || !isWritable(step.pass, id))
    return;
  ++step.pass.work;
  Names &names = step.pass.names;
  step.pass.mode.writes.noteRegion(id);
  if (step.state.relations)
    for (const Dim dim : names.region(id).dims)
      if (names.dim(dim).kind != DimInfo::Size)
        step.state.relations->forget(Variable(dim));
  if (before->contents.isUnknown() && before->terminators.empty() &&
      before->shape == Region::Plain && before->contents.pointees().contains(madeFrom))
    return;
  noteStored(step.pass, id, madeFrom);
  Region &region = editRegion(step, id);
  Targets pointees = region.contents.pointees();
  region.contents = Contents::unknown(pointees |= madeFrom);
  region.terminators.clear();
}

void clobberEscaped(Step &step, bool withExported, const Targets &madeFrom) {
  Pass &pass = step.pass;
  pass.mode.writes.noteClobberOfAll();
  std::vector<RegionId> escaped;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    const auto id = static_cast<RegionId>(key);
    if (pass.names.kindOf(id) != RegionInfo::Declared || pass.index.escapes[id] ||
        (withExported && pass.program.objects[id].isExported))
      escaped.push_back(id);
  });
  for (const RegionId id : escaped)
    clobber(step, id, madeFrom);
}

Targets reachableFrom(const Step &step, const Targets &roots) {
  std::vector<RegionId> found(roots.begin(), roots.end());
  std::unordered_set<RegionId> seen(roots.begin(), roots.end());
  for (std::size_t next = 0; next < found.size(); ++next)
    if (const Region *region = step.state.regions.find(found[next]))
      for (const RegionId id : region->contents.pointees())
        if (seen.insert(id).second)
          found.push_back(id);
  step.pass.work += found.size();
  return Targets(std::move(found));
}

void forgetChangeableMemory(Step &step, ir::FunctionId running) {
  Pass &pass = step.pass;
  std::vector<RegionId> changeable;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    const auto id = static_cast<RegionId>(key);
    const bool isDeclared = pass.names.kindOf(id) == RegionInfo::Declared;
    const ir::Object *object = isDeclared ? &pass.program.objects[id] : nullptr;
    if (!isDeclared || pass.index.escapes[id] || object->kind == ir::Object::External ||
        (pass.index.isStoredTo[id] &&
         (object->kind == ir::Object::Global || object->function == running)))
      changeable.push_back(id);
  });
  for (const RegionId id : changeable) {
    clobber(step, id, Targets(pass.names.forgotten()));
    if (const RegionInfo::Kind kind = pass.names.kindOf(id);
        kind == RegionInfo::Heap || kind == RegionInfo::Input)
      editRegion(step, id).mayBeDead = true;
  }
}

} // namespace numan::fixpoint
