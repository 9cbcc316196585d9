// Constants, and the contents of objects with static storage.
#include "c/unit_lowering.h"

#include <bit>

namespace numan::frontend::c {
namespace {

constexpr ir::Type byteType = intType(8, false);

/// The initializer of the constant struct that a piece names, or null.
const clang::Expr *namedInitializer(const Piece &piece) {
  const auto *name = dyn_cast<clang::DeclRefExpr>(piece.value->IgnoreParenImpCasts());
  const auto *variable = name ? dyn_cast<clang::VarDecl>(name->getDecl()) : nullptr;
  return variable && isAggregate(piece.type) ? variable->getAnyInitializer() : nullptr;
}

bool isAllZeroBits(const ir::Expr &value) {
  return (value.op == Op::Constant && value.value == 0) ||
         (value.op == Op::FloatConstant && std::bit_cast<std::uint64_t>(value.real) == 0);
}

} // namespace

ExprId UnitLowering::integer(ir::Type type, const llvm::APSInt &value) {
  if (type.bits > 128 && value.extend(value.getBitWidth() + 1).getSignificantBits() > 128)
    return exprs.unknown(type);
  const llvm::APSInt bits = value.extOrTrunc(128);
  const auto high = static_cast<unsigned __int128>(bits.extractBitsAsZExtValue(64, 64));
  return exprs.constant(type, static_cast<Int128>(high << 64 | bits.extractBitsAsZExtValue(64, 0)));
}

ExprId UnitLowering::real(ir::Type type, llvm::APFloat value) {
  bool isInexact = false;
  value.convert(llvm::APFloat::IEEEdouble(), llvm::APFloat::rmNearestTiesToEven, &isInexact);
  return exprs.real(type, value.convertToDouble());
}

ExprId UnitLowering::constantAddress(const clang::APValue &value) {
  const clang::APValue::LValueBase base = value.getLValueBase();
  const auto *declaration = base.dyn_cast<const clang::ValueDecl *>();
  const auto *expr = base.dyn_cast<const clang::Expr *>();
  if (const auto *predefined = dyn_cast_or_null<clang::PredefinedExpr>(expr))
    expr = predefined->getFunctionName();
  const auto *variable = dyn_cast_or_null<clang::VarDecl>(declaration);
  ExprId start = none;
  if (!base)
    start = exprs.zero(exprs.pointerType());
  else if (declaration && (!variable || variable->hasGlobalStorage()))
    start = addressOf(declaration);
  else if (const auto *string = dyn_cast_or_null<clang::StringLiteral>(expr))
    start = exprs.address(stringObject(string));
  else if (const auto *literal = dyn_cast_or_null<clang::CompoundLiteralExpr>(expr))
    start = exprs.address(compoundLiteralObject(literal));
  return start == none ? none : exprs.moved(start, value.getLValueOffset().getQuantity());
}

ExprId UnitLowering::constantValue(const clang::Expr *expr) {
  clang::Expr::EvalResult result;
  if (!isTracked(expr->getType()) || !expr->EvaluateAsRValue(result, ast, true) ||
      result.HasSideEffects)
    return none;
  const ir::Type type = types.valueType(expr->getType());
  if (result.Val.isInt())
    return integer(type, result.Val.getInt());
  if (result.Val.isFloat())
    return real(type, result.Val.getFloat());
  const ExprId address = result.Val.isLValue() ? constantAddress(result.Val) : none;
  return address == none || type.kind == ir::Type::Pointer ? address
                                                           : exprs.toInteger(address, type);
}

void UnitLowering::appendValue(ObjectId object, ir::Initializer run) {
  const ir::Expr value = exprs[run.value];
  if (isAllZeroBits(value) || run.count == 0)
    return;
  std::vector<ir::Initializer> &runs = program.objects[object].initializers;
  if (!runs.empty()) {
    const ir::Expr last = exprs[runs.back().value];
    if (value.op == Op::Constant && last.op == Op::Constant && last.type == value.type &&
        last.value == value.value &&
        runs.back().offset + runs.back().count * (value.type.bits / 8) == run.offset) {
      runs.back().count += run.count;
      return;
    }
  }
  runs.push_back(run);
}

void UnitLowering::appendString(ObjectId object, const Piece &piece) {
  const auto *literal = cast<clang::StringLiteral>(piece.value);
  const ir::Type type = types.storageType(ast.getBaseElementType(piece.type));
  const std::uint64_t width = type.bits / 8;
  const std::uint64_t length =
      std::min<std::uint64_t>(literal->getLength(), types.sizeOf(piece.type) / width);
  for (std::uint64_t i = 0; i < length; ++i)
    appendValue(object,
                {piece.offset + i * width, 1, exprs.constant(type, literal->getCodeUnit(i))});
  if (notes.hasLatin1File && literal->isOrdinary() && literal->containsNonAscii())
    assume(literal->getBeginLoc(), "a file is not UTF-8: it is assumed to be Latin-1, and this "
                                   "string to be compiled as UTF-8");
}

void UnitLowering::gatherBits(const Piece &piece, std::map<std::uint64_t, ExprId> &bytes) {
  const BitField layout = types.layoutOf(piece.bitField);
  const auto bits =
      layout.width <= 128 ? exprs.constantOf(constantValue(piece.value)) : std::nullopt;
  for (unsigned bit = 0; bit < layout.width; ++bit) {
    const unsigned at = layout.shift + bit;
    const unsigned index = (program.isBigEndian ? layout.unitBits - 1 - at : at) / 8;
    ExprId &byte =
        bytes.try_emplace(piece.offset + layout.offset + index, exprs.zero(byteType)).first->second;
    const auto before = exprs.constantOf(byte);
    byte = bits && before ? exprs.constant(byteType, *before | (*bits >> bit & 1) << at % 8)
                          : exprs.unknown(byteType);
  }
}

void UnitLowering::appendPiece(ObjectId object, const Piece &piece) {
  if (const ExprId value = isAggregate(piece.type) ? none : constantValue(piece.value);
      value != none && types.storageType(piece.type).bits == 8 * types.sizeOf(piece.type)) {
    const ir::Type type = types.storageType(piece.type);
    appendValue(object, {piece.offset, piece.count, exprs.resize(value, type, type.isSigned)});
  } else if (isa<clang::StringLiteral>(piece.value) && piece.type->isArrayType()) {
    appendString(object, piece);
  } else if (const clang::Expr *named = namedInitializer(piece)) {
    std::vector<Piece> inner = piecesOf(types, named, piece.type);
    for (Piece &part : inner)
      part.offset += piece.offset;
    appendPieces(object, inner);
  } else {
    appendValue(object,
                {piece.offset, piece.count * types.sizeOf(piece.type), exprs.unknown(byteType)});
  }
}

void UnitLowering::appendPieces(ObjectId object, const std::vector<Piece> &pieces) {
  // Bit-fields are gathered into their bytes, which are written once another piece begins.
  std::map<std::uint64_t, ExprId> bytes;
  const auto flushBytes = [&] {
    for (const auto &[offset, value] : std::exchange(bytes, {}))
      appendValue(object, {offset, 1, value});
  };
  for (const Piece &piece : pieces)
    if (piece.bitField) {
      gatherBits(piece, bytes);
    } else {
      flushBytes();
      appendPiece(object, piece);
    }
  flushBytes();
}

ObjectId UnitLowering::constantObject(ir::Object::Kind kind, QualType type,
                                      clang::SourceLocation where) {
  return append(program.objects, {.kind = kind,
                                  .position = sources.position(where),
                                  .size = types.sizeOf(type),
                                  .cType = types.cType(type),
                                  .isConstant = true});
}

ObjectId UnitLowering::stringObject(const clang::StringLiteral *literal) {
  const std::string key =
      std::to_string(types.cType(literal->getType())) + ':' + literal->getBytes().str();
  const auto [entry, isNew] = strings_.try_emplace(key);
  if (isNew) {
    entry->second = constantObject(ir::Object::Global, literal->getType(), literal->getBeginLoc());
    appendString(entry->second, {0, literal, literal->getType()});
  }
  return entry->second;
}

ObjectId UnitLowering::compoundLiteralObject(const clang::CompoundLiteralExpr *literal) {
  if (const auto known = literals_.find(literal); known != literals_.end())
    return known->second;
  const QualType type = literal->getType();
  const ObjectId object = literals_[literal] =
      constantObject(ir::Object::Global, type, literal->getBeginLoc());
  program.objects[object].isConstant = type.isConstant(ast);
  appendPieces(object, piecesOf(types, literal->getInitializer(), type));
  return object;
}

} // namespace numan::frontend::c
