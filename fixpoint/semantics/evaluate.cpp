#include "semantics/evaluate.h"

#include "flow/walk.h"
#include "semantics/access.h"
#include "semantics/address_space.h"
#include "semantics/arithmetic.h"
#include "semantics/condition.h"
#include "semantics/memory.h"
#include "semantics/pointer_bounds.h"
#include "semantics/sharing.h"
#include "semantics/truncation.h"
#include "value/floats.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

using ir::Op;

Operand readConstant(const ir::Expr &expr) {
  const ir::Type &type = expr.type;
  if (type.kind == ir::Type::Float)
    return {Value::constant(expr.value).reinterpreted(type)};
  const Range value = Range::constant(expr.value);
  if (!value.isConstant())
    return {Value::any(type)};
  const Range pattern = wrap(value, type.bits, type.kind == ir::Type::Int && type.bits > 1);
  return {{.range = pattern,
           .mayBeForeign = type.kind == ir::Type::Pointer && pattern.lo() >= Value::nullPageEnd}};
}

Operand readUnknown(Step &step, const ir::Expr &expr) {
  if (expr.id == ir::uninitialized && expr.type.kind == ir::Type::Pointer)
    return Operand::within(Range::ofType(expr.type.bits, false));
  if (step.pass.store && expr.id == ir::variableArgument) {
    if (expr.type.kind == ir::Type::Pointer)
      return {variablePointer(step)};
    // An address that is taken from the list inside an integer or a struct is no longer tracked.
    if (expr.type.kind == ir::Type::Int && expr.type.bits >= step.program.pointerBits)
      handOut(step, variadicTargets(step));
  }
  Targets madeFrom;
  if (expr.type.bits >= step.program.pointerBits && expr.id != ir::uninitialized)
    madeFrom = variadicTargets(step);
  for (const ir::ExprId operand : expr.operands)
    if (operand != ir::none && !step.isOver())
      madeFrom |= evaluate(step, operand).value.targets;
  return {Value::any(expr.type, std::move(madeFrom))};
}

Operand readMemory(Step &step, const ir::Expr &expr, bool isSigned) {
  const ir::ExprId address = expr.operands[0];
  Operand pointer = evaluate(step, address);
  pointer = checkAccess(step, {expr.site, CheckKind::Bounds, {address, ir::none}},
                        std::move(pointer), Operand::constant(sizeOf(expr.type)));
  if (step.isOver())
    return Operand::none();
  ir::Type type = expr.type;
  type.isSigned = isSigned;
  if (expr.op == Op::VolatileLoad && expr.id == ir::racing && step.pass.store)
    return {loadRacing(step, pointer.value, type)};
  if (expr.op == Op::VolatileLoad) {
    Value value = Value::any(type, pointeesOf(step, pointer.value));
    value.mayBeForeign |= step.pass.store && type.bits >= step.program.pointerBits;
    return {value};
  }
  return load(step, pointer, type, address);
}

Operand select(Step &step, const ir::Expr &expr) {
  const Comparison condition = compare(step, expr.operands[0]);
  if (step.isOver())
    return Operand::none();
  if (condition.mayHold != condition.mayFail)
    return evaluate(step, expr.operands[condition.mayHold ? 1 : 2]);
  Value joined = Value::none();
  for (const bool holds : {true, false}) {
    State copy = step.state;
    Step branch(step, copy);
    branch.isPeeking = step.isPeeking;
    if (!step.isPeeking)
      constrain(branch, condition, holds);
    if (!branch.isOver())
      absorb(joined, evaluate(branch, expr.operands[holds ? 1 : 2]).value, expr.type.bits);
  }
  if (joined.isEmpty())
    return {Value::any(expr.type)};
  return {joined};
}

