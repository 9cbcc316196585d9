// The state of lowering one translation unit: its functions and static data, which are lowered
// when they are first mentioned.
#pragma once

#include "c/lower.h"
#include "c/pieces.h"
#include "c/sources.h"
#include "c/types.h"

#include <deque>
#include <map>

namespace numan::frontend::c {

class UnitLowering {
public:
  UnitLowering(clang::ASTContext &ast, const InputFile &file, const SourceNotes &notes,
               Points points);
  Unit run();

  FunctionId functionOf(const clang::FunctionDecl *declaration);
  ObjectId objectOf(const clang::VarDecl *declaration);
  /// Of a function, or of a variable with static storage.
  ExprId addressOf(const clang::ValueDecl *declaration);
  /// The C library's function, even if the program has another of that name.
  FunctionId intrinsic(const std::string &name);
  /// Records an access without a site, in case it is to a global that turns out smaller.
  void noteNamedAccess(ExprId address, const clang::Expr *lvalue, FunctionId function);
  void assume(clang::SourceLocation where, std::string message);
  /// Of an `ifunc`; null for any other function.
  const clang::FunctionDecl *resolverOf(const clang::FunctionDecl *function) const;
  static const clang::FunctionDecl *cleanupOf(const clang::VarDecl *variable);

  // declarations.cpp
  llvm::ArrayRef<AccessAttribute> accessAttributesOf(const clang::FunctionDecl *declaration) const;
  ir::Prototype prototypeOf(const clang::FunctionDecl *function);
  void readModel(const clang::StaticAssertDecl *declaration);
  static bool isInterrupt(const clang::FunctionDecl *function);

  // static_data.cpp
  ObjectId stringObject(const clang::StringLiteral *literal);
  /// A nameless constant object: zeros, or any bytes if its kind is External.
  ObjectId constantObject(ir::Object::Kind kind, QualType type, clang::SourceLocation where);
  ExprId integer(ir::Type type, const llvm::APSInt &value);
  /// The value of a scalar expression that Clang can compute, or none.
  ExprId constantValue(const clang::Expr *expr);
  /// Adds to an object's initializers, which must come in order.
  void appendValue(ObjectId object, ir::Initializer run);
  void appendString(ObjectId object, const Piece &piece);

  clang::ASTContext &ast;
  const SourceNotes &notes;
  const Points points;
  Unit unit;
  ir::Program &program = unit.program;
  Expressions exprs{program};
  Sources sources;
  Types types{ast, program, sources};

private:
  bool isRoot(const clang::FunctionDecl *function) const;
  const clang::FunctionDecl *usableDefinition(const clang::FunctionDecl *function) const;
  std::string functionName(const clang::FunctionDecl *function) const;
  ir::Function describe(const clang::FunctionDecl *function);
  void addHooks(const clang::FunctionDecl *definition, FunctionId id);
  const clang::ValueDecl *aliasTarget(const clang::ValueDecl *declaration) const;
  std::uint32_t idOf(const clang::ValueDecl *declaration);
  void exportSymbol(const clang::ValueDecl *declaration, Symbol symbol);

  void appendPieces(ObjectId object, const std::vector<Piece> &pieces);
  void appendPiece(ObjectId object, const Piece &piece);
  void gatherBits(const Piece &piece, std::map<std::uint64_t, ExprId> &bytes);
  ObjectId compoundLiteralObject(const clang::CompoundLiteralExpr *literal);
  ExprId real(ir::Type type, llvm::APFloat value);
  ExprId constantAddress(const clang::APValue &value);

  llvm::DenseMap<const clang::Decl *, std::uint32_t> ids_;
  llvm::StringMap<FunctionId> intrinsics_;
  llvm::StringMap<ObjectId> strings_;
  llvm::DenseMap<const clang::CompoundLiteralExpr *, ObjectId> literals_;
  std::deque<const clang::ValueDecl *> pending_;
};

} // namespace numan::frontend::c
