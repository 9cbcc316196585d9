// Exact integers in one machine word. An even word is twice the value; an odd word points to a
// GMP number. A value that fits 63 bits is always held in the word, so equal values look alike.
#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace numan {

__extension__ using Int128 = __int128;

class Integer {
public:
  static constexpr std::int64_t smallMax = (std::int64_t{1} << 62) - 1;
  static constexpr std::int64_t smallMin = -smallMax - 1;

  Integer() = default;
  template <std::integral T>
    requires(sizeof(T) <= sizeof(std::int64_t))
  Integer(T value) {
    if (__builtin_mul_overflow(value, 2, &word_)) [[unlikely]]
      word_ = wideWord(value);
  }
  Integer(const Integer &other) : word_(other.isSmall() ? other.word_ : other.copyBig()) {}
  Integer(Integer &&other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer &operator=(const Integer &other) {
    if (bothSmall(*this, other)) [[likely]]
      word_ = other.word_;
    else
      assignBig(other);
    return *this;
  }
  Integer &operator=(Integer &&other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!isSmall()) [[unlikely]]
      freeBig(word_);
  }
  friend void swap(Integer &a, Integer &b) noexcept { std::swap(a.word_, b.word_); }

  static Integer fromInt128(Int128 value) {
    return fromWord(value >= smallMin && value <= smallMax ? static_cast<std::int64_t>(value) * 2
                                                           : wideWord(value));
  }
  /// Rounds towards zero. Throws InvalidArgument on an infinity or a NaN.
  static Integer fromDouble(double value);
  /// Reads decimal digits after an optional minus sign. Throws InvalidArgument on anything else.
  static Integer parse(std::string_view text);
  static Integer powerOfTwo(unsigned exponent) { return Integer(1) << exponent; }

  /// Whether the value lies in [smallMin, smallMax]; the sum of two such values fits 64 bits.
  bool isSmall() const { return (word_ & 1) == 0; }
  /// The value, which must be small.
  std::int64_t small() const { return word_ >> 1; }
  std::optional<std::int64_t> toInt64() const { return isSmall() ? small() : bigToInt64(); }
  std::optional<Int128> toInt128() const;
  /// An approximation; infinite when the value is out of range.
  double toDouble() const { return isSmall() ? static_cast<double>(small()) : bigToDouble(); }
  std::string toString() const;

  bool isZero() const { return word_ == 0; }
  bool isOne() const { return word_ == 2; }
  bool isOdd() const { return isSmall() ? (word_ & 2) != 0 : !(*this & 1).isZero(); }
  int sign() const { return isSmall() ? (word_ > 0) - (word_ < 0) : compareBig(*this, 0); }
  /// The number of bits of the absolute value; 0 for zero.
  std::size_t bitLength() const;
  std::size_t hash() const { return isSmall() ? static_cast<std::size_t>(small()) : hashBig(); }
  /// The bytes held outside the word.
  std::size_t heapSize() const;

  Integer &operator+=(const Integer &b) {
    std::int64_t sum;
    if (!bothSmall(*this, b) || __builtin_add_overflow(word_, b.word_, &sum)) [[unlikely]]
      return update(Op::Add, b);
    word_ = sum;
    return *this;
  }
  Integer &operator-=(const Integer &b) {
    std::int64_t difference;
    if (!bothSmall(*this, b) || __builtin_sub_overflow(word_, b.word_, &difference)) [[unlikely]]
      return update(Op::Subtract, b);
    word_ = difference;
    return *this;
  }
  Integer &operator*=(const Integer &b) {
    std::int64_t product;
    if (!smallProduct(*this, b, product)) [[unlikely]]
      return update(Op::Multiply, b);
    word_ = product;
    return *this;
  }
  Integer &operator/=(const Integer &b) { return *this = *this / b; }
  Integer &operator%=(const Integer &b) { return *this = *this % b; }
  Integer &operator++() { return *this += 1; }
  Integer &operator--() { return *this -= 1; }
  void negate() { *this = -*this; }

  /// Adds a * b.
  void addMul(const Integer &a, const Integer &b) {
    std::int64_t sum;
    if (isSmall() && smallProduct(a, b, sum) && !__builtin_add_overflow(word_, sum, &sum))
        [[likely]]
      word_ = sum;
    else
      addMulBig(a, b, false);
  }
  /// Subtracts a * b.
  void subMul(const Integer &a, const Integer &b) {
    std::int64_t rest;
    if (isSmall() && smallProduct(a, b, rest) && !__builtin_sub_overflow(word_, rest, &rest))
        [[likely]]
      word_ = rest;
    else
      addMulBig(a, b, true);
  }

  friend Integer operator+(const Integer &a, const Integer &b) {
    std::int64_t sum;
    if (!bothSmall(a, b) || __builtin_add_overflow(a.word_, b.word_, &sum)) [[unlikely]]
      sum = compute(Op::Add, a, b);
    return fromWord(sum);
  }
  friend Integer operator-(const Integer &a, const Integer &b) {
    std::int64_t difference;
    if (!bothSmall(a, b) || __builtin_sub_overflow(a.word_, b.word_, &difference)) [[unlikely]]
      difference = compute(Op::Subtract, a, b);
    return fromWord(difference);
  }
  friend Integer operator*(const Integer &a, const Integer &b) {
    std::int64_t product;
    if (!smallProduct(a, b, product)) [[unlikely]]
      product = compute(Op::Multiply, a, b);
    return fromWord(product);
  }
  Integer operator-() const { return Integer() - *this; }

