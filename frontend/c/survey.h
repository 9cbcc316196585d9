// What must be known of a function's whole body before it is lowered.
#pragma once

#include "c/types.h"

#include <llvm/ADT/SetVector.h>

namespace numan::frontend::c {

struct Survey {
  /// Locals of which the address, or that of a part, is taken for more than a subscript.
  llvm::DenseSet<const clang::VarDecl *> escaping;
  /// The number of expressions that assign each local.
  llvm::DenseMap<const clang::VarDecl *, int> writes;
  llvm::SetVector<const clang::VarDecl *> globals;
  llvm::DenseSet<const clang::Stmt *> blocksWithLabels;
  llvm::SetVector<const clang::LabelStmt *> addressedLabels;
};

Survey surveyBody(const clang::FunctionDecl *definition);

/// The variable that `expr` is no more than the name of, or null.
const clang::VarDecl *namedVariable(const clang::Expr *expr);

/// The operation of a call of `__builtin_add_overflow`, `__builtin_umull_overflow` or the like.
std::optional<ir::Op> overflowOperation(const clang::CallExpr *call);
/// The name in such a call's last argument, if that is `&name`, or null. It does not escape.
const clang::Expr *overflowResultName(const clang::CallExpr *call);

/// The variable that an lvalue is a part of, or null.
const clang::VarDecl *enclosingVariable(const clang::Expr *lvalue);

/// The array that `pointer` is the decayed form of, or null.
const clang::Expr *decayedArray(const clang::Expr *pointer);

} // namespace numan::frontend::c
