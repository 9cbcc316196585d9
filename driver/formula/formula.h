// Turns the raw facts of an analysis into a formula for people: short, and with the same meaning
// for values that lie in their C types.
#pragma once

#include "formula/conjunction.h"
#include "numan/fixpoint/results.h"

#include <string>
#include <vector>

namespace numan::driver {

struct Formula {
  /// Dimension i is names[i]: the variables in declaration order, then the derived quantities.
  std::vector<std::string> names;
  Dim variableCount = 0;
  /// Without bounds that restate a type, and without constraints that the others imply.
  std::vector<Conjunction> disjuncts;
  /// One for each name; none if there is no disjunct.
  std::vector<Range> ranges;
  /// Of many disjuncts it gives only what they have in common.
  std::string text;
};

class FormulaWriter {
public:
  explicit FormulaWriter(bool integers) : integers_(integers) {}

  /// The result does not depend on the order of the disjuncts. In a hurry it solves no linear
  /// program, so that the formula may be longer and its ranges wider.
  Formula write(const fixpoint::Facts &facts, bool hurry = false);

private:
  bool integers_;
  BlockCache cache_;
};

} // namespace numan::driver
