// Compiler builtins with a meaning of their own. The others are functions without a body.
#include "c/function_lowering.h"
#include "cfg/known_functions.h"

namespace numan::frontend::c {

using clang::CallExpr;

/// Nothing if it is to be called. A result of none stands for any value.
std::optional<ExprId> FunctionLowering::builtinCall(const CallExpr *expr) {
  llvm::StringRef name = expr->getDirectCallee()->getName();
  const bool isPrefixed = name.consume_front("__builtin_");
  const Expr *first = expr->getNumArgs() > 0 ? expr->getArg(0) : nullptr;
  if (expr->getDirectCallee()->hasBody())
    return std::nullopt;
  if (first && (name.starts_with("alloca") || name == "_alloca") &&
      first->getType()->isIntegerType())
    return stackAllocation(expr);
  if (first && name.starts_with("__sync_"))
    return atomicOperation(expr, {expr->arg_begin(), expr->arg_end()}, name);
  if (name.ends_with("va_start") || name.ends_with("va_copy") || name.ends_with("va_end")) {
    if (first && !name.ends_with("va_end"))
      forgetArgumentList(first);
    return none;
  }
  if (!isPrefixed)
    return std::nullopt;
  if (name == "unreachable")
    unit_.assume(expr->getBeginLoc(), unreachableAssumption);
  if (name == "unreachable" || name == "trap") {
    const Fork fork(builder_, true);
    builder_.stop();
    return none;
  }
  if (name.ends_with("object_size"))
    return none;
  if (name.starts_with("expect") || name == "unpredictable" || name == "assume_aligned" ||
      name == "prefetch")
    return firstArgument(expr);
  if (const ExprId constant = unit_.constantValue(expr); constant != none)
    return constant;
  if (const auto op = overflowOperation(expr))
    return overflowBuiltin(expr, *op);
  const llvm::StringRef stem = name.rtrim('l');
  if (llvm::is_contained({"clz", "ctz", "ffs", "clrsb", "parity"}, stem))
    return bitCount(expr, stem == "parity" ? 1 : ast_.getIntWidth(first->getType()));
  if (name == "isnan" && isTracked(first->getType())) {
    const ExprId number = builder_.repeatable(value(first));
    return exprs_.resize(exprs_.compareFloats(ir::floatNan, number, number),
                         types_.valueType(expr->getType()), false);
  }
  if (name.starts_with("bswap") || name.starts_with("rotate") || name.starts_with("bitreverse"))
    return exprs_.unknown(types_.valueType(expr->getType()), firstArgument(expr));
  return std::nullopt;
}

/// The other arguments are only evaluated.
ExprId FunctionLowering::firstArgument(const CallExpr *expr) {
  const Held first(builder_, value(expr->getArg(0)));
  for (const Expr *argument : llvm::drop_begin(expr->arguments()))
    discard(argument);
  return *first;
}

ExprId FunctionLowering::stackAllocation(const CallExpr *expr) {
  const ExprId size = asOffset(firstArgument(expr), expr->getArg(0)->getType());
  const ObjectId object =
      append(program_.objects, {.kind = ir::Object::Alloca,
                                .position = unit_.sources.position(expr->getBeginLoc()),
                                .function = id_});
  builder_.allocate(object, size);
  return builder_.spill(exprs_.address(object));
}

Lvalue FunctionLowering::pointee(const Expr *pointer) {
  return {pointer->getType()->getPointeeType(), none, value(pointer),
          newSite(ir::Site::Access, pointer, pointer)};
}

/// Computes the exact result in a type that holds it, and branches on whether it fits.
ExprId FunctionLowering::overflowBuiltin(const CallExpr *expr, Op op) {
  const ir::Type leftType = types_.valueType(expr->getArg(0)->getType());
  const ir::Type rightType = types_.valueType(expr->getArg(1)->getType());
  const Held left(builder_, builder_.detached(value(expr->getArg(0))));
  const Held right(builder_, builder_.detached(value(expr->getArg(1))));
  const Expr *named = overflowResultName(expr);
  Lvalue target = named ? writtenPlace(named) : pointee(expr->getArg(2));
  const ir::Type type = types_.valueType(target.type);
  if (std::max({leftType.bits, rightType.bits, type.bits}) > 64) {
    write(target, exprs_.unknown(type, *left, *right));
    return none;
  }
  const bool isUnsignedProduct = op == Op::Mul && !leftType.isSigned && !rightType.isSigned;
  const ir::Type wide = intType(128, !isUnsignedProduct);
  const ExprId exact = exprs_.make({op,
                                    wide,
                                    {exprs_.resize(left.take(), wide, leftType.isSigned),
                                     exprs_.resize(right.take(), wide, rightType.isSigned), none}});
  const Fork fork(builder_, true);
  const BlockId wraps = builder_.newBlock(), join = builder_.newBlock();
  const auto require = [&](ExprId lesser, ExprId greater) {
    const BlockId next = builder_.newBlock();
    builder_.branch(exprs_.compare(wide.isSigned ? Op::SLe : Op::ULe, lesser, greater), next,
                    wraps);
    builder_.startAt(next);
  };
  const Int128 limit = Int128{1} << (type.bits - type.isSigned);
  if (wide.isSigned)
    require(exprs_.constant(wide, type.isSigned ? -limit : 0), exact);
  require(exact, exprs_.constant(wide, limit - 1));
  const ir::Type flag = types_.valueType(expr->getType());
  const VarId overflows = builder_.temporary(flag);
  write(target, exprs_.make({Op::Trunc, type, {exact, none, none}, type.isSigned}));
  builder_.assign(overflows, exprs_.zero(flag));
  builder_.jump(join);
  builder_.startAt(wraps);
  write(target, exprs_.resize(exact, type, false));
  builder_.assign(overflows, exprs_.constant(flag, 1));
  builder_.startAt(join);
  testsOverflow_ = true;
  return exprs_.variable(overflows);
}

/// Any value from 0 to `most`.
ExprId FunctionLowering::bitCount(const CallExpr *expr, unsigned most) {
  const ir::Type type = types_.valueType(expr->getType());
  const ExprId operand = builder_.detached(value(expr->getArg(0)));
  const ExprId count = builder_.spill(exprs_.unknown(type));
  ExprId limit = exprs_.constant(type, most);
  if (expr->getDirectCallee()->getName().contains('z')) // Only zero has that many zeros.
    limit = exprs_.binary(Op::Sub, limit, exprs_.resize(exprs_.truth(operand), type, false));
  builder_.assume(exprs_.compare(Op::SLe, exprs_.zero(type), count));
  builder_.assume(exprs_.compare(Op::SLe, count, limit));
  return count;
}

/// Another thread may interfere, so the object and the result hold any value afterwards.
ExprId FunctionLowering::atomicOperation(const Expr *expr,
                                         const std::vector<const Expr *> &operands,
                                         llvm::StringRef name) {
  ExprId inputs = none;
  std::vector<Lvalue> places;
  for (const Expr *operand : operands) {
    const QualType given = operand->getType();
    // After the object's address come values, and the addresses of values of the object's type.
    const bool isPlace =
        given->isPointerType() && !given->isFunctionPointerType() &&
        (places.empty() || plain(given->getPointeeType()) == plain(places[0].type));
    ExprId input = none;
    if (isPlace) {
      Lvalue &target = places.emplace_back(pointee(operand));
      target.address = builder_.spill(target.address);
      checkExtent(target);
      input = isAggregate(target.type) ? target.address : read(target);
    } else {
      input = isAggregate(given) ? aggregate(operand).address : value(operand);
    }
    inputs = builder_.spill(exprs_.unknown(exprs_.offsetType(), inputs, input));
  }
  for (const Lvalue &target : llvm::drop_begin(places, name.contains("_load") ? 1 : 0))
    if (isAggregate(target.type))
      forget(target);
    else
      write(target, exprs_.unknown(types_.valueType(target.type), inputs));
  return exprs_.unknown(types_.valueType(expr->getType()), inputs);
}

/// A va_list is passed by reference, or has decayed to a pointer.
void FunctionLowering::forgetArgumentList(const Expr *list) {
  forget(list->isGLValue() ? place(list)
                           : Lvalue{list->getType()->getPointeeType(), none, value(list)});
}

} // namespace numan::frontend::c
