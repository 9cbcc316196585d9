// Random sets of a domain, made of the constraints that suit it.
#pragma once

#include "core/derived.h"
#include "numan/numeric_set.h"
#include "support/random.h"
#include "support/samples.h"

#include <utility>

namespace numan::test {

class SetSource {
public:
  explicit SetSource(const DomainSample &sample);

  const DomainSample &sample() const { return sample_; }
  const Expressiveness &can() const { return can_; }
  bool isDisjunctive() const { return disjunctive_; }
  NumericSet universe(Dim dimension) const;
  /// A set that contains the point: often bounded, sometimes flat.
  NumericSet around(const Coordinates &point, Random &random) const;
  /// Two sets whose join is exact about half of the time. Most are two parts of one set.
  std::pair<NumericSet, NumericSet> neighbours(Dim dimension, Random &random) const;

private:
  LinearExpr form(Dim dimension, Random &random) const;
  NumericSet convexAround(const Coordinates &point, Random &random, int reach) const;
  void split(NumericSet &a, NumericSet &b, Random &random) const;

  DomainSample sample_;
  Expressiveness can_;
  bool disjunctive_;
  NumericSet point_;
};

} // namespace numan::test
