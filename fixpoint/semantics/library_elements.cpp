// The part of LibraryInvariants that is about the elements of arrays. Such an array has one owner:
// the library allocates it, stores its address in one member and nowhere else, lends it to no
// outside code, and reads that member only of instances that the pass follows. So a write to an
// element bears on one instance, and a write through any other pointer on none.
#include "semantics/bounded_elements.h"
#include "semantics/guess_meaning.h"
#include "semantics/library_invariants.h"
#include "semantics/memory.h"

namespace numan::fixpoint {
namespace {

RegionId latestOf(Step &step, RegionId id) {
  const RegionId recent = step.pass.names.region(id).recent;
  return recent == ir::none ? id : recent;
}

} // namespace

LibraryInvariants::Place LibraryInvariants::placeOfArray(const Subject &subject) const {
  return {subject.region, subject.start + guesses_.all[subject.guess].members.front().offset};
}

void LibraryInvariants::findArrays() {
  for (const GuessId id : alive_)
    if (guesses_.all[id].kind == Guess::Below)
      onElements_.push_back(id);
  for (const Subject &subject : named_) {
    const Place place = placeOfArray(subject);
    if (const InputObject *array = objectAt(place.first, place.second);
        array && array->anchor == ir::none && guesses_.all[subject.guess].kind == Guess::Below) {
      const RegionId id =
          inputs_.regionOf(static_cast<std::uint32_t>(array - inputs_.layout.objects.data()));
      arrays_.emplace(id, subject.guess);
      storedAt_[id].insert(place);
    }
  }
}

void LibraryInvariants::assumeOfElements(Step &step, const Subject &subject, const Operand &count,
                                         const Operand &limit) const {
  for (const auto &[id, guess] : arrays_)
    if (guess == subject.guess && storedAt_.at(id).contains(placeOfArray(subject)))
      setBounds(step, {guess, id}, ElementBounds::of(guesses_.all[guess], count, limit));
}

bool LibraryInvariants::holdsOfElements(Step &step, const Subject &subject, const Value &pointer,
                                        const Operand &count, const Operand &limit) const {
  const Guess &guess = guesses_.all[subject.guess];
  const Place place = placeOfArray(subject);
  const bool isEmpty = provesAtMost(step, count, Operand::constant(0));
  if (pointsNowhere(pointer))
    return isEmpty || guess.isGuarded();
  if (isEmpty && step.pass.names.kindOf(subject.region) == RegionInfo::Input &&
      !written_.contains(place) && !objectAt(place.first, place.second))
    return true;
  if (pointer.kind != Value::Address || pointer.targets.size() != 1 || !pointer.range.is(0) ||
      pointer.mayBeGarbage || step.state.regions.find(subject.region)->isMultiple)
    return false;
  const RegionId id = pointer.targets.front();
  const auto places = storedAt_.find(id);
  if (places == storedAt_.end() || places->second != std::set{place} ||
      (step.pass.names.kindOf(id) != RegionInfo::Heap && !arrays_.contains({id, subject.guess})))
    return false;
  assumeAtMost(step, Operand::constant(1), count);
  if (isEmpty || step.isOver())
    return true;
  const ElementBounds needed = ElementBounds::of(guess, count, limit);
  const auto known = boundsOf(step, {subject.guess, id});
  return known && provesAtMost(step, needed.bytes, known->bytes) &&
         provesAtMost(step, known->limit, needed.limit);
}

/// Those whose member has been given the region's address.
std::vector<std::size_t> LibraryInvariants::ownersOf(RegionId id) const {
  std::vector<std::size_t> owners;
  const auto places = storedAt_.find(id);
  for (std::size_t index = 0; index < named_.size() && places != storedAt_.end(); ++index)
    if (guesses_.all[named_[index].guess].kind == Guess::Below &&
        places->second.contains(placeOfArray(named_[index])))
      owners.push_back(index);
  return owners;
}

void LibraryInvariants::noteElementWrite(Step &step, RegionId id, const Inputs::Write &write) {
  if (onElements_.empty())
    return;
  for (const std::size_t index : ownersOf(latestOf(step, id)))
    mark(step, index, Broken);
  // An integer from the caller's memory names the objects that it might lead to.
  const bool isData = write.scalar && write.value.kind == Value::Number && write.value.mayBeForeign;
  const bool isLocal = step.pass.names.kindOf(id) == RegionInfo::Declared &&
                       program_.objects[id].kind >= ir::Object::Stack;
  if (isData || isLocal)
    return;
  constexpr Offset anywhere = -1;
  const Place place{id, write.scalar && write.offsets.isConstant()
                            ? static_cast<Offset>(write.offsets.lo())
                            : anywhere};
  for (const RegionId target : write.value.targets) {
    std::set<Place> &places = storedAt_[latestOf(step, target)];
    places.insert(place);
    if (places.size() > 1)
      for (const std::size_t index : ownersOf(latestOf(step, target)))
        evidence_->refuted.insert(named_[index].guess);
  }
}

void LibraryInvariants::noteLent(Step &step, RegionId id) {
  if (!evidence_)
    return;
  for (const std::size_t index : ownersOf(latestOf(step, id)))
    evidence_->refuted.insert(named_[index].guess);
}

void LibraryInvariants::noteLoad(Step &step, ir::ExprId address, const Value &pointer) {
  const Guesses::Bearing *bearing =
      evidence_ && !onElements_.empty() && step.pass.mode.isRecording && !step.isPeeking
          ? guesses_.bearingOn(address)
          : nullptr;
  if (!bearing || pointsNowhere(pointer))
    return;
  for (const GuessId guess : onElements_)
    if (guesses_.all[guess].members.front().offset == bearing->offset &&
        std::ranges::count(bearing->onWrite, guess) > 0 &&
        (pointer.kind != Value::Address || std::ranges::any_of(pointer.targets, [&](RegionId id) {
           const RegionInfo::Kind kind = step.pass.names.kindOf(id);
           return kind != RegionInfo::Heap && kind != RegionInfo::Dead &&
                  !arrays_.contains({id, guess});
         })))
      evidence_->refuted.insert(guess);
}

bool LibraryInvariants::keepsApart(RegionId written, RegionId other) const {
  return std::ranges::any_of(onElements_, [&](GuessId guess) {
    return arrays_.contains({other, guess}) && !arrays_.contains({written, guess});
  });
}

} // namespace numan::fixpoint
