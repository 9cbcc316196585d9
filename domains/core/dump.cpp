// Writing and reading the tokens of a dump.
#include "core/dump.h"

#include "numan/errors.h"

#include <algorithm>

namespace numan {
namespace {

using End = Interval::End;

/// In the order of Constraint::Kind and of Interval::End::Kind.
constexpr std::string_view relationWords[] = {"<=", "<", "=="};
constexpr std::string_view endWords[] = {"closed", "open", "infinite"};

std::string quoted(std::string_view word) {
  std::string text(word.substr(0, 24));
  std::replace_if(text.begin(), text.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + text + "'";
}

template <class Kind> Kind readChoice(DumpReader &in, std::span<const std::string_view> words) {
  const std::string_view word = in.word();
  const auto place = std::find(words.begin(), words.end(), word);
  if (place == words.end())
    in.fail("unexpected " + quoted(word));
  return static_cast<Kind>(place - words.begin());
}

End readEnd(DumpReader &in) {
  const auto kind = readChoice<End::Kind>(in, endWords);
  return kind == End::Kind::Infinite ? End::infinite() : End{in.rational(), kind};
}

} // namespace

void DumpWriter::word(std::string_view text) {
  if (!text_.empty() && text_.back() != '\n')
    text_ += ' ';
  text_ += text;
}

void DumpWriter::count(std::size_t value) { word(std::to_string(value)); }
void DumpWriter::integer(const Integer &value) { word(value.toString()); }
void DumpWriter::rational(const Rational &value) { word(value.toString()); }

void DumpWriter::endLine() {
  if (!text_.empty() && text_.back() != '\n')
    text_ += '\n';
}

void DumpWriter::interval(const Interval &value) {
  for (const End *end : {&value.lower(), &value.upper()}) {
    word(endWords[static_cast<int>(end->kind)]);
    if (end->isFinite())
      rational(end->value);
  }
}

void DumpWriter::expr(const LinearExpr &value) {
  count(value.terms().size());
  for (const auto &[variable, coefficient] : value.terms()) {
    count(variable);
    integer(coefficient);
  }
  integer(value.constant());
}

void DumpWriter::constraints(std::span<const Constraint> values) {
  word("constraints");
  count(values.size());
  endLine();
  for (const Constraint &constraint : values) {
    expr(constraint.expr());
    word(relationWords[static_cast<int>(constraint.kind())]);
    endLine();
  }
}

void DumpWriter::congruences(std::span<const Congruence> values) {
  word("congruences");
  count(values.size());
  endLine();
  for (const Congruence &congruence : values) {
    expr(congruence.expr());
    word("mod");
    integer(congruence.modulus());
    endLine();
  }
}

void DumpReader::fail(std::string_view problem) const {
  throw DamagedDump("damaged dump, line " + std::to_string(line_) + ": " + std::string(problem));
}

void DumpReader::skipSpace() {
  const std::string_view space = rest_.substr(0, rest_.find_first_not_of(" \r\n"));
  line_ += std::count(space.begin(), space.end(), '\n');
  rest_.remove_prefix(space.size());
}

std::string_view DumpReader::word() {
  skipSpace();
  if (rest_.empty())
    fail("the text ends too early");
  const std::string_view word = rest_.substr(0, rest_.find_first_of(" \r\n"));
  rest_.remove_prefix(word.size());
  return word;
}

void DumpReader::expect(std::string_view keyword) {
  if (const std::string_view found = word(); found != keyword)
    fail("expected " + quoted(keyword) + ", found " + quoted(found));
}

void DumpReader::expectEnd() {
  skipSpace();
  if (!rest_.empty())
    fail("unexpected " + quoted(word()) + " after the end");
}

Rational DumpReader::rational() {
  const std::string_view text = word();
  try {
    if (Rational value = Rational::parse(text); value.toString() == text)
      return value;
  } catch (const InvalidArgument &) {
    // Reported below, with the line.
  }
  fail("expected a number, found " + quoted(text));
}

Integer DumpReader::integer() {
  const Rational value = rational();
  if (!value.isInteger())
    fail("expected an integer, found " + quoted(value.toString()));
  return value.numerator();
}

std::size_t DumpReader::count(std::size_t limit) {
  const Integer value = integer();
  if (value < 0 || value > limit || !value.isSmall())
    fail(quoted(value.toString()) + " is out of range");
  return static_cast<std::size_t>(value.small());
}

Interval DumpReader::interval() {
  const End lower = readEnd(*this), upper = readEnd(*this);
  Interval result(lower, upper);
  if (result.lower() != lower || result.upper() != upper)
    fail("the ends of an interval cross");
  return result;
}

LinearExpr DumpReader::expr(Dim dimension) {
  LinearExpr result;
  for (std::size_t terms = count(dimension); terms > 0; --terms) {
    const Dim variable = count(dimension - 1);
    Integer coefficient = integer();
    if (variable < result.dimension() || coefficient.isZero())
      fail("a term is zero or out of order");
    result.setCoefficient(variable, std::move(coefficient));
  }
  result.setConstant(integer());
  return result;
}

std::vector<Constraint> DumpReader::constraints(Dim dimension) {
  expect("constraints");
  std::vector<Constraint> result;
  for (std::size_t left = length(); left > 0; --left) {
    LinearExpr form = expr(dimension);
    result.emplace_back(std::move(form), readChoice<Constraint::Kind>(*this, relationWords));
  }
  return result;
}

std::vector<Congruence> DumpReader::congruences(Dim dimension) {
  expect("congruences");
  std::vector<Congruence> result;
  for (std::size_t left = length(); left > 0; --left) {
    LinearExpr form = expr(dimension);
    expect("mod");
    Integer modulus = integer();
    if (modulus < 0)
      fail("a modulus is negative");
    result.emplace_back(std::move(form), std::move(modulus));
  }
  return result;
}

} // namespace numan