Value floatOperation(Step &step, const ir::Expr &expr) {
  const unsigned bits = expr.type.bits;
  if (expr.op == Op::SIntToFloat || expr.op == Op::UIntToFloat) {
    Operand integer = evaluateAs(step, expr.operands[0], expr.op == Op::SIntToFloat);
    tighten(step, integer);
    // Arithmetic on floats does not track addresses, and a cast back gives a foreign pointer.
    handOut(step, integer.value.targets);
    return integerToFloat(integer.range(), bits);
  }
  const auto operand = [&](unsigned index) {
    const ir::ExprId id = expr.operands[index];
    const Value value = evaluate(step, id).value;
    return step.isOver() ? anyFloat() : value.reinterpreted(step.program.exprs[id].type);
  };
  const Value a = operand(0);
  switch (expr.op) {
  case Op::FNeg:
    return floatNegation(a);
  case Op::FConvert:
    return convertFloat(a, bits);
  case Op::FloatToSInt:
  case Op::FloatToUInt:
    return Value::number(floatToInteger(a, bits, expr.op == Op::FloatToSInt));
  default:
    const Value b = operand(1);
    return expr.op == Op::FMul && isSameValue(step.program, expr.operands[0], expr.operands[1])
               ? floatSquare(a, bits)
               : floatArithmetic(expr.op, a, b, bits);
  }
}

Operand addressOfObject(Step &step, ir::ObjectId id) {
  if (const std::uint64_t size = step.program.objects[id].size; size != ir::Object::unknownSize)
    return {Value::start(id, Range::constant(size))};
  const Region *region = step.region(id, Store::noContents);
  return {region ? Value::start(id, region->size) : Value::address(id)};
}

Operand offsetPointer(Step &step, const ir::Expr &expr) {
  const Operand pointer = evaluate(step, expr.operands[0]);
  const auto [index, size] = scaledIndex(step.program, expr.operands[1]);
  const Operand count = asDisplacement(step, evaluate(step, index), expr.type.bits);
  Operand moved = movePointer(step, pointer, size == 1 ? count : scale(count, size));
  if (expr.value == ir::wholeObject && moved.value.room.isConfined()) {
    moved.value.room.release();
    moved.source = noDim;
  } else if (expr.value > 0 && !step.isOver())
    confine(step, moved, expr.value);
  return moved;
}

Operand toPointer(Operand integer) {
  Value &value = integer.value;
  if (value.kind == Value::Number && value.targets.empty() &&
      !value.range.isWithin({0, Value::nullPageEnd - 1}))
    value.mayBeForeign = true;
  return integer;
}

Operand evaluateNode(Step &step, ir::ExprId id, const ir::Expr &expr) {
  switch (expr.op) {
  case Op::Constant:
    return readConstant(expr);
  case Op::FloatConstant:
    return {floatsBetween(expr.real, expr.real, expr.type.bits)};
  case Op::Unknown:
    return readUnknown(step, expr);
  case Op::Var:
    return readVariable(step, expr.id);
  case Op::Address:
    return addressOfObject(step, expr.id);
  case Op::Function:
    return {Value::address(step.pass.names.code(expr.id))};
  case Op::Load:
  case Op::VolatileLoad:
    return readMemory(step, expr, expr.type.isSigned);
  case Op::Index:
    return checkIndex(step, expr);
  case Op::ZExt:
  case Op::SExt:
    return evaluateAs(step, expr.operands[0], expr.op == Op::SExt);
  case Op::Trunc:
    return evaluateTruncation(step, id);
  case Op::Select:
    return select(step, expr);
  case Op::PtrAdd:
    return offsetPointer(step, expr);
  case Op::PtrToInt:
    return evaluate(step, expr.operands[0]);
  case Op::IntToPtr:
    return toPointer(evaluate(step, expr.operands[0]));
  case Op::BytesLeft:
    return bytesLeft(step, evaluate(step, expr.operands[0]));
  default:
    break;
  }
  if (isComparison(expr.op) || expr.op == Op::FCompare) {
    const Comparison condition = compare(step, id);
    return Operand::within({condition.mayFail ? 0 : 1, condition.mayHold ? 1 : 0});
  }
  if (expr.op >= Op::FAdd && expr.op <= Op::FloatToUInt)
    return {floatOperation(step, expr)};
  return evaluateArithmetic(step, id);
}

