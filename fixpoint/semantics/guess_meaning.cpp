#include "semantics/guess_meaning.h"

#include "semantics/arithmetic.h"
#include "semantics/bounded_elements.h"
#include "semantics/evaluate.h"
#include "semantics/instances.h"
#include "semantics/memory.h"
#include "semantics/memos.h"
#include "semantics/pointer_bounds.h"
#include "semantics/written_elements.h"
#include "state/claims.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// Unlike provesAtMost(), it never ends the step: where a pointer is null, its ranges and its
/// dimensions may disagree.
bool showsAtMost(Step &step, const Operand &a, const Operand &b) {
  const auto bounds = [&](const Operand &number) {
    const Range related = number.form && step.relates()
                              ? boundsOf(step.pass, *step.state.relations, *number.form)
                              : Range();
    return meet(related, number.range()).isEmpty() ? Range() : meet(related, number.range());
  };
  return a.range().hi() <= b.range().lo() ||
         (a.form && b.form && bounds({Value(), *a.form - *b.form}).hi() <= 0) ||
         bounds(a).hi() <= bounds(b).lo();
}

Operand difference(const Operand &a, const Operand &b) {
  const auto formOfNumber = [](const Operand &number) {
    return number.range().isConstant() ? toInteger(number.range().lo()) : number.form;
  };
  Operand result = Operand::within(a.range() - b.range());
  if (const auto left = formOfNumber(a), right = formOfNumber(b);
      left && right && (a.form || b.form))
    result.form = *left - *right;
  return result;
}

Operand bytesAhead(Step &step, const Operand &pointer) {
  Operand ahead = difference(endOf(step, pointer), pointer);
  if (const Range known = meet(ahead.range(), pointer.value.room.ahead()); !known.isEmpty())
    ahead.value.range = known;
  return ahead;
}

/// The same by the pointer's own dimensions, which are free to be anything where it is null.
Operand bytesAheadIfValid(const Operand &pointer) {
  return pointer.source == noDim
             ? Operand()
             : difference({Value(), Variable(endDimOf(pointer.source))}, pointer);
}

/// One guess, on given values of its members.
class Reading {
public:
  Reading(Step &step, const Guess &guess) : step_(step), guess_(guess) {}

  void add(Operand member) {
    const ir::Type &type = guess_.members[members_.size()].type;
    members_.push_back(type.kind == ir::Type::Pointer
                           ? std::move(member)
                           : convert(step_, std::move(member), type.bits, type.isSigned));
  }

  /// A member that is not remembered may be anything.
  void recallFrom(const Instance &instance) {
    instance_ = instance;
    for (const Guess::Scalar &member : guess_.members)
      add(recall(step_, instance.spellingOf(step_, member))
              .value_or(Operand{Value::any(member.type)}));
    if (guess_.kind != Guess::Flexible)
      return;
    const Spelling *anchor = instance.anchor;
    const auto pointer =
        anchor->isVariable ? readVariable(step_, anchor->variables.front()) : recall(step_, anchor);
    if (pointer && pointer->value.isAddress() && !pointer->value.room.isConfined())
      ownBytes = plus(bytesAhead(step_, *pointer), -instance.distance);
  }

  bool holds() {
    if (guess_.isGuarded() && (pointsNowhere(first().value) ||
                               (guess_.kind == Guess::Cursor && pointsNowhere(last().value))))
      return true;
    switch (guess_.kind) {
    case Guess::Count:
      return hasRoom();
    case Guess::Flexible:
      return showsAtMost(step_, neededBytes(), ownBytes);
    case Guess::Order:
      return showsAtMost(step_, plus(first(), guess_.isStrict), last());
    case Guess::Bounded:
    case Guess::Fits:
      return isWithin(allowed()) ||
             (guess_.kind == Guess::Fits && first().value.isAddress() && hasRoom());
    case Guess::Cursor:
      return isCursor();
    case Guess::Tag:
      return meet(last().range(), guess_.range).isEmpty() ||
             (first().value.isConstant() && first().range().is(0)) ||
             (first().value.kind == Value::Address && !first().value.mayBeGarbage);
    case Guess::Below:
      return holdsOfElements();
    default:
      return (instance_.anchor &&
              showsAtMost(step_, last(), writtenElements(step_, spelling(0), guess_))) ||
             last().range().hi() <= 0;
    }
  }

  /// Whether it is a Count that has to be assumed of a pointer that may be null, and is not known.
  bool lacksFreeEnd() {
    return guess_.kind == Guess::Count && first().value.kind == Value::Address &&
           !first().value.isAddress() && first().source != noDim &&
           !showsAtMost(step_, neededBytes(), bytesAheadIfValid(first()));
  }
  const Operand &first() const { return members_.front(); }

