#include "semantics/library_invariants.h"

#include "semantics/access.h"
#include "semantics/clobber.h"
#include "semantics/evaluate.h"
#include "semantics/memory.h"

#include <numeric>

namespace numan::fixpoint {
namespace {

constexpr ir::Type markType{ir::Type::Int, false, 8};

Operand memberOf(Step &step, RegionId id, Offset start, const Guess::Scalar &member) {
  const Operand read = loadFromRegions(
      step, {Value::address(id, Range::constant(start + member.offset))}, member.type, true);
  if (read.value.isEmpty())
    return {Value::any(member.type)};
  return member.type.kind == ir::Type::Pointer
             ? read
             : convert(step, read, member.type.bits, member.type.isSigned);
}

Operand bytesNeeded(const Guess &guess, const Operand &count) {
  return plus(scale(plus(scale(count, guess.multiple), guess.isStrict), guess.elementSize),
              guess.header);
}

Slots slotOf(const Guess::Scalar &member, Offset start) {
  return Slots::at(start + member.offset, sizeOf(member.type));
}

bool isOverwritten(const Slots &slots, const Range &starts, Wide longest) {
  return starts.lo() < slots.end() && slots.first < starts.hi() + longest;
}

} // namespace

bool LibraryInvariants::supports(const Guess &guess) {
  return (guess.kind == Guess::Count && guess.members.size() == 2) ||
         guess.kind == Guess::Flexible || guess.kind == Guess::Order ||
         (guess.kind == Guess::Below && !guess.leaks) ||
         (guess.kind == Guess::Bounded && !guess.hasPointer());
}

/// Calls visit(guess, starts) on the guesses of each record in the objects of the type at `starts`.
template <class F>
void LibraryInvariants::forEachInstance(ir::CTypeId type, const Slots &starts, F &&visit) const {
  if (type == ir::none)
    return;
  const ir::CType &own = program_.cTypes[type];
  if (own.kind == ir::CType::Array && isRecord(program_, withoutArrays(program_, type))) {
    const auto step = std::max<Offset>(static_cast<Offset>(program_.cTypes[own.element].size), 1);
    const Offset span = own.size ? static_cast<Offset>(own.size) - step : offsetLimit / 4;
    forEachInstance(own.element,
                    {starts.first, std::min(starts.last + span, offsetLimit / 2),
                     std::gcd(starts.stride, step)},
                    visit);
  }
  if (own.kind != ir::CType::Record)
    return;
  for (const GuessId id : alive_)
    if (isSameRecord(program_, guesses_.all[id].record, type))
      visit(id, starts);
  for (const ir::CType::Field &field : own.fields) {
    const auto at = static_cast<Offset>(field.offset);
    forEachInstance(field.type, {starts.first + at, starts.last + at, starts.stride}, visit);
  }
}

LibraryInvariants::LibraryInvariants(const Inputs &inputs, const ir::Program &program,
                                     const Guesses &guesses, const std::vector<GuessId> &alive,
                                     Evidence *evidence, const NewRecords *newRecords)
    : inputs_(inputs), program_(program), guesses_(guesses), alive_(alive), evidence_(evidence),
      newRecords_(newRecords) {
  for (std::uint32_t id = 0; id < inputs.layout.objects.size(); ++id)
    if (const InputObject &object = inputs.layout.objects[id];
        !object.isSummary && object.anchor == ir::none)
      forEachInstance(object.view, {}, [&](GuessId guess, const Slots &starts) {
        if (starts.isSingle())
          named_.push_back({inputs.regionOf(id), starts.first, guess});
      });
  findArrays();
}

const InputObject *LibraryInvariants::objectAt(RegionId holder, Offset offset) const {
  for (const InputObject &object : inputs_.layout.objects)
    if (object.pointer.holder != ir::none && inputs_.regionOf(object.pointer.holder) == holder &&
        object.pointer.offset == offset)
      return &object;
  return nullptr;
}

void LibraryInvariants::assume(Step &step, const Subject &subject) const {
  const Guess &guess = guesses_.all[subject.guess];
  const Guess::Scalar &last = guess.members.back();
  const auto read = [&](const Guess::Scalar &member) {
    return memberOf(step, subject.region, subject.start, member);
  };
  const auto narrow = [&](const Range &allowed) {
    const Operand number = read(last);
    const Range range = meet(number.range(), allowed);
    if (range.isEmpty() || range == number.range())
      return;
    const Slots slot = slotOf(last, subject.start);
    editRegion(step, subject.region)
        .contents.write(slot.first, slot.size, Value::number(range), step.pass.memory());
    if (number.form)
      assumeInformative(*step.state.relations, *number.form, range);
  };
  if (guess.kind == Guess::Below)
    return assumeOfElements(step, subject, read(guess.members[1]), read(last));
  if (guess.kind == Guess::Bounded)
    return narrow(guess.range);
  if (guess.kind == Guess::Order)
    return assumeAtMost(step, plus(read(guess.members.front()), guess.isStrict), read(last));
  narrow(Range::atMost(step.pass.maxObjectSize() / guess.elementSize));
  const InputObject *objects = inputs_.layout.objects.data();
  if (guess.kind == Guess::Count) {
    if (const InputObject *buffer =
            objectAt(subject.region, subject.start + guess.members.front().offset))
      assumeAtMost(
          step, bytesNeeded(guess, read(last)),
          sizeOfRegion(step, inputs_.regionOf(static_cast<std::uint32_t>(buffer - objects))));
  } else if (const InputObject &own = objects[step.pass.names.region(subject.region).id];
             own.pointer.parameter != ir::none) {
    assumeAtMost(step, plus(bytesNeeded(guess, read(last)), subject.start),
                 sizeOfRegion(step, subject.region));
    // Its size can no longer stand for null.
    step.state.variables[own.pointer.parameter].mayBeNull = !own.isNonNull;
  }
}

bool LibraryInvariants::assume(Step &step) const {
  std::set<ir::CTypeId> records;
  for (const Subject &subject : named_) {
    assume(step, subject);
    step.finish();
    records.insert(guesses_.all[subject.guess].record);
  }
  for (const ir::CTypeId record : records) {
    std::string text;
    for (const TypeInvariant &invariant : guesses_.describe(alive_))
      if (invariant.record == record)
        text += (text.empty() ? "" : " && ") + invariant.text;
    step.pass.findings.assume(program_.cTypes[record].position, Assumption::TypeInvariant,
                              "'" + text + "' of '" + program_.cTypes[record].name + "'");
  }
  return !records.empty();
}

std::vector<Slots> LibraryInvariants::membersIn(RegionId id) const {
  std::vector<Slots> members;
  for (const Subject &subject : named_)
    for (const Guess::Scalar &member : guesses_.all[subject.guess].members)
      if (const Slots slot = slotOf(member, subject.start);
          subject.region == id && std::ranges::count(members, slot) == 0)
        members.push_back(slot);
  std::ranges::sort(members, {}, &Slots::first);
  return members;
}

bool LibraryInvariants::holds(Step &step, const Subject &subject) const {
  State copy = step.state;
  Step look(step, copy);
  const Guess &guess = guesses_.all[subject.guess];
  Operand last = memberOf(look, subject.region, subject.start, guess.members.back());
  if (guess.kind == Guess::Bounded)
    return tightenTo(look, last, guess.range);
  if (guess.kind == Guess::Flexible)
    return provesWithin(look, subject.region, plus(bytesNeeded(guess, last), subject.start));
  const Operand first = memberOf(look, subject.region, subject.start, guess.members.front());
  if (guess.kind == Guess::Below)
    return holdsOfElements(look, subject, first.value,
                           memberOf(look, subject.region, subject.start, guess.members[1]), last);
  if (guess.kind == Guess::Order)
    return provesAtMost(look, plus(first, guess.isStrict), last);
  if (bytesNeeded(guess, last).range().hi() <= 0 && first.value.kind != Value::Address)
    return true;
  if (!provesAtMost(look, bytesNeeded(guess, last), bytesLeft(look, first)))
    return false;
  for (const RegionId id : first.value.targets)
    if (step.pass.names.kindOf(id) == RegionInfo::Input)
      evidence_->buffers.insert(step.pass.names.region(id).id);
  return true;
}

Range LibraryInvariants::markOf(Step &step, std::size_t index) const {
  const Region *marks = step.state.regions.find(marks_.first);
  return marks ? marks->contents
                     .read(Slots::at(marks_.second + static_cast<Offset>(index), 1), markType,
                           step.pass.memory())
                     .range
               : Range::constant(Untouched);
}

void LibraryInvariants::mark(Step &step, std::size_t index, Mark mark) const {
  editRegion(step, marks_.first)
      .contents.write(marks_.second + static_cast<Offset>(index), 1, Value::constant(mark),
                      step.pass.memory());
}

/// If the write `isInFirst` element of a named object, only those in its arrays have no name.
void LibraryInvariants::refuteUnnamed(ir::CTypeId type, const Inputs::Write &write,
                                      bool isInFirst) {
  const Wide size = program_.cTypes[type].size;
  Range starts = write.offsets;
  if (!flexibleMemberOf(program_, type) && !starts.isWithin({0, size - 1}))
    starts = Range(0, size - 1).congruent(commonDivisor(starts.stride(), size), starts.phase());
  const bool wraps = !flexibleMemberOf(program_, type) && starts.hi() + write.longest > size;
  forEachInstance(type, {}, [&](GuessId guess, const Slots &at) {
    if (isInFirst && at.isSingle())
      return;
    for (const Guess::Scalar &member : guesses_.all[guess].members)
      if (wraps || isOverwritten({at.first + member.offset, at.last + member.offset, at.stride,
                                  sizeOf(member.type)},
                                 starts, write.longest))
        evidence_->refuted.insert(guess);
  });
}

void LibraryInvariants::noteOwnInstances(RegionId id, ir::CTypeId type, Offset start) {
  forEachInstance(type, Slots::at(start, 1), [&](GuessId guess, const Slots &at) {
    if (at.isSingle())
      own_.insert({id, at.first, guess});
  });
}

/// Only a single instance can be checked.
void LibraryInvariants::noteResult(Step &step, ir::SiteId site, const Value &pointer) {
  if (!evidence_)
    return;
  for (auto at = newRecords_->lower_bound({site, 0}); at != newRecords_->end() && at->first == site;
       ++at)
    for (const RegionId id : pointer.targets) {
      const ir::CTypeId type = at->second;
      const Region *region = step.state.regions.find(id);
      const bool isOne = region && pointer.range.isConstant() &&
                         step.pass.names.kindOf(id) == RegionInfo::Heap &&
                         (flexibleMemberOf(program_, type) ||
                          region->size.hi() < pointer.range.lo() + 2 * program_.cTypes[type].size);
      forEachInstance(type, {}, [&](GuessId guess, const Slots &starts) {
        if (isOne && starts.isSingle())
          own_.insert({id, static_cast<Offset>(pointer.range.lo()) + starts.first, guess});
        else
          evidence_->refuted.insert(guess);
      });
    }
}

void LibraryInvariants::noteUnknownWrite(ir::ExprId address) {
  if (const Guesses::Bearing *bearing = evidence_ ? guesses_.bearingOn(address) : nullptr)
    for (const GuessId id : bearing->onWrite)
      if (std::ranges::count(guesses_.all[id].members, bearing->offset, &Guess::Scalar::offset) > 0)
        evidence_->refuted.insert(id);
}

void LibraryInvariants::noteWrite(Step &step, RegionId id, const Inputs::Write &write,
                                  const StoredPointers &pointers) {
  if (!evidence_ || step.isOver())
    return;
  noteElementWrite(step, id, write);
  Names &names = step.pass.names;
  if (const Member *link = pointers.declaredAt(write.address); link && pointers.isLink(*link) &&
                                                               write.value.kind == Value::Address &&
                                                               write.value.range.is(0))
    for (const RegionId target : write.value.targets)
      if (names.kindOf(target) == RegionInfo::Heap) {
        linked_.emplace(target, *link);
        noteOwnInstances(target, program_.cTypes[link->type].element, 0);
      }
  const InputObject *object = names.kindOf(id) == RegionInfo::Input
                                  ? &inputs_.layout.objects[names.region(id).id]
                                  : nullptr;
  if (!object) {
    if (!write.scalar && write.offsets.is(0))
      filled_ |= Targets(id);
    if (const Guesses::Bearing *bearing = guesses_.bearingOn(write.address);
        bearing && write.offsets.isConstant())
      noteOwnInstances(id, guesses_.all[bearing->onWrite.front()].record,
                       static_cast<Offset>(write.offsets.lo()) - bearing->offset);
    else
      noteUnknownWrite(write.address);
    return;
  }
  if (!isRecord(program_, object->view) || isBytes(program_, object->view))
    return noteUnknownWrite(write.address);
  const bool isInFirst = !object->isSummary && write.offsets.lo() >= 0 &&
                         (flexibleMemberOf(program_, object->view) ||
                          write.offsets.hi() + write.longest <= program_.cTypes[object->view].size);
  refuteUnnamed(object->view, write, isInFirst);
  for (std::size_t index = 0; index < named_.size() && isInFirst; ++index) {
    const Subject &subject = named_[index];
    bool isTouched = false;
    for (const Guess::Scalar &member : guesses_.all[subject.guess].members)
      if (const Slots slot = slotOf(member, subject.start);
          subject.region == id && isOverwritten(slot, write.offsets, write.longest)) {
        written_.emplace(id, slot.first);
        isTouched = true;
      }
    if (isTouched)
      mark(step, index, holds(step, subject) ? Kept : Broken);
  }
}

void LibraryInvariants::checkNamed(Step &step) {
  for (std::size_t index = 0; index < named_.size(); ++index)
    if (markOf(step, index).hi() >= Broken) {
      if (step.pass.mode.isRecording && !holds(step, named_[index]))
        evidence_->refuted.insert(named_[index].guess);
      mark(step, index, Kept);
    }
}

void LibraryInvariants::checkOwn(Step &step, const Targets &seen, bool isExit) {
  if (!step.pass.mode.isRecording)
    return;
  for (const Subject &subject : own_)
    for (const RegionId id : {subject.region, step.pass.names.region(subject.region).older}) {
      if (!seen.contains(id) || !step.state.regions.find(id))
        continue;
      if (!holds(step, {id, subject.start, subject.guess}))
        evidence_->refuted.insert(subject.guess);
      if (isExit && step.pass.names.kindOf(id) == RegionInfo::Heap)
        evidence_->built.insert(guesses_.all[subject.guess].record);
    }
}

void LibraryInvariants::checkAtCallback(Step &step, Targets handed) {
  if (!evidence_)
    return;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    const auto id = static_cast<RegionId>(key);
    if (const RegionInfo::Kind kind = step.pass.names.kindOf(id);
        kind == RegionInfo::Declared ? program_.objects[id].function == ir::none
                                     : kind != RegionInfo::Heap)
      handed |= Targets(id);
  });
  checkNamed(step);
  checkOwn(step, reachableFrom(step, handed), false);
}

