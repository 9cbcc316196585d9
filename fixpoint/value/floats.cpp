#include "value/floats.h"

#include <bit>
#include <cmath>
#include <limits>

namespace numan::fixpoint {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

Wide keyOf(double value) {
  const auto pattern = std::bit_cast<std::int64_t>(value);
  return pattern < 0 ? pattern ^ INT64_MAX : pattern;
}

double floatOf(Wide key) {
  const auto pattern = static_cast<std::int64_t>(key);
  return std::bit_cast<double>(pattern < 0 ? pattern ^ INT64_MAX : pattern);
}

bool isTracked(unsigned bits) { return bits == 32 || bits == 64; }
double rounded(double value, unsigned bits) {
  return bits == 32 ? static_cast<float>(value) : value;
}
bool mayBeZero(const Value &a) { return lowestFloat(a) <= 0 && highestFloat(a) >= 0; }
bool mayBeInfinite(const Value &a) {
  return std::isinf(lowestFloat(a)) || std::isinf(highestFloat(a));
}

/// In doubles, which hold enough bits for rounding again to 32 to give the float result.
double apply(ir::Op op, double a, double b) {
  return op == ir::Op::FAdd   ? a + b
         : op == ir::Op::FSub ? a - b
         : op == ir::Op::FMul ? a * b
                              : a / b;
}

double neighbour(double value, double towards, unsigned bits) {
  return bits == 32 ? std::nextafter(static_cast<float>(value), static_cast<float>(towards))
                    : std::nextafter(value, towards);
}

} // namespace

Value anyFloat() {
  return {.range = {keyOf(-unbounded), keyOf(unbounded)}, .kind = Value::Float, .mayBeNan = true};
}

Value floatsBetween(double lo, double hi, unsigned bits) {
  if (!isTracked(bits) || std::isnan(lo) || std::isnan(hi))
    return anyFloat();
  return {.range = {keyOf(rounded(lo, bits)), keyOf(rounded(hi, bits))}, .kind = Value::Float};
}

double lowestFloat(const Value &value) { return floatOf(value.range.lo()); }
double highestFloat(const Value &value) { return floatOf(value.range.hi()); }

Value floatFromBits(Wide pattern, unsigned bits) {
  const double value = bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(pattern))
                                  : std::bit_cast<double>(static_cast<std::uint64_t>(pattern));
  return floatsBetween(value, value, bits);
}

Range floatToBits(const Value &value, unsigned bits) {
  if (!isTracked(bits) || value.mayBeNan || !value.range.isConstant())
    return Range::ofType(bits, false);
  const double only = lowestFloat(value);
  return Range::constant(bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(only))
                                    : std::bit_cast<std::uint64_t>(only));
}

Value floatArithmetic(ir::Op op, const Value &a, const Value &b, unsigned bits) {
  if (op == ir::Op::FDiv && mayBeZero(b))
    return anyFloat();
  // Each operation is monotone in each operand, so its extremes are at the corners.
  Wide lo = infinity, hi = -infinity;
  for (const double x : {lowestFloat(a), highestFloat(a)})
    for (const double y : {lowestFloat(b), highestFloat(b)}) {
      const double corner = apply(op, x, y);
      if (std::isnan(corner))
        return anyFloat();
      lo = std::min(lo, keyOf(corner));
      hi = std::max(hi, keyOf(corner));
    }
  Value result = floatsBetween(floatOf(lo), floatOf(hi), bits);
  result.mayBeNan |= a.mayBeNan || b.mayBeNan ||
                     (op == ir::Op::FMul &&
                      ((mayBeZero(a) && mayBeInfinite(b)) || (mayBeZero(b) && mayBeInfinite(a))));
  return result;
}

Value floatSquare(const Value &a, unsigned bits) {
  const double lo = lowestFloat(a), hi = highestFloat(a);
  Value result = floatsBetween(mayBeZero(a) ? 0 : std::min(lo * lo, hi * hi),
                               std::max(lo * lo, hi * hi), bits);
  result.mayBeNan |= a.mayBeNan;
  return result;
}

