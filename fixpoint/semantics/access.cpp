#include "semantics/access.h"

#include "semantics/backward.h"
#include "semantics/devices.h"
#include "semantics/evaluate.h"
#include "semantics/failure.h"
#include "semantics/inputs.h"
#include "semantics/memory.h"
#include "semantics/pointer_bounds.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

enum class Outcome { Holds, Unproved, Fails };

Operand sizeBehind(Step &step, const Value &pointer, RegionId id) {
  return onlyRegion(step, pointer) ? sizeOfTarget(step, pointer) : sizeOfRegion(step, id);
}

/// Whether `excess` is at most zero.
Outcome decide(Step &step, const CheckRef &check, Operand excess) {
  if (excess.range().hi() > 0)
    tightenTo(step, excess, Range::atMost(0));
  if (step.isOver() || excess.range().hi() <= 0)
    return Outcome::Holds;
  noteViolation(step, check, excess);
  return excess.range().lo() > 0 ? Outcome::Fails : Outcome::Unproved;
}

/// As Failure::excess.
Wide mostOf(Step &step, Operand excess) {
  tighten(step, excess);
  return isInformative(excess.range().hi()) ? std::max<Wide>(excess.range().hi(), 0) : 0;
}

class Access {
public:
  Access(Step &step, const CheckRef &check, Operand pointer, const Operand &length)
      : step_(step), check_(check), pointer_(std::move(pointer)), length_(length),
        mayTouchNothing_(length.range().lo() <= 0) {}

  Operand run() {
    if (step_.pass.inputs)
      step_.pass.inputs->noteChecked(step_, check_.site, pointer_.value.targets);
    if (pointer_.value.kind != Value::Address) {
      checkPlainAddress();
    } else {
      checkGarbage();
      checkNull();
      checkLifetime();
      if (!step_.isOver())
        checkBounds();
    }
    if (!mayTouchNothing_ && !step_.isOver()) {
      pointer_.value.mayWrapUp = pointer_.value.mayWrapDown = false;
      learnRoom();
    }
    return std::move(pointer_);
  }

private:
  ir::ExprId pointerExpr() const { return check_.subjects[0]; }

  /// Ends the executions, unless the access may be of no bytes, which is harmless in practice.
  void failForAll(CheckKind kind) {
    if (mayTouchNothing_) {
      noteUnproved(step_, check_.as(kind));
    } else {
      noteFailure(step_, check_.as(kind), true);
      step_.end();
    }
  }

  void checkPlainAddress() {
    const unsigned bits = step_.program.pointerBits;
    const Range address = wrap(pointer_.value.asNumber(bits).range, bits, false);
    if (passesAsDevice(step_, check_, pointer_.value, address, length_.range()))
      return;
    if (address.hi() < Value::nullPageEnd)
      failForAll(CheckKind::Null);
    else if (address.mayBeZero())
      noteUnproved(step_, check_.as(CheckKind::Null));
    else
      noteHolds(step_, check_.as(CheckKind::Null));
    for (const CheckKind kind : {CheckKind::Lifetime, CheckKind::Bounds})
      if (kind == CheckKind::Bounds && (length_.range().is(0) || hasRoom()))
        noteHolds(step_, check_);
      else if (Reason *reason = noteUnproved(step_, check_.as(kind)))
        reason->failure = {Failure::UnknownObject};
  }

  /// By the bounds that the pointer carries.
  bool hasRoom() const {
    const Value &value = pointer_.value;
    return value.room.hasAhead(length_.range().hi()) &&
           value.room.startsInside(value.kind == Value::Address ? value.range : Range());
  }

  /// An observer wants to know what each access needs of an input, whatever the earlier ones did.
  void learnRoom() {
    Value &value = pointer_.value;
    if ((value.room.hasAhead(length_.range().lo()) && hasRoom()) || isSurvived_ ||
        (step_.pass.observer && value.kind == Value::Address &&
         std::ranges::any_of(value.targets, [&](RegionId id) { return isInput(id); })))
      return;
    value.room.ensureAhead(length_.range().lo());
    value.room.ensureBehind(0);
    restrictRoom(step_, pointerExpr(), length_.range().lo(), 0);
  }

