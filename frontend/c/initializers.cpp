// The initial values of local variables and compound literals.
#include "c/function_lowering.h"

namespace numan::frontend::c {
namespace {

bool isLiteralZero(const Expr *value) {
  const auto *literal = dyn_cast<clang::IntegerLiteral>(value->IgnoreParenCasts());
  return literal && literal->getValue() == 0;
}

/// Whether the code names the variable, other than to measure it.
bool mayRead(const Stmt *code, const clang::VarDecl *variable) {
  if (!code || isa<clang::UnaryExprOrTypeTraitExpr>(code))
    return false;
  const auto *name = dyn_cast<clang::DeclRefExpr>(code);
  return name ? name->getDecl() == variable
              : llvm::any_of(code->children(),
                             [&](const Stmt *child) { return mayRead(child, variable); });
}

} // namespace

/// An initializer that reads its own variable must not see the parts that are yet to be set.
void FunctionLowering::initializeVariable(const clang::VarDecl *variable, const Lvalue &storage) {
  if (!isAggregate(storage.type) || !mayRead(variable->getInit(), variable))
    return initialize(storage, variable->getInit());
  const Lvalue staged = newObject(plain(storage.type), variable->getLocation());
  initialize(staged, variable->getInit());
  copy(storage, staged);
}

void FunctionLowering::forgetPadding(const Lvalue &whole, const Padding &gap) {
  const ir::Type unit = intType(static_cast<std::uint32_t>(gap.size * 8), false);
  const ExprId address = exprs_.moved(whole.address, gap.offset);
  ExprId bits = exprs_.unknown(unit);
  if (gap.mask != 0)
    bits = exprs_.binary(Op::Add, exprs_.load(unit, address, none),
                         exprs_.binary(Op::And, bits, exprs_.constant(unit, gap.mask)));
  builder_.store(address, bits, none);
}

/// The constants in arrays are copied from a pattern object. Everything else is stored in turn.
void FunctionLowering::initialize(const Lvalue &place, const Expr *initializer) {
  if (!isAggregate(place.type))
    return deliver(initializer, [&](ExprId value) { write(place, value); });
  std::vector<Padding> padding;
  const std::vector<Piece> pieces = piecesOf(types_, initializer, place.type, &padding);
  const bool hasPattern = llvm::any_of(pieces, [](const Piece &piece) {
    return (piece.isInArray && !isLiteralZero(piece.value)) || piece.type->isArrayType();
  });
  const auto scalars = types_.scalarsOf(place.type);
  const bool isSpeltOut =
      (scalars && scalars->size() == pieces.size() &&
       llvm::none_of(pieces, [](const Piece &piece) { return isAggregate(piece.type); })) ||
      (pieces.size() == 1 && plain(pieces[0].type) == plain(place.type));
  ObjectId pattern = none;
  if (hasPattern) {
    pattern = unit_.constantObject(ir::Object::Global, place.type, initializer->getBeginLoc());
    callIntrinsic("memcpy", place, exprs_.address(pattern), none);
  } else if (!isSpeltOut) {
    callIntrinsic("memset", place, exprs_.zero(types_.valueType(ast_.IntTy)), none);
  }
  for (const Piece &piece : pieces)
    if (!piece.isInArray || !isLiteralZero(piece.value))
      initializePiece(place, piece, pattern);
  if (!isSpeltOut)
    for (const Padding &gap : padding)
      forgetPadding(place, gap);
  if (isa<clang::InitListExpr>(initializer))
    checkCountsIn(place, initializer);
}

void FunctionLowering::initializePiece(const Lvalue &whole, const Piece &piece, ObjectId pattern) {
  const Lvalue part = partOf(whole, {piece.offset, piece.type});
  if (isa<clang::StringLiteral>(piece.value) && piece.type->isArrayType())
    return unit_.appendString(pattern, piece);
  if (isAggregate(piece.type))
    return copy(part, aggregate(piece.value));
  ExprId computed = value(piece.value);
  if (piece.bitField)
    return write(fieldOf(part, piece.bitField), computed);
  const ir::Expr root = exprs_[computed];
  const bool isStatic = root.op == Op::Constant || root.op == Op::FloatConstant ||
                        root.op == Op::Function ||
                        (root.op == Op::Address && program_.objects[root.id].function == none);
  if (isStatic && piece.isInArray) {
    const ir::Type stored = types_.storageType(piece.type);
    return unit_.appendValue(
        pattern, {piece.offset, piece.count, exprs_.resize(computed, stored, stored.isSigned)});
  }
  if (piece.count > 1 && root.op != Op::Unknown)
    computed = builder_.detached(computed);
  for (std::uint64_t i = 0; i < piece.count; ++i)
    write(partOf(part, {i * types_.sizeOf(piece.type), piece.type}), computed);
}

} // namespace numan::frontend::c
