// Sums of two products, computed in 128 bits when the factors are small so that no GMP number is
// made for an intermediate result.
#pragma once

#include "numan/integer.h"

namespace numan::lp {

template <class... Integers> bool allSmall(const Integers &...values) {
  return (... & static_cast<unsigned>(values.isSmall())) != 0;
}

/// The product of two small integers.
inline Int128 wideProduct(const Integer &a, const Integer &b) {
  return static_cast<Int128>(a.small()) * b.small();
}

/// a * b - c * d, out of line so that the callers' fast paths stay short.
[[gnu::noinline]] inline Integer bigProductDifference(const Integer &a, const Integer &b,
                                                      const Integer &c, const Integer &d) {
  Integer result = a * b;
  result.subMul(c, d);
  return result;
}

/// The sign of a * b - c * d.
inline int compareProducts(const Integer &a, const Integer &b, const Integer &c, const Integer &d) {
  if (!allSmall(a, b, c, d)) [[unlikely]]
    return bigProductDifference(a, b, c, d).sign();
  const Int128 left = wideProduct(a, b), right = wideProduct(c, d);
  return (left > right) - (left < right);
}

/// a * b - c * d.
inline Integer productDifference(const Integer &a, const Integer &b, const Integer &c,
                                 const Integer &d) {
  if (!allSmall(a, b, c, d)) [[unlikely]]
    return bigProductDifference(a, b, c, d);
  return Integer::fromInt128(wideProduct(a, b) - wideProduct(c, d));
}

/// Sets a to (a * b + c * d) / divisor, which must be an integer.
inline void combineExactly(Integer &a, const Integer &b, const Integer &c, const Integer &d,
                           const Integer &divisor) {
  if (!allSmall(a, b, c, d, divisor)) [[unlikely]] {
    a *= b;
    a.addMul(c, d);
    a = exactDiv(a, divisor);
    return;
  }
  const Int128 sum = wideProduct(a, b) + wideProduct(c, d);
  const auto narrow = static_cast<std::int64_t>(sum);
  if (sum == 0 || divisor.isOne())
    a = Integer::fromInt128(sum);
  else if (sum == narrow)
    a = narrow / divisor.small();
  else
    a = Integer::fromInt128(sum / divisor.small());
}

} // namespace numan::lp
