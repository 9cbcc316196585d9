// A member marked `counted_by` is taken to have that many elements, so each write of the count or
// of the pointer is checked to keep it so.
#include "c/function_lowering.h"

#include <clang/AST/ParentMapContext.h>
#include <fmt/core.h>

namespace numan::frontend::c {
namespace {

using clang::FieldDecl;
using clang::MemberExpr;

/// The member that the statement assigns, if it does nothing else after that.
const MemberExpr *assignedMember(const Stmt *code) {
  const auto *expr = dyn_cast_or_null<Expr>(code);
  if (const auto *binary = expr ? dyn_cast<clang::BinaryOperator>(expr->IgnoreParens()) : nullptr)
    return binary->isAssignmentOp() ? dyn_cast<MemberExpr>(binary->getLHS()->IgnoreParens())
                                    : nullptr;
  const auto *unary = expr ? dyn_cast<clang::UnaryOperator>(expr->IgnoreParens()) : nullptr;
  return unary && unary->isIncrementDecrementOp()
             ? dyn_cast<MemberExpr>(unary->getSubExpr()->IgnoreParens())
             : nullptr;
}

const Stmt *nextStatement(clang::ASTContext &ast, const Stmt *code) {
  for (const clang::DynTypedNode &parent : ast.getParents(*code))
    if (const auto *block = parent.get<clang::CompoundStmt>())
      if (const auto *own = llvm::find(block->body(), code); own + 1 < block->body_end())
        return own[1];
  return nullptr;
}

bool isTiedTo(const FieldDecl *counted, const clang::ValueDecl *member) {
  return countOf(counted) && (member == counted || member == countOf(counted));
}

} // namespace

bool takesPartInCount(const FieldDecl *field) {
  return (field->getType()->isIntegerType() || countOf(field)) &&
         llvm::any_of(field->getParent()->fields(),
                      [&](const FieldDecl *other) { return isTiedTo(other, field); });
}

/// A pointer and its count can't change at once: of two statements in a row, the second is checked.
void FunctionLowering::writeCounting(Lvalue place, ExprId value) {
  const MemberExpr *written = std::exchange(place.counting, nullptr);
  const auto *field = cast<FieldDecl>(written->getMemberDecl());
  const Held heldValue(builder_, value);
  place.address = builder_.detached(place.address);
  write(place, heldValue.take());
  const std::uint64_t offset = field->isBitField() ? place.bitField.offset : types_.offsetOf(field);
  const Lvalue record{
      ast_.getRecordType(field->getParent()), none,
      exprs_.binary(Op::PtrAdd, place.address, exprs_.offsetConstant(-Int128{offset}))};
  const MemberExpr *next = assignedMember(currentCode_) == written
                               ? assignedMember(nextStatement(ast_, currentCode_))
                               : nullptr;
  const bool goesOn = next && !written->getBase()->HasSideEffects(ast_) &&
                      unit_.sources.text(next->getBase()) == unit_.sources.text(written->getBase());
  for (const FieldDecl *counted : field->getParent()->fields())
    if (isTiedTo(counted, field) &&
        !(goesOn && next->getMemberDecl() != field && isTiedTo(counted, next->getMemberDecl())))
      checkCount(record, counted, written);
}

void FunctionLowering::checkCountsIn(const Lvalue &whole, const Expr *code) {
  const clang::RecordDecl *record = whole.type->getAsRecordDecl();
  if (!record || record->isUnion())
    return;
  for (const FieldDecl *field : record->fields())
    if (countOf(field))
      checkCount(whole, field, code);
    else if (field->getType()->isRecordType())
      checkCountsIn(fieldOf(whole, field), code);
}

/// A count that is not positive promises nothing.
void FunctionLowering::checkCount(Lvalue record, const FieldDecl *counted, const Expr *code) {
  const Fork fork(builder_, true);
  record.site = none;
  const QualType countType = countOf(counted)->getType();
  const ExprId count = builder_.spill(read(fieldOf(record, countOf(counted))));
  const ExprId zero = exprs_.zero(exprs_.typeOf(count));
  const BlockId positive = builder_.newBlock(), done = builder_.newBlock();
  builder_.branch(exprs_.compare(exprs_.typeOf(count).isSigned ? Op::SLt : Op::ULt, zero, count),
                  positive, done);
  builder_.startAt(positive);
  const Lvalue member = fieldOf(record, counted);
  const bool isArray = counted->getType()->isArrayType();
  const ExprId room =
      elementsLeft(isArray ? member.address : read(member),
                   isArray ? ast_.getAsArrayType(counted->getType())->getElementType()
                           : counted->getType()->getPointeeType());
  const SiteId site = newSite(ir::Site::Subscript, code);
  program_.sites[site].subject = counted->getNameAsString();
  program_.sites[site].text =
      fmt::format("{}[{} - 1]", counted->getName().str(), countOf(counted)->getName().str());
  const ExprId last = exprs_.binary(Op::Sub, asOffset(count, countType), exprs_.offsetConstant(1));
  builder_.evaluate(exprs_.make({Op::Index, exprs_.offsetType(), {last, room, none}, none, site}));
  builder_.startAt(done);
}

} // namespace numan::frontend::c