  void checkGarbage() {
    if (!pointer_.value.mayBeGarbage || length_.range().is(0))
      return;
    for (const CheckKind kind : {CheckKind::Lifetime, CheckKind::Bounds})
      if (Reason *reason = noteUnproved(step_, check_.as(kind)))
        reason->failure = {Failure::Garbage};
    pointer_.value.mayBeGarbage = mayTouchNothing_;
  }

  bool isInput(RegionId id) const { return step_.pass.names.kindOf(id) == RegionInfo::Input; }

  bool isSummary(RegionId id) const {
    return isInput(id) && step_.region(id, Store::noContents)->isMultiple;
  }

  /// `end` less the region's size. An observer learns how large an input has to be even where no
  /// relations are kept.
  Operand excessOver(RegionId id, const Operand &end) {
    Operand excess = subtract(step_, end, sizeBehind(step_, pointer_.value, id));
    if (step_.pass.observer && isInput(id) && !step_.relates() && isInformative(end.range().hi()))
      excess.form =
          toInteger(end.range().hi()) - Variable(step_.pass.names.intern({DimInfo::Size, id}));
    if (step_.pass.observer && isSummary(id))
      excess.form.reset();
    return excess;
  }

  /// An input object of no bytes may stand for a null pointer.
  void checkHiddenNull() {
    const CheckRef check = check_.as(CheckKind::Null);
    for (const RegionId id : pointer_.value.targets)
      if (step_.pass.inputs && step_.pass.inputs->mayHideNull(step_, id) &&
          (!isWanted(step_, check.kind) ||
           decide(step_, check, excessOver(id, Operand::constant(1))) != Outcome::Holds))
        noteFailure(step_, check, false);
    noteHolds(step_, check);
  }

  void checkNull() {
    if (pointer_.value.isAddress())
      return checkHiddenNull();
    noteUnproved(step_, check_.as(CheckKind::Null));
    if (mayTouchNothing_)
      return;
    pointer_.value.mayBeNull = pointer_.value.mayBeNearNull = false;
    restrictToNonNull(step_, pointerExpr(), true);
    tieEnd(step_, pointer_);
  }

  void checkLifetime() {
    std::vector<RegionId> alive;
    bool mayBeDead = false, hasDead = false;
    for (const RegionId id : pointer_.value.targets) {
      const Region *region = step_.region(id, Store::noContents);
      hasDead |= !region && step_.pass.names.kindOf(id) != RegionInfo::Code;
      mayBeDead |= region && region->mayBeDead;
    }
    if (!hasDead && !mayBeDead)
      return noteHolds(step_, check_.as(CheckKind::Lifetime));
    for (const RegionId id : pointer_.value.targets)
      if (step_.region(id, Store::noContents) || step_.pass.names.kindOf(id) == RegionInfo::Code)
        alive.push_back(id);
    if (alive.empty())
      return failForAll(CheckKind::Lifetime);
    noteUnproved(step_, check_.as(CheckKind::Lifetime));
    pointer_.value.targets = Targets(std::move(alive));
  }

  bool isPlainlyInside(const Region &region) const {
    return pointer_.range().lo() >= 0 &&
           pointer_.range().hi() + length_.range().hi() <= region.size.lo();
  }

  void checkBounds() {
    if (length_.range().is(0))
      return noteHolds(step_, check_);
    if (hasRoom())
      return noteHolds(step_, check_);
    const bool hasEnd = step_.relatesBounds() && pointer_.source != noDim;
    if (hasEnd && isInsideByRelations())
      return noteHolds(step_, check_);
    if (pointer_.value.room.isConfined())
      checkMember();
    if (!step_.isOver())
      checkObject();
    if (hasEnd && !step_.isOver() && !mayTouchNothing_ && !isSurvived_)
      assumeAtMost(step_, add(step_, pointer_, touched()), endOf(step_, pointer_));
  }