  void assume() {
    const bool isValid = first().value.isAddress();
    if (guess_.kind == Guess::Count && first().value.kind == Value::Address)
      assumeCount();
    else if (guess_.kind == Guess::Flexible && ownBytes.form)
      assumeAtMost(step_, neededBytes(), ownBytes);
    else if (guess_.kind == Guess::Order)
      assumeOrder();
    else if (guess_.kind == Guess::Fits ||
             (guess_.kind == Guess::Bounded && (isValid || !guess_.hasPointer())))
      restrict(members_.size() - 1, allowed());
    else if (guess_.kind == Guess::Cursor && isValid && last().value.isAddress())
      assumeCursor();
    else if (guess_.kind == Guess::Filled && !holds())
      setWrittenElements(step_, spelling(0), guess_, last());
    else if (guess_.kind == Guess::Below && first().value.kind == Value::Address)
      assumeOfElements();
  }

  Operand ownBytes; ///< From the start of the instance to the end of its object.

private:
  const Operand &last() const { return members_.back(); }
  const Spelling *spelling(std::size_t index) const {
    return instance_.spellingOf(step_, guess_.members[index]);
  }
  Range allowed() const {
    return guess_.kind == Guess::Fits
               ? Range::atMost(step_.pass.maxObjectSize() / guess_.elementSize)
               : guess_.range;
  }
  bool isWithin(const Range &range) {
    Operand number = last();
    return tightenTo(step_, number, range);
  }

  Operand neededBytes() {
    Operand count = scale(last(), guess_.multiple);
    if (members_.size() > 2) {
      constexpr std::uint64_t productKeys = std::uint64_t(1) << 40;
      const Scoped keeping(step_.keepsProducts, true);
      count = multiply(step_, members_[1], last(),
                       productKeys | (instance_.anchor ? spelling(0)->number : 0));
    }
    return plus(scale(plus(count, guess_.isStrict), guess_.elementSize), guess_.header);
  }

  bool hasRoom() {
    if (first().value.kind != Value::Address)
      return false;
    const Operand needed = neededBytes();
    return showsAtMost(step_, needed, bytesAhead(step_, first())) ||
           showsAtMost(step_, needed, bytesAheadIfValid(first()));
  }

  BoundedArray array() const {
    return {static_cast<GuessId>(&guess_ - step_.pass.claims->guesses.all.data()), ir::none,
            spelling(0)};
  }
  bool covers(const ElementBounds &known) {
    const ElementBounds needed = ElementBounds::of(guess_, members_[1], last());
    return showsAtMost(step_, needed.bytes, known.bytes) &&
           showsAtMost(step_, known.limit, needed.limit);
  }

  /// Even an instance with no elements must own its array.
  bool holdsOfElements() {
    const auto known = instance_.anchor ? boundsOf(step_, array()) : std::nullopt;
    return (known && covers(*known)) || ((known || pointsNowhere(first().value)) &&
                                         showsAtMost(step_, members_[1], Operand::constant(0)));
  }

  void assumeOfElements() {
    if (std::ranges::any_of(first().value.targets, [&](RegionId id) {
          return step_.pass.store->isClobbered(nameInStore(step_, id));
        }))
      return;
    if (const auto known = boundsOf(step_, array()); !known || !covers(*known))
      setBounds(step_, array(), ElementBounds::of(guess_, members_[1], last()));
  }

  bool isCursor() {
    const Operand &from = first(), &to = last();
    if (from.value.kind != Value::Address || to.value.kind != Value::Address)
      return false;
    const auto left = objectOf(step_, from), right = objectOf(step_, to);
    return left && right && step_.relates() && step_.state.relations->entails(*left == *right) &&
           showsAtMost(step_, from.number(), to.number()) &&
           showsAtMost(step_, to.number(), endOf(step_, from));
  }

  void restrict(std::size_t index, const Range &range) {
    Operand &number = members_[index];
    if (number.range().isWithin(range) || step_.isOver())
      return;
    number.value.range = meet(number.range(), range);
    if (number.value.isEmpty())
      return step_.end();
    if (number.form && step_.relates())
      assumeInformative(*step_.state.relations, *number.form, range);
    narrowMemo(step_, spelling(index), Value::number(number.range()));
  }

