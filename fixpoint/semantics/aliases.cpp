// What a write to one of the caller's objects, or its end, may do to the others.
#include "semantics/clobber.h"
#include "semantics/inputs.h"
#include "semantics/library_invariants.h"
#include "semantics/library_objects.h"
#include "semantics/memory.h"

#include <algorithm>

namespace numan::fixpoint {

/// One write, as one other area sees it.
class Inputs::Aliasing {
public:
  Aliasing(const Inputs &inputs, Step &step, const Area &written, const Area &other,
           Targets madeFrom)
      : inputs_(inputs), step_(step), pass_(step.pass), program_(step.program), written_(written),
        other_(other), madeFrom_(std::move(madeFrom)) {}

  void run(const std::optional<Write> &write) {
    if (!write)
      return overwrite();
    if (inputs_.invariants && inputs_.invariants->keepsApart(written_.region, other_.region))
      return;
    if (inputs_.invariants && written_.object &&
        !fixpoint::isRecord(program_, written_.object->view))
      spared_ = inputs_.invariants->membersIn(other_.region);
    if (!typesMayOverlap())
      return noteTypeRule();
    const bool isBuffer = inputs_.isBufferOf(written_, other_);
    if (isBuffer || inputs_.isBufferOf(other_, written_))
      return noteApart(isBuffer ? written_ : other_);
    if (other_.object && other_.object->isSummary)
      return overwrite();
    const bool isOneRecord = isRecord(written_) && isRecord(other_) &&
                             isSameRecord(program_, written_.element, other_.element);
    if (!write->scalar || isBytes(other_) || (sizeOf(*write->scalar) == 1 && !isOneRecord))
      return overwrite();
    noteTypeRule();
    if (isOneRecord)
      writeSameField(*write);
    else
      writeLikeMembers(*write);
  }

  /// The object is a whole scalar, or a pair of pointers such as tzname.
  void writeWholeScalar(const ir::Type &type) {
    const ir::Type own = isBytes(other_) ? type : scalarType(program_.cTypes[other_.element]);
    if (!isRecord(other_) && !other_.object->isString && own.kind == type.kind &&
        own.bits == type.bits &&
        step_.state.regions.find(other_.region)->size.lo() <= 2 * sizeOf(type))
      mayWrite(Slots::over(Range(0, type.kind == ir::Type::Pointer ? sizeOf(type) : 0)
                               .congruent(sizeOf(type), 0),
                           sizeOf(type)),
               Value::any(type));
  }

  void noteApart(const Area &buffer) {
    assume(Assumption::BufferApart, buffer.object->pointer.name);
  }

private:
  bool isRecord(const Area &area) const { return fixpoint::isRecord(program_, area.element); }
  bool isBytes(const Area &area) const { return fixpoint::isBytes(program_, area.element); }
  Offset elementSize() const { return static_cast<Offset>(program_.cTypes[other_.element].size); }

  /// A global is a whole object, which lies inside no other.
  bool mayLieIn(const Area &inner, const Area &outer) const {
    if (isRecord(inner))
      return (inner.object && containsRecord(program_, outer.element, inner.element)) ||
             isSameRecord(program_, outer.element, inner.element);
    return inner.object || !isRecord(outer);
  }

  bool typesMayOverlap() const {
    return isBytes(written_) || isBytes(other_) || mayLieIn(written_, other_) ||
           mayLieIn(other_, written_);
  }

  void writeSameField(const Write &write) {
    const Offset size = sizeOf(*write.scalar), period = elementSize();
    if (!write.offsets.isWithin({0, period - size}) || flexibleMemberOf(program_, other_.element))
      return writeLikeMembers(write);
    if (size == 1 && !write.offsets.isConstant())
      mayWrite(Slots::over(write.offsets, size), Value::any(*write.scalar, madeFrom_));
    else
      mayWrite(Slots::over(write.offsets, size), write.value);
    forgetLaterElements();
  }

  /// Whether the machine type of the write may differ from that of the scalars that it changes.
  bool isIrregular(const Write &write) const {
    // A whole vector or complex number is stored as an unsigned integer of any value.
    if (!isRecord(written_))
      return isBytes(written_) && write.scalar->kind == ir::Type::Int &&
             (written_.element != ir::none || write.scalar->bits >= 64) &&
             !write.scalar->isSigned && write.value.range.contains(Value::any(*write.scalar).range);
    const auto period = static_cast<Offset>(program_.cTypes[written_.element].size);
    const Range &offsets = write.offsets;
    if (const ir::CType::Field *flexible = flexibleMemberOf(program_, written_.element);
        flexible && offsets.hi() >= flexible->offset &&
        !irregularPartsOf(program_, withoutArrays(program_, flexible->type)).empty())
      return true;
    if (period == 0 || written_.irregular.empty())
      return period == 0;
    const Range inElement =
        offsets.isWithin({0, period - 1})
            ? offsets
            : Range(0, period - 1)
                  .congruent(commonDivisor(offsets.stride(), period), offsets.phase());
    return std::ranges::any_of(written_.irregular, [&](const Slots &part) {
      return overlap(Slots::over(inElement, sizeOf(*write.scalar)), part) != Overlap::None;
    });
  }

