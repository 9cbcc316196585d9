// Splits the text of a FAST model into tokens.
#pragma once

#include "numan/frontend/program.h"

#include <string>
#include <string_view>

namespace numan::frontend::fast {

struct Token {
  enum Kind : std::uint8_t { Name, Number, Punctuation, End };
  Kind kind = End;
  std::string_view text;
  ir::Position position;
};

class Lexer {
public:
  /// `file` must outlive the lexer and its tokens.
  explicit Lexer(const ir::SourceFile &file);

  const Token &peek() const { return next_; }
  Token take();
  /// Takes the next token if it is spelt `text`.
  bool accept(std::string_view text);
  Token expect(std::string_view text);
  Token expectName();

  /// Throws InputError.
  [[noreturn]] void fail(ir::Position at, const std::string &cause) const;
  [[noreturn]] void failExpecting(const std::string &wanted) const;

private:
  void skipSpaceAndComments();
  std::string_view advance(std::size_t count);
  Token scan();

  const ir::SourceFile &file_;
  std::string_view rest_;
  ir::Position at_{0, 1, 1};
  Token next_;
};

} // namespace numan::frontend::fast
