#include "c/token_watch.h"

#include "c/compile.h"
#include "input/source_size.h"

#include <clang/Lex/Preprocessor.h>

#include <algorithm>
#include <cstdint>

namespace numan::frontend::c {
namespace {

namespace tok = clang::tok;

/// An upper estimate of the depth of the expression being parsed. The parser itself loops over
/// `a + b + c`, but everything after it recurses.
class DepthEstimate {
public:
  unsigned after(const clang::Token &token) {
    const bool isOperator = tok::getPunctuatorSpelling(token.getKind()) != nullptr;
    if (previous_ == tok::r_brace && (!isOperator || token.is(tok::l_brace)))
      endStatement();
    if (token.isOneOf(tok::l_paren, tok::l_square, tok::l_brace))
      open(token);
    else if (token.isOneOf(tok::r_paren, tok::r_square, tok::r_brace))
      close(token);
    else if (token.is(tok::semi))
      endStatement();
    else if (token.is(tok::comma))
      endOperand();
    else if (isOperator && token.isNot(tok::colon))
      ++levels_.back().operators;
    levels_.back().hasEquals |= token.is(tok::equal);
    previous_ = token.getKind();
    return levels_.back().depth();
  }

private:
  /// The state between one pair of brackets.
  struct Level {
    bool isList = false; ///< Its commas are not operators.
    bool hasEquals = false;
    unsigned commas = 0, operators = 0;
    unsigned inner = 0;   ///< The deepest bracket since the last comma.
    unsigned earlier = 0; ///< The deepest operand before the last comma.
    unsigned depth() const { return commas + std::max(earlier, operators + inner); }
  };

  void open(const clang::Token &token) {
    Level &outer = levels_.back();
    ++outer.operators;
    const bool isList = token.is(tok::l_brace) && previous_ != tok::l_paren &&
                        (outer.isList || outer.hasEquals || previous_ == tok::identifier ||
                         previous_ == tok::kw_enum);
    levels_.push_back({isList});
  }

  void close(const clang::Token &token) {
    if (levels_.size() == 1)
      return;
    const unsigned depth = token.is(tok::r_brace) ? 0 : levels_.back().depth();
    levels_.pop_back();
    levels_.back().inner = std::max(levels_.back().inner, depth);
  }

  void endOperand() {
    Level &level = levels_.back();
    level.earlier = std::max(level.earlier, level.operators + level.inner);
    level.commas += level.isList || levels_.size() == 1 ? 0 : 1;
    level.operators = level.inner = 0;
  }

  void endStatement() { levels_.back() = {}; }

  std::vector<Level> levels_ = std::vector<Level>(1);
  tok::TokenKind previous_ = tok::unknown;
};

/// Ties each `access(...)` in an attribute list to the names of the declarator around it.
class AccessFinder {
public:
  AccessFinder(clang::Preprocessor &preprocessor, SourceNotes &notes)
      : preprocessor_(preprocessor), notes_(notes) {}

  void see(const clang::Token &token) {
    if (token.isOneOf(tok::semi, tok::l_brace, tok::r_brace) ||
        (token.is(tok::comma) && parentheses_ == 0))
      return endDeclarator();
    if (token.is(tok::kw___attribute) && attributeLevel_ < 0)
      attributeLevel_ = parentheses_;
    else if (token.is(tok::l_paren))
      ++parentheses_;
    else if (token.is(tok::r_paren))
      closeParenthesis();
    else if (token.is(tok::identifier))
      seeName(token);
    else if (token.is(tok::numeric_constant) && isInAccess_)
      seeNumber(token);
  }

private:
  void closeParenthesis() {
    parentheses_ = std::max(parentheses_ - 1, 0);
    isInAccess_ = false;
    if (parentheses_ <= attributeLevel_)
      attributeLevel_ = -1;
  }

  void seeName(const clang::Token &token) {
    const llvm::StringRef name = token.getIdentifierInfo()->getName();
    if (attributeLevel_ < 0) {
      names_.push_back(token.getLocation().getRawEncoding());
    } else if (isInAccess_) {
      found_.back().isModeNone = name.trim('_') == "none";
      found_.back().isModeReadOnly = name.trim('_') == "read_only";
    } else if (name.trim('_') == "access" && parentheses_ == attributeLevel_ + 2) {
      isInAccess_ = true;
      found_.emplace_back();
    }
  }

  void seeNumber(const clang::Token &token) {
    unsigned &index = found_.back().pointer == 0 ? found_.back().pointer : found_.back().size;
    llvm::StringRef(preprocessor_.getSpelling(token)).getAsInteger(0, index);
  }

  void endDeclarator() {
    if (!found_.empty())
      for (unsigned name : names_)
        notes_.accessAttributes[name] = found_;
    names_.clear();
    found_.clear();
    parentheses_ = 0;
    attributeLevel_ = -1;
    isInAccess_ = false;
  }

  clang::Preprocessor &preprocessor_;
  SourceNotes &notes_;
  std::vector<unsigned> names_;
  std::vector<AccessAttribute> found_;
  int parentheses_ = 0;
  int attributeLevel_ = -1; ///< The depth at which the open attribute list began.
  bool isInAccess_ = false;
};

std::intptr_t stackPosition() {
  return reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
}

class Watcher {
public:
  Watcher(clang::Preprocessor &preprocessor, SourceNotes &notes)
      : diagnostics_(preprocessor.getDiagnostics()), accesses_(preprocessor, notes) {}

  void operator()(const clang::Token &token) {
    if (!hasRefused_ && !token.isAnnotation()) {
      accesses_.see(token);
      if (const char *cause = brokenLimit(token)) {
        diagnostics_.Report(token.getLocation(),
                            diagnostics_.getCustomDiagID(clang::DiagnosticsEngine::Fatal, "%0"))
            << cause;
        hasRefused_ = true;
      }
    }
    // The parser can only be stopped by handing it the end of the file.
    if (hasRefused_)
      const_cast<clang::Token &>(token).setKind(tok::eof);
  }

private:
  const char *brokenLimit(const clang::Token &token) {
    if (depth_.after(token) > 10'000)
      return "an expression is more than 10,000 operators deep";
    if (std::abs(stackBase_ - stackPosition()) > stackBytes / 16)
      return "statements or operators are nested too deeply";
    return ++tokens_ > maxTokens ? "the file expands to more than 20,000,000 tokens" : nullptr;
  }

  clang::DiagnosticsEngine &diagnostics_;
  DepthEstimate depth_;
  AccessFinder accesses_;
  std::intptr_t stackBase_ = stackPosition();
  unsigned tokens_ = 0;
  bool hasRefused_ = false;
};

} // namespace

void watchTokens(clang::Preprocessor &preprocessor, SourceNotes &notes) {
  preprocessor.setTokenWatcher(Watcher(preprocessor, notes));
}

} // namespace numan::frontend::c
