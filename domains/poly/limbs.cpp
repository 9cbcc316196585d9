// Schoolbook products, and exact division from the low end (Jebelean, 1993).
#include "poly/limbs.h"

#include <bit>
#include <gmp.h>

namespace numan::poly {
namespace {

/// Subtracts `factor * number`, and returns what is borrowed past `end`.
Limb subtractMultiple(Limb *rest, const Limb *end, std::span<const Limb> number, Limb factor) {
  Limb borrow = 0;
  for (const Limb limb : number) {
    const DoubleLimb product = static_cast<DoubleLimb>(limb) * factor + borrow;
    borrow = static_cast<Limb>(product >> 64) +
             __builtin_sub_overflow(*rest, static_cast<Limb>(product), rest);
    ++rest;
  }
  for (; rest != end; ++rest)
    borrow = __builtin_sub_overflow(*rest, borrow, rest);
  return borrow;
}

std::size_t significant(const Limb *limbs, std::size_t size) {
  while (size != 0 && limbs[size - 1] == 0)
    --size;
  return size;
}

Limbs oddPartOf(std::span<const Limb> number) {
  Limbs odd;
  odd.append(number.data(), number.size());
  odd.truncate(shiftDown(odd.data(), odd.size(), countTwos(number)));
  return odd;
}

} // namespace

Number ProductSum::take() {
  Limb *gains = limbs_.data(), *losses = gains + size_, *result = losses + size_;
  Limb borrow = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const DoubleLimb difference =
        static_cast<DoubleLimb>(std::exchange(gains[i], 0)) - std::exchange(losses[i], 0) - borrow;
    result[i] = static_cast<Limb>(difference);
    borrow = static_cast<Limb>(difference >> 127);
  }
  Limb carry = borrow;
  for (std::size_t i = 0; i < size_; ++i)
    carry = __builtin_add_overflow(result[i] ^ (0 - borrow), carry, &result[i]);
  return {{result, significant(result, size_)}, borrow != 0};
}

std::size_t countTwos(std::span<const Limb> number) {
  std::size_t whole = 0;
  while (number[whole] == 0)
    ++whole;
  return 64 * whole + static_cast<std::size_t>(std::countr_zero(number[whole]));
}

std::size_t shiftDown(Limb *limbs, std::size_t size, std::size_t bits) {
  const std::size_t whole = bits / 64, part = bits % 64;
  for (std::size_t i = whole; i < size && bits != 0; ++i) {
    const Limb above = i + 1 < size && part != 0 ? limbs[i + 1] << (64 - part) : 0;
    limbs[i - whole] = limbs[i] >> part | above;
  }
  return significant(limbs, size - whole);
}

Limbs oddGcd(std::span<const Limb> a, std::span<const Limb> b) {
  Limbs first = oddPartOf(a), second = oddPartOf(b);
  const bool inOrder = std::pair(first.size(), first[first.size() - 1]) >=
                       std::pair(second.size(), second[second.size() - 1]);
  Limbs &larger = inOrder ? first : second, &smaller = inOrder ? second : first;
  Limbs result(smaller.size());
  result.truncate(static_cast<std::size_t>(mpn_gcd(result.data(), larger.data(), std::ssize(larger),
                                                   smaller.data(), std::ssize(smaller))));
  return result;
}

bool divideExactly(std::span<const Limb> number, std::span<const Limb> divisor, Limb *quotient) {
  if (number.size() < divisor.size())
    return false;
  Limb inverse = (3 * divisor[0]) ^ 2;
  for (unsigned known = 5; known < 64; known *= 2)
    inverse *= 2 - divisor[0] * inverse;
  // Each step clears one limb of the remainder, which then holds a limb of the quotient.
  std::ranges::copy(number, quotient);
  const std::size_t steps = number.size() - divisor.size() + 1;
  for (std::size_t i = 0; i < steps; ++i) {
    const Limb digit = quotient[i] * inverse;
    if (subtractMultiple(quotient + i, quotient + number.size(), divisor, digit) != 0)
      return false;
    quotient[i] = digit;
  }
  return significant(quotient + steps, number.size() - steps) == 0;
}

} // namespace numan::poly
