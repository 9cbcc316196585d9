#include "value/value.h"

#include "value/floats.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// Moves the ends in which `grown` exceeds `old` outwards to the nearest threshold or landing.
Range widened(const Range &old, const Range &grown, const RangeThresholds &thresholds,
              std::initializer_list<Wide> landings) {
  Wide lo = grown.lo() < old.lo() ? -infinity : grown.lo();
  Wide hi = grown.hi() > old.hi() ? infinity : grown.hi();
  for (const auto candidates : {thresholds.sorted, std::span(landings.begin(), landings.end())})
    for (const Wide threshold : candidates) {
      if (threshold <= grown.lo())
        lo = std::max(lo, threshold);
      if (threshold >= grown.hi())
        hi = std::min(hi, threshold);
    }
  return grown.withEnds(lo, hi);
}

Range widened(const Range &old, const Value &grown, unsigned bits,
              const RangeThresholds &thresholds) {
  if (grown.kind == Value::Address)
    return widened(old, grown.range, thresholds, {0});
  if (grown.kind == Value::Float) {
    const Range all = anyFloat().range;
    return widened(old, grown.range, {}, {all.lo(), 0, all.hi()});
  }
  const Range asSigned = Range::ofType(bits, true);
  const Wide most = Range::ofType(bits, false).hi();
  // Stopping at the signed maximum would only cost an unsigned counter a round, but here the
  // sign is not known.
  return widened(old, grown.range, thresholds, {asSigned.lo(), 0, asSigned.hi(), most});
}

/// The join of an address and a number, if the number can only be a null pointer or near one.
bool absorbNull(Value &address, const Value &number) {
  if (number.kind != Value::Number || !number.range.isWithin({0, Value::nullPageEnd - 1}))
    return false;
  address.mayBeNull |= number.range.mayBeZero();
  address.mayBeNearNull |= number.range.hi() > 0;
  return true;
}

Value joinUnlike(Value a, Value b, unsigned bits) {
  if (b.kind == Value::Address || (b.kind == Value::Float && a.kind == Value::Number))
    std::swap(a, b);
  if (a.kind == Value::Address && absorbNull(a, b))
    return a;
  if (a.kind == Value::Address && b.targets.empty() && !b.mayBeForeign) {
    a.mayBeGarbage = a.mayBeNull = true;
    return a;
  }
  const bool isFloat = a.kind == Value::Float;
  const ir::Type type{isFloat ? ir::Type::Float : ir::Type::Int, false, bits};
  if (!isFloat) {
    Value number = Value::any(type, a.targets |= b.targets);
    number.mayBeForeign = b.mayBeForeign;
    number.room = a.room;
    number.room.absorb(a.isAddress() ? b.room : Room(), false);
    return number;
  }
  absorb(a, b.reinterpreted(type), bits);
  return a;
}

} // namespace

Value Value::any(const ir::Type &type, Targets madeFrom) {
  Value result = type.kind == ir::Type::Float  ? anyFloat()
                 : type.kind == ir::Type::Math ? Value()
                                               : number(Range::ofType(type.bits, type.isSigned));
  result.targets = std::move(madeFrom);
  result.mayBeForeign = type.kind == ir::Type::Pointer;
  return result;
}

void Value::checkInvariant() const {
  requireInvariant(kind != Address || !targets.empty(), "an address has a target");
  requireInvariant(kind == Address ||
                       !(mayBeNull || mayBeNearNull || mayWrapUp || mayWrapDown || mayBeGarbage),
                   "only an address has the flags of one");
  requireInvariant(kind == Float || !mayBeNan, "only a float may be NaN");
}

Value Value::asNumber(unsigned bits) const {
  if (kind == Number)
    return *this;
  if (isEmpty())
    return none();
  if (kind == Float)
    return derived(floatToBits(*this, bits));
  const Range all = Range::ofType(bits, false);
  return {isAddress() && range.isWithin({0, nullPageEnd - 1}) ? all.without(0) : all, targets};
}

Value Value::reinterpreted(const ir::Type &type) const {
  if (type.kind != ir::Type::Float)
    return kind == Float ? asNumber(type.bits) : *this;
  if (kind == Float || isEmpty())
    return *this;
  Value result = isConstant() ? floatFromBits(range.lo(), type.bits) : anyFloat();
  result.targets = targets;
  result.mayBeForeign = mayBeForeign;
  return result;
}

Value narrowed(Value own, const Value &other, const ir::Type &type) {
  const auto isNull = [](const Value &value) { return value.isConstant() && value.range.is(0); };
  if (own.kind == Value::Number && other.kind == Value::Number && type.kind == ir::Type::Int)
    own.range = meetModulo(own.range, other.range, type.bits);
  if (own.kind == Value::Address && own.mayBeNull && isNull(other))
    return other;
  if (own.kind != Value::Address || other.kind != Value::Address)
    return own;
  for (const auto flag : {&Value::mayBeNull, &Value::mayBeNearNull, &Value::mayBeGarbage})
    own.*flag &= other.*flag || other.mayBeGarbage;
  if (Targets both = own.targets.intersection(other.targets); !both.empty())
    own.targets = std::move(both);
  own.room.ensureAhead(other.room.ahead().lo());
  return own;
}

bool absorb(Range &into, const Range &other, const RangeThresholds *thresholds) {
  if (into.contains(other))
    return false;
  const Range grown = join(into, other);
  into = thresholds && !into.isEmpty() ? widened(into, grown, *thresholds, {0}) : grown;
  return true;
}

bool absorb(Value &into, const Value &other, unsigned bits, const RangeThresholds *thresholds) {
  if (other.isEmpty())
    return false;
  if (into.isEmpty() || into.kind != other.kind) {
    Value joined = into.isEmpty() ? other : joinUnlike(into, other, bits);
    const bool grew = !(joined == into);
    into = std::move(joined);
    return grew;
  }
  bool grew = !into.targets.contains(other.targets);
  if (grew)
    into.targets |= other.targets;
  for (const auto flag :
       {&Value::mayBeNull, &Value::mayBeNearNull, &Value::mayBeNan, &Value::mayWrapUp,
        &Value::mayWrapDown, &Value::mayBeGarbage, &Value::mayBeForeign})
    if (other.*flag)
      grew |= !std::exchange(into.*flag, true);
  grew |= into.room.absorb(other.room, thresholds);
  if (into.range.contains(other.range))
    return grew;
  const Range old = into.range;
  into.range = join(old, other.range);
  if (thresholds)
    into.range = widened(old, into, bits, *thresholds);
  if (into.kind == Value::Number)
    into.range = representable(into.range, bits, old.lo() < 0);
  return grew || into.range != old;
}

} // namespace numan::fixpoint
