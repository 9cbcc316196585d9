#include "c/sources.h"

#include "cfg/expressions.h"
#include "input/text_file.h"

#include <clang/Basic/SourceManager.h>
#include <clang/Lex/Lexer.h>

namespace numan::frontend::c {

using clang::CharSourceRange;
using clang::Lexer;
using clang::SourceLocation;

Sources::Sources(const clang::ASTContext &ast, ir::Program &program, std::string directory)
    : manager_(ast.getSourceManager()), language_(ast.getLangOpts()), program_(program),
      directory_(std::move(directory)) {
  const SourceLocation start = manager_.getLocForStartOfFile(manager_.getMainFileID());
  file(manager_.getFilename(start), start);
}

ir::FileId Sources::file(llvm::StringRef name, SourceLocation inside) {
  const auto [entry, isNew] = files_.try_emplace(name);
  if (isNew) {
    ir::SourceFile source{resolvePath(directory_, name.str()), "", isInSystemHeader(inside)};
    // After a line marker, the name is not that of the file being read.
    const llvm::StringRef read = manager_.getBufferData(manager_.getFileID(inside));
    source.text = manager_.getFilename(inside) == name
                      ? decodeText(read.str()).value_or(DecodedText{}).text
                      : readTextIfPossible(source.path);
    entry->second = append(program_.files, std::move(source));
  }
  return entry->second;
}

ir::Position Sources::position(SourceLocation location) {
  const SourceLocation inFile = manager_.getFileLoc(location);
  const clang::PresumedLoc presumed = manager_.getPresumedLoc(inFile);
  if (presumed.isInvalid())
    return {0};
  return {file(presumed.getFilename(), inFile), presumed.getLine(), presumed.getColumn()};
}

ir::Position Sources::outerPosition(SourceLocation location) {
  return position(manager_.getExpansionLoc(location));
}

bool Sources::isInSystemHeader(SourceLocation location) const {
  return manager_.isInSystemHeader(location);
}

bool Sources::isInMainFile(SourceLocation location) const {
  return manager_.isInMainFile(location);
}

CharSourceRange Sources::fileRange(const clang::Stmt *code) const {
  const auto inFile = [&](CharSourceRange range) {
    return Lexer::makeFileCharRange(range, manager_, language_);
  };
  const clang::SourceRange tokens = code->getSourceRange();
  if (const CharSourceRange range = inFile(CharSourceRange::getTokenRange(tokens)); range.isValid())
    return range;
  for (SourceLocation at : {tokens.getBegin(), tokens.getEnd()})
    while (at.isMacroID()) {
      if (manager_.isMacroArgExpansion(at)) {
        at = manager_.getImmediateSpellingLoc(at);
        continue;
      }
      const CharSourceRange use = manager_.getImmediateExpansionRange(at);
      if (const CharSourceRange range = inFile(use); range.isValid())
        return range;
      at = use.getBegin();
    }
  const CharSourceRange outer = inFile(manager_.getExpansionRange(tokens));
  return outer.isValid() ? outer : inFile(manager_.getExpansionRange(tokens.getBegin()));
}

std::string Sources::text(const clang::Expr *expr) const {
  expr = expr->IgnoreParenImpCasts();
  if (const auto *name = llvm::dyn_cast<clang::DeclRefExpr>(expr))
    return name->getDecl()->getNameAsString();
  return excerpt(Lexer::getSourceText(fileRange(expr), manager_, language_));
}

ir::Site Sources::site(ir::Site::Kind kind, const clang::Stmt *code) {
  const CharSourceRange range = fileRange(code);
  const llvm::StringRef written = Lexer::getSourceText(range, manager_, language_);
  return {.kind = kind,
          .position = position(range.getBegin()),
          .length = static_cast<std::uint32_t>(written.split('\n').first.size()),
          .text = excerpt(written)};
}

} // namespace numan::frontend::c