  /// The member that is written, if the write is to the first element and as that is declared.
  std::optional<Member> declaredMember(const Write &write) const {
    if (isBytes(written_) ||
        !write.offsets.isWithin(
            {0, isRecord(written_) ? Wide(program_.cTypes[written_.element].size) - 1 : infinity}))
      return std::nullopt;
    const auto member = memberAt(program_, written_.element, write.offsets);
    const ir::Type type = member ? scalarType(program_.cTypes[member->type]) : ir::Type();
    return type.kind == write.scalar->kind && type.bits == write.scalar->bits ? member
                                                                              : std::nullopt;
  }

  bool mayBeOne(const Member &a, const Member &b) const {
    if (a.record != ir::none && b.record != ir::none)
      return a.field == b.field && isSameRecord(program_, a.record, b.record);
    const ir::CType &x = program_.cTypes[a.type], &y = program_.cTypes[b.type];
    return x.kind != ir::CType::Pointer || fixpoint::isBytes(program_, x.element) ||
           fixpoint::isBytes(program_, y.element) || isSameType(program_, x.element, y.element);
  }

  void writeLikeMembers(const Write &write) {
    constexpr std::size_t mostMembers = 100;
    if (other_.members.size() > mostMembers || write.scalar->bits % 8 != 0 ||
        sizeOf(*write.scalar) == 1 || isIrregular(write))
      return overwrite();
    const Offset size = sizeOf(*write.scalar);
    for (const Slots &part : other_.irregular)
      if (part.size >= size)
        mayWrite(Patch::foreign(part.first, part.end(), madeFrom_));
    const auto own = declaredMember(write);
    for (const Member &member : other_.members)
      if (const ir::Type type = scalarType(program_.cTypes[member.type]);
          type.kind == write.scalar->kind && member.slots.size == size &&
          (!own || mayBeOne(*own, member)) && std::ranges::count(spared_, member.slots) == 0)
        mayWrite(isRecord(other_) ? member.slots
                                  : Slots{0, (offsetLimit / size - 1) * size, size, size},
                 write.value);
    if (isRecord(other_))
      forgetLaterElements();
  }

  void forgetLaterElements() {
    const Offset first =
        other_.object && other_.object->header ? other_.object->header : elementSize();
    if (step_.state.regions.find(other_.region)->size.hi() > first)
      mayWrite(Patch::foreign(first, offsetLimit, madeFrom_));
  }

  void mayWrite(const Slots &slots, const Value &value) {
    mayWrite({Patch::Scalars, slots, value});
  }

  void mayWrite(const Patch &patch) {
    const Region &before = *step_.state.regions.find(other_.region);
    if (!before.terminators.empty() || (before.contents.isUnknown() && !inputs_.invariants))
      return overwrite();
    forgetCellDims(step_, other_.region, patch.slots);
    noteStored(pass_, other_.region, madeFrom_);
    editRegion(step_, other_.region).contents.mayWrite(patch, pass_.memory());
  }

  /// A contract speaks of a string's length on entry, so it needs that length to last. Of a string
  /// that is changed in place, only the last byte is kept.
  std::vector<Terminator> keptTerminators() const {
    std::vector<Terminator> kept;
    if (pass_.observer && other_.object && other_.object->isString)
      for (const Terminator &terminator : step_.state.regions.find(other_.region)->terminators)
        if (terminator.anchor == Terminator::witness ||
            (terminator.anchor == 0 && !other_.isWritten))
          kept.push_back(terminator);
    return kept;
  }

  void overwriteAllButSpared() {
    Offset begin = 0;
    for (const Slots &member : std::exchange(spared_, {}))
      if (const Offset gap = std::exchange(begin, member.end()); gap < member.first)
        mayWrite(Patch::foreign(gap, member.first, Targets(madeFrom_) |= Targets(other_.region)));
    mayWrite(Patch::foreign(begin, offsetLimit, Targets(madeFrom_) |= Targets(other_.region)));
  }

  void overwrite() {
    if (!spared_.empty())
      return overwriteAllButSpared();
    std::vector<Terminator> kept = keptTerminators();
    if (kept.empty())
      return clobber(step_, other_.region, madeFrom_);
    assume(Assumption::StringKeepsLength, other_.object->pointer.name);
    if (step_.state.relations)
      for (const Dim dim : pass_.names.region(other_.region).dims)
        if (const DimInfo info = pass_.names.dim(dim);
            info.kind != DimInfo::Size &&
            (info.kind != DimInfo::Terminator ||
             std::ranges::count(kept, info.offset, &Terminator::anchor) == 0))
          step_.state.relations->forget(Variable(dim));
    noteStored(pass_, other_.region, madeFrom_);
    Region &region = editRegion(step_, other_.region);
    Targets pointees = region.contents.pointees();
    region.contents = Contents::unknown(pointees |= madeFrom_);
    region.terminators = std::move(kept);
  }

  void assume(Assumption::Kind kind, const std::string &name) {
    if (pass_.mode.isRecording)
      pass_.findings.assume(program_.functions[pass_.entry].position, kind, name);
  }