Value floatNegation(const Value &a) {
  Value result = a;
  result.range = Range::constant(-1) - a.range;
  return result;
}

Value convertFloat(const Value &a, unsigned bits) {
  Value result = floatsBetween(lowestFloat(a), highestFloat(a), bits);
  result.mayBeNan |= a.mayBeNan;
  return result;
}

Value integerToFloat(const Range &a, unsigned bits) {
  const auto convert = [bits](Wide end) {
    return bits == 32 ? static_cast<double>(static_cast<float>(end)) : static_cast<double>(end);
  };
  return floatsBetween(a.hasLo() ? convert(a.lo()) : -unbounded,
                       a.hasHi() ? convert(a.hi()) : unbounded, bits);
}

Range floatToInteger(const Value &a, unsigned bits, bool isSigned) {
  constexpr double limit = 0x1p100;
  if (!a.mayBeNan && lowestFloat(a) > -limit && highestFloat(a) < limit) {
    const Range result(static_cast<Wide>(lowestFloat(a)), static_cast<Wide>(highestFloat(a)));
    if (result.fits(bits, isSigned))
      return result;
  }
  return Range::ofType(bits, isSigned);
}

unsigned floatOutcomes(const Value &a, const Value &b) {
  const bool overlap = lowestFloat(a) <= highestFloat(b) && lowestFloat(b) <= highestFloat(a);
  return (overlap ? ir::floatEqual : 0) |
         (highestFloat(a) > lowestFloat(b) ? ir::floatGreater : 0) |
         (lowestFloat(a) < highestFloat(b) ? ir::floatLess : 0) |
         (a.mayBeNan || b.mayBeNan ? ir::floatNan : 0);
}

Value restrictFloat(const Value &a, const Value &b, unsigned outcomes, unsigned bits) {
  if (!isTracked(bits) || ((outcomes & ir::floatNan) && b.mayBeNan))
    return a;
  const bool mayEqual = outcomes & ir::floatEqual;
  double lo = lowestFloat(b), hi = highestFloat(b);
  lo = outcomes & ir::floatLess ? -unbounded : mayEqual ? lo : neighbour(lo, unbounded, bits);
  hi = outcomes & ir::floatGreater ? unbounded : mayEqual ? hi : neighbour(hi, -unbounded, bits);
  Value result = a;
  result.range = meet(a.range, {keyOf(lo == 0 ? -0.0 : lo), keyOf(hi == 0 ? 0.0 : hi)});
  result.mayBeNan = a.mayBeNan && (outcomes & ir::floatNan);
  // An empty range means no value at all, so NaN alone keeps the old one.
  return result.isEmpty() && result.mayBeNan ? a : result;
}

Value floatAddends(const Value &sum, const Value &b, unsigned bits) {
  // The exact sum lies between the neighbours of the rounded one. Each step here rounds outwards.
  const auto end = [&](double total, double other, double towards) {
    const double addend = neighbour(neighbour(total, towards, bits) - other, towards, bits);
    return std::isfinite(total) && std::isfinite(addend) ? addend : towards;
  };
  const double lo = end(lowestFloat(sum), highestFloat(b), -unbounded),
               hi = end(highestFloat(sum), lowestFloat(b), unbounded);
  return floatsBetween(lo == 0 ? -0.0 : lo, hi == 0 ? 0.0 : hi, bits);
}

Range integersRoundingTo(const Value &a, unsigned bits) {
  // Integers convert exactly up to here, and larger ones stay larger.
  const double exact = !isTracked(bits) ? 0 : bits == 32 ? 0x1p24 : 0x1p53;
  const double lo = lowestFloat(a), hi = highestFloat(a);
  return {std::fabs(lo) < exact ? static_cast<Wide>(std::ceil(lo)) : -infinity,
          std::fabs(hi) < exact ? static_cast<Wide>(std::floor(hi)) : infinity};
}

} // namespace numan::fixpoint
