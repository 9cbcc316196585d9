#include "fast/formula.h"

#include <fmt/core.h>

#include <algorithm>

namespace numan::frontend::fast {
namespace {

constexpr unsigned maxNesting = 500;

struct Comparison {
  std::string_view text;
  Op op;
  bool isSwapped;
};
constexpr Comparison comparisons[] = {
    {"=", Op::Eq, false},  {"==", Op::Eq, false},  {"!=", Op::Ne, false}, {"<>", Op::Ne, false},
    {"<", Op::SLt, false}, {"<=", Op::SLe, false}, {">", Op::SLt, true},  {">=", Op::SLe, true}};

} // namespace

Formula FormulaParser::condition() {
  const ir::Position start = lexer_.peek().position;
  return asCondition(junction(Formula::Any), start);
}

ExprId FormulaParser::number() {
  const ir::Position start = lexer_.peek().position;
  return asNumber(sum(), start);
}

VarId FormulaParser::variable() {
  const Token name = lexer_.expectName();
  const auto found = variables_.find(name.text);
  if (found == variables_.end())
    lexer_.fail(name.position, fmt::format("'{}' is not a declared variable", name.text));
  return found->second;
}

ExprId FormulaParser::asNumber(const Formula &formula, ir::Position at) const {
  if (formula.kind != Formula::Number)
    lexer_.fail(at, "expected a number, found a condition");
  return formula.expr;
}

Formula FormulaParser::asCondition(Formula formula, ir::Position at) const {
  if (formula.kind == Formula::Number)
    lexer_.fail(at, "expected a condition, found a number");
  return formula;
}

ExprId FormulaParser::bounded(ExprId value) {
  if (exprs_.traits(value).depth >= ir::maxExprDepth)
    lexer_.fail(lexer_.peek().position,
                fmt::format("an expression is more than {} operators deep", ir::maxExprDepth));
  return value;
}

Formula FormulaParser::junction(Formula::Kind kind) {
  const std::string_view connective = kind == Formula::Any ? "||" : "&&";
  Formula result{kind};
  do {
    const ir::Position start = lexer_.peek().position;
    Formula part = kind == Formula::Any ? junction(Formula::All) : comparison();
    if (result.parts.empty() && lexer_.peek().text != connective)
      return part;
    result.parts.push_back(asCondition(std::move(part), start));
  } while (lexer_.accept(connective));
  return result;
}

Formula FormulaParser::comparison() {
  const ir::Position start = lexer_.peek().position;
  Formula first = sum();
  const auto *found = std::ranges::find(comparisons, lexer_.peek().text, &Comparison::text);
  if (found == std::end(comparisons))
    return first;
  lexer_.take();
  ExprId left = asNumber(first, start), right = number();
  if (found->isSwapped)
    std::swap(left, right);
  return {Formula::Atom, exprs_.compare(found->op, left, right)};
}

Formula FormulaParser::sum() {
  std::vector<Term> terms;
  bool isNegative = false;
  while (true) {
    const ir::Position start = lexer_.peek().position;
    Formula term = product();
    const bool continues = lexer_.peek().text == "+" || lexer_.peek().text == "-";
    if (terms.empty() && !continues)
      return term;
    terms.push_back({asNumber(term, start), isNegative});
    if (!continues)
      return {Formula::Number, bounded(total(terms))};
    isNegative = lexer_.take().text == "-";
  }
}

/// A long sum becomes a balanced tree, which stays shallow.
ExprId FormulaParser::total(std::span<const Term> terms) {
  if (terms.size() > 16) {
    const ExprId firstHalf = total(terms.first(terms.size() / 2));
    return exprs_.binary(Op::Add, firstHalf, total(terms.subspan(terms.size() / 2)));
  }
  ExprId result = terms[0].isNegative ? opposite(terms[0].value) : terms[0].value;
  for (const Term &term : terms.subspan(1))
    result = exprs_.binary(term.isNegative ? Op::Sub : Op::Add, result, term.value);
  return result;
}

Formula FormulaParser::product() {
  const ir::Position start = lexer_.peek().position;
  Formula result = factor();
  while (true) {
    const bool isQuotient = lexer_.accept("/");
    if (!isQuotient && !lexer_.accept("*") && lexer_.peek().kind != Token::Name)
      return result;
    const ExprId left = asNumber(result, start);
    const ExprId right = asNumber(factor(), start);
    result.expr = isQuotient ? exprs_.unknown(numberType) : exprs_.binary(Op::Mul, left, right);
    bounded(result.expr);
  }
}

Formula FormulaParser::factor() {
  if (++nesting_ > maxNesting)
    lexer_.fail(lexer_.peek().position,
                fmt::format("an expression is nested more than {} deep", maxNesting));
  Formula result = unboundedFactor();
  --nesting_;
  return result;
}

Formula FormulaParser::unboundedFactor() {
  const Token token = lexer_.peek();
  if (token.kind == Token::Number)
    return {Formula::Number, literal(lexer_.take())};
  if (lexer_.accept("-"))
    return {Formula::Number, bounded(opposite(asNumber(factor(), token.position)))};
  if (lexer_.accept("!")) {
    Formula operand = asCondition(comparison(), token.position);
    negate(operand);
    return operand;
  }
  if (lexer_.accept("(")) {
    Formula inner = junction(Formula::Any);
    lexer_.expect(")");
    return inner;
  }
  if (lexer_.accept("true") || lexer_.accept("TRUE"))
    return {Formula::All};
  if (lexer_.accept("false") || lexer_.accept("FALSE"))
    return {Formula::Any};
  if (lexer_.accept("brandom")) {
    lexer_.expect("(");
    lexer_.expect(")");
    return {Formula::Atom, exprs_.unknown(conditionType)};
  }
  if (token.kind != Token::Name)
    lexer_.failExpecting("a number, a variable or '('");
  return {Formula::Number, exprs_.variable(variable())};
}

/// A number of more digits than a constant holds is spelt as arithmetic.
ExprId FormulaParser::literal(const Token &digits) {
  constexpr std::size_t chunkLength = 36;
  ExprId result = none;
  for (std::size_t at = 0; at < digits.text.size(); at += chunkLength) {
    Int128 value = 0, scale = 1;
    for (char digit : digits.text.substr(at, chunkLength)) {
      value = value * 10 + (digit - '0');
      scale *= 10;
    }
    const ExprId chunk = exprs_.constant(numberType, value);
    if (result != none)
      result = exprs_.binary(Op::Mul, result, exprs_.constant(numberType, scale));
    result = result == none ? chunk : bounded(exprs_.binary(Op::Add, result, chunk));
  }
  return result;
}

ExprId FormulaParser::opposite(ExprId value) {
  if (const auto constant = exprs_.constantOf(value))
    return exprs_.constant(numberType, -*constant);
  return exprs_.binary(Op::Sub, exprs_.zero(numberType), value);
}

void FormulaParser::negate(Formula &formula) {
  if (formula.kind == Formula::Atom) {
    if (exprs_[formula.expr].op != Op::Unknown)
      formula.expr = exprs_.negation(formula.expr);
    return;
  }
  formula.kind = formula.kind == Formula::All ? Formula::Any : Formula::All;
  for (Formula &part : formula.parts)
    negate(part);
}

} // namespace numan::frontend::fast
