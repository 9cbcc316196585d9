#include "fast/lexer.h"

#include "numan/frontend/load.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace numan::frontend::fast {
namespace {

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isNamePart(char c) {
  return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

} // namespace

Lexer::Lexer(const ir::SourceFile &file) : file_(file), rest_(file.text) { next_ = scan(); }

Token Lexer::take() { return std::exchange(next_, scan()); }

bool Lexer::accept(std::string_view text) {
  if (next_.text != text)
    return false;
  take();
  return true;
}

Token Lexer::expect(std::string_view text) {
  if (next_.text != text)
    failExpecting(fmt::format("'{}'", text));
  return take();
}

Token Lexer::expectName() {
  if (next_.kind != Token::Name)
    failExpecting("a name");
  return take();
}

void Lexer::fail(ir::Position at, const std::string &cause) const {
  throw InputError(fmt::format("{}:{}:{}: {}", file_.path, at.line, at.column, cause));
}

void Lexer::failExpecting(const std::string &wanted) const {
  const std::string found = next_.kind == Token::End
                                ? "the end of the file"
                                : fmt::format("'{}'", next_.text.substr(0, 40));
  fail(next_.position, fmt::format("expected {}, found {}", wanted, found));
}

std::string_view Lexer::advance(std::size_t count) {
  const std::string_view passed = rest_.substr(0, count);
  for (char c : passed)
    at_ = c == '\n' ? ir::Position{0, at_.line + 1, 1} : ir::Position{0, at_.line, at_.column + 1};
  rest_.remove_prefix(passed.size());
  return passed;
}

void Lexer::skipSpaceAndComments() {
  while (true) {
    advance(rest_.find_first_not_of(" \t\n\r\f\v"));
    if (rest_.starts_with("//")) {
      advance(rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos)
        fail(at_, "this comment has no end");
      advance(end + 2);
    } else {
      return;
    }
  }
}

Token Lexer::scan() {
  skipSpaceAndComments();
  const ir::Position start = at_;
  if (rest_.empty())
    return {Token::End, {}, start};
  const char first = rest_[0];
  if (isNamePart(first)) {
    const auto end = std::ranges::find_if_not(rest_, isDigit(first) ? isDigit : isNamePart);
    return {isDigit(first) ? Token::Number : Token::Name, advance(end - rest_.begin()), start};
  }
  for (std::string_view pair : {":=", "&&", "||", "<=", ">=", "!=", "==", "<>"})
    if (rest_.starts_with(pair))
      return {Token::Punctuation, advance(2), start};
  if (std::string_view("{}();,'?=<>+-*/!").find(first) != std::string_view::npos)
    return {Token::Punctuation, advance(1), start};
  if (first > ' ' && first < 0x7f)
    fail(start, fmt::format("unexpected character '{}'", first));
  fail(start, fmt::format("unexpected byte {:#04x}", static_cast<unsigned char>(first)));
}

} // namespace numan::frontend::fast
