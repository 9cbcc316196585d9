// Arithmetic on numbers of a few limbs, in buffers on the stack. At that size the calls and the
// allocations of GMP's integers cost more than the arithmetic.
#pragma once

#include "poly/matrix.h"

namespace numan::poly {

__extension__ using DoubleLimb = unsigned __int128;
using Limbs = Buffer<Limb, 16>;

/// A view of a number. Its last limb, if it has any, is not zero.
struct Number {
  std::span<const Limb> magnitude;
  bool negative = false;
};

/// A sum of products. Those of each sign are summed apart, so that no branch depends on a sign.
class ProductSum {
public:
  /// No partial sum may need more than `size` limbs.
  explicit ProductSum(std::size_t size) : size_(size), limbs_(3 * size, 0) {}

  void add(Number a, Number b) {
    Limb *sum = limbs_.data() + (a.negative != b.negative ? size_ : 0);
    for (const Limb factor : a.magnitude) {
      Limb carry = 0;
      Limb *place = sum++;
      for (const Limb limb : b.magnitude) {
        const DoubleLimb total = static_cast<DoubleLimb>(limb) * factor + *place + carry;
        *place++ = static_cast<Limb>(total);
        carry = static_cast<Limb>(total >> 64);
      }
      for (; __builtin_add_overflow(*place, carry, place); ++place) [[unlikely]]
        carry = 1;
    }
  }
  /// Starts a new sum. The view of the old one lasts until the next call.
  Number take();

private:
  std::size_t size_;
  /// The positive products, the negative ones, and the last result.
  Buffer<Limb, 48> limbs_;
};

/// The odd part of the gcd of two numbers that are not zero.
Limbs oddGcd(std::span<const Limb> a, std::span<const Limb> b);

/// Whether the odd divisor divides the number, which is not zero. If so, writes the quotient, with
/// as many limbs as the number.
bool divideExactly(std::span<const Limb> number, std::span<const Limb> divisor, Limb *quotient);

/// Divides by a power of two, exactly, and returns the new number of limbs.
std::size_t shiftDown(Limb *limbs, std::size_t size, std::size_t bits);
/// The number must not be zero.
std::size_t countTwos(std::span<const Limb> number);

} // namespace numan::poly
