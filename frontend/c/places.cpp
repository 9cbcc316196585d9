// Lvalues: finding them, reading and writing them, and copying structs between them.
#include "c/function_lowering.h"

namespace numan::frontend::c {
namespace {

using clang::ArraySubscriptExpr;
using clang::MemberExpr;

/// `m` for the row `m[r]`.
const Expr *outermostArray(const Expr *base) {
  while (const Expr *array = decayedArray(base)) {
    const auto *row = dyn_cast<ArraySubscriptExpr>(array->IgnoreParens());
    if (!row)
      break;
    base = row->getBase();
  }
  return base;
}

/// Whether the struct is a whole variable, so that nothing follows it.
bool isOfVariable(const MemberExpr *member) {
  const Expr *base = member->getBase()->IgnoreParens();
  return !member->isArrow() && isa<clang::DeclRefExpr>(base);
}

/// Whether the expression is a member array that can't be meant to go on past its struct.
bool isConfining(const Expr *array) {
  const auto *member = dyn_cast<MemberExpr>(array->IgnoreParens());
  const auto *field = member ? dyn_cast<clang::FieldDecl>(member->getMemberDecl()) : nullptr;
  if (!field || !field->getType()->isConstantArrayType() || field->getParent()->isUnion())
    return false;
  const auto *type = cast<clang::ConstantArrayType>(field->getType()->getAsArrayTypeUnsafe());
  return (type->getZExtSize() > 1 && isOfVariable(member)) ||
         llvm::any_of(field->getParent()->fields(), [&](const clang::FieldDecl *other) {
           return other->getFieldIndex() > field->getFieldIndex();
         });
}

/// The member that `base` reads or decays from, if another member counts its elements.
const MemberExpr *countedMember(const Expr *base) {
  const auto *conversion = dyn_cast<clang::ImplicitCastExpr>(base->IgnoreParens());
  const auto *member =
      conversion ? dyn_cast<MemberExpr>(conversion->getSubExpr()->IgnoreParens()) : nullptr;
  return member && countOf(cast<clang::FieldDecl>(member->getMemberDecl())) ? member : nullptr;
}

} // namespace

SiteId FunctionLowering::siteOf(Access &access) {
  if (access.site == none)
    access.site = newSite(access.formsAddressOnly ? ir::Site::Subscript : ir::Site::Access,
                          access.whole->IgnoreParens(), access.subject);
  return access.site;
}

Lvalue FunctionLowering::place(const Expr *lvalue) {
  Access access{lvalue};
  Lvalue found = locate(lvalue, access);
  if (access.subject)
    found.site = siteOf(access);
  else if (found.variable == none && !isContract_)
    unit_.noteNamedAccess(found.address, lvalue, id_);
  if (found.site != none && isVolatile(found.type)) {
    ExprId base = found.address;
    while (exprs_[base].op == Op::PtrAdd)
      base = exprs_[base].operands[0];
    program_.sites[found.site].isVolatile = true;
    program_.sites[found.site].hasFixedBase = exprs_.constantOf(base).value_or(0) != 0;
  }
  return found;
}

Lvalue FunctionLowering::writtenPlace(const Expr *lvalue) {
  if (const clang::VarDecl *variable = namedVariable(lvalue))
    --survey_.writes[variable];
  return place(lvalue);
}

ExprId FunctionLowering::addressOf(const Expr *lvalue) {
  Access access{lvalue, true};
  const Lvalue found = locate(lvalue, access);
  if (found.variable != none && !isContract_)
    throw std::logic_error("the survey missed that a variable's address is taken");
  return found.variable == none ? found.address : exprs_.unknown(exprs_.pointerType());
}

ExprId FunctionLowering::decayed(const Expr *array, ExprId start) {
  const std::uint64_t size = isConfining(array) ? types_.sizeOf(array->getType()) : 0;
  return size == 0 ? start : exprs_.confined(start, size);
}

Lvalue FunctionLowering::locate(const Expr *lvalue, Access &access) {
  lvalue = lvalue->IgnoreParens();
  Lvalue found;
  const auto *unary = dyn_cast<clang::UnaryOperator>(lvalue);
  if (const auto *name = dyn_cast<clang::DeclRefExpr>(lvalue)) {
    found = locateName(name);
  } else if (const auto *element = dyn_cast<ArraySubscriptExpr>(lvalue)) {
    found = locateElement(element, access);
  } else if (const auto *member = dyn_cast<MemberExpr>(lvalue)) {
    found = fieldOf(locateRecord(member, access), cast<clang::FieldDecl>(member->getMemberDecl()));
    if (takesPartInCount(cast<clang::FieldDecl>(member->getMemberDecl())))
      found.counting = member;
  } else if (unary && unary->getOpcode() == clang::UO_Deref) {
    if (!access.subject)
      access.subject = unary->getSubExpr();
    found.address = value(unary->getSubExpr());
  } else {
    found = locateOther(lvalue, access);
  }
  found.type = lvalue->getType();
  found.address = builder_.shallow(found.address);
  return found;
}

Lvalue FunctionLowering::locateName(const clang::DeclRefExpr *name) {
  const auto *variable = dyn_cast<clang::VarDecl>(name->getDecl());
  if (!variable || variable->hasGlobalStorage())
    return {.address = unit_.addressOf(name->getDecl())};
  const auto known = locals_.find(variable);
  return known != locals_.end() ? known->second
                                : newObject(variable->getType(), name->getLocation());
}

Lvalue FunctionLowering::locateRecord(const MemberExpr *expr, Access &access) {
  if (!expr->isArrow())
    return locate(expr->getBase(), access);
  if (!access.subject)
    access.subject = expr->getBase();
  return {expr->getBase()->getType()->getPointeeType(), none, value(expr->getBase())};
}

Lvalue FunctionLowering::fieldOf(const Lvalue &record, const clang::FieldDecl *field) {
  if (!field->isBitField())
    return partOf(record, {types_.offsetOf(field), field->getType()});
  const BitField layout = types_.layoutOf(field);
  Lvalue unit = partOf(record, {layout.offset, field->getType()});
  unit.bitField = layout;
  return unit;
}

Lvalue FunctionLowering::partOf(const Lvalue &whole, ScalarField part) {
  const QualType type = isVolatile(whole.type) ? part.type.withVolatile() : part.type;
  return {type, none, exprs_.moved(whole.address, part.offset), whole.site};
}

/// None if there is no length. That of a trailing `char data[1]` is no limit, but its start is one.
ExprId FunctionLowering::dimensionOf(const Expr *array) {
  using Level = clang::LangOptions::StrictFlexArraysLevelKind;
  if (const auto *vector = array->getType()->getAs<clang::VectorType>())
    return exprs_.offsetConstant(vector->getNumElements());
  if (isa<MemberExpr>(array->IgnoreParens()) &&
      array->IgnoreParens()->isFlexibleArrayMemberLike(ast_, Level::OneZeroOrIncomplete))
    return exprs_.offsetConstant((Int128{1} << (program_.pointerBits - 1)) - 2);
  const ExprId length = lengthOf(ast_.getAsArrayType(array->getType()));
  return exprs_.constantOf(length) == 0 ? none : length;
}

ExprId FunctionLowering::boundedIndex(ExprId index, ExprId dimension, Access &access) {
  if (dimension == none || isContract_)
    return index;
  if (access.formsAddressOnly)
    dimension = exprs_.binary(Op::Add, dimension, exprs_.offsetConstant(1));
  const auto fixedIndex = exprs_.constantOf(index), limit = exprs_.constantOf(dimension);
  if (fixedIndex && limit && *fixedIndex >= 0 && *fixedIndex < *limit)
    return index;
  return exprs_.make(
      {Op::Index, exprs_.offsetType(), {index, dimension, none}, none, siteOf(access)});
}

Lvalue FunctionLowering::locateElement(const ArraySubscriptExpr *expr, Access &access) {
  const Expr *base = expr->getBase();
  if (!access.subject)
    access.subject = outermostArray(base);
  const Expr *array = base->getType()->isVectorType() ? base : decayedArray(base);
  const auto evaluateIndex = [&] {
    return asOffset(value(expr->getIdx()), expr->getIdx()->getType());
  };
  const Held earlyIndex(builder_, expr->getLHS() == expr->getIdx() ? evaluateIndex() : none);
  ExprId start = none, dimension = none;
  if (const MemberExpr *member = countedMember(base)) {
    Access ofPointer{member};
    Lvalue record = locateRecord(member, array ? access : ofPointer);
    record.address = builder_.repeatable(record.address);
    if (ofPointer.subject)
      record.site = siteOf(ofPointer);
    const auto *field = cast<clang::FieldDecl>(member->getMemberDecl());
    dimension = asOffset(read(fieldOf(record, countOf(field))), countOf(field)->getType());
    start = array ? fieldOf(record, field).address : read(fieldOf(record, field));
  } else if (array) {
    start = locate(array, access).address;
    if (access.formsAddressOnly)
      start = decayed(array, start);
    dimension = dimensionOf(array);
  } else {
    start = value(base);
  }
  const Held heldStart(builder_, start), heldDimension(builder_, dimension);
  const ExprId index = *earlyIndex != none ? earlyIndex.take() : evaluateIndex();
  return {.address =
              advance(*heldStart, boundedIndex(index, *heldDimension, access), expr->getType())};
}

Lvalue FunctionLowering::locateOther(const Expr *lvalue, Access &access) {
  if (const auto *predefined = dyn_cast<clang::PredefinedExpr>(lvalue))
    lvalue = predefined->getFunctionName();
  if (const auto *string = dyn_cast<clang::StringLiteral>(lvalue))
    return {.address = exprs_.address(unit_.stringObject(string))};
  if (const auto *literal = dyn_cast<clang::CompoundLiteralExpr>(lvalue))
    return compoundLiteral(literal);
  if (const auto *lanes = dyn_cast<clang::ExtVectorElementExpr>(lvalue)) {
    Lvalue vector = lanes->isArrow() ? pointee(lanes->getBase()) : locate(lanes->getBase(), access);
    if (vector.swizzled.isNull())
      vector.swizzled = vector.type;
    return vector;
  }
  if (lvalue->isPRValue() && isAggregate(lvalue->getType()))
    return aggregate(lvalue);
  if (lvalue->isPRValue() && !lvalue->getType()->isFunctionType()) {
    const Lvalue copy = newObject(lvalue->getType(), lvalue->getBeginLoc());
    write(copy, value(lvalue));
    return copy;
  }
  if (const auto *unary = dyn_cast<clang::UnaryOperator>(lvalue)) { // __real__ or __imag__
    Lvalue whole = locate(unary->getSubExpr(), access);
    if (unary->getOpcode() == clang::UO_Imag)
      whole.address = exprs_.moved(whole.address, types_.sizeOf(lvalue->getType()));
    return whole;
  }
  if (isa<clang::CastExpr, clang::FullExpr>(lvalue) ||
      lvalue->getStmtClass() == Stmt::MaterializeTemporaryExprClass)
    return locate(cast<Expr>(*lvalue->child_begin()), access);
  access.subject = lvalue;
  return {.address = opaque(lvalue, exprs_.pointerType())};
}

ExprId FunctionLowering::read(const Lvalue &place) {
  if (place.variable != none)
    return exprs_.variable(place.variable);
  const ir::Type type = types_.valueType(place.type);
  const auto load = [&](ir::Type stored) {
    return exprs_.load(stored, place.address, place.site, isVolatile(place.type));
  };
  if (!place.swizzled.isNull())
    return exprs_.unknown(type, load(types_.storageType(place.swizzled)));
  if (const BitField &field = place.bitField; field.width != 0) {
    const ir::Type unit = intType(field.unitBits, false);
    ExprId bits = load(unit);
    if (field.shift != 0)
      bits = exprs_.binary(Op::LShr, bits, exprs_.constant(unit, field.shift));
    bits = exprs_.resize(bits, intType(field.width, type.isSigned), false);
    return exprs_.resize(bits, type, type.isSigned);
  }
  const ExprId stored = load(types_.storageType(place.type));
  return plain(place.type)->isBooleanType() ? exprs_.truth(stored)
                                            : exprs_.resize(stored, type, false);
}

void FunctionLowering::write(const Lvalue &place, ExprId value) {
  if (place.variable != none)
    return builder_.assignLastUse(place.variable, value);
  if (place.counting)
    return writeCounting(place, value);
  if (!place.swizzled.isNull())
    return builder_.store(place.address, exprs_.unknown(types_.storageType(place.swizzled), value),
                          place.site);
  const BitField &field = place.bitField;
  if (field.width == 0) {
    const ir::Type stored = types_.storageType(place.type);
    value = exprs_.withSign(exprs_.resize(value, stored, stored.isSigned), stored.isSigned);
    return builder_.store(place.address, value, place.site);
  }
  const ir::Type unit = intType(field.unitBits, false);
  const ExprId address = builder_.repeatable(place.address);
  value = exprs_.resize(exprs_.resize(value, intType(field.width, false), false), unit, false);
  if (unit.bits > 120) {
    value = exprs_.unknown(unit, value);
  } else if (field.width < unit.bits) {
    const Int128 mask = ((Int128{1} << field.width) - 1) << field.shift;
    const ExprId others = exprs_.binary(Op::And, exprs_.load(unit, address, place.site),
                                        exprs_.constant(unit, ~mask));
    if (field.shift != 0)
      value = exprs_.binary(Op::Shl, value, exprs_.constant(unit, field.shift));
    value = exprs_.binary(Op::Or, others, value);
  }
  builder_.store(address, value, place.site);
}

bool FunctionLowering::canBeReadAgain(const Lvalue &place) const {
  if (place.variable != none)
    return true;
  const Traits traits = exprs_.traits(place.address);
  return place.site == none && !isVolatile(place.type) && !traits.readsMemory &&
         !traits.isArbitrary;
}

ExprId FunctionLowering::commit(const Lvalue &place, ExprId value, bool isUsed) {
  if (!isUsed || canBeReadAgain(place)) {
    write(place, value);
    return isUsed ? read(place) : none;
  }
  value = builder_.detached(value);
  write(place, value);
  if (place.bitField.width == 0)
    return value;
  const ir::Type type = types_.valueType(place.type);
  return exprs_.resize(exprs_.resize(value, intType(place.bitField.width, type.isSigned), false),
                       type, type.isSigned);
}

Lvalue FunctionLowering::aggregate(const Expr *expr) {
  expr = expr->IgnoreParens();
  if (expr->isGLValue() || isa<MemberExpr>(expr))
    return place(expr);
  const auto *conversion = dyn_cast<clang::CastExpr>(expr);
  const bool changesType =
      conversion && plain(conversion->getSubExpr()->getType()) != plain(expr->getType());
  if ((conversion && !changesType) || isa<clang::FullExpr>(expr))
    return aggregate(cast<Expr>(*expr->child_begin()));
  if (const auto *call = dyn_cast<clang::CallExpr>(expr))
    return aggregateCall(call);
  if (const auto *binary = dyn_cast<clang::BinaryOperator>(expr)) {
    if (binary->isAssignmentOp())
      return aggregateAssignment(binary);
    discard(binary->getLHS());
    return aggregate(binary->getRHS());
  }
  const Fork fork(builder_, true);
  const Lvalue result = newObject(expr->getType(), expr->getBeginLoc());
  const auto fill = [&](const Expr *source) { copy(result, aggregate(source)); };
  if (conversion) { // To a union, or a bit cast.
    const Expr *member = conversion->getSubExpr();
    initialize(partOf(result, {0, member->getType()}), member);
  } else if (const auto *choice = dyn_cast<clang::AbstractConditionalOperator>(expr)) {
    choose(choice, fill);
  } else if (const auto *statements = dyn_cast<clang::StmtExpr>(expr)) {
    const Mark start = mark();
    blockContents(statements->getSubStmt(), fill);
    close(start);
  } else if (isa<clang::InitListExpr>(expr)) {
    initialize(result, expr);
  } else {
    const ir::Type byte = intType(8, false);
    builder_.spill(isa<clang::AtomicExpr, clang::VAArgExpr>(expr)
                       ? exprs_.unknown(byte, compute(expr))
                       : opaque(expr, byte));
    forget(result);
  }
  return result;
}

Lvalue FunctionLowering::aggregateAssignment(const clang::BinaryOperator *expr) {
  Lvalue target = place(expr->getLHS());
  const Held targetAddress(builder_, target.address);
  const Lvalue source = aggregate(expr->getRHS());
  target.address = targetAddress.take();
  if (exprs_.traits(target.address).readsMemory || exprs_.traits(target.address).isArbitrary)
    target.address = builder_.spill(target.address);
  copy(target, source);
  target.site = none;
  // A copied pointer keeps its elements, but a flexible array stays behind.
  if (const auto *record = target.type->getAsRecordDecl();
      record && record->hasFlexibleArrayMember())
    checkCountsIn(target, expr->getLHS());
  return target;
}

void FunctionLowering::callIntrinsic(const char *name, const Lvalue &to, ExprId source,
                                     SiteId sourceSite) {
  const ExprId size = exprs_.withSign(sizeOf(to.type), false);
  builder_.call({.callee = exprs_.function(unit_.intrinsic(name)),
                 .arguments = {to.address, source, size},
                 .argumentSites = {to.site, sourceSite, none},
                 .site = newSite(ir::Site::Call, currentCode_)});
}

void FunctionLowering::copy(const Lvalue &to, const Lvalue &from) {
  if (!isVolatile(from.type))
    return callIntrinsic("memcpy", to, from.address, from.site);
  checkExtent(from);
  forget(to);
}

void FunctionLowering::forget(const Lvalue &place) {
  if (!isAggregate(place.type))
    return write(place, exprs_.unknown(types_.valueType(place.type)));
  const ObjectId anything = unit_.constantObject(ir::Object::External, place.type, {});
  callIntrinsic("memcpy", place, exprs_.address(anything), none);
}

/// Runs the checks of reading a whole object, on its first and last bytes.
void FunctionLowering::checkExtent(const Lvalue &place) {
  const std::uint64_t size = types_.sizeOf(place.type);
  for (std::uint64_t offset : {std::uint64_t{0}, std::max<std::uint64_t>(size, 1) - 1})
    builder_.evaluate(
        exprs_.load(intType(8, false), exprs_.moved(place.address, offset), place.site, true));
}

} // namespace numan::frontend::c
