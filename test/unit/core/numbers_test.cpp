// Integers and fractions against GMP, at the edges of the machine word; intervals against points.
#include "core/gmp.h"
#include "support/random.h"

#include <gmpxx.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

namespace numan::test {
namespace {

std::vector<mpz_class> edgeValues() {
  std::vector<mpz_class> values = {12, -35, mpz_class("123456789012345678901234567890")};
  for (const unsigned bits : {0, 31, 61, 62, 63, 64, 127})
    for (const int offset : {-1, 0, 1})
      for (const int sign : {-1, 1})
        values.emplace_back(sign * ((mpz_class(1) << bits) + offset));
  return values;
}

Integer ours(const mpz_class &value) { return Integer::parse(value.get_str()); }

/// Also checks that the value is held in the word just when it fits.
void expectSame(const Integer &actual, const mpz_class &expected) {
  EXPECT_EQ(actual.toString(), expected.get_str());
  EXPECT_EQ(actual.isSmall(), expected >= Integer::smallMin && expected <= Integer::smallMax);
}

void checkRing(const mpz_class &x, const mpz_class &y) {
  const Integer a = ours(x), b = ours(y);
  expectSame(a + b, x + y);
  expectSame(a - b, x - y);
  expectSame(a * b, x * y);
  expectSame(Integer(a) += b, x + y);
  expectSame(Integer(a) -= b, x - y);
  expectSame(Integer(a) *= b, x * y);
  expectSame(a & b, x & y);
  expectSame(a | b, x | y);
  expectSame(a ^ b, x ^ y);
  Integer sum = a;
  sum.addMul(a, b);
  expectSame(sum, x + x * y);
  sum.subMul(b, a);
  expectSame(sum, x);
  sum.subMul(sum, b);
  expectSame(sum, x - x * y);
  EXPECT_EQ(a < b, x < y);
  EXPECT_EQ(a == b, x == y);
}

void checkDivision(const mpz_class &x, const mpz_class &y) {
  const Integer a = ours(x), b = ours(y);
  expectSame(gcd(a, b), gcd(x, y));
  expectSame(lcm(a, b), lcm(x, y));
  Integer s, t;
  const Integer divisor = extendedGcd(a, b, s, t);
  expectSame(divisor, gcd(x, y));
  expectSame(s * a + t * b, gcd(x, y));
  if (y == 0) {
    EXPECT_THROW(a / b, InvalidArgument);
    EXPECT_THROW(floorDiv(a, b), InvalidArgument);
    return;
  }
  mpz_class rounded;
  expectSame(a / b, x / y);
  expectSame(a % b, x % y);
  expectSame(exactDiv(a * b, b), x);
  mpz_fdiv_q(rounded.get_mpz_t(), x.get_mpz_t(), y.get_mpz_t());
  expectSame(floorDiv(a, b), rounded);
  expectSame(floorMod(a, b), x - rounded * y);
  mpz_cdiv_q(rounded.get_mpz_t(), x.get_mpz_t(), y.get_mpz_t());
  expectSame(ceilDiv(a, b), rounded);
}

TEST(Integer, AgreesWithGmpAtTheEdgesOfTheWord) {
  const std::vector<mpz_class> values = edgeValues();
  for (const mpz_class &x : values)
    for (const mpz_class &y : values) {
      checkRing(x, y);
      checkDivision(x, y);
      ASSERT_FALSE(HasFailure()) << x.get_str() << " and " << y.get_str();
    }
}

TEST(Integer, ConvertsAndShifts) {
  for (const mpz_class &x : edgeValues()) {
    Integer a = fromMpz(x.get_mpz_t());
    expectSame(-a, -x);
    EXPECT_EQ(mpz_class(MpzView(a).get()), x);
    EXPECT_EQ(a.toInt64().has_value(), x.fits_slong_p());
    EXPECT_EQ(a.toInt128().has_value(), x >= -(mpz_class(1) << 127) && x < mpz_class(1) << 127);
    if (const std::optional<Int128> wide = a.toInt128())
      expectSame(Integer::fromInt128(*wide), x);
    for (const unsigned count : {0, 1, 62, 63, 64, 200}) {
      expectSame(a << count, x << count);
      expectSame(a >> count, x >> count);
    }
    EXPECT_EQ(a.hash(), ours(x).hash());
    expectSame(a *= a, x * x);
  }
  EXPECT_EQ(Integer(std::numeric_limits<std::uint64_t>::max()), Integer::powerOfTwo(64) - 1);
  EXPECT_EQ(Integer::fromDouble(-0x1p70), -Integer::powerOfTwo(70));
  EXPECT_THROW(Integer::fromDouble(std::nan("")), InvalidArgument);
  for (const char *text : {"", "-", "+1", "1 ", "0x1", "1.5"})
    EXPECT_THROW(Integer::parse(text), InvalidArgument) << text;
}

TEST(Rational, AgreesWithGmp) {
  Random random(1);
  const auto draw = [&] {
    const unsigned bits = random.oneIn(2) ? 3 : 64;
    const Integer numerator = random.integer(bits);
    return Rational(numerator, abs(random.integer(bits)) + 1);
  };
  for (int round = 0; round < 2000; ++round) {
    const Rational a = draw(), b = draw();
    const mpq_class x(a.toString()), y(b.toString());
    ASSERT_EQ((a + b).toString(), mpq_class(x + y).get_str());
    ASSERT_EQ((a - b).toString(), mpq_class(x - y).get_str());
    ASSERT_EQ((a * b).toString(), mpq_class(x * y).get_str());
    ASSERT_TRUE(b.isZero() || (a / b).toString() == mpq_class(x / y).get_str());
    ASSERT_EQ(a < b, x < y);
    ASSERT_EQ(Rational::parse(a.toString()), a);
    ASSERT_NEAR(a.toDouble(), x.get_d(), std::abs(x.get_d()) * 1e-14);
    ASSERT_EQ(Rational::fromDouble(x.get_d()).toString(), mpq_class(x.get_d()).get_str());
  }
  EXPECT_THROW(Rational(1, 0), InvalidArgument);
}

Interval randomInterval(Random &random) {
  const auto end = [&](int least, int most) -> Interval::End {
    return {random.between(least, most), static_cast<Interval::End::Kind>(random.below(3))};
  };
  const Interval::End lower = end(-3, 1);
  return {lower, end(-1, 3)};
}

TEST(Interval, OperationsKeepTheirMembers) {
  Random random(2);
  for (int round = 0; round < 20000; ++round) {
    const Interval a = randomInterval(random), b = randomInterval(random);
    const Rational x(random.between(-8, 8), 2), y(random.between(-8, 8), 2);
    ASSERT_EQ(a.meet(b).contains(x), a.contains(x) && b.contains(x));
    ASSERT_EQ(a.integerHull().contains(x.floor()), a.contains(x.floor()));
    ASSERT_EQ(a.includes(b), a.join(b) == a);
    ASSERT_TRUE(a.widen(b).includes(a.join(b)) && a.narrow(b).includes(a.meet(b)));
    ASSERT_TRUE(a.isEmpty() || a.contains(a.sample()));
    ASSERT_EQ(a.shifted(y).contains(x + y), a.contains(x));
    ASSERT_TRUE(y.isZero() || a.scaled(y).contains(x * y) == a.contains(x));
    ASSERT_TRUE(!a.contains(x) || !b.contains(y) ||
                ((a - b).contains(x - y) && (a * b).contains(x * y)));
  }
  const Interval positive(Interval::End::open(0), Interval::End::infinite());
  EXPECT_EQ((positive * Interval::closed(-2, -1)).toString(), "(-inf, 0)");
  EXPECT_EQ((Interval::closed(-2, 3) * Interval::closed(-5, 1)).toString(), "[-15, 10]");
}

} // namespace
} // namespace numan::test
