// The values of scalar expressions.
#include "c/function_lowering.h"

namespace numan::frontend::c {
namespace {

using clang::BinaryOperator;
using clang::UnaryOperator;
using ir::Site;
using Kind = ir::Type::Kind;

clang::BinaryOperatorKind operationOf(const BinaryOperator *expr) {
  return expr->isCompoundAssignmentOp()
             ? BinaryOperator::getOpForCompoundAssignment(expr->getOpcode())
             : expr->getOpcode();
}

Op integerOp(clang::BinaryOperatorKind operation, bool isSigned) {
  switch (operation) {
  case clang::BO_Add:
    return Op::Add;
  case clang::BO_Sub:
    return Op::Sub;
  case clang::BO_Mul:
    return Op::Mul;
  case clang::BO_Div:
    return isSigned ? Op::SDiv : Op::UDiv;
  case clang::BO_Rem:
    return isSigned ? Op::SRem : Op::URem;
  case clang::BO_Shl:
    return Op::Shl;
  case clang::BO_Shr:
    return isSigned ? Op::AShr : Op::LShr;
  case clang::BO_And:
    return Op::And;
  default:
    return operation == clang::BO_Or ? Op::Or : Op::Xor;
  }
}

Op floatOp(clang::BinaryOperatorKind operation) {
  if (BinaryOperator::isAdditiveOp(operation))
    return operation == clang::BO_Add ? Op::FAdd : Op::FSub;
  return operation == clang::BO_Mul ? Op::FMul : Op::FDiv;
}

/// The expression inside a node that changes nothing about it.
const Expr *unwrapped(const Expr *expr) {
  expr = expr->IgnoreParens();
  const auto *full = dyn_cast<clang::FullExpr>(expr);
  return full ? unwrapped(full->getSubExpr()) : expr;
}

bool leadsToOtherRecord(QualType from, QualType to) {
  const auto recordBehind = [](QualType pointer) {
    const QualType pointee = plain(pointer)->getPointeeType();
    return pointee.isNull() ? nullptr : plain(pointee)->getAsRecordDecl();
  };
  return recordBehind(to) && recordBehind(to) != recordBehind(from);
}

/// A constant integer variable whose value the linker can't change.
bool isNamedConstant(const clang::VarDecl *variable) {
  return variable && variable->hasGlobalStorage() && variable->getType().isConstQualified() &&
         variable->getType()->isIntegerType() && !isVolatile(variable->getType()) &&
         !variable->isWeak();
}

} // namespace

SiteId FunctionLowering::newSite(Site::Kind kind, const Stmt *code, const Expr *subject) {
  if (isContract_)
    return none;
  Site site = unit_.sources.site(kind, code);
  site.function = id_;
  if (subject)
    site.subject = unit_.sources.text(subject);
  return append(program_.sites, std::move(site));
}

ExprId FunctionLowering::value(const Expr *expr) {
  if (!expr->getType()->isVoidType())
    return builder_.shallow(compute(unwrapped(expr)));
  discard(expr);
  return none;
}

ExprId FunctionLowering::compute(const Expr *expr) {
  if (expr->isGLValue() && !isa<clang::OpaqueValueExpr>(expr))
    return read(place(expr));
  if (isBranching(expr))
    return branchingValue(expr);
  if (const auto *conversion = dyn_cast<clang::CastExpr>(expr))
    return castValue(conversion);
  if (const auto *binary = dyn_cast<BinaryOperator>(expr))
    return binaryValue(binary);
  const ir::Type type = types_.valueType(expr->getType());
  switch (expr->getStmtClass()) {
  case Stmt::IntegerLiteralClass:
    return unit_.integer(
        type, llvm::APSInt(cast<clang::IntegerLiteral>(expr)->getValue(), !type.isSigned));
  case Stmt::UnaryOperatorClass:
    return unaryValue(cast<UnaryOperator>(expr));
  case Stmt::CallExprClass:
    return callValue(cast<clang::CallExpr>(expr));
  case Stmt::MemberExprClass:
  case Stmt::ArraySubscriptExprClass:
    return read(place(expr));
  case Stmt::UnaryExprOrTypeTraitExprClass:
    return sizeValue(cast<clang::UnaryExprOrTypeTraitExpr>(expr));
  case Stmt::StmtExprClass:
    return statementValue(cast<clang::StmtExpr>(expr));
  case Stmt::OpaqueValueExprClass:
    return savedValues_.try_emplace(expr, exprs_.unknown(type)).first->second;
  case Stmt::VAArgExprClass:
    evaluateSizes(expr->getType());
    discard(cast<clang::VAArgExpr>(expr)->getSubExpr());
    return exprs_.make({.type = type, .id = ir::variableArgument});
  case Stmt::AtomicExprClass: {
    const auto *atomic = cast<clang::AtomicExpr>(expr);
    return atomicOperation(
        expr, {atomic->getSubExprs(), atomic->getSubExprs() + atomic->getNumSubExprs()},
        atomic->getOpAsString());
  }
  case Stmt::InitListExprClass:
    if (const auto *list = cast<clang::InitListExpr>(expr); isTracked(expr->getType()))
      return list->getNumInits() == 0 ? exprs_.zero(type) : value(list->getInit(0));
    return opaque(expr, type);
  case Stmt::BlockExprClass:
    unit_.assume(expr->getBeginLoc(), "a block is assumed to change no variable");
    return exprs_.unknown(type);
  default:
    const ExprId constant = isa<clang::EmbedExpr>(expr) ? none : unit_.constantValue(expr);
    return constant != none ? constant : opaque(expr, type);
  }
}

void FunctionLowering::discard(const Expr *expr) {
  expr = unwrapped(expr);
  const auto *binary = dyn_cast<BinaryOperator>(expr);
  const auto *unary = dyn_cast<UnaryOperator>(expr);
  const auto *conversion = dyn_cast<clang::CastExpr>(expr);
  if (binary && binary->isCommaOp()) {
    discard(binary->getLHS());
    discard(binary->getRHS());
  } else if (expr->getType()->isVoidType() && (unary || conversion)) {
    discard(unary ? unary->getSubExpr() : conversion->getSubExpr());
  } else if (isBranching(expr)) {
    discardBranching(expr);
  } else if (expr->isGLValue() || expr->getType()->isFunctionType()) {
    Access access{expr, true};
    builder_.evaluate(locate(expr, access).address);
  } else if (isAggregate(expr->getType())) {
    const Lvalue result = aggregate(expr);
    if (!binary)
      checkExtent(result);
  } else if (binary && binary->isAssignmentOp()) {
    assignment(binary, false);
  } else if (unary && unary->isIncrementDecrementOp()) {
    increment(unary, false);
  } else {
    builder_.evaluate(compute(expr));
  }
}

ExprId FunctionLowering::opaque(const Stmt *code, ir::Type type) {
  ExprId result = exprs_.unknown(type);
  for (const Stmt *child : code->children()) {
    const auto *operand = dyn_cast_or_null<Expr>(child);
    if (!operand)
      continue;
    const Held earlier(builder_, result);
    ExprId part = none;
    if (isa<clang::InitListExpr, clang::ImplicitValueInitExpr, clang::NoInitExpr>(operand)) {
      part = opaque(operand, type);
    } else if (isAggregate(operand->getType())) {
      const Lvalue whole = place(operand);
      checkExtent(whole);
      part = whole.address;
    } else {
      part = value(operand);
    }
    result = builder_.shallow(exprs_.unknown(type, *earlier, part));
  }
  return result;
}

ExprId FunctionLowering::castValue(const clang::CastExpr *expr) {
  const Expr *operand = expr->getSubExpr();
  if (isa<clang::ExplicitCastExpr>(expr))
    evaluateSizes(expr->getType());
  switch (expr->getCastKind()) {
  case clang::CK_LValueToRValue:
    if (isNamedConstant(namedVariable(operand)))
      if (const ExprId constant = unit_.constantValue(expr); constant != none)
        return constant;
    return read(place(operand));
  case clang::CK_ArrayToPointerDecay:
    return decayed(operand, addressOf(operand));
  case clang::CK_FunctionToPointerDecay:
  case clang::CK_BuiltinFnToFnPtr:
    return addressOf(operand);
  default:
    if (isAggregate(operand->getType()) || expr->getCastKind() == clang::CK_LValueToRValueBitCast)
      return opaque(expr, types_.valueType(expr->getType()));
    return convert(value(operand), operand->getType(), expr->getType());
  }
}

ExprId FunctionLowering::convert(ExprId value, QualType from, QualType to) {
  if (plain(from) == plain(to))
    return value;
  const ir::Type source = types_.valueType(from), target = types_.valueType(to);
  if (!isTracked(from) || !isTracked(to))
    return exprs_.unknown(target, value);
  if (target.bits == 1 && !plain(to)->isBitIntType())
    return exprs_.truth(value);
  if (target.kind == Kind::Pointer) {
    if (source.kind != Kind::Pointer)
      value = exprs_.toPointer(value, source.isSigned);
    return leadsToOtherRecord(from, to) ? exprs_.confined(value, ir::wholeObject) : value;
  }
  if (source.kind == Kind::Pointer)
    return exprs_.toInteger(value, target);
  if (source.kind == Kind::Int && target.kind == Kind::Int)
    return exprs_.resize(value, target, source.isSigned);
  if (source.kind == Kind::Int)
    return exprs_.unary(source.isSigned ? Op::SIntToFloat : Op::UIntToFloat, target, value);
  if (target.kind == Kind::Int)
    return exprs_.unary(target.isSigned ? Op::FloatToSInt : Op::FloatToUInt, target, value);
  return source == target ? value : exprs_.unary(Op::FConvert, target, value);
}

ExprId FunctionLowering::unaryValue(const UnaryOperator *expr) {
  const Expr *operand = expr->getSubExpr();
  if (expr->isIncrementDecrementOp())
    return increment(expr, true);
  if (expr->getOpcode() == clang::UO_AddrOf)
    return addressOf(operand);
  const ir::Type type = types_.valueType(expr->getType());
  if (!isTracked(operand->getType()) || expr->getOpcode() == clang::UO_Imag)
    return opaque(expr, type);
  const ExprId given = value(operand);
  switch (expr->getOpcode()) {
  case clang::UO_Minus:
    if (type.kind == Kind::Float)
      return exprs_.unary(Op::FNeg, type, given);
    return checkedIfSigned(Op::Sub, exprs_.zero(type), given, expr->getType(), expr);
  case clang::UO_Not:
    return exprs_.binary(Op::Sub, exprs_.constant(type, -1), given);
  case clang::UO_LNot:
    return exprs_.resize(exprs_.negation(exprs_.truth(given)), type, false);
  default:
    return given;
  }
}

ExprId FunctionLowering::binaryValue(const BinaryOperator *expr) {
  if (expr->isAssignmentOp())
    return assignment(expr, true);
  if (expr->isCommaOp()) {
    discard(expr->getLHS());
    return value(expr->getRHS());
  }
  const Held left(builder_, value(expr->getLHS()));
  const ExprId right = value(expr->getRHS());
  if (!expr->isComparisonOp() && !expr->isLogicalOp())
    return arithmetic(expr, expr->getLHS()->getType(), *left, right);
  const ir::Type type = types_.valueType(expr->getType());
  if (isTracked(expr->getLHS()->getType()) && isTracked(expr->getRHS()->getType()))
    return exprs_.resize(comparison(expr, *left, right), type, false);
  const ir::Type outcome = isTracked(expr->getType()) ? conditionType : type;
  return exprs_.resize(exprs_.unknown(outcome, *left, right), type, false);
}

ExprId FunctionLowering::comparison(const BinaryOperator *expr, ExprId left, ExprId right) {
  const clang::BinaryOperatorKind operation = expr->getOpcode();
  const ir::Type type = types_.valueType(expr->getLHS()->getType());
  if (operation == clang::BO_GT || operation == clang::BO_GE)
    std::swap(left, right);
  const bool isStrict = operation == clang::BO_LT || operation == clang::BO_GT;
  if (type.kind == Kind::Float) {
    const unsigned less = expr->isEqualityOp() ? 0 : ir::floatLess;
    const ExprId holds = exprs_.compareFloats(less | (isStrict ? 0 : ir::floatEqual), left, right);
    return operation == clang::BO_NE ? exprs_.negation(holds) : holds;
  }
  if (expr->isEqualityOp())
    return exprs_.compare(operation == clang::BO_EQ ? Op::Eq : Op::Ne, left, right);
  if (type.isSigned)
    return exprs_.compare(isStrict ? Op::SLt : Op::SLe, left, right);
  return exprs_.compare(isStrict ? Op::ULt : Op::ULe, left, right);
}

ExprId FunctionLowering::checked(ir::Expr operation, Site::Kind kind, const Expr *expr,
                                 const Expr *subject) {
  if (const auto folded = exprs_.foldChecked(operation))
    return *folded;
  operation.site = newSite(kind, expr, subject);
  return exprs_.make(operation);
}

/// A type narrower than `int` is computed as one and converted back, so it does not overflow.
ExprId FunctionLowering::checkedIfSigned(Op op, ExprId left, ExprId right, QualType type,
                                         const Expr *expr) {
  const ir::Expr operation{op, types_.valueType(type), {left, right, none}};
  const bool wraps = !operation.type.isSigned || ast_.getLangOpts().isSignedOverflowDefined() ||
                     (operation.type.bits < ast_.getIntWidth(ast_.IntTy) && !type->isBitIntType());
  return wraps ? exprs_.make(operation) : checked(operation, Site::Arithmetic, expr);
}

ExprId FunctionLowering::arithmetic(const BinaryOperator *expr, QualType leftType, ExprId left,
                                    ExprId right) {
  const clang::BinaryOperatorKind operation = operationOf(expr);
  const Expr *second = expr->getRHS();
  const bool isDivision = operation == clang::BO_Div || operation == clang::BO_Rem;
  if (!isTracked(leftType) || !isTracked(second->getType())) {
    const auto *compound = dyn_cast<clang::CompoundAssignOperator>(expr);
    const QualType result = compound ? compound->getComputationResultType() : expr->getType();
    if (isDivision && (result->hasIntegerRepresentation() || result->isComplexIntegerType())) {
      const ExprId lane = exprs_.unknown(exprs_.offsetType(), right);
      right = checked({Op::UDiv, exprs_.offsetType(), {lane, lane, none}}, Site::Division, expr,
                      second);
    }
    return exprs_.unknown(types_.valueType(result), left, right);
  }
  const ir::Type type = types_.valueType(leftType);
  if (type.kind == Kind::Pointer || exprs_.typeOf(right).kind == Kind::Pointer)
    return pointerArithmetic(expr, left, right);
  if (type.kind == Kind::Float)
    return exprs_.binary(floatOp(operation), left, right);
  const Op op = integerOp(operation, type.isSigned);
  if (isDivision)
    return checked({op, type, {left, right, none}},
                   type.isSigned ? Site::SignedDivision : Site::Division, expr, second);
  if (BinaryOperator::isShiftOp(operation)) {
    // A wider count keeps its width, since truncating it could hide that it is too large.
    const ir::Type count = types_.valueType(second->getType());
    if (count.bits < type.bits)
      right = exprs_.resize(right, intType(type.bits, count.isSigned), count.isSigned);
    const bool isSigned =
        op == Op::Shl && type.isSigned && !ast_.getLangOpts().isSignedOverflowDefined();
    return checked({op, type, {left, right, none}, isSigned ? 1 : none}, Site::Shift, expr, second);
  }
  if (BinaryOperator::isBitwiseOp(operation))
    return exprs_.make({op, type, {left, right, none}});
  return checkedIfSigned(op, left, right, leftType, expr);
}

ExprId FunctionLowering::asOffset(ExprId value, QualType type) {
  return exprs_.resize(value, exprs_.offsetType(), types_.valueType(type).isSigned);
}

ExprId FunctionLowering::advance(ExprId pointer, ExprId index, QualType element, bool isBackward) {
  ExprId step = sizeOf(element);
  if (isBackward)
    step = exprs_.binary(Op::Sub, exprs_.offsetConstant(0), step);
  return exprs_.binary(Op::PtrAdd, pointer,
                       exprs_.make({Op::Mul, exprs_.offsetType(), {index, step, none}}));
}

ExprId FunctionLowering::pointerArithmetic(const BinaryOperator *expr, ExprId left, ExprId right) {
  QualType pointer = plain(expr->getLHS()->getType()), other = plain(expr->getRHS()->getType());
  if (!pointer->isPointerType()) {
    std::swap(pointer, other);
    std::swap(left, right);
  }
  const QualType element = pointer->getPointeeType();
  if (!other->isPointerType())
    return advance(left, asOffset(right, other), element, operationOf(expr) == clang::BO_Sub);
  const ir::Type offset = exprs_.offsetType();
  const ExprId bytes =
      exprs_.make({Op::Sub,
                   offset,
                   {exprs_.toInteger(left, offset), exprs_.toInteger(right, offset), none},
                   1});
  const ir::Type result = types_.valueType(ast_.getPointerDiffType());
  if (exprs_.constantOf(sizeOf(element)) == 0)
    return exprs_.unknown(result, bytes);
  return exprs_.resize(exprs_.binary(Op::SDiv, bytes, sizeOf(element)), result, true);
}

ExprId FunctionLowering::assignment(const BinaryOperator *expr, bool isUsed) {
  const QualType type = expr->getLHS()->getType();
  const auto *compound = dyn_cast<clang::CompoundAssignOperator>(expr);
  if (!compound && namedVariable(expr->getLHS()) && !isVolatile(type)) {
    const Lvalue named = writtenPlace(expr->getLHS());
    deliver(expr->getRHS(), [&](ExprId value) { write(named, value); });
    return isUsed ? read(named) : none;
  }
  const Held right(builder_, value(expr->getRHS()));
  Lvalue target = writtenPlace(expr->getLHS());
  if (!compound)
    return commit(target, right.take(), isUsed);
  if (target.variable == none)
    target.address = builder_.repeatable(target.address);
  const QualType widened = compound->getComputationLHSType();
  const QualType result = compound->getComputationResultType();
  const ExprId computed =
      arithmetic(expr, widened, convert(read(target), type, widened), right.take());
  return commit(target, convert(computed, result, type), isUsed);
}

ExprId FunctionLowering::increment(const UnaryOperator *expr, bool isUsed) {
  const QualType type = plain(expr->getSubExpr()->getType());
  const ir::Type machine = types_.valueType(type);
  const auto step = [&](ExprId from, bool isUp, bool isChecked) {
    if (!isTracked(type))
      return exprs_.unknown(machine, from);
    if (machine.kind == Kind::Pointer)
      return advance(from, exprs_.offsetConstant(1), type->getPointeeType(), !isUp);
    if (machine.kind == Kind::Float)
      return exprs_.binary(isUp ? Op::FAdd : Op::FSub, from, exprs_.real(machine, 1));
    const ExprId one = exprs_.constant(machine, 1);
    if (type->isBooleanType())
      return isUp ? exprs_.binary(Op::Or, from, one) : exprs_.negation(from);
    const Op op = isUp ? Op::Add : Op::Sub;
    return isChecked ? checkedIfSigned(op, from, one, type, expr) : exprs_.binary(op, from, one);
  };
  Lvalue target = writtenPlace(expr->getSubExpr());
  if (target.variable == none)
    target.address = builder_.repeatable(target.address);
  const bool isUp = expr->isIncrementOp();
  if (!isUsed || expr->isPrefix())
    return commit(target, step(read(target), isUp, true), isUsed);
  const bool isReversible = (type->isIntegerType() && machine.bits > 1) || type->isPointerType();
  if (isReversible && canBeReadAgain(target) && target.bitField.width == 0)
    return step(commit(target, step(read(target), isUp, true), true), !isUp, false);
  const ExprId old = builder_.spill(read(target));
  write(target, step(old, isUp, true));
  return old;
}

ExprId FunctionLowering::sizeValue(const clang::UnaryExprOrTypeTraitExpr *expr) {
  const QualType measured = expr->getTypeOfArgument();
  const ir::Type type = types_.valueType(expr->getType());
  if (expr->getKind() != clang::UETT_SizeOf || !measured->isVariableArrayType()) {
    const ExprId constant = unit_.constantValue(expr);
    return constant != none ? constant : exprs_.unknown(type);
  }
  if (expr->isArgumentType())
    evaluateSizes(measured);
  else
    discard(expr->getArgumentExpr());
  return exprs_.resize(sizeOf(measured), type, false);
}

ExprId FunctionLowering::statementValue(const clang::StmtExpr *expr) {
  const Fork fork(builder_, true);
  const Mark start = mark();
  ExprId result = none;
  if (expr->getType()->isVoidType())
    blockContents(expr->getSubStmt());
  else
    blockContents(expr->getSubStmt(), [&](const Expr *last) { result = value(last); });
  const Held kept(builder_, result);
  close(start);
  return *kept;
}

} // namespace numan::frontend::c