  bool isInsideByRelations() {
    const Room &room = pointer_.value.room;
    const bool starts = room.startsInside(pointer_.range()) ||
                        (room.latestBegin() < infinity &&
                         provesAtMost(step_, Operand::constant(room.latestBegin()), pointer_));
    if (!starts)
      return false;
    Operand excess = subtract(step_, add(step_, pointer_, length_), endOf(step_, pointer_));
    return room.hasAhead(length_.range().hi()) || tightenTo(step_, excess, Range::atMost(0));
  }

  void checkMember() {
    const Room &room = pointer_.value.room;
    const Range hull = room.hull();
    // Where the member has no fixed place, only the room that the pointer carries can tell.
    const auto isAtMost = [&](const Operand &number, Wide limit) {
      return limit > -infinity && decide(step_, check_, plus(number, -limit)) == Outcome::Holds;
    };
    const bool holds = (room.startsInside(pointer_.range()) ||
                        isAtMost(scale(pointer_, -1), -room.latestBegin())) &&
                       (room.hasAhead(length_.range().hi()) ||
                        isAtMost(add(step_, pointer_, length_), room.earliestEnd()));
    if (holds || step_.isOver())
      return;
    const Range inside = meet(pointer_.range(), {hull.lo(), hull.hi() - length_.range().lo()});
    const bool isCertain = inside.isEmpty() && !mayTouchNothing_;
    if (room.latestBegin() == infinity)
      noteViolation(step_, check_, {});
    if (Reason *reason = noteFailure(step_, check_, isCertain))
      reason->failure = {Failure::MemberOverrun,
                         spanOf(pointer_.range() - Range::constant(hull.lo())),
                         spanOf(length_.range()),
                         spanOf(room.latestBegin() == hull.lo() && room.earliestEnd() == hull.hi()
                                    ? Range::constant(hull.hi() - hull.lo())
                                    : Range::atLeast(0))};
    if (isCertain)
      return step_.end();
    if (mayTouchNothing_)
      return;
    assumeAtMost(step_, add(step_, pointer_, length_), Operand::within(hull));
    restrictOffset(step_, pointerExpr(), inside);
    pointer_.value.range = inside;
  }

  void checkObject() {
    std::optional<RegionId> culprit;
    Wide largest = -1;
    bool mayStartBefore = false;
    Targets fitting = pointer_.value.targets;
    for (const RegionId id : pointer_.value.targets) {
      const Region *region = step_.region(id, Store::noContents);
      if (!region)
        noteViolation(step_, check_, {});
      const Outcome outcome = !region                    ? Outcome::Fails
                              : isPlainlyInside(*region) ? Outcome::Holds
                                                         : decideInside(id, mayStartBefore);
      if (outcome != Outcome::Holds && !culprit)
        culprit = id;
      if (outcome != Outcome::Fails)
        largest = std::max(largest, region->size.hi());
      else
        fitting = fitting.without(id);
    }
    if (culprit) {
      const bool isCertain = largest < 0 && !mayTouchNothing_;
      if (Reason *reason = noteFailure(step_, check_, isCertain)) {
        reason->failure =
            overrunOf(step_, check_.site, *culprit, pointer_.range(), length_.range());
        if (step_.region(*culprit, Store::noContents))
          reason->failure.excess =
              mostOf(step_, excessOver(*culprit, add(step_, pointer_, length_)));
      }
      if (isCertain)
        return straddlesEnd() ? goOnPastFailure() : step_.end();
    }
    noteHolds(step_, check_);
    if (step_.pass.store && !mayTouchNothing_ && fitting != pointer_.value.targets) {
      restrictTargets(step_, pointerExpr(), fitting);
      pointer_.value.targets = std::move(fitting);
    }
    if (!mayTouchNothing_ && !mayStartBefore && (culprit || pointer_.range().lo() < 0))
      keepInside(largest, culprit.has_value());
  }

