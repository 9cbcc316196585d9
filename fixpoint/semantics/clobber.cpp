#include "semantics/clobber.h"

#include "semantics/bounded_elements.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"

#include <unordered_set>

namespace numan::fixpoint {

bool isWritable(const Pass &pass, RegionId id) {
  return pass.names.kindOf(id) != RegionInfo::Declared || !pass.program.objects[id].isConstant;
}

void clobber(Step &step, RegionId id, const Targets &madeFrom) {
  if (!isWritable(step.pass, id) ||
      (step.pass.inputs && step.pass.inputs->staysRecorded(step.pass, id, madeFrom)))
    return;
  forgetMemosAt(step, id, Slots::all());
  loseElements(step, id);
  if (step.isShared(id)) {
    const Targets stored = shared(step, madeFrom);
    // Reading it has this repeated if the region comes into being later.
    if (step.writesShared() && step.region(id, Store::noContents))
      step.pass.store->clobber(id, stored);
    return;
  }
  const Region *before = step.state.regions.find(id);
  if (!before)
    return;
  ++step.pass.work;
  Names &names = step.pass.names;
  step.pass.mode.writes.noteRegion(id);
  if (step.state.relations)
    for (const Dim dim : names.region(id).dims)
      if (names.dim(dim).kind != DimInfo::Size && names.dim(dim).kind != DimInfo::Identity)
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

static void clobberShared(Step &step, Store::Reach reach, const Targets &madeFrom) {
  const Targets stored = shared(step, madeFrom);
  forgetMemosIf(step.state, [&](const Memo &memo) {
    return reach != Store::HandedOut || std::ranges::any_of(memo.regions, [&](RegionId id) {
             return mayBeForeignTarget(step, id);
           });
  });
  if (step.writesShared())
    step.pass.store->clobberAll(reach, stored);
}

void clobberForeign(Step &step, const Targets &candidates, bool withExported,
                    const Targets &madeFrom) {
  if (!step.pass.store || candidates.contains(step.pass.names.forgotten()))
    return clobberEscaped(step, withExported, madeFrom);
  handOut(step, candidates);
  publishExposed(step);
  clobberShared(step,
                withExported && step.pass.index.callsOutside ? Store::Exported : Store::HandedOut,
                madeFrom);
  std::vector<RegionId> written;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    if (const auto id = static_cast<RegionId>(key);
        candidates.contains(id) || mayBeForeignTarget(step, id))
      written.push_back(id);
  });
  for (const RegionId id : written)
    clobber(step, id, madeFrom);
}

void clobberEscaped(Step &step, bool withExported, const Targets &madeFrom) {
  Pass &pass = step.pass;
  if (pass.store)
    clobberShared(step, Store::Escaped, madeFrom);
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

Targets reachableFrom(Step &step, const Targets &roots) {
  std::vector<RegionId> found(roots.begin(), roots.end());
  std::unordered_set<RegionId> seen(roots.begin(), roots.end());
  for (std::size_t next = 0; next < found.size(); ++next)
    if (const Region *region = step.region(found[next])) {
      Targets pointees = region->contents.pointees();
      addExposed(step, pointees);
      step.pass.work += pointees.size() / cost::scannedTargets;
      for (const RegionId id : pointees)
        if (seen.insert(id).second)
          found.push_back(id);
    }
  step.pass.work += found.size();
  return Targets(std::move(found));
}

/// Any later state that another function sees, or jumps back from, has been published.
static void forgetSharedMemory(Step &step, bool withFrame) {
  if (withFrame)
    exposeAll(step);
  publishExposed(step);
  Footprint everything;
  everything.addEverything();
  forgetWritten(step, everything);
}

void forgetChangeableMemory(Step &step, ir::FunctionId running) {
  Pass &pass = step.pass;
  if (pass.store)
    return forgetSharedMemory(step, running != ir::none);
  std::vector<RegionId> changeable;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    const auto id = static_cast<RegionId>(key);
    const bool isDeclared = pass.names.kindOf(id) == RegionInfo::Declared;
    const ir::Object *object = isDeclared ? &pass.program.objects[id] : nullptr;
    if (!isDeclared || pass.index.escapes[id] || object->kind == ir::Object::External ||
        (object->isExported && pass.index.callsOutside) ||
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
