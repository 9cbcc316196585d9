// Turns Clang's source locations into positions and text. Code that a macro's body spells is
// placed at the macro's use.
#pragma once

#include "numan/frontend/program.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Expr.h>
#include <llvm/ADT/StringMap.h>

#include <string>

namespace numan::frontend::c {

class Sources {
public:
  Sources(const clang::ASTContext &ast, ir::Program &program, std::string directory);

  ir::Position position(clang::SourceLocation location);
  /// That of the outermost macro use, if there is one.
  ir::Position outerPosition(clang::SourceLocation location);
  bool isInSystemHeader(clang::SourceLocation location) const;
  bool isInMainFile(clang::SourceLocation location) const;
  std::string text(const clang::Expr *expr) const;
  /// A site with its place and text filled in.
  ir::Site site(ir::Site::Kind kind, const clang::Stmt *code);

private:
  clang::CharSourceRange fileRange(const clang::Stmt *code) const;
  ir::FileId file(llvm::StringRef name, clang::SourceLocation inside);

  const clang::SourceManager &manager_;
  const clang::LangOptions &language_;
  ir::Program &program_;
  std::string directory_;
  llvm::StringMap<ir::FileId> files_;
};

} // namespace numan::frontend::c
