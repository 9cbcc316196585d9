#include "semantics/condition.h"

#include "flow/walk.h"
#include "semantics/address_space.h"
#include "semantics/backward.h"
#include "semantics/evaluate.h"
#include "semantics/inputs.h"
#include "semantics/pointer_bounds.h"
#include "semantics/strings.h"
#include "value/floats.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

using ir::Op;
constexpr unsigned equal = Comparison::equal, less = Comparison::less,
                   greater = Comparison::greater;
constexpr unsigned anyOrder = equal | less | greater;

unsigned mirrored(unsigned orders) {
  return (orders & ~(less | greater)) | (orders & less ? greater : 0) |
         (orders & greater ? less : 0);
}

unsigned ordersOf(Op op) {
  return op == Op::Eq                     ? equal
         : op == Op::Ne                   ? less | greater
         : op == Op::SLt || op == Op::ULt ? less
                                          : less | equal;
}

unsigned possibleOrders(const Range &a, const Range &b) {
  return (a.lo() < b.hi() ? less : 0) | (a.hi() > b.lo() ? greater : 0) |
         (meet(a, b).isEmpty() ? 0 : equal);
}

/// The part of `a` that may compare with `b` in one of the orders.
Range allowedBy(const Range &a, const Range &b, unsigned orders) {
  if (orders == equal)
    return meet(a, b);
  if (orders == (less | greater))
    return b.isConstant() ? a.without(b.lo()) : a;
  const Wide gap = orders & equal ? 0 : 1;
  return meet(a, {orders & less || !b.hasLo() ? -infinity : b.lo() + gap,
                  orders & greater || !b.hasHi() ? infinity : b.hi() - gap});
}

/// Whether the address lies strictly inside an object that no other region stands for, so that it
/// differs from every address in another region.
bool isExclusive(Step &step, const Value &address) {
  const Names &names = step.pass.names;
  return std::all_of(address.targets.begin(), address.targets.end(), [&](RegionId id) {
    if (names.kindOf(id) == RegionInfo::Code)
      return address.range.is(0);
    const Region *region = step.region(id, Store::noContents);
    const bool mayBeMerged = names.kindOf(id) == RegionInfo::Declared &&
                             step.program.objects[id].isConstant &&
                             step.program.objects[id].name.empty();
    return region && !region->mayBeDead && !mayBeMerged && names.kindOf(id) != RegionInfo::Input &&
           names.kindOf(id) != RegionInfo::System &&
           address.range.isWithin({0, region->size.lo() - 1});
  });
}

bool mayBeEqual(Step &step, const Value &a, const Value &b, bool isInteger) {
  if (a.kind != Value::Address || b.kind != Value::Address) {
    const Value &address = a.kind == Value::Address ? a : b,
                &number = a.kind == Value::Address ? b : a;
    return !number.range.is(0) || !address.isAddress() ||
           ((isInteger || address.mayWrapUp) && mayBeFarPast(step, {address})) ||
           ((isInteger || address.mayWrapDown) && mayBeFarBefore(step, {address})) ||
           (step.pass.inputs && std::ranges::any_of(address.targets, [&](RegionId id) {
              return step.pass.inputs->mayHideNull(step, id);
            }));
  }
  if ((!a.isAddress() && !b.isAddress()) || !isExclusive(step, a) || !isExclusive(step, b))
    return true;
  return a.targets.intersects(b.targets) && !meet(a.range, b.range).isEmpty();
}

/// Picks the sign in which two bit patterns are compared for equality with least loss.
bool prefersSigned(const Operand &a, const Operand &b, const ir::Type &type) {
  const auto loses = [&](bool isSigned) {
    return !shiftIntoType(a.range(), type.bits, isSigned) +
           !shiftIntoType(b.range(), type.bits, isSigned);
  };
  if (const int asSigned = loses(true), asUnsigned = loses(false); asSigned != asUnsigned)
    return asSigned < asUnsigned;
  const Range &varying = a.range().isConstant() ? b.range() : a.range();
  return varying.fits(type.bits, true) && type.bits > 1 && type.kind == ir::Type::Int;
}

void noteLandmarks(Step &step, const Comparison &comparison) {
  if (!step.pass.mode.landmarks || step.isPeeking || step.isOver())
    return;
  noteLandmark(step, comparison.left, comparison.b.range());
  noteLandmark(step, comparison.right, comparison.a.range());
  const auto form = [](const Operand &operand) {
    return operand.range().isConstant() ? std::optional<LinearExpr>(toInteger(operand.range().lo()))
                                        : operand.form;
  };
  if (const auto a = form(comparison.a), b = form(comparison.b); a && b && step.relates())
    step.pass.mode.landmarks->note(*a - *b);
}

