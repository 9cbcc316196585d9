// A constant is kept in the range of its type, read with its sign hint.
#include "cfg/expressions.h"

#include <algorithm>

namespace numan::frontend {
namespace {

using UInt128 = unsigned __int128;
using Kind = ir::Type::Kind;

Int128 wrap(Int128 value, std::uint32_t bits, bool isSigned) {
  if (bits == 0 || bits >= 128)
    return value;
  const unsigned spare = 128 - bits;
  const UInt128 top = static_cast<UInt128>(value) << spare;
  return isSigned ? static_cast<Int128>(top) >> spare : static_cast<Int128>(top >> spare);
}

bool readsAsSigned(const ir::Expr &expr, bool isChecked) {
  switch (expr.op) {
  case Op::Add:
  case Op::Sub:
  case Op::Mul:
  case Op::SDiv:
  case Op::SRem:
  case Op::AShr:
  case Op::SLt:
  case Op::SLe:
    return true;
  default:
    return expr.op == Op::Shl && isChecked && expr.id == 1;
  }
}

/// The exact result on operands of at most 64 bits, or nothing if it is undefined.
std::optional<Int128> evaluate(Op op, Int128 a, Int128 b, std::uint32_t bits) {
  const bool isValidCount = b >= 0 && b < bits;
  switch (op) {
  case Op::Add:
    return a + b;
  case Op::Sub:
    return a - b;
  case Op::Mul:
    return a * b;
  case Op::SDiv:
  case Op::UDiv:
    return b == 0 ? std::nullopt : std::optional(a / b);
  case Op::SRem:
  case Op::URem:
    return b == 0 || b == -1 ? std::nullopt : std::optional(a % b);
  case Op::Shl:
    return isValidCount ? std::optional(a << b) : std::nullopt;
  case Op::LShr:
  case Op::AShr:
    return isValidCount ? std::optional(a >> b) : std::nullopt;
  case Op::And:
    return a & b;
  case Op::Or:
    return a | b;
  case Op::Xor:
    return a ^ b;
  case Op::Eq:
    return a == b;
  case Op::Ne:
    return a != b;
  case Op::SLt:
  case Op::ULt:
    return a < b;
  case Op::SLe:
  case Op::ULe:
    return a <= b;
  default:
    return std::nullopt;
  }
}

bool isTrackedFloat(ir::Type type) { return type.bits == 32 || type.bits == 64; }

} // namespace

std::optional<Int128> Expressions::constantOf(ExprId id) const {
  if (id == none || program_.exprs[id].op != Op::Constant)
    return std::nullopt;
  return program_.exprs[id].value;
}

bool Expressions::mentions(ExprId id, VarId variable) const {
  if (id == none || !traits_[id].readsVariable)
    return false;
  const ir::Expr &expr = program_.exprs[id];
  if (expr.op == Op::Var)
    return expr.id == variable;
  return std::ranges::any_of(expr.operands, [&](ExprId e) { return mentions(e, variable); });
}

Expressions::Expressions(ir::Program &program) : program_(program) {
  for (const ir::Expr &expr : program.exprs)
    traits_.push_back(traitsOf(expr));
}

Traits Expressions::traitsOf(const ir::Expr &expr) const {
  Traits traits;
  traits.hasCheck = expr.site != none;
  traits.readsMemory =
      expr.op == Op::Load || expr.op == Op::VolatileLoad || expr.op == Op::BytesLeft;
  traits.readsVariable = expr.op == Op::Var;
  traits.readsNamedVariable = expr.op == Op::Var && !program_.variables[expr.id].name.empty();
  traits.isArbitrary = expr.op == Op::Unknown || expr.op == Op::VolatileLoad;
  for (ExprId operand : expr.operands) {
    if (operand == none)
      continue;
    const Traits &inner = traits_[operand];
    traits.depth = std::max(traits.depth, inner.depth + 1);
    traits.hasCheck |= inner.hasCheck;
    traits.readsMemory |= inner.readsMemory;
    traits.readsVariable |= inner.readsVariable;
    traits.readsNamedVariable |= inner.readsNamedVariable;
    traits.isArbitrary |= inner.isArbitrary;
  }
  return traits;
}

ExprId Expressions::add(const ir::Expr &expr) {
  traits_.push_back(traitsOf(expr));
  return append(program_.exprs, expr);
}

ExprId Expressions::make(const ir::Expr &expr) {
  if (expr.site == none && expr.value == 0 && expr.operands[0] != none &&
      typeOf(expr.operands[0]).kind != Kind::Math)
    if (const auto simpler = simplify(expr))
      return *simpler;
  return add(expr);
}

std::optional<ExprId> Expressions::foldChecked(const ir::Expr &expr) {
  return foldIntegers(expr, true);
}

std::optional<ExprId> Expressions::foldIntegers(const ir::Expr &expr, bool isChecked) {
  const auto left = constantOf(expr.operands[0]), right = constantOf(expr.operands[1]);
  const std::uint32_t bits = typeOf(expr.operands[0]).bits;
  if (!left || !right || bits > 64)
    return std::nullopt;
  const bool isSigned = readsAsSigned(expr, isChecked);
  const Int128 a = wrap(*left, bits, isSigned);
  const auto result =
      evaluate(expr.op, a, wrap(*right, typeOf(expr.operands[1]).bits, isSigned), bits);
  if (!result)
    return std::nullopt;
  if (isChecked && isSigned &&
      (wrap(*result, bits, true) != *result || (expr.op == Op::Shl && a < 0)))
    return std::nullopt;
  return constant(expr.type, *result);
}

std::optional<ExprId> Expressions::simplify(const ir::Expr &expr) {
  if (const auto folded = foldIntegers(expr, false))
    return folded;
  const ir::Expr first = (*this)[expr.operands[0]];
  switch (expr.op) {
  case Op::ZExt:
  case Op::SExt:
  case Op::Trunc:
    return simplifyResize(expr);
  case Op::Eq:
  case Op::Ne:
    return simplifyEquality(expr);
  case Op::Select:
    if (first.op == Op::Constant)
      return expr.operands[first.value != 0 ? 1 : 2];
    return std::nullopt;
  case Op::PtrToInt:
  case Op::IntToPtr:
    if (first.op == Op::Constant)
      return constant(expr.type, first.value);
    if (first.op == Op::PtrToInt)
      return first.operands[0];
    return std::nullopt;
  case Op::FNeg:
  case Op::FConvert:
  case Op::SIntToFloat:
  case Op::UIntToFloat:
    return foldFloat(expr);
  default:
    return simplifyArithmetic(expr);
  }
}

std::optional<ExprId> Expressions::simplifyArithmetic(const ir::Expr &expr) {
  const auto right = constantOf(expr.operands[1]);
  if (!right)
    return std::nullopt;
  const ir::Expr left = (*this)[expr.operands[0]];
  const bool isSum = expr.op == Op::Add || expr.op == Op::Sub || expr.op == Op::PtrAdd;
  const bool isProduct = expr.op == Op::Mul || expr.op == Op::SDiv || expr.op == Op::UDiv;
  if ((isSum && *right == 0) || (isProduct && *right == 1))
    return expr.operands[0];
  if (expr.op == Op::Xor && expr.type.bits == 1)
    return *right == 0 ? expr.operands[0] : negation(expr.operands[0]);
  if (expr.op == Op::PtrAdd && left.op == Op::Constant)
    return constant(expr.type, left.value + *right);
  if (expr.op == Op::PtrAdd && left.op == Op::PtrAdd && left.value == 0)
    if (const auto inner = constantOf(left.operands[1]))
      return moved(left.operands[0], *inner + *right);
  return std::nullopt;
}

std::optional<ExprId> Expressions::simplifyResize(const ir::Expr &expr) {
  const ir::Expr inner = (*this)[expr.operands[0]];
  if (inner.op == Op::Constant && (inner.type.bits < 128 || expr.op == Op::Trunc))
    return constant(expr.type, wrap(inner.value, inner.type.bits, expr.op == Op::SExt));
  const bool isExtension = inner.op == Op::ZExt || inner.op == Op::SExt;
  if (isExtension && !(inner.op == Op::SExt && expr.op == Op::ZExt))
    return resize(inner.operands[0], expr.type, inner.op == Op::SExt);
  return std::nullopt;
}

std::optional<ExprId> Expressions::simplifyEquality(const ir::Expr &expr) {
  const ir::Expr left = (*this)[expr.operands[0]];
  const auto right = constantOf(expr.operands[1]);
  if (right != 0)
    return std::nullopt;
  if (left.op == Op::ZExt || left.op == Op::SExt)
    return compare(expr.op, left.operands[0], zero(typeOf(left.operands[0])));
  if (left.type.bits == 1 && expr.op == Op::Ne)
    return expr.operands[0];
  if (left.type.bits == 1)
    return negation(expr.operands[0]);
  return std::nullopt;
}

std::optional<ExprId> Expressions::foldFloat(const ir::Expr &expr) {
  constexpr Int128 exactLimit = 1 << 24;
  const ir::Expr inner = (*this)[expr.operands[0]];
  if (inner.op == Op::FloatConstant)
    return real(expr.type, expr.op == Op::FNeg ? -inner.real : inner.real);
  if (inner.op != Op::Constant || inner.type.bits > 64)
    return std::nullopt;
  const Int128 value = wrap(inner.value, inner.type.bits, expr.op == Op::SIntToFloat);
  if (value < -exactLimit || value > exactLimit)
    return std::nullopt;
  return real(expr.type, static_cast<double>(value));
}

ExprId Expressions::constant(ir::Type type, Int128 value) {
  return add({.op = Op::Constant, .type = type, .value = wrap(value, type.bits, type.isSigned)});
}

ExprId Expressions::real(ir::Type type, double value) {
  if (!isTrackedFloat(type))
    return unknown(type);
  const double rounded = type.bits == 32 ? static_cast<float>(value) : value;
  return add({.op = Op::FloatConstant, .type = type, .real = rounded});
}

ExprId Expressions::zero(ir::Type type) {
  return type.kind == Kind::Float ? real(type, 0) : constant(type, 0);
}

ExprId Expressions::unknown(ir::Type type, ExprId from, ExprId andFrom) {
  if (from == none)
    std::swap(from, andFrom);
  return add({Op::Unknown, type, {from, andFrom, none}});
}

ExprId Expressions::variable(VarId id) {
  return add({Op::Var, program_.variables[id].type, noOperands, id});
}

ExprId Expressions::orNull(ExprId address) {
  return select(unknown(conditionType), address, zero(pointerType()));
}

ExprId Expressions::load(ir::Type type, ExprId address, SiteId site, bool isVolatile) {
  return add({isVolatile ? Op::VolatileLoad : Op::Load, type, {address, none, none}, none, site});
}

ExprId Expressions::unary(Op op, ir::Type type, ExprId operand) {
  return make({op, type, {operand, none, none}});
}

ExprId Expressions::binary(Op op, ExprId left, ExprId right) {
  return make({op, typeOf(left), {left, right, none}});
}

ExprId Expressions::compare(Op op, ExprId left, ExprId right) {
  return make({op, conditionType, {left, right, none}});
}

ExprId Expressions::compareFloats(unsigned outcomes, ExprId left, ExprId right) {
  return add({Op::FCompare, conditionType, {left, right, none}, outcomes});
}

ExprId Expressions::select(ExprId condition, ExprId ifTrue, ExprId ifFalse) {
  return make({Op::Select, typeOf(ifTrue), {condition, ifTrue, ifFalse}});
}

ExprId Expressions::truth(ExprId value) {
  const ir::Type type = typeOf(value);
  if (type.kind == Kind::Float)
    return compareFloats(ir::floatLess | ir::floatGreater | ir::floatNan, value, zero(type));
  return compare(Op::Ne, value, zero(type));
}

ExprId Expressions::negation(ExprId condition) {
  const ir::Expr expr = (*this)[condition];
  const ExprId left = expr.operands[0], right = expr.operands[1];
  switch (expr.op) {
  case Op::Constant:
    return boolean(expr.value == 0);
  case Op::Eq:
    return compare(Op::Ne, left, right);
  case Op::Ne:
    return compare(Op::Eq, left, right);
  case Op::SLt:
    return compare(Op::SLe, right, left);
  case Op::SLe:
    return compare(Op::SLt, right, left);
  case Op::ULt:
    return compare(Op::ULe, right, left);
  case Op::ULe:
    return compare(Op::ULt, right, left);
  case Op::FCompare:
    return compareFloats(~expr.id & 15, left, right);
  default:
    return add({Op::Eq, conditionType, {condition, boolean(false), none}});
  }
}

ExprId Expressions::resize(ExprId value, ir::Type type, bool isSigned) {
  const ir::Expr expr = (*this)[value];
  if (expr.type.bits == type.bits)
    return expr.op == Op::Constant ? withSign(value, type.isSigned) : value;
  const Op extension = isSigned ? Op::SExt : Op::ZExt;
  return unary(expr.type.bits > type.bits ? Op::Trunc : extension, type, value);
}

ExprId Expressions::toInteger(ExprId pointer, ir::Type type) {
  const ir::Type word = intType(program_.pointerBits, type.isSigned);
  return resize(unary(Op::PtrToInt, word, pointer), type, false);
}

ExprId Expressions::toPointer(ExprId integer, bool isSigned) {
  const ir::Type word = intType(program_.pointerBits, false);
  return unary(Op::IntToPtr, pointerType(), resize(integer, word, isSigned));
}

ExprId Expressions::confined(ExprId pointer, Int128 size) {
  ir::Expr marked = (*this)[pointer];
  if (marked.op == Op::Constant || (marked.op == Op::Address && size == ir::wholeObject))
    return pointer;
  if (marked.op != Op::PtrAdd || marked.value != 0)
    marked = {Op::PtrAdd, pointerType(), {pointer, offsetConstant(0), none}};
  marked.value = size;
  return add(marked);
}

ExprId Expressions::moved(ExprId pointer, Int128 bytes) {
  return bytes == 0 ? pointer : binary(Op::PtrAdd, pointer, offsetConstant(bytes));
}

ExprId Expressions::withSign(ExprId value, bool isSigned) {
  ir::Expr expr = (*this)[value];
  if (expr.type.kind != Kind::Int || expr.type.isSigned == isSigned || expr.type.bits == 1 ||
      expr.op == Op::Var || expr.op == Op::Load)
    return value;
  expr.type.isSigned = isSigned;
  return expr.op == Op::Constant ? constant(expr.type, expr.value) : add(expr);
}

ExprId Expressions::substitute(ExprId id, VarId variable, ExprId replacement) {
  if (id == none || !traits_[id].readsVariable)
    return id;
  ir::Expr expr = (*this)[id];
  if (expr.op == Op::Var)
    return expr.id == variable ? replacement : id;
  const auto before = expr.operands;
  for (ExprId &operand : expr.operands)
    operand = substitute(operand, variable, replacement);
  return expr.operands == before ? id : make(expr);
}

} // namespace numan::frontend
