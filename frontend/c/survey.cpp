#include "c/survey.h"

namespace numan::frontend::c {
namespace {

using clang::Expr;

class Surveyor {
public:
  Survey result;

  void visitSizes(QualType type) {
    forEachVariableSize(type, [&](const Expr *size) {
      if (seenSizes_.insert(size).second)
        visit(size);
    });
    // It may be evaluated many times, so its writes are never known to be over.
    if (const Expr *operand = typeofOperand(type); operand && seenSizes_.insert(operand).second) {
      const int outer = std::exchange(writeCount_, manyWrites);
      visit(operand);
      writeCount_ = outer;
    }
  }

  void visit(const clang::Stmt *code) {
    if (!code)
      return;
    if (const auto *declarations = dyn_cast<clang::DeclStmt>(code))
      return visitDeclarations(declarations);
    if (const auto *subscript = dyn_cast<clang::ArraySubscriptExpr>(code)) {
      const Expr *array = decayedArray(subscript->getBase());
      visit(array ? array : subscript->getBase());
      return visit(subscript->getIdx());
    }
    if (const auto *call = dyn_cast<clang::CallExpr>(code); call && overflowResultName(call)) {
      noteWrite(overflowResultName(call));
      for (const Expr *operand : {call->getArg(0), call->getArg(1), overflowResultName(call)})
        visit(operand);
      return;
    }
    if (const auto *size = dyn_cast<clang::UnaryExprOrTypeTraitExpr>(code)) {
      if (size->isArgumentType())
        return visitSizes(size->getArgumentType());
      if (!size->getTypeOfArgument()->isVariableArrayType())
        return;
    }
    if (const auto *expr = dyn_cast<Expr>(code))
      noteExpression(expr);
    else if (const auto *assembly = dyn_cast<clang::AsmStmt>(code))
      for (const Expr *output : assembly->outputs())
        noteWrite(output);
    const unsigned labelsBefore = labels_;
    labels_ += isa<clang::LabelStmt>(code);
    for (const clang::Stmt *child : code->children())
      visit(child);
    if (labels_ > labelsBefore && isa<clang::CompoundStmt>(code))
      result.blocksWithLabels.insert(code);
  }

private:
  void visitDeclarations(const clang::DeclStmt *declarations) {
    for (const clang::Decl *declaration : declarations->decls())
      if (const auto *variable = dyn_cast<clang::VarDecl>(declaration)) {
        visitSizes(variable->getType());
        visit(variable->getInit());
      } else if (const auto *alias = dyn_cast<clang::TypedefNameDecl>(declaration)) {
        visitSizes(alias->getUnderlyingType());
      }
  }

  void noteWrite(const Expr *target) {
    int &count = result.writes[enclosingVariable(target)];
    count = std::max(count + 1, writeCount_);
  }

  void noteExpression(const Expr *expr) {
    visitSizes(expr->getType());
    if (const auto *unary = dyn_cast<clang::UnaryOperator>(expr)) {
      if (unary->getOpcode() == clang::UO_AddrOf)
        result.escaping.insert(enclosingVariable(unary->getSubExpr()));
      else if (unary->isIncrementDecrementOp())
        noteWrite(unary->getSubExpr());
    } else if (const auto *binary = dyn_cast<clang::BinaryOperator>(expr)) {
      if (binary->isAssignmentOp())
        noteWrite(binary->getLHS());
    } else if (const auto *label = dyn_cast<clang::AddrLabelExpr>(expr)) {
      result.addressedLabels.insert(label->getLabel()->getStmt());
    } else if (const Expr *array = decayedArray(expr)) {
      result.escaping.insert(enclosingVariable(array));
    } else if (const auto *variable = namedVariable(expr)) {
      if (variable->hasGlobalStorage() && !variable->isStaticLocal())
        result.globals.insert(variable->getMostRecentDecl());
    }
  }

  llvm::DenseSet<const Expr *> seenSizes_;
  static constexpr int manyWrites = 1 << 30;
  int writeCount_ = 1;
  unsigned labels_ = 0;
};

} // namespace

const clang::VarDecl *namedVariable(const Expr *expr) {
  const auto *name = dyn_cast<clang::DeclRefExpr>(expr->IgnoreParens());
  return name ? dyn_cast<clang::VarDecl>(name->getDecl()) : nullptr;
}

std::optional<ir::Op> overflowOperation(const clang::CallExpr *call) {
  if (!call->getBuiltinCallee() || call->getNumArgs() != 3 || call->getDirectCallee()->hasBody())
    return std::nullopt;
  const llvm::StringRef name = call->getDirectCallee()->getName();
  if (!name.starts_with("__builtin_") || !name.ends_with("_overflow"))
    return std::nullopt;
  return name.contains("add") ? ir::Op::Add : name.contains("sub") ? ir::Op::Sub : ir::Op::Mul;
}

const Expr *overflowResultName(const clang::CallExpr *call) {
  const auto *address = overflowOperation(call)
                            ? dyn_cast<clang::UnaryOperator>(call->getArg(2)->IgnoreParens())
                            : nullptr;
  return address && address->getOpcode() == clang::UO_AddrOf && namedVariable(address->getSubExpr())
             ? address->getSubExpr()
             : nullptr;
}

const clang::VarDecl *enclosingVariable(const Expr *lvalue) {
  while (lvalue) {
    lvalue = lvalue->IgnoreParenCasts();
    const auto *member = dyn_cast<clang::MemberExpr>(lvalue);
    const auto *part = dyn_cast<clang::UnaryOperator>(lvalue);
    if (member && !member->isArrow())
      lvalue = member->getBase();
    else if (const auto *subscript = dyn_cast<clang::ArraySubscriptExpr>(lvalue))
      lvalue = decayedArray(subscript->getBase());
    else if (part && part->getOpcode() != clang::UO_Deref)
      lvalue = part->getSubExpr();
    else
      return namedVariable(lvalue);
  }
  return nullptr;
}

const Expr *decayedArray(const Expr *pointer) {
  const auto *decay = dyn_cast<clang::ImplicitCastExpr>(pointer->IgnoreParens());
  return decay && decay->getCastKind() == clang::CK_ArrayToPointerDecay ? decay->getSubExpr()
                                                                        : nullptr;
}

Survey surveyBody(const clang::FunctionDecl *definition) {
  Surveyor surveyor;
  for (const clang::ParmVarDecl *parameter : definition->parameters())
    surveyor.visitSizes(parameter->getOriginalType());
  surveyor.visit(definition->getBody());
  return std::move(surveyor.result);
}

} // namespace numan::frontend::c