/// A pointer wraps only by a leap; an integer may also creep there.
unsigned compareOffsets(Step &step, Comparison &comparison, bool isInteger, bool isEquality,
                        bool isSigned) {
  const Operand &a = comparison.a, &b = comparison.b;
  comparison.sort = Comparison::Offsets;
  noteLandmarks(step, comparison);
  const auto wrapsUp = [&](const Operand &address) {
    return (isInteger || address.value.mayWrapUp) && mayBeFarPast(step, address);
  };
  const auto wrapsDown = [&](const Operand &address) {
    return (isInteger || address.value.mayWrapDown) && mayBeFarBefore(step, address);
  };
  // An object may lie across the middle of the address space, where signed numbers wrap.
  comparison.mayWrapToLess = isSigned || wrapsUp(a) || wrapsDown(b);
  comparison.mayWrapToGreater = isSigned || wrapsDown(a) || wrapsUp(b);
  if (const Wide period = powerOfTwo(step.program.pointerBits);
      isEquality && (a.range() - b.range()).isWithin({1 - period, period - 1}))
    comparison.mayWrapToLess = comparison.mayWrapToGreater = false;
  return possibleOrders(a.range(), b.range()) | (comparison.mayWrapToLess ? less | equal : 0) |
         (comparison.mayWrapToGreater ? greater | equal : 0);
}

unsigned compareIntegers(Step &step, Comparison &comparison, const ir::Expr &expr) {
  Operand &a = comparison.a, &b = comparison.b;
  const ir::Type &type = step.program.exprs[comparison.left].type;
  const bool isEquality = expr.op == Op::Eq || expr.op == Op::Ne;
  if (a.value.kind == Value::Address || b.value.kind == Value::Address) {
    if (shareOneObject(step, a, b))
      return compareOffsets(step, comparison, type.kind != ir::Type::Pointer, isEquality,
                            expr.op == Op::SLt || expr.op == Op::SLe);
    comparison.sort = Comparison::Addresses;
    const bool isOneFunction = a.value == b.value && a.value.isAddress() &&
                               a.value.targets.size() == 1 &&
                               step.pass.names.kindOf(a.value.targets.front()) == RegionInfo::Code;
    return isOneFunction && a.range().isConstant()                              ? equal
           : mayBeEqual(step, a.value, b.value, type.kind != ir::Type::Pointer) ? anyOrder
                                                                                : less | greater;
  }
  const bool isSigned =
      isEquality ? prefersSigned(a, b, type) : expr.op == Op::SLt || expr.op == Op::SLe;
  a = convert(step, std::move(a), type.bits, isSigned);
  b = convert(step, std::move(b), type.bits, isSigned);
  noteLandmarks(step, comparison);
  return possibleOrders(a.range(), b.range());
}

void constrainRelations(Step &step, const Comparison &comparison, unsigned orders) {
  const Operand &a = comparison.a, &b = comparison.b;
  if (!step.relates() || (!a.form && !b.form))
    return;
  Operand difference = subtract(step, a, b);
  if (!difference.form)
    return;
  if (orders == (less | greater) || step.pass.hasCongruences())
    tighten(step, difference);
  const Range range = difference.range(), allowed = allowedBy(range, Range::constant(0), orders);
  if (allowed.isEmpty())
    return step.end();
  const LinearExpr &form = *difference.form;
  if (allowed.isConstant())
    return assumeRelation(step, form == toInteger(allowed.lo()));
  // An end that the ranges give by themselves would only add a corner to the relations.
  const auto nearest = [&](unsigned order) {
    const Range far = allowedBy(range.withEnds(-infinity, infinity), Range::constant(0),
                                order | (orders & equal));
    return toInteger(order == less ? far.hi() : far.lo());
  };
  if (!(orders & greater) || (allowed.hi() < 0 && range.hi() == 0))
    assumeRelation(step, form <= nearest(less));
  else if (!(orders & less) || (allowed.lo() > 0 && range.lo() == 0))
    assumeRelation(step, form >= nearest(greater));
}

void constrainNumbers(Step &step, const Comparison &comparison, unsigned orders) {
  // From the orders of two addresses to those of their offsets.
  if (orders != (less | greater))
    orders |= (comparison.mayWrapToLess && (orders & (less | equal)) ? greater : 0) |
              (comparison.mayWrapToGreater && (orders & (greater | equal)) ? less : 0);
  if (orders == anyOrder)
    return;
  const Range &a = comparison.a.range(), &b = comparison.b.range();
  const Range newA = allowedBy(a, b, orders), newB = allowedBy(b, a, mirrored(orders));
  if (newA.isEmpty() || newB.isEmpty())
    return step.end();
  constrainRelations(step, comparison, orders);
  const bool isOffsets = comparison.sort == Comparison::Offsets;
  const auto restrict = isOffsets ? restrictOffset : restrictValue;
  if (!isOffsets) {
    noteCharacter(step, comparison.left, newA);
    noteCharacter(step, comparison.right, newB);
  }
  if (newA != a)
    restrict(step, comparison.left, newA);
  if (newB != b)
    restrict(step, comparison.right, newB);
}

