// Simplifies a conjunction. Unrelated variables cost an interval each; each block of related ones
// goes to linear programming, once, as neighbouring program points share most of their blocks.
#pragma once

#include "numan/constraint.h"

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace numan::driver {

/// Integer bounds. Over the rationals they enclose the values.
struct Range {
  std::optional<Integer> min, max;
};

/// What holds without being said: each dimension lies in its type.
struct Space {
  std::vector<Range> types;
  bool integers = true;
};

struct Conjunction {
  std::vector<Constraint> constraints;
  std::vector<Congruence> congruences;

  friend bool operator==(const Conjunction &, const Conjunction &) = default;
  /// Sorts both lists and removes repeats.
  void normalize();
  std::string toString() const;
};

struct Simplified {
  Conjunction conjunction;
  std::vector<Range> ranges;
};

using BlockCache = std::unordered_map<std::string, std::optional<Simplified>>;

class Simplifier {
public:
  Simplifier(const Space &space, BlockCache &cache, bool hurry)
      : space_(space), cache_(cache), hurry_(hurry) {}

  /// Nothing if no point satisfies the conjunction.
  std::optional<Simplified> operator()(Conjunction conjunction);
  const Space &space() const { return space_; }
  bool isInHurry() const { return hurry_; }

private:
  bool addBlock(const std::vector<Dim> &variables, const Conjunction &block, Simplified &result);

  const Space &space_;
  BlockCache &cache_;
  bool hurry_;
};

/// The variable to solve an equality for: the last one with a unit coefficient, or else the last.
Dim pivotOf(const LinearExpr &expr);

} // namespace numan::driver
