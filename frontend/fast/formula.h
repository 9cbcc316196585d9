// Parses the guards and the arithmetic of a FAST model.
#pragma once

#include "cfg/expressions.h"
#include "fast/lexer.h"

#include <span>
#include <unordered_map>
#include <vector>

namespace numan::frontend::fast {

inline constexpr ir::Type numberType{ir::Type::Math, true, 0};

/// A number, or a condition with its negations pushed into the comparisons.
struct Formula {
  enum Kind : std::uint8_t { Number, Atom, All, Any };
  Kind kind = Number;
  ExprId expr = none;         ///< Of a Number or an Atom.
  std::vector<Formula> parts; ///< Of All and Any.
};

using Names = std::unordered_map<std::string_view, std::uint32_t>;

class FormulaParser {
public:
  FormulaParser(Lexer &lexer, Expressions &exprs, const Names &variables)
      : lexer_(lexer), exprs_(exprs), variables_(variables) {}

  Formula condition();
  ExprId number();
  VarId variable();

private:
  // A parenthesis may open a number or a condition, so one grammar reads both.
  Formula junction(Formula::Kind kind);
  Formula comparison();
  Formula sum();
  Formula product();
  Formula factor();
  Formula unboundedFactor();

  struct Term {
    ExprId value;
    bool isNegative;
  };
  ExprId total(std::span<const Term> terms);
  ExprId literal(const Token &digits);
  ExprId opposite(ExprId value);
  ExprId bounded(ExprId value);
  void negate(Formula &formula);
  ExprId asNumber(const Formula &formula, ir::Position at) const;
  Formula asCondition(Formula formula, ir::Position at) const;

  Lexer &lexer_;
  Expressions &exprs_;
  const Names &variables_;
  unsigned nesting_ = 0;
};

} // namespace numan::frontend::fast
