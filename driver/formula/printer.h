// Writes simplified conjunctions as C-like text: `0 <= i < n, k == i + j, i % 4 == 1`.
#pragma once

#include "formula/conjunction.h"

namespace numan::driver {

class Printer {
public:
  /// The names from `variableCount` on are those of derived quantities.
  Printer(const std::vector<std::string> &names, Dim variableCount, bool integers)
      : names_(names), variableCount_(variableCount), integers_(integers) {}

  std::string print(const std::vector<Simplified> &cases) const;

private:
  struct Clause;
  struct Chain;
  struct Side;

  std::vector<std::string> clauses(const Conjunction &conjunction,
                                   const std::vector<Range> &ranges) const;
  std::vector<Chain> chains(const std::vector<Constraint> &constraints) const;
  LinearExpr subjectOf(const LinearExpr &expr, const std::vector<Chain> &chains) const;
  Side side(LinearExpr limit, bool isStrict, bool isUpper) const;
  void addChain(const Chain &chain, std::vector<Clause> &clauses) const;
  Clause equality(const LinearExpr &expr) const;
  Clause congruence(const Congruence &congruence, const std::vector<Range> &ranges) const;
  std::string sum(const LinearExpr &expr) const;

  const std::vector<std::string> &names_;
  Dim variableCount_;
  bool integers_;
};

} // namespace numan::driver