/// An entry fills an instance in if it writes every member that is guessed about, and either does
/// so on every path or never looks at the numbers.
void LibraryInvariants::noteBuilt(Step &step) {
  std::map<std::tuple<RegionId, Offset, ir::CTypeId>, std::pair<bool, bool>> instances;
  for (std::size_t index = 0; index < named_.size(); ++index) {
    const Subject &subject = named_[index];
    const Guess &guess = guesses_.all[subject.guess];
    auto &[isWritten, isBlind] =
        instances.try_emplace({subject.region, subject.start, guess.record}, true, true)
            .first->second;
    if (markOf(step, index).lo() == Untouched)
      leftUntouched_.insert(guess.record);
    for (const Guess::Scalar &member : guess.members) {
      const Offset offset = subject.start + member.offset;
      isWritten &= written_.contains({subject.region, offset});
      isBlind &= std::ranges::none_of(inputs_.layout.numbers, [&](const InputNumber &number) {
        return number.slot.holder != ir::none &&
               inputs_.regionOf(number.slot.holder) == subject.region &&
               number.slot.offset == offset;
      });
    }
  }
  for (const auto &[instance, traits] : instances)
    if (const ir::CTypeId record = std::get<2>(instance); traits.first && traits.second)
      evidence_->builtBlindly.insert(record);
    else if (traits.first && !leftUntouched_.contains(record))
      evidence_->built.insert(record);
    else if (traits.first)
      evidence_->built.erase(record);
}