  /// Whether the access is of a scalar that starts inside its object and ends outside.
  bool straddlesEnd() const {
    const Region *region = onlyRegion(step_, pointer_.value);
    return region && step_.program.sites[check_.site].kind == ir::Site::Access &&
           pointer_.range().isWithin({0, region->size.lo() - 1});
  }

  /// Real executions survive such an access, so the code behind it is still examined.
  void goOnPastFailure() {
    isSurvived_ = true;
    if (records(step_, check_))
      step_.pass.findings.survivedFailures.insert(check_.site);
  }

  /// An object that came from outside may go on before the pointer that was handed in.
  Outcome decideInside(RegionId id, bool &mayStartBefore) {
    const Room &room = pointer_.value.room;
    const auto before =
        isInput(id) ? step_.pass.inputs->excessBefore(step_, id, pointer_) : std::nullopt;
    Outcome start = room.startsInside(pointer_.range())
                        ? Outcome::Holds
                        : decide(step_, check_, before ? *before : scale(pointer_, -1));
    if ((start != Outcome::Holds || before) && isInput(id)) {
      mayStartBefore = true;
      start = std::min(start, Outcome::Unproved);
    }
    if (room.hasAhead(length_.range().hi()))
      return start;
    return std::max(start, decide(step_, check_, excessOver(id, add(step_, pointer_, length_))));
  }

  /// Where the room ahead is a multiple of some size, an access that passes shows all of that.
  Operand touched() const {
    Room room = pointer_.value.room;
    room.ensureAhead(length_.range().lo());
    return length_.range().isConstant() && !room.isConfined() && room.hasAhead(length_.range().lo())
               ? Operand::constant(room.ahead().lo())
               : length_;
  }

  void keepInside(Wide largest, bool mayFail) {
    const Range inside = meet(pointer_.range(), {0, largest - length_.range().lo()});
    if (inside.isEmpty())
      return step_.end();
    const RegionId first = pointer_.value.targets.front();
    // An observer wants to know what each access needs of an input, whatever the earlier ones did.
    const bool learnsSize = mayFail && !(step_.pass.observer && isInput(first));
    if (learnsSize && isInput(first) && !isSummary(first) && pointer_.value.targets.size() == 1) {
      const Range &size = step_.region(first, Store::noContents)->size;
      const Range larger = meet(size, Range::atLeast(inside.lo() + length_.range().lo()));
      if (larger != size && !larger.isEmpty())
        step_.state.regions[first].size = larger;
    }
    if (learnsSize && step_.relates()) {
      assumeAtMost(step_, Operand::constant(0), pointer_);
      const Operand size = pointer_.value.targets.size() == 1 ? sizeOfTarget(step_, pointer_.value)
                                                              : Operand::within({0, largest});
      assumeAtMost(step_, add(step_, pointer_, touched()), size);
    }
    if (inside != pointer_.range())
      restrictOffset(step_, pointerExpr(), inside);
    pointer_.value.range = inside;
  }

  Step &step_;
  const CheckRef &check_;
  Operand pointer_;
  const Operand &length_;
  const bool mayTouchNothing_;
  bool isSurvived_ = false;
};

} // namespace

Operand checkAccess(Step &step, const CheckRef &check, Operand pointer, const Operand &length) {
  if (check.site == ir::none || step.isOver() || step.isPeeking)
    return pointer;
  return Access(step, check, std::move(pointer), length).run();
}