/// Sets Step::isPeeking for its own lifetime, and undoes an end that the ranges ran into.
class Peeking {
public:
  explicit Peeking(Step &step)
      : step_(step), wasPeeking_(std::exchange(step.isPeeking, true)), wasOver_(step.isOver()) {}
  ~Peeking() {
    step_.isPeeking = wasPeeking_;
    step_.state.isBottom = wasOver_;
  }

private:
  Step &step_;
  bool wasPeeking_, wasOver_;
};

} // namespace

Operand readVariable(Step &step, ir::VarId variable) {
  const Value *known = step.state.variables.find(variable);
  const ir::Type &type = step.program.variables[variable].type;
  Operand result{known ? *known : Value::any(type)};
  if (step.relates() && result.value.hasNumberOf(type) && step.pass.relatesVariable(variable)) {
    result.form = dimension(step, variable, result.range()).form;
    if (step.state.relatesBounds && type.kind == ir::Type::Pointer)
      result.source = variable;
  } else if (step.relatesBounds() && type.kind == ir::Type::Pointer && result.value.isConstant()) {
    result.source = variable;
  }
  return result;
}

Operand evaluate(Step &step, ir::ExprId id) {
  if (step.isOver())
    return Operand::none();
  ++step.pass.work;
  return evaluateNode(step, id, step.program.exprs[id]);
}

Operand evaluateAs(Step &step, ir::ExprId id, bool isSigned) {
  const ir::Expr &expr = step.program.exprs[id];
  Operand operand =
      expr.op == Op::Load && !step.isOver() ? readMemory(step, expr, isSigned) : evaluate(step, id);
  return step.isOver() ? Operand::none()
                       : convert(step, std::move(operand), expr.type.bits, isSigned);
}

Value peek(Step &step, ir::ExprId id) {
  const Peeking peeking(step);
  Value value = evaluate(step, id).value;
  return step.isOver() ? Value::any(step.program.exprs[id].type) : value;
}

Range peekAs(Step &step, ir::ExprId id, bool isSigned) {
  const Peeking peeking(step);
  const Range range = evaluateAs(step, id, isSigned).range();
  return step.isOver() ? Range::ofType(step.program.exprs[id].type.bits, isSigned) : range;
}

Operand coerce(Step &step, Operand operand, const ir::Type &from, const ir::Type &to) {
  if ((from.kind == ir::Type::Float) != (to.kind == ir::Type::Float) ||
      (to.bits != from.bits && (to.bits > from.bits || to.kind == ir::Type::Float)))
    return {Value::any(to, operand.value.targets)};
  if (to.bits < from.bits && operand.value.kind != Value::Number)
    return {operand.value.asNumber(from.bits)};
  return to.bits < from.bits ? convert(step, std::move(operand), to.bits, to.isSigned) : operand;
}

Operand movePointer(Step &step, const Operand &pointer, const Operand &bytes) {
  if (step.isOver())
    return Operand::none();
  if (bytes.range().is(0))
    return pointer;
  Operand moved = add(step, pointer, bytes);
  const Range offset = moved.range();
  moved.value = pointer.value;
  moved.value.range = offset;
  moved.value.room.move(bytes.range());
  moved.source = pointer.source;
  if (pointer.value.kind == Value::Address) {
    moved.value.mayBeNearNull |= pointer.value.mayBeNull;
    const Range margins = marginsOf(step.program);
    moved.value.mayWrapUp |= bytes.range().hi() > margins.hi();
    moved.value.mayWrapDown |= bytes.range().lo() < margins.lo();
    return moved;
  }
  // An offset from null, as in a hand-written offsetof, is a plain number.
  if (pointer.value.isConstant() && !pointer.value.mayBeForeign && bytes.value.targets.empty())
    return convert(step, {Value::number(offset), moved.form}, step.program.pointerBits, false);
  moved.value.targets |= bytes.value.targets;
  moved.value.range = wrap(offset, step.program.pointerBits, false);
  return {moved.value};
}

} // namespace numan::fixpoint
