// The tokens of the text dump: words and numbers between spaces and line ends. The reader throws
// DamagedDump, with the line, on anything that the writer would not have written.
#pragma once

#include "numan/constraint.h"
#include "numan/interval.h"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace numan {

class DumpWriter {
public:
  void word(std::string_view text);
  void count(std::size_t value);
  void flag(bool value) { count(value ? 1 : 0); }
  void integer(const Integer &value);
  void rational(const Rational &value);
  void interval(const Interval &value);
  void expr(const LinearExpr &value);
  void constraints(std::span<const Constraint> values);
  void congruences(std::span<const Congruence> values);
  void endLine();
  const std::string &text() const { return text_; }

private:
  std::string text_;
};

class DumpReader {
public:
  explicit DumpReader(std::string_view text) : rest_(text) {}

  std::string_view word();
  void expect(std::string_view keyword);
  /// A number from 0 to `limit`.
  std::size_t count(std::size_t limit);
  /// The length of a list that follows, which the remaining text must have room for.
  std::size_t length() { return count(rest_.size()); }
  bool flag() { return count(1) == 1; }
  Integer integer();
  Rational rational();
  Interval interval();
  LinearExpr expr(Dim dimension);
  std::vector<Constraint> constraints(Dim dimension);
  std::vector<Congruence> congruences(Dim dimension);
  void expectEnd();
  [[noreturn]] void fail(std::string_view problem) const;

private:
  void skipSpace();

  std::string_view rest_;
  std::size_t line_ = 1;
};

} // namespace numan
