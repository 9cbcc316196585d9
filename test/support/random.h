// Seeded random inputs for tests and benchmarks. A seed gives the same inputs on every platform.
#pragma once

#include "core/domain.h"

#include <cstdint>
#include <vector>

namespace numan::test {

/// The family that a random form belongs to.
enum class FormShape { Unary, Difference, Octagonal, TwoVariables, General };

class Random {
public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// From `least` to `most`, both included.
  std::int64_t between(std::int64_t least, std::int64_t most);
  /// From 0 to count - 1.
  std::size_t below(std::size_t count) { return next() % count; }
  bool oneIn(std::size_t count) { return below(count) == 0; }
  /// Of either sign, with at most so many bits.
  Integer integer(unsigned bits);

  /// Has no constant, and some variable unless the dimension is 0.
  LinearExpr form(Dim dimension, FormShape shape, int maxCoefficient = 3);
  /// A form of any shape, or none, and a small constant.
  LinearExpr expr(Dim dimension);
  /// An inequality, or one time in eight an equality, with a constant of at most `maxConstant`.
  Constraint constraint(Dim dimension, FormShape shape, int maxConstant = 6,
                        bool mayBeStrict = false);
  std::vector<Constraint> constraints(std::size_t count, Dim dimension, FormShape shape,
                                      int maxConstant = 6, bool mayBeStrict = false);
  Congruence congruence(Dim dimension);
  /// Small coordinates; halves and thirds too, unless they must be integers.
  Coordinates point(Dim dimension, bool integers);
  /// A constraint of any kind and shape that holds at the point, with little slack.
  Constraint constraintAround(const Coordinates &point);
  Congruence congruenceAround(const Coordinates &point);

private:
  std::uint64_t next();
  FormShape anyShape();

  std::uint64_t state_;
};

/// The points with integer coordinates from -radius to radius.
std::vector<Coordinates> integerPoints(Dim dimension, int radius);

} // namespace numan::test
