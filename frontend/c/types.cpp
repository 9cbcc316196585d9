#include "c/types.h"

#include <clang/AST/Attr.h>

namespace numan::frontend::c {
namespace {

constexpr std::size_t maxScalarsInRegisters = 8;

bool isAddress(QualType type) {
  return type->isPointerType() || type->isNullPtrType() || type->isBlockPointerType();
}

ir::CType::Kind kindOf(QualType type) {
  if (type->isBooleanType())
    return ir::CType::Bool;
  if (type->isIntegerType())
    return type->isSignedIntegerOrEnumerationType() ? ir::CType::Signed : ir::CType::Unsigned;
  if (type->isRealFloatingType())
    return ir::CType::Float;
  if (type->isPointerType())
    return ir::CType::Pointer;
  if (type->isArrayType())
    return ir::CType::Array;
  return type->isRecordType() ? ir::CType::Record : ir::CType::Other;
}

} // namespace

bool isTracked(QualType type) {
  type = plain(type);
  return type->isIntegerType() || type->isRealFloatingType() || isAddress(type);
}

const clang::FieldDecl *countOf(const clang::FieldDecl *field) {
  const auto *counted = field->getType()->getAs<clang::CountAttributedType>();
  if (!counted || counted->isCountInBytes())
    return nullptr;
  const auto *name = dyn_cast<clang::DeclRefExpr>(counted->getCountExpr()->IgnoreParenImpCasts());
  const auto *count = name ? dyn_cast<clang::FieldDecl>(name->getDecl()) : nullptr;
  return count && count->getParent() == field->getParent() ? count : nullptr;
}

void forEachVariableSize(QualType type, llvm::function_ref<void(const clang::Expr *)> visit) {
  while (!type.isNull() && type->isVariablyModifiedType()) {
    if (const clang::ArrayType *array = type->getAsArrayTypeUnsafe()) {
      const auto *variable = dyn_cast<clang::VariableArrayType>(array);
      if (variable && variable->getSizeExpr())
        visit(variable->getSizeExpr());
      type = array->getElementType();
    } else if (const auto *function = type->getAs<clang::FunctionType>()) {
      type = function->getReturnType();
    } else {
      type = plain(type)->getPointeeType();
    }
  }
}

const clang::Expr *typeofOperand(QualType type) {
  while (!type.isNull() && type->isVariablyModifiedType() &&
         !isa<clang::TypedefType, clang::AutoType>(type)) {
    if (const auto *measured = dyn_cast<clang::TypeOfExprType>(type))
      return measured->getUnderlyingExpr();
    const QualType inner = type->getLocallyUnqualifiedSingleStepDesugaredType();
    if (inner.getTypePtr() != type.getTypePtr())
      type = inner;
    else if (const auto *array = dyn_cast<clang::ArrayType>(type))
      type = array->getElementType();
    else if (const auto *function = dyn_cast<clang::FunctionType>(type))
      type = function->getReturnType();
    else
      type = type.getAtomicUnqualifiedType()->getPointeeType();
  }
  return nullptr;
}

const clang::FieldDecl *transparentMember(QualType type) {
  const clang::RecordDecl *record = plain(type)->getAsRecordDecl();
  return record && record->hasAttr<clang::TransparentUnionAttr>() && !record->field_empty()
             ? *record->field_begin()
             : nullptr;
}

ir::Type Types::valueType(QualType type) const {
  type = plain(type);
  if (type->isIntegerType())
    return intType(ast_.getIntWidth(type), type->isSignedIntegerOrEnumerationType());
  if (isAddress(type))
    return {ir::Type::Pointer, false, program_.pointerBits};
  if (type->isRealFloatingType())
    return {ir::Type::Float, false, llvm::APFloat::getSizeInBits(ast_.getFloatTypeSemantics(type))};
  return intType(static_cast<std::uint32_t>(std::max<std::uint64_t>(sizeOf(type), 1) * 8), false);
}

ir::Type Types::storageType(QualType type) const {
  ir::Type stored = valueType(type);
  if (plain(type)->isIntegerType())
    stored.bits = static_cast<std::uint32_t>(sizeOf(plain(type)) * 8);
  return stored;
}

std::uint64_t Types::sizeOf(QualType type) const {
  if (type->isVoidType() || type->isFunctionType())
    return 1;
  if (type->isIncompleteType() || !type->isConstantSizeType())
    return 0;
  return ast_.getTypeSizeInChars(type).getQuantity();
}

std::uint64_t Types::offsetOf(const clang::FieldDecl *field) const {
  return ast_.getFieldOffset(field) / 8;
}

/// Adjacent bit-fields share a unit where they fit a word, so that they are one cell of memory.
BitField Types::layoutOf(const clang::FieldDecl *field) const {
  const std::uint64_t start = ast_.getFieldOffset(field);
  const unsigned width = field->getBitWidthValue(ast_);
  std::uint64_t first = start, last = start + width;
  for (const clang::FieldDecl *other : field->getParent()->fields()) {
    const bool isAdjacent = other->isBitField() && !other->isZeroLengthBitField(ast_);
    if (other->getFieldIndex() > field->getFieldIndex() && !isAdjacent)
      break;
    if (!isAdjacent)
      first = start;
    else if (other->getFieldIndex() < field->getFieldIndex())
      first = std::min(first, ast_.getFieldOffset(other));
    else
      last = std::max(last, ast_.getFieldOffset(other) + other->getBitWidthValue(ast_));
  }
  if (field->getParent()->isUnion() || last - first / 8 * 8 > 64) {
    first = start;
    last = start + width;
  }
  const auto unitBits = static_cast<unsigned>((last + 7) / 8 - first / 8) * 8;
  const auto skipped = static_cast<unsigned>(start - first / 8 * 8);
  return {first / 8, unitBits, program_.isBigEndian ? unitBits - skipped - width : skipped, width};
}

bool Types::collectScalars(QualType type, std::uint64_t offset,
                           std::vector<ScalarField> &out) const {
  if (isVolatile(type))
    return false;
  if (isTracked(type)) {
    out.push_back({offset, type});
    return out.size() <= maxScalarsInRegisters;
  }
  if (const clang::FieldDecl *member = transparentMember(type))
    return collectScalars(member->getType(), offset, out);
  const clang::RecordDecl *record = type->getAsRecordDecl();
  if (!record || record->isUnion() || !record->isCompleteDefinition())
    return false;
  return llvm::all_of(record->fields(), [&](const clang::FieldDecl *field) {
    return !field->isBitField() && collectScalars(field->getType(), offset + offsetOf(field), out);
  });
}

std::optional<std::vector<ScalarField>> Types::scalarsOf(QualType type) const {
  std::vector<ScalarField> scalars;
  return collectScalars(plain(type), 0, scalars) ? std::optional(scalars) : std::nullopt;
}

void Types::describeFields(const clang::RecordDecl *record, ir::CType &description) {
  if (const clang::RecordDecl *definition = record->getDefinition();
      !record->isAnonymousStructOrUnion() && definition->getLocation().isValid() &&
      !sources_.isInSystemHeader(definition->getLocation())) {
    const clang::TypedefNameDecl *alias = record->getTypedefNameForAnonDecl();
    description.name =
        alias ? alias->getNameAsString()
              : record->getKindName().str() + " " +
                    (record->getName().empty() ? "(unnamed)" : record->getName().str());
    description.position = sources_.position(definition->getLocation());
  }
  std::vector<const clang::FieldDecl *> listed;
  llvm::copy_if(record->fields(), std::back_inserter(listed),
                [](const clang::FieldDecl *field) { return !field->isBitField(); });
  for (const clang::FieldDecl *field : listed) {
    description.fields.push_back(
        {field->getNameAsString(), offsetOf(field), cType(field->getType())});
    if (const clang::FieldDecl *count = countOf(field); count && !count->isBitField())
      description.fields.back().countedBy = llvm::find(listed, count) - listed.begin();
  }
}

CTypeId Types::cType(QualType type) {
  type = plain(type);
  if (type->isVoidType() || type->isFunctionType())
    return none;
  if (const auto known = cTypes_.find(type.getTypePtr()); known != cTypes_.end())
    return known->second;
  const CTypeId id = cTypes_[type.getTypePtr()] = append(program_.cTypes, {});
  ir::CType description{kindOf(type), sizeOf(type)};
  if (type->isPointerType())
    description.element = cType(type->getPointeeType());
  else if (const clang::ArrayType *array = type->getAsArrayTypeUnsafe())
    description.element = cType(array->getElementType());
  else if (type->isRecordType() && !type->isIncompleteType())
    describeFields(type->getAsRecordDecl(), description);
  program_.cTypes[id] = std::move(description);
  return id;
}

} // namespace numan::frontend::c