  void noteTypeRule() {
    if (!std::exchange(inputs_.usesTypeRule_, true))
      pass_.findings.assume({}, Assumption::DeclaredTypes);
  }

  const Inputs &inputs_;
  Step &step_;
  Pass &pass_;
  const ir::Program &program_;
  const Area &written_, &other_;
  const Targets madeFrom_;
  std::vector<Slots> spared_; ///< The members that the caller leaves to the library.
};

/// Whether `buffer` is an array of scalars behind a stored pointer, and `other` a struct of the
/// caller's or the place of that pointer.
bool Inputs::isBufferOf(const Area &buffer, const Area &other) const {
  if (!buffer.object || !other.object || isRecord(program_, buffer.element))
    return false;
  const std::uint32_t holder = buffer.object->pointer.holder;
  if (holder != ir::none && &areas_[holder] == &other)
    return true;
  return (holder != ir::none || buffer.object->isSummary) && isRecord(program_, other.element);
}

void Inputs::writeLibraryScalar(Step &step, const ir::Type &type) {
  for (const Area &other : areas_)
    if (other.object && shared_.contains(other.region) && step.state.regions.find(other.region))
      Aliasing(*this, step, other, other, {}).writeWholeScalar(type);
}

void Inputs::writeOutsideGlobals(Step &step, bool isSystem) {
  std::vector<ir::Type> scalars;
  if (isSystem)
    scalars = {intType, step.pass.pointerType()};
  for (const Area &area : areas_) {
    if (area.object || program_.objects[area.region].kind != ir::Object::External)
      continue;
    const ir::CTypeId type = program_.objects[area.region].cType;
    if (type != area.element || isRecord(program_, type) || isBytes(program_, type))
      writeAliases(step, area.region, Write{Range::atLeast(0)}, {});
    else if (std::ranges::count(scalars, scalarType(program_.cTypes[type])) == 0)
      scalars.push_back(scalarType(program_.cTypes[type]));
  }
  for (const ir::Type &type : scalars)
    writeLibraryScalar(step, type);
}

/// The caller may have the object from an earlier call of the function that returns it.
void Inputs::writeLibraryObject(Step &step, RegionId written) {
  if (written == fixpoint::regionOf(step.pass, Static::Errno))
    return writeLibraryScalar(step, intType);
  const bool isTime = written == fixpoint::regionOf(step.pass, Static::BrokenTime);
  if (!isTime && written != fixpoint::regionOf(step.pass, Static::Message) &&
      written != fixpoint::regionOf(step.pass, Static::TimeText))
    return;
  for (const Area &other : areas_) {
    const bool mayLieInTime = !isRecord(program_, other.element) ||
                              std::ranges::count(program_.cTypes[other.element].fields, "tm_sec",
                                                 &ir::CType::Field::name) > 0;
    if (other.object && shared_.contains(other.region) && step.state.regions.find(other.region) &&
        (isTime ? mayLieInTime : isBytes(program_, other.element)))
      Aliasing(*this, step, other, other, {}).run(std::nullopt);
  }
}

void Inputs::writeAliases(Step &step, RegionId written, const std::optional<Write> &write,
                          const Targets &madeFrom) {
  if (invariants && write)
    invariants->noteWrite(step, written, *write, pointers_);
  if (step.pass.names.kindOf(written) == RegionInfo::System)
    return writeLibraryObject(step, written);
  const bool isShared = shared_.contains(written);
  if (write && (isShared || regions_.contains(written)))
    recordWrite(step, areas_[indexOf(written)], *write);
  writesStrings |= step.writesShared() && write && written == regionOf(summaries_.back());
  if (step.pass.store)
    return regions_.contains(written) ? clobberForeign(step, {}, true, madeFrom) : void();
  if (!isShared && (write || step.pass.names.kindOf(written) != RegionInfo::Input))
    return;
  Area &own = areas_[indexOf(written)];
  if (!isShared && isBytes(program_, own.element))
    return;
  own.isWritten = true;
  if (own.object)
    clobber(step, fixpoint::regionOf(step.pass, Static::BrokenTime));
  for (const Area &other : areas_) {
    if (!own.object && !other.object && write)
      break;
    ++step.pass.work;
    if (&other != &own && (own.object || other.object) && shared_.contains(other.region) &&
        step.state.regions.find(other.region))
      Aliasing(*this, step, own, other, madeFrom).run(write);
  }
}

void Inputs::writeUnknown(ir::ExprId address) const {
  if (invariants)
    invariants->noteUnknownWrite(address);
}

void Inputs::releaseAliases(Step &step, RegionId freed) const {
  if (!shared_.contains(freed))
    return;
  const Area &own = areas_[indexOf(freed)];
  for (const Area &other : areas_) {
    const Region *region = step.state.regions.find(other.region);
    if (!own.object || !other.object || !region || region->mayBeDead ||
        !shared_.contains(other.region))
      continue;
    if (isBufferOf(own, other))
      Aliasing(*this, step, own, other, {}).noteApart(own);
    else
      editRegion(step, other.region).mayBeDead = true;
  }
}

} // namespace numan::fixpoint
