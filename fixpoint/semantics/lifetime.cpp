#include "semantics/lifetime.h"

#include "pass/scoped.h"
#include "semantics/access.h"
#include "semantics/breaches.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/sharing.h"
#include "semantics/strings.h"

#include <algorithm>

namespace numan::fixpoint {
namespace {

/// Makes every pointer of the state to one region point to another.
void retarget(Step &step, RegionId from, RegionId to) {
  Names &names = step.pass.names;
  forgetMemosIf(step.state, [&](const Memo &memo) {
    return memo.regions.contains(from) || memo.value.targets.contains(from);
  });
  if (names.kindOf(from) == RegionInfo::Declared && !step.pass.index.escapes[from])
    return;
  State &state = step.state;
  std::vector<std::uint64_t> variables;
  state.variables.forEach([&](std::uint64_t variable, const Value &value) {
    ++step.pass.work;
    if (value.targets.contains(from))
      variables.push_back(variable);
  });
  for (const std::uint64_t variable : variables) {
    Targets &targets = state.variables[variable].targets;
    targets = targets.replacing(from, to);
  }
  for (const RegionId holder : Targets(names.region(from).holders))
    if (const Region *region = state.regions.find(holder);
        region && region->contents.pointees().contains(from)) {
      editRegion(step, holder).contents.retarget(from, to);
      noteStored(step.pass, holder, Targets(to));
    }
}

bool isPinned(const Step &step, RegionId id) {
  return step.pass.mode.pinned && step.pass.mode.pinned->find(id);
}

/// The size of the recent object, if all the older ones have it too, as the rows of a matrix do.
std::optional<Operand> sharedSize(Step &step, RegionId recent, RegionId older) {
  const Operand size = sizeOfRegion(step, recent);
  if (!size.form)
    return std::nullopt;
  if (step.state.regions.find(older)) {
    const Operand theirs = sizeOfRegion(step, older);
    if (!theirs.form || !step.state.relations->entails(*size.form == *theirs.form))
      return std::nullopt;
  }
  return preserved(step, {Value(), size.form});
}

void retireToStore(Step &step, RegionId id, bool lives) {
  const RegionId older = step.pass.names.older(id);
  if (lives) {
    shared(step, Targets(id));
    publishExposed(step);
  } else if (step.state.regions.find(id)->isExposed && step.writesShared() &&
             step.pass.names.kindOf(id) == RegionInfo::Heap) {
    step.pass.store->release(older);
  }
  retarget(step, id, lives ? older : step.pass.names.dead());
  retireBreaches(step, id, lives);
  forgetRegionDims(step.pass, step.state, id);
  step.state.regions.erase(id);
}

} // namespace

void retire(Step &step, RegionId id, bool lives) {
  if (const Region *region = step.state.regions.find(id);
      !region || (region->isMultiple && !step.pass.store) || isPinned(step, id))
    return;
  if (step.pass.store)
    return retireToStore(step, id, lives);
  const RegionId successor = lives ? step.pass.names.older(id) : step.pass.names.dead();
  retarget(step, id, successor);
  const std::optional<Operand> size = lives ? sharedSize(step, id, successor) : std::nullopt;
  Region earlier = *step.state.regions.find(id);
  if (lives && endsWithZero(step, id))
    earlier.shape = Region::String;
  forgetRegionDims(step.pass, step.state, id);
  step.state.regions.erase(id);
  if (!lives)
    return;
  earlier.isMultiple = true;
  earlier.terminators.clear();
  install(step, successor, std::move(earlier));
  if (size) {
    step.state.regions[successor].sharesSize = true;
    assignDim(step, step.pass.names.intern({DimInfo::Size, successor}), *size);
    step.pass.names.region(successor).sizeForm = step.pass.names.region(id).sizeForm;
  }
}

void retireCrowd(Step &step) {
  constexpr std::size_t mostExposed = 6;
  std::vector<RegionId> exposed;
  step.state.regions.forEach([&](std::uint64_t key, const Region &region) {
    if (const auto id = static_cast<RegionId>(key);
        region.isExposed && step.pass.names.kindOf(id) == RegionInfo::Heap)
      exposed.push_back(id);
  });
  if (exposed.size() > mostExposed)
    for (const RegionId id : exposed)
      retire(step, id, true);
}

void install(Step &step, RegionId id, Region region) {
  forgetRegionDims(step.pass, step.state, id);
  const Scoped breached(step.hasBreached, true);
  forgetMemosAt(step, id, Slots::all());
  noteStored(step.pass, id, region.contents.pointees());
  if (const Region *present = step.state.regions.find(id)) {
    region.isMultiple = true;
    region.terminators.clear();
    absorb(step.pass, region, *present);
    region.sharesSize = false;
  }
  editRegion(step, id) = std::move(region);
  if (step.pass.claims)
    breachByBirth(step, id);
}

Operand allocate(Step &step, RegionId id, Operand size, Contents contents, bool keepsEarlier) {
  tighten(step, size);
  // Where the size is too large, or negative, there is no object.
  const bool isOptional = !size.range().isWithin({0, step.pass.maxObjectSize()});
  const Range requested = size.range();
  size.value.range = meet(requested, {0, step.pass.maxObjectSize()});
  if (size.value.isEmpty())
    step.end();
  if (step.isOver())
    return Operand::none();
  // The size may have been read from the instance that is about to be replaced.
  Operand kept = step.state.regions.find(id) ? preserved(step, size) : size;
  if (requested.lo() < 0 && kept.form)
    kept.value.range = requested;
  const bool isUninitialized = contents.hasUninitialized();
  if (step.state.regions.find(id)) {
    retire(step, id, keepsEarlier);
    // What the new object was given, as by realloc, may point to the earlier one.
    if (!step.state.regions.find(id))
      contents.retarget(id, keepsEarlier ? step.pass.names.older(id) : step.pass.names.dead());
  }
  install(step, id,
          {.contents = std::move(contents), .size = size.range(), .isOptional = isOptional});

  Names &names = step.pass.names;
  if (step.relates() && !step.state.regions.find(id)->isMultiple) {
    if (!size.range().isConstant() || names.kindOf(id) != RegionInfo::Declared)
      assignDim(step, names.intern({DimInfo::Size, id}), kept.number());
    // A later join would bring back a temporary whose statement has ended.
    const auto isTemporary = [&](const LinearExpr::Term &term) {
      return names.dim(ownerOf(term.variable)).kind == DimInfo::Temporary;
    };
    if (size.form)
      names.region(id).sizeForm =
          std::ranges::any_of(size.form->terms(), isTemporary) ? std::nullopt : size.form;
    constexpr Wide largestScalar = 16;
    if (isUninitialized && size.range().hi() > largestScalar && step.pass.options.tracksFilling)
      assignDim(step, names.intern({DimInfo::Filled, id}), Operand::constant(0));
  }
  return {Value::start(id, size.range())};
}

void release(Step &step, RegionId id) {
  const Region *region = step.state.regions.find(id);
  if (!region)
    return;
  if (isPinned(step, id) || region->isMultiple) {
    if (step.pass.names.kindOf(id) != RegionInfo::Declared || step.pass.index.escapes[id])
      editRegion(step, id).mayBeDead = true;
    return;
  }
  retire(step, id, false);
}

void releaseInstances(Step &step, ir::ObjectId object) {
  release(step, object);
  if (step.program.objects[object].kind != ir::Object::Alloca)
    return;
  const RegionId older = step.pass.names.older(object);
  if (step.pass.store) {
    if (step.writesShared())
      step.pass.store->release(older);
  } else if (isPinned(step, older)) {
    release(step, older);
  } else if (step.state.regions.find(older)) {
    retarget(step, older, step.pass.names.dead());
    forgetRegionDims(step.pass, step.state, older);
    step.state.regions.erase(older);
  }
}

void releasePointee(Step &step, const Value &pointer) {
  // Where the pointer is null instead, the object may be one that other pointers still use.
  if (onlyRegion(step, pointer) &&
      step.pass.names.kindOf(pointer.targets.front()) == RegionInfo::Heap)
    return release(step, pointer.targets.front());
  std::vector<RegionId> freed(pointer.targets.begin(), pointer.targets.end());
  if (pointer.kind != Value::Address && !pointer.range.is(0)) {
    step.pass.mode.writes.noteReleaseOfAny();
    if (step.writesShared())
      step.pass.store->releaseAll();
    step.state.regions.forEach(
        [&](std::uint64_t id, const Region &) { freed.push_back(static_cast<RegionId>(id)); });
  }
  for (const RegionId id : freed)
    if (const RegionInfo::Kind kind = step.pass.names.kindOf(id);
        (kind == RegionInfo::Heap || kind == RegionInfo::Input) && step.state.regions.find(id))
      editRegion(step, id).mayBeDead = true;
    else if (kind == RegionInfo::Heap && step.writesShared())
      step.pass.store->release(id);
  if (step.pass.inputs)
    for (const RegionId id : pointer.targets)
      step.pass.inputs->releaseAliases(step, id);
}

} // namespace numan::fixpoint
