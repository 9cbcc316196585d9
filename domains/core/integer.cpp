// The paths of Integer that leave the machine word.
#include "numan/integer.h"

#include "core/gmp.h"
#include "numan/errors.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <ostream>

namespace numan {

static_assert(GMP_LIMB_BITS == 64 && sizeof(long) == 8, "numan needs a 64-bit GMP");
__extension__ using UInt128 = unsigned __int128;

struct IntegerStorage {
  static mpz_ptr big(std::int64_t word) { return std::bit_cast<mpz_ptr>(word - 1); }
  static mpz_ptr big(const Integer &value) { return big(value.word_); }
  static Integer fromWord(std::int64_t word) { return Integer::fromWord(word); }
};

namespace {

std::uint64_t magnitude(std::int64_t value) {
  return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

bool fitsWord(mpz_srcptr number) {
  const mp_limb_t largest = magnitude(mpz_sgn(number) < 0 ? Integer::smallMin : Integer::smallMax);
  return mpz_size(number) <= 1 && mpz_getlimbn(number, 0) <= largest;
}

/// The destination of a GMP operation.
class MpzResult {
public:
  MpzResult() { mpz_init(&number_); }
  MpzResult(const MpzResult &) = delete;
  MpzResult &operator=(const MpzResult &) = delete;
  ~MpzResult() { mpz_clear(&number_); }

  mpz_ptr get() { return &number_; }
  std::int64_t takeWord() {
    if (fitsWord(&number_))
      return mpz_get_si(&number_) * 2;
    auto *big = new __mpz_struct(number_);
    mpz_init(&number_);
    return std::bit_cast<std::int64_t>(big) + 1;
  }
  Integer take() { return IntegerStorage::fromWord(takeWord()); }

private:
  __mpz_struct number_;
};

/// Stein's algorithm, after one division that brings the operands to the same size.
std::uint64_t wordGcd(std::uint64_t a, std::uint64_t b) {
  if (a < b)
    std::swap(a, b);
  if (b <= 1)
    return b == 0 ? a : 1;
  a %= b;
  if (a == 0)
    return b;
  const int sharedTwos = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  do {
    b >>= std::countr_zero(b);
    const std::uint64_t difference = a > b ? a - b : b - a;
    a = std::min(a, b);
    b = difference;
  } while (b != 0);
  return a << sharedTwos;
}

} // namespace

MpzView::MpzView(const Integer &value) {
  if (!value.isSmall()) {
    number_ = *IntegerStorage::big(value);
    return;
  }
  limb_ = magnitude(value.small());
  number_ = {0, value.sign(), &limb_};
}

Integer fromMpz(mpz_srcptr value) {
  if (fitsWord(value))
    return mpz_get_si(value);
  MpzResult result;
  mpz_set(result.get(), value);
  return result.take();
}

void assignMpz(Integer &target, mpz_srcptr value) {
  if (target.isSmall() || fitsWord(value))
    target = fromMpz(value);
  else
    mpz_set(IntegerStorage::big(target), value);
}

std::int64_t Integer::wideWord(Int128 value) {
  const UInt128 size = value < 0 ? 0 - static_cast<UInt128>(value) : static_cast<UInt128>(value);
  MpzResult result;
  mp_limb_t *limbs = mpz_limbs_write(result.get(), 2);
  limbs[0] = static_cast<mp_limb_t>(size);
  limbs[1] = static_cast<mp_limb_t>(size >> 64);
  mpz_limbs_finish(result.get(), value < 0 ? -2 : 2);
  return result.takeWord();
}

std::int64_t Integer::compute(Op op, const Integer &a, const Integer &b) {
  // In the order of Op.
  static constexpr void (*functions[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
      mpz_add,    mpz_sub, mpz_mul, mpz_tdiv_q, mpz_tdiv_r, mpz_divexact,
      mpz_fdiv_q, mpz_gcd, mpz_and, mpz_ior,    mpz_xor};
  if (b.isZero() && op >= Op::Quotient && op <= Op::Floor)
    throw InvalidArgument("division by zero");
  MpzResult result;
  functions[static_cast<int>(op)](result.get(), MpzView(a).get(), MpzView(b).get());
  return result.takeWord();
}

Integer &Integer::update(Op op, const Integer &b) {
  if (isSmall()) {
    word_ = compute(op, *this, b);
    return *this;
  }
  const MpzView view(b);
  mpz_ptr big = IntegerStorage::big(word_);
  (op == Op::Add        ? mpz_add
   : op == Op::Subtract ? mpz_sub
                        : mpz_mul)(big, big, this == &b ? big : view.get());
  if (fitsWord(big))
    *this = Integer(mpz_get_si(big));
  return *this;
}

void Integer::addMulBig(const Integer &a, const Integer &b, bool subtract) {
  if (isSmall() && bothSmall(a, b)) {
    const Int128 product = static_cast<Int128>(a.small()) * b.small();
    *this = fromInt128(subtract ? small() - product : small() + product);
  } else if (isSmall() || this == &a || this == &b) {
    Integer product = a * b;
    if (subtract && !product.isZero())
      product *= -1;
    *this = std::move(product += *this);
  } else {
    mpz_ptr big = IntegerStorage::big(word_);
    (subtract ? mpz_submul : mpz_addmul)(big, MpzView(a).get(), MpzView(b).get());
    if (fitsWord(big))
      *this = Integer(mpz_get_si(big));
  }
}

int Integer::compareBig(const Integer &a, const Integer &b) {
  if (b.isSmall())
    return mpz_sgn(IntegerStorage::big(a));
  if (a.isSmall())
    return -mpz_sgn(IntegerStorage::big(b));
  const int order = mpz_cmp(IntegerStorage::big(a), IntegerStorage::big(b));
  return (order > 0) - (order < 0);
}

void Integer::freeBig(std::int64_t word) noexcept {
  mpz_clear(IntegerStorage::big(word));
  delete IntegerStorage::big(word);
}

void Integer::assignBig(const Integer &other) {
  if (!isSmall() && !other.isSmall())
    mpz_set(IntegerStorage::big(word_), IntegerStorage::big(other));
  else
    *this = Integer(other);
}

std::int64_t Integer::copyBig() const {
  MpzResult result;
  mpz_set(result.get(), IntegerStorage::big(word_));
  return result.takeWord();
}

std::optional<std::int64_t> Integer::bigToInt64() const {
  if (!mpz_fits_slong_p(IntegerStorage::big(word_)))
    return std::nullopt;
  return mpz_get_si(IntegerStorage::big(word_));
}

std::optional<Int128> Integer::toInt128() const {
  if (isSmall())
    return small();
  mpz_srcptr big = IntegerStorage::big(word_);
  const bool negative = mpz_sgn(big) < 0;
  const UInt128 size = static_cast<UInt128>(mpz_getlimbn(big, 1)) << 64 | mpz_getlimbn(big, 0);
  if (mpz_size(big) > 2 || size > (UInt128{1} << 127) - (negative ? 0 : 1))
    return std::nullopt;
  return static_cast<Int128>(negative ? 0 - size : size);
}

double Integer::bigToDouble() const {
  if (bitLength() > std::numeric_limits<double>::max_exponent)
    return sign() * std::numeric_limits<double>::infinity();
  return mpz_get_d(IntegerStorage::big(word_));
}

std::size_t Integer::hashBig() const {
  mpz_srcptr big = IntegerStorage::big(word_);
  auto hash = static_cast<std::size_t>(sign());
  for (std::size_t i = 0; i < mpz_size(big); ++i)
    hash = hash * 0x9e3779b97f4a7c15 + mpz_getlimbn(big, static_cast<mp_size_t>(i));
  return hash;
}

std::size_t Integer::bitLength() const {
  return isSmall() ? std::bit_width(magnitude(small()))
                   : mpz_sizeinbase(IntegerStorage::big(word_), 2);
}

std::size_t Integer::heapSize() const {
  return isSmall()
             ? 0
             : sizeof(__mpz_struct) + mpz_size(IntegerStorage::big(word_)) * sizeof(mp_limb_t);
}

Integer Integer::operator<<(unsigned count) const {
  if (isSmall() && count < 64)
    return fromInt128(small() * (Int128{1} << count));
  MpzResult result;
  mpz_mul_2exp(result.get(), MpzView(*this).get(), count);
  return result.take();
}

Integer Integer::operator>>(unsigned count) const {
  if (isSmall())
    return small() >> std::min(count, 63U);
  MpzResult result;
  mpz_fdiv_q_2exp(result.get(), IntegerStorage::big(word_), count);
  return result.take();
}

Integer Integer::fromDouble(double value) {
  if (!std::isfinite(value))
    throw InvalidArgument("an infinity or a NaN is not a number of this library");
  if (std::abs(value) < 1e18)
    return static_cast<std::int64_t>(value);
  MpzResult result;
  mpz_set_d(result.get(), value);
  return result.take();
}

Integer Integer::parse(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos)
    throw InvalidArgument("'" + std::string(text.substr(0, 40)) + "' is not an integer");
  MpzResult result;
  mpz_set_str(result.get(), std::string(text).c_str(), 10);
  return result.take();
}

std::string Integer::toString() const {
  if (isSmall())
    return std::to_string(small());
  std::string text(mpz_sizeinbase(IntegerStorage::big(word_), 10) + 2, '\0');
  mpz_get_str(text.data(), 10, IntegerStorage::big(word_));
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer gcd(const Integer &a, const Integer &b) {
  if (Integer::bothSmall(a, b))
    return wordGcd(magnitude(a.small()), magnitude(b.small()));
  if (a.isSmall())
    return gcd(b, a);
  if (b.isSmall() && !b.isZero())
    return mpz_gcd_ui(nullptr, IntegerStorage::big(a), magnitude(b.small()));
  return Integer::fromWord(Integer::compute(Integer::Op::Gcd, a, b));
}

Integer lcm(const Integer &a, const Integer &b) {
  return a.isZero() || b.isZero() ? 0 : abs(exactDiv(a, gcd(a, b)) * b);
}

Integer extendedGcd(const Integer &a, const Integer &b, Integer &s, Integer &t) {
  if (!a.isSmall() || !b.isSmall()) {
    MpzResult divisor, first, second;
    mpz_gcdext(divisor.get(), first.get(), second.get(), MpzView(a).get(), MpzView(b).get());
    s = first.take();
    t = second.take();
    return divisor.take();
  }
  std::int64_t r0 = a.small(), r1 = b.small(), s0 = 1, s1 = 0, t0 = 0, t1 = 1;
  while (r1 != 0) {
    const std::int64_t quotient = r0 / r1;
    r0 = std::exchange(r1, r0 - quotient * r1);
    s0 = std::exchange(s1, s0 - quotient * s1);
    t0 = std::exchange(t1, t0 - quotient * t1);
  }
  const int sign = r0 < 0 ? -1 : 1;
  s = sign * s0;
  t = sign * t0;
  return sign * r0;
}

std::ostream &operator<<(std::ostream &out, const Integer &value) {
  return out << value.toString();
}

} // namespace numan
