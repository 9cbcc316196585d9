// An operation of NumericSet as a row of the table in docs/operations.md.
#pragma once

#include "support/set_source.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace numan::test {

enum class Grade { Wrong, Sound, Best, Exact };

/// The arguments for one call of any operation.
struct Trial {
  Trial(const SetSource &source, unsigned seed);
  std::string toString() const;

  const SetSource &source;
  Random random;
  Dim dimension;
  /// Members of `a` and of `b`, as a rule.
  Coordinates pointOfA, pointOfB;
  NumericSet a, b;
  Variable variable, otherVariable;
  LinearExpr lhs, rhs, upper;
  Integer denominator, modulus;
  Comparison comparison;
  Constraint constraint;
  Congruence congruence;
  /// Of a kind that the domain has.
  Generator generator;
  std::vector<Dim> map;
};

struct Operation {
  std::string name;
  /// Runs it, and grades the result against PPL's.
  std::function<Grade(const Trial &)> grade;
};

std::vector<Operation> updates();
std::vector<Operation> queries();

} // namespace numan::test
