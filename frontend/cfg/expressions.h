// Makes the expressions of a Program. It folds what it can, but never drops a check that may fail.
#pragma once

#include "numan/frontend/program.h"

#include <optional>
#include <vector>

namespace numan::frontend {

using ir::BlockId;
using ir::CTypeId;
using ir::ExprId;
using ir::FunctionId;
using ir::Int128;
using ir::none;
using ir::ObjectId;
using ir::Op;
using ir::SiteId;
using ir::VarId;

inline constexpr ir::Type conditionType{ir::Type::Int, false, 1};
inline constexpr ir::Type intType(std::uint32_t bits, bool isSigned) {
  return {ir::Type::Int, isSigned, bits};
}
inline constexpr bool haveSameShape(ir::Type a, ir::Type b) {
  return a.kind == b.kind && a.bits == b.bits;
}

/// Adds an entry to one of a Program's tables and returns its id.
template <class Entry> std::uint32_t append(std::vector<Entry> &table, Entry entry) {
  table.push_back(std::move(entry));
  return static_cast<std::uint32_t>(table.size() - 1);
}

/// What is true of some part of an expression.
struct Traits {
  std::uint32_t depth = 1;
  bool hasCheck = false;
  bool readsMemory = false;
  bool readsVariable = false;
  bool readsNamedVariable = false;
  bool isArbitrary = false; ///< Two evaluations in one state may differ.
};

class Expressions {
public:
  explicit Expressions(ir::Program &program);

  /// By value, since the table moves as it grows.
  ir::Expr operator[](ExprId id) const { return program_.exprs[id]; }
  ir::Type typeOf(ExprId id) const { return program_.exprs[id].type; }
  Traits traits(ExprId id) const { return traits_[id]; }
  std::optional<Int128> constantOf(ExprId id) const;
  bool mentions(ExprId id, VarId variable) const;

  ir::Type pointerType() const { return {ir::Type::Pointer, false, program_.pointerBits}; }
  ir::Type offsetType() const { return intType(program_.pointerBits, true); }

  /// `expr` or something simpler with the same value and failures.
  ExprId make(const ir::Expr &expr);
  /// The value of a checked operation on constants that passes its check, and so needs no site.
  std::optional<ExprId> foldChecked(const ir::Expr &expr);

  ExprId constant(ir::Type type, Int128 value);
  ExprId offsetConstant(Int128 value) { return constant(offsetType(), value); }
  ExprId boolean(bool value) { return constant(conditionType, value); }
  ExprId real(ir::Type type, double value);
  ExprId zero(ir::Type type);
  ExprId unknown(ir::Type type, ExprId from = none, ExprId andFrom = none);
  ExprId variable(VarId id);
  ExprId address(ObjectId id) { return make({Op::Address, pointerType(), noOperands, id}); }
  ExprId function(FunctionId id) { return make({Op::Function, pointerType(), noOperands, id}); }
  /// `address`, or null: that of a weak symbol.
  ExprId orNull(ExprId address);
  ExprId load(ir::Type type, ExprId address, SiteId site, bool isVolatile = false);
  ExprId unary(Op op, ir::Type type, ExprId operand);
  /// Unchecked, and of the type of `left`.
  ExprId binary(Op op, ExprId left, ExprId right);
  ExprId compare(Op op, ExprId left, ExprId right);
  ExprId compareFloats(unsigned outcomes, ExprId left, ExprId right);
  ExprId select(ExprId condition, ExprId ifTrue, ExprId ifFalse);
  /// The condition `value != 0`.
  ExprId truth(ExprId value);
  ExprId negation(ExprId condition);
  /// An Int extended, with its sign or with zeros, or truncated.
  ExprId resize(ExprId value, ir::Type type, bool isSigned);
  ExprId toInteger(ExprId pointer, ir::Type type);
  ExprId toPointer(ExprId integer, bool isSigned);
  /// `size` is that of the member array at the pointer, or ir::wholeObject.
  ExprId confined(ExprId pointer, Int128 size);
  ExprId moved(ExprId pointer, Int128 bytes);
  /// The same value with another sign hint, where the hint is not that of a variable or of memory.
  ExprId withSign(ExprId value, bool isSigned);
  ExprId substitute(ExprId id, VarId variable, ExprId replacement);

private:
  static constexpr std::array<ExprId, 3> noOperands{none, none, none};

  Traits traitsOf(const ir::Expr &expr) const;
  ExprId add(const ir::Expr &expr);
  std::optional<ExprId> simplify(const ir::Expr &expr);
  std::optional<ExprId> foldIntegers(const ir::Expr &expr, bool isChecked);
  std::optional<ExprId> simplifyArithmetic(const ir::Expr &expr);
  std::optional<ExprId> simplifyResize(const ir::Expr &expr);
  std::optional<ExprId> simplifyEquality(const ir::Expr &expr);
  std::optional<ExprId> foldFloat(const ir::Expr &expr);

  ir::Program &program_;
  std::vector<Traits> traits_;
};

} // namespace numan::frontend