void constrainAddresses(Step &step, const Comparison &comparison, unsigned orders) {
  const bool leftIsNull = comparison.a.value.isConstant() && comparison.a.range().is(0);
  const bool rightIsNull = comparison.b.value.isConstant() && comparison.b.range().is(0);
  const ir::ExprId other = leftIsNull ? comparison.right : comparison.left;
  if ((leftIsNull || rightIsNull) && orders == equal)
    restrictToNull(step, other);
  else if ((leftIsNull || rightIsNull) && !(orders & equal))
    restrictToNonNull(step, other, false);
}

void constrainFloats(Step &step, const Comparison &comparison, unsigned orders) {
  const unsigned bits = step.program.exprs[comparison.left].type.bits;
  const Value &a = comparison.a.value, &b = comparison.b.value;
  restrictFloatValue(step, comparison.left, restrictFloat(a, b, orders, bits));
  restrictFloatValue(step, comparison.right, restrictFloat(b, a, mirrored(orders), bits));
}

void setOutcomes(Comparison &comparison, unsigned possible) {
  comparison.mayHold = possible & comparison.orders(true);
  comparison.mayFail = possible & comparison.orders(false);
}

} // namespace

bool shareOneObject(Step &step, const Operand &a, const Operand &b) {
  if (!a.value.isAddress() || !b.value.isAddress())
    return false;
  if (a.value.targets.size() == 1 && a.value.targets == b.value.targets)
    if (const Region *region = step.region(a.value.targets.front(), Store::noContents);
        region && !region->isMultiple)
      return true;
  if (!step.relatesBounds())
    return false;
  const auto left = objectOf(step, a), right = objectOf(step, b);
  return left && right && boundsOf(step.pass, *step.state.relations, *left - *right).is(0);
}

Comparison compareWith(ir::ExprId id, const Operand &value, Wide constant, unsigned holdsFor) {
  Comparison comparison{
      .holdsFor = holdsFor, .left = id, .a = value, .b = Operand::constant(constant)};
  setOutcomes(comparison, possibleOrders(value.range(), comparison.b.range()));
  return comparison;
}

Comparison compare(Step &step, ir::ExprId condition) {
  const ir::Expr &expr = step.program.exprs[condition];
  if (!isComparison(expr.op) && expr.op != Op::FCompare)
    return compareWith(condition, evaluateAs(step, condition, false), 0, less | greater);

  Comparison comparison{.left = expr.operands[0], .right = expr.operands[1]};
  const bool isOrdering = expr.op >= Op::SLt && expr.op <= Op::ULe;
  for (const auto &[operand, id] :
       {std::pair(&comparison.a, comparison.left), std::pair(&comparison.b, comparison.right)}) {
    const ir::Expr &node = step.program.exprs[id];
    const bool isPlainLoad = node.op == Op::Load && node.type.kind == ir::Type::Int &&
                             node.type.bits < step.program.pointerBits;
    *operand =
        isOrdering && isPlainLoad ? evaluateAs(step, id, expr.op <= Op::SLe) : evaluate(step, id);
  }
  if (step.isOver()) {
    setOutcomes(comparison, 0);
  } else if (expr.op == Op::FCompare) {
    const ir::Type &type = step.program.exprs[comparison.left].type;
    comparison.sort = Comparison::Floats;
    comparison.holdsFor = expr.id;
    comparison.a.value = comparison.a.value.reinterpreted(type);
    comparison.b.value = comparison.b.value.reinterpreted(type);
    setOutcomes(comparison, floatOutcomes(comparison.a.value, comparison.b.value));
  } else {
    comparison.holdsFor = ordersOf(expr.op);
    setOutcomes(comparison, compareIntegers(step, comparison, expr));
  }
  return comparison;
}

void constrainTo(Step &step, const Comparison &comparison, unsigned orders) {
  const bool isPossible = (comparison.mayHold && (orders & comparison.orders(true))) ||
                          (comparison.mayFail && (orders & comparison.orders(false)));
  if (!isPossible || step.isOver())
    return step.end();
  if (comparison.sort == Comparison::Floats)
    constrainFloats(step, comparison, orders);
  else if (comparison.sort == Comparison::Addresses)
    constrainAddresses(step, comparison, orders);
  else
    constrainNumbers(step, comparison, orders);
}

} // namespace numan::fixpoint