  void assumeCount() {
    const Operand needed = neededBytes();
    if (!first().value.isAddress()) {
      if (const Operand ahead = bytesAheadIfValid(first()); ahead.form)
        assumeAtMost(step_, needed, ahead);
      return;
    }
    assumeAtMost(step_, needed, bytesAhead(step_, first()));
    Wide largest = 0;
    for (const RegionId id : first().value.targets) {
      const Region *region = step_.region(id, Store::noContents);
      largest = std::max(largest, region ? region->size.hi() : step_.pass.maxObjectSize());
    }
    if (members_.size() == 2 && first().range().lo() >= 0)
      restrict(1, Range::atMost(floorDivide(largest / guess_.elementSize - guess_.isStrict,
                                            guess_.multiple)));
  }

  void assumeOrder() {
    restrict(0, Range::atMost(last().range().hi() - guess_.isStrict));
    restrict(1, Range::atLeast(first().range().lo() + guess_.isStrict));
    if (!step_.isOver())
      assumeAtMost(step_, plus(first(), guess_.isStrict), last());
  }

  void assumeCursor() {
    if (const auto left = objectOf(step_, first()), right = objectOf(step_, last()); left && right)
      assumeRelation(step_, *left == *right);
    assumeAtMost(step_, first().number(), last().number());
    assumeAtMost(step_, last().number(), endOf(step_, first()));
  }

  Step &step_;
  const Guess &guess_;
  Instance instance_;
  std::vector<Operand> members_;
};

/// Guesses on tags hold together: a pointer is set if one says so for each value of the tag.
void assumeTags(Step &step, const std::vector<GuessId> &guesses, const Instance &instance) {
  std::map<Offset, Range> otherTags; // By pointer.
  for (const GuessId id : guesses) {
    const Guess &guess = step.pass.claims->guesses.all[id];
    if (guess.kind != Guess::Tag)
      continue;
    const Guess::Scalar &member = guess.members.back();
    const Spelling *pointer = instance.spellingOf(step, guess.members.front());
    const auto tag = recall(step, instance.spellingOf(step, member));
    const Memo *memo = step.state.memos.find(pointer->number);
    if (!tag || tag->value.kind != Value::Number || !memo || !memo->value.mayBeGarbage)
      continue;
    Range &others = otherTags
                        .try_emplace(pointer->offset,
                                     wrap(tag->range(), member.type.bits, member.type.isSigned))
                        .first->second;
    others = others.without(guess.range.lo());
    if (others.isEmpty())
      step.state.memos[pointer->number].value.mayBeGarbage = false;
  }
}

} // namespace

bool holdsOf(Step &step, GuessId guess, const Instance &instance) {
  Reading reading(step, step.pass.claims->guesses.all[guess]);
  reading.recallFrom(instance);
  return step.isOver() || reading.holds();
}

bool holdsIn(Step &step, const Guess &guess, const Contents &contents, const Range &starts,
             const Range &size) {
  constexpr Wide mostExaminedApart = 1024;
  const auto holdsAt = [&](const Range &at) {
    Reading reading(step, guess);
    for (const Guess::Scalar &member : guess.members)
      reading.add(
          {contents.read(Slots::over(at + Range::constant(member.offset), sizeOf(member.type)),
                         member.type, step.pass.memory())});
    reading.ownBytes = Operand::within(Range::atLeast(size.lo() - at.hi()));
    return reading.holds();
  };
  const Range inside = meet(starts, {0, size.hi() - guess.begin() - 1});
  if (inside.isEmpty() || holdsAt(inside))
    return true;
  if (inside.isConstant() || (inside.hi() - inside.lo()) / inside.stride() > mostExaminedApart)
    return false;
  for (Wide at = inside.lo(); at <= inside.hi(); at += inside.stride())
    if (!holdsAt(Range::constant(at)))
      return false;
  return true;
}

bool holdsAtStart(Step &step, const Guess &guess) {
  Reading reading(step, guess);
  for (const Guess::Scalar &member : guess.members) {
    const Contents *initial = step.pass.store->initialContents(member.global);
    if (!initial)
      return false;
    reading.add(
        {initial->read(Slots::at(0, sizeOf(member.type)), member.type, step.pass.memory())});
  }
  return reading.holds();
}

void assumeOf(Step &step, const std::vector<GuessId> &guesses, const Instance &instance) {
  const auto forEachReading = [&](auto &&visit) {
    for (const GuessId id : guesses)
      if (Reading reading(step, step.pass.claims->guesses.all[id]); !step.isOver()) {
        reading.recallFrom(instance);
        visit(reading);
      }
  };
  // A lower bound on an end that nothing else bounds says nothing of the executions with null.
  forEachReading([&](Reading &reading) {
    if (reading.lacksFreeEnd())
      freeEnd(step, reading.first());
  });
  forEachReading([&](Reading &reading) { reading.assume(); });
  if (!step.isOver())
    assumeTags(step, guesses, instance);
}

} // namespace numan::fixpoint