  // Every division throws InvalidArgument on a zero divisor. `/` and `%` truncate, as in C.
  friend Integer operator/(const Integer &a, const Integer &b) {
    return smallDivision(a, b) ? a.small() / b.small() : fromWord(compute(Op::Quotient, a, b));
  }
  friend Integer operator%(const Integer &a, const Integer &b) {
    return smallDivision(a, b) ? a.small() % b.small() : fromWord(compute(Op::Remainder, a, b));
  }
  /// a / b, where b divides a.
  friend Integer exactDiv(const Integer &a, const Integer &b);
  friend Integer floorDiv(const Integer &a, const Integer &b);
  friend Integer gcd(const Integer &a, const Integer &b);

  // Bitwise operations see an unbounded two's complement; `>>` rounds down.
  friend Integer operator&(const Integer &a, const Integer &b) {
    return fromWord(bothSmall(a, b) ? a.word_ & b.word_ : compute(Op::And, a, b));
  }
  friend Integer operator|(const Integer &a, const Integer &b) {
    return fromWord(bothSmall(a, b) ? a.word_ | b.word_ : compute(Op::Or, a, b));
  }
  friend Integer operator^(const Integer &a, const Integer &b) {
    return fromWord(bothSmall(a, b) ? a.word_ ^ b.word_ : compute(Op::Xor, a, b));
  }
  Integer operator<<(unsigned count) const;
  Integer operator>>(unsigned count) const;

  friend bool operator==(const Integer &a, const Integer &b) {
    return a.word_ == b.word_ || ((a.word_ & b.word_ & 1) != 0 && compareBig(a, b) == 0);
  }
  friend std::strong_ordering operator<=>(const Integer &a, const Integer &b) {
    return bothSmall(a, b) ? a.word_ <=> b.word_ : compareBig(a, b) <=> 0;
  }

private:
  friend struct IntegerStorage;
  enum class Op { Add, Subtract, Multiply, Quotient, Remainder, Exact, Floor, Gcd, And, Or, Xor };

  static Integer fromWord(std::int64_t word) {
    Integer result;
    result.word_ = word;
    return result;
  }
  static bool bothSmall(const Integer &a, const Integer &b) {
    return ((a.word_ | b.word_) & 1) == 0;
  }
  static bool smallProduct(const Integer &a, const Integer &b, std::int64_t &word) {
    return bothSmall(a, b) && !__builtin_mul_overflow(a.small(), b.word_, &word);
  }
  static bool smallDivision(const Integer &a, const Integer &b) {
    return bothSmall(a, b) && !b.isZero();
  }

  static std::int64_t wideWord(Int128 value);
  static std::int64_t compute(Op op, const Integer &a, const Integer &b);
  static int compareBig(const Integer &a, const Integer &b);
  static void freeBig(std::int64_t word) noexcept;
  Integer &update(Op op, const Integer &b);
  void addMulBig(const Integer &a, const Integer &b, bool subtract);
  void assignBig(const Integer &other);
  std::int64_t copyBig() const;
  std::optional<std::int64_t> bigToInt64() const;
  double bigToDouble() const;
  std::size_t hashBig() const;

  std::int64_t word_ = 0;
};

inline Integer exactDiv(const Integer &a, const Integer &b) {
  return Integer::smallDivision(a, b)
             ? a.small() / b.small()
             : Integer::fromWord(Integer::compute(Integer::Op::Exact, a, b));
}
inline Integer floorDiv(const Integer &a, const Integer &b) {
  if (!Integer::smallDivision(a, b))
    return Integer::fromWord(Integer::compute(Integer::Op::Floor, a, b));
  const std::int64_t x = a.small(), y = b.small();
  return x / y - (x % y != 0 && (x < 0) != (y < 0));
}
inline Integer ceilDiv(const Integer &a, const Integer &b) { return -floorDiv(-a, b); }
/// The remainder of floorDiv: it has the sign of b.
inline Integer floorMod(const Integer &a, const Integer &b) { return a - floorDiv(a, b) * b; }
inline Integer abs(const Integer &a) { return a.sign() < 0 ? -a : a; }
/// Whether a is a multiple of `divisor`; only zero is a multiple of zero.
inline bool divides(const Integer &divisor, const Integer &a) {
  return divisor.isZero() ? a.isZero() : (a % divisor).isZero();
}
/// Never negative; gcd(0, 0) is 0.
Integer gcd(const Integer &a, const Integer &b);
/// Never negative; 0 if either is.
Integer lcm(const Integer &a, const Integer &b);
/// Returns gcd(a, b), and sets s and t so that it equals s * a + t * b.
Integer extendedGcd(const Integer &a, const Integer &b, Integer &s, Integer &t);

std::ostream &operator<<(std::ostream &out, const Integer &value);

} // namespace numan

template <> struct std::hash<numan::Integer> {
  std::size_t operator()(const numan::Integer &value) const { return value.hash(); }
};
