// The objects behind the pointers in a caller's memory, to any depth. A summary stands for all
// those of one type. Where nothing else is known of such a pointer, it is null, leads to the
// summary, or is one that this call has stored in the caller's memory. The latter are kept in the
// record: a region that no pointer leads to, with one cell for each summary.
#include "semantics/clobber.h"
#include "semantics/inputs.h"
#include "semantics/library_invariants.h"
#include "semantics/lifetime.h"
#include "semantics/memory.h"

namespace numan::fixpoint {
namespace {

/// A constant offset past the first struct may be that of a larger one, which starts with it.
std::optional<Member> declaredAt(const ir::Program &program, ir::CTypeId type,
                                 const Range &offsets) {
  const bool isPastFirst = isRecord(program, type) && !flexibleMemberOf(program, type) &&
                           offsets.isConstant() && offsets.lo() >= program.cTypes[type].size;
  return isPastFirst || offsets.lo() < 0 ? std::nullopt : memberAt(program, type, offsets);
}

bool isPointer(const ir::Program &program, const Member &member) {
  return program.cTypes[member.type].kind == ir::CType::Pointer;
}

} // namespace

void Inputs::assumeLinks(Pass &pass) const { pass.findings.assume({}, Assumption::LinkedObjects); }

void Inputs::installRecord(Step &step) const {
  if (!summaries_.empty() || invariants)
    install(step, record_, {Contents::zeros(), Range::constant(0)});
}

/// An index into summaries_, or none.
std::uint32_t Inputs::summaryBehind(const Member &pointer) const {
  for (std::uint32_t index = 0; index < summaries_.size() && isPointer(program_, pointer); ++index)
    if (const InputObject &summary = layout.objects[summaries_[index]];
        summary.isLinked == pointers_.isLink(pointer) &&
        isSameType(program_, summary.element, program_.cTypes[pointer.type].element))
      return index;
  return ir::none;
}

Targets Inputs::summariesBehind(const Area &area) const {
  Targets found;
  for (const Member &member : membersOf(program_, area.object->view))
    if (const std::uint32_t index = summaryBehind(member); index != ir::none)
      found |= Targets(regionOf(summaries_[index]));
  return found;
}

void Inputs::follow(Step &step, const Member &pointer, Value &read) const {
  Pass &pass = step.pass;
  const std::uint32_t index = summaryBehind(pointer);
  const Region *stored = step.state.regions.find(record_);
  if (index == ir::none || (!stored && !pass.store))
    return;
  const InputObject &summary = layout.objects[summaries_[index]];
  const ir::Type type = pass.pointerType();
  Value followed = Value::start(regionOf(summaries_[index]), sizesOf(pass, summary));
  followed.mayBeNull = true;
  if (stored)
    absorb(
        followed,
        stored->contents.read(Slots::at(index * sizeOf(type), sizeOf(type)), type, pass.memory()),
        type.bits);
  if (followed.kind != Value::Address)
    return;
  read = std::move(followed);
  if (summary.isLinked)
    assumeLinks(pass);
}

void Inputs::followPointer(Step &step, RegionId id, const Range &offsets, Value &read) const {
  if (read.kind == Value::Number && read.mayBeForeign && regions_.contains(id))
    if (const auto member = declaredAt(program_, areas_[indexOf(id)].object->view, offsets))
      follow(step, *member, read);
}

void Inputs::followDeclared(Step &step, const Value &pointer, ir::ExprId address,
                            Operand &read) const {
  if (read.value.kind == Value::Number && read.value.mayBeForeign &&
      pointer.kind == Value::Address && regions_.contains(pointer.targets))
    if (const Member *member = pointers_.declaredAt(address))
      follow(step, *member, read.value);
}

/// A modular pass has no record, since the summaries stand for all that is stored in them.
void Inputs::record(Step &step, const Member &pointer, const Value &stored) const {
  const ir::CTypeId pointee = program_.cTypes[pointer.type].element;
  if (!step.pass.store)
    return record(step, pointee, stored);
  if (!step.writesShared() || !pointers_.isLink(pointer) ||
      (stored.isConstant() && stored.range.is(0)))
    return;
  const ir::CType::Field *flexible = flexibleMemberOf(program_, pointee);
  if (stored.mayBeGarbage || !stored.room.startsInside(stored.range) ||
      !stored.room.hasAhead(flexible ? flexible->offset : program_.cTypes[pointee].size))
    brokenLinks.push_back(pointer);
}

void Inputs::record(Step &step, ir::CTypeId pointee, const Value &stored) const {
  const ir::Type type = step.pass.pointerType();
  for (std::uint32_t index = 0; index < summaries_.size(); ++index) {
    if (!isSameType(program_, layout.objects[summaries_[index]].element, pointee))
      continue;
    const Slots cell = Slots::at(index * sizeOf(type), sizeOf(type));
    Value known = step.state.regions.find(record_)->contents.read(cell, type, step.pass.memory());
    // A number is garbage beside an address, but would hide it as a join with null.
    if (known.kind == Value::Number && known.range.is(0))
      known = Value::start(regionOf(summaries_[index]),
                           sizesOf(step.pass, layout.objects[summaries_[index]]));
    if (!absorb(known, stored, type.bits))
      continue;
    noteStored(step.pass, record_, known.targets);
    editRegion(step, record_).contents.write(cell.first, cell.size, known, step.pass.memory());
  }
}

/// The library's own objects may be stored where no type tells what for.
void Inputs::recordUntyped(Step &step, const Targets &stored) const {
  for (const RegionId id : stored) {
    const RegionInfo::Kind kind = step.pass.names.kindOf(id);
    if (step.pass.store || (kind != RegionInfo::Heap && kind != RegionInfo::Declared))
      continue;
    const ir::CTypeId declared = kind == RegionInfo::Heap ? ir::none : program_.objects[id].cType;
    for (const std::uint32_t summary : summaries_)
      if (const ir::CTypeId element = layout.objects[summary].element;
          isWritable(step.pass, id) &&
          (!isRecord(program_, element) || isBytes(program_, withoutArrays(program_, declared)) ||
           containsRecord(program_, declared, element)))
        record(step, element, Value::address(id, Range::atLeast(0)));
  }
}

void Inputs::recordWrite(Step &step, const Area &area, const Write &write) const {
  if ((!step.state.regions.find(record_) && !step.pass.store) ||
      (write.value.isConstant() && write.value.range.is(0) && !write.scalar))
    return;
  const ir::Type pointer = step.pass.pointerType();
  const ir::CTypeId view = area.object ? area.object->view : area.element;
  const auto member = write.scalar ? declaredAt(program_, view, write.offsets) : std::nullopt;
  if (member && program_.cTypes[member->type].size == std::uint64_t(sizeOf(*write.scalar))) {
    if (isPointer(program_, *member))
      return record(step, *member, write.value);
    return recordUntyped(step, write.value.targets);
  }
  if (const Member *declared = pointers_.declaredAt(write.address);
      declared && write.scalar && write.scalar->kind == ir::Type::Pointer) {
    if (isBytes(program_, program_.cTypes[declared->type].element))
      recordUntyped(step, write.value.targets);
    return record(step, *declared, write.value);
  }
  if (isBytes(program_, view) || write.scalar || write.offsets.lo() < 0)
    recordUntyped(step, write.value.targets);
  if (isBytes(program_, view))
    return;

  const Wide size = program_.cTypes[view].size;
  const Wide longest = write.scalar ? sizeOf(*write.scalar) : write.longest;
  const ir::CType::Field *flexible = flexibleMemberOf(program_, view);
  Range starts = write.offsets;
  if (!flexible && !starts.isWithin({0, size - 1}))
    starts = Range(0, size - 1).congruent(commonDivisor(starts.stride(), size), starts.phase());
  const bool staysInside = starts.hi() + longest <= size;
  const Region &region = *step.region(area.region);
  const bool isExact = staysInside && starts == write.offsets;
  std::vector<Member> members = area.element == view ? area.members : membersOf(program_, view);
  if (flexible && !staysInside)
    for (Member inner : membersOf(program_, withoutArrays(program_, flexible->type))) {
      inner.slots = Slots::at(static_cast<Offset>(flexible->offset), offsetLimit / 2);
      members.push_back(std::move(inner));
    }
  for (const Member &held : members)
    if (isPointer(program_, held) &&
        ((!staysInside && !flexible) ||
         (held.slots.first < starts.hi() + longest && starts.lo() < held.slots.end())))
      record(step, held,
             isExact ? region.contents.read(held.slots, pointer, step.pass.memory())
                     : Value::any(pointer));
}

bool Inputs::staysRecorded(const Pass &pass, RegionId id, const Targets &written) const {
  return id == record_ && std::ranges::none_of(written, [&](RegionId target) {
           const RegionInfo::Kind kind = pass.names.kindOf(target);
           return kind == RegionInfo::Heap ||
                  (kind == RegionInfo::Declared && isWritable(pass, target));
         });
}

void Inputs::callOutside(Step &step, const Targets &handed) const {
  if (invariants)
    invariants->checkAtCallback(step, handed);
}

void Inputs::noteResult(Step &step, ir::SiteId site, const Value &result) const {
  if (invariants)
    invariants->noteResult(step, site, result);
}

/// Such code keeps no pointer, so the caller's objects come to hold none that they did not.
bool Inputs::lend(Step &step, RegionId id) {
  if (invariants)
    invariants->noteLent(step, id);
  if (!regions_.contains(id) || step.pass.store)
    return false;
  clobber(step, id);
  writeAliases(step, id, std::nullopt, {});
  return true;
}

} // namespace numan::fixpoint