/// A new object that is too small, or whose own links were never set, shows that the library does
/// not keep them whole.
void LibraryInvariants::checkLinks(Step &step, const Targets &seen,
                                   const StoredPointers &pointers) const {
  for (const auto &[id, link] : linked_) {
    const Region *region = step.state.regions.find(id);
    if (!region || region->isMultiple || !seen.contains(id))
      continue;
    const ir::CTypeId type = program_.cTypes[link.type].element;
    const ir::CType::Field *flexible = flexibleMemberOf(program_, type);
    if (region->size.isConstant() &&
        region->size.lo() < (flexible ? flexible->offset : program_.cTypes[type].size))
      evidence_->brokenLinks.push_back(link);
    for (const Member &member :
         filled_.contains(id) ? std::vector<Member>() : membersOf(program_, type))
      if (program_.cTypes[member.type].kind == ir::CType::Pointer && pointers.isLink(member) &&
          member.slots.isSingle() && memberAt(program_, type, Range::constant(member.slots.first)))
        if (const Value held =
                region->contents.read(member.slots, step.pass.pointerType(), step.pass.memory());
            held.mayBeGarbage || (held.kind == Value::Number && !held.mayBeForeign &&
                                  held.targets.empty() && !held.range.is(0)))
          evidence_->brokenLinks.push_back(member);
  }
}

void LibraryInvariants::checkAtExit(Step &step, const StoredPointers &pointers) {
  Targets roots;
  step.state.regions.forEach([&](std::uint64_t key, const Region &) {
    if (const auto id = static_cast<RegionId>(key); step.pass.names.kindOf(id) != RegionInfo::Heap)
      roots |= Targets(id);
  });
  for (const ir::VarId result : program_.functions[step.pass.entry].results) {
    const ir::CTypeId type = program_.variables[result].cType;
    const Value value = readVariable(step, result).value;
    roots |= value.targets;
    if (type == ir::none || value.kind != Value::Address || !value.range.is(0) ||
        !pointers.isLink({{}, type}))
      continue;
    for (const RegionId id : value.targets)
      if (step.pass.names.kindOf(id) != RegionInfo::Input) {
        noteOwnInstances(id, program_.cTypes[type].element, 0);
        linked_.emplace(id, Member{{}, type});
      }
  }
  noteBuilt(step);
  checkNamed(step);
  const Targets seen = reachableFrom(step, roots);
  checkOwn(step, seen, true);
  checkLinks(step, seen, pointers);
}

} // namespace numan::fixpoint