Operand checkIndex(Step &step, const ir::Expr &expr) {
  const auto [indexExpr, boundExpr, unused] = expr.operands;
  const unsigned bits = expr.type.bits;
  Operand index = asDisplacement(step, evaluate(step, indexExpr), bits);
  const Operand bound = evaluateAs(step, boundExpr, true);
  if (step.isOver())
    return Operand::none();
  noteLandmark(step, indexExpr, bound.range());

  const CheckRef check{expr.site, CheckKind::Bounds, {indexExpr, boundExpr}};
  const Range inside = meet(index.range(), {0, bound.range().hi() - 1});
  if (index.range().lo() < 0 || index.range().hi() >= bound.range().lo()) {
    const Operand next = plus(index, 1);
    const Outcome outcome = std::max({inside.isEmpty() ? Outcome::Fails : Outcome::Holds,
                                      decide(step, check, scale(index, -1)),
                                      decide(step, check, subtract(step, next, bound))});
    if (outcome != Outcome::Holds) {
      if (Reason *reason = noteFailure(step, check, outcome == Outcome::Fails)) {
        tighten(step, index);
        reason->failure = {Failure::Index, spanOf(index.range()), {}, spanOf(bound.range())};
        reason->failure.excess = mostOf(step, subtract(step, next, bound));
      }
      if (outcome == Outcome::Fails)
        step.end();
      assumeAtMost(step, Operand::constant(0), index);
      assumeAtMost(step, next, bound);
    }
    if (inside != index.range())
      restrictValue(step, indexExpr, inside);
    index.value.range = inside;
  }
  if (expr.site != ir::none && step.program.sites[expr.site].kind == ir::Site::Subscript)
    noteHolds(step, check);
  return index;
}

Operand sizeOfTarget(Step &step, const Value &pointer) {
  const RegionId id = pointer.targets.front();
  const Region &region = *step.region(id, Store::noContents);
  if (region.size.isConstant() || !region.hasOneSize() || !step.relates() || step.isShared(id))
    return Operand::within(region.size);
  return dimension(step, step.pass.names.intern({DimInfo::Size, id}), region.size);
}

Operand sizeOfRegion(Step &step, RegionId id) {
  Operand size = sizeOfTarget(step, Value::address(id));
  if (size.form && step.region(id, Store::noContents)->isOptional)
    size.value.range = Range();
  return size;
}

bool provesWithin(Step &step, RegionId id, const Operand &end) {
  return end.range().hi() <= step.region(id, Store::noContents)->size.lo() ||
         provesAtMost(step, end, sizeOfRegion(step, id));
}

Operand bytesLeft(Step &step, const Operand &pointer) {
  const Range any = Range::ofType(step.program.pointerBits, true);
  if (pointer.value.kind != Value::Address)
    return Operand::within(pointer.range().is(0) ? Range::constant(0) : any);
  Operand left = Operand::none();
  for (const RegionId id : pointer.value.targets) {
    const Region *region = step.region(id, Store::noContents);
    const Operand here = region ? subtract(step, sizeBehind(step, pointer.value, id), pointer)
                                : Operand::constant(0);
    left = left.value.isEmpty() ? here : Operand::within(join(left.range(), here.range()));
  }
  const Room &room = pointer.value.room;
  if (room.isConfined() && room.earliestEnd() == room.hull().hi())
    left = minimum(step, left, subtract(step, Operand::constant(room.earliestEnd()), pointer));
  else if (room.isConfined())
    left = Operand::within({std::min(room.ahead().lo(), left.range().hi()), left.range().hi()});
  if (step.relatesBounds() && pointer.source != noDim && !left.form)
    left = subtract(step, endOf(step, pointer), pointer);
  if (const Range known = meet(left.range(), Range::atLeast(room.ahead().lo())); !known.isEmpty())
    left.value.range = meet(known, any).isEmpty() ? any : meet(known, any);
  const bool mayBeInvalid =
      !pointer.value.isAddress() || !provesAtMost(step, Operand::constant(0), pointer);
  return mayBeInvalid ? Operand::within(join(left.range(), Range::constant(0))) : left;
}

} // namespace numan::fixpoint
