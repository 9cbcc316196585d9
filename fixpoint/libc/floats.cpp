// Models of <math.h> (C17 7.12 and annex F). Functions that IEEE 754 defines exactly are computed
// on the ends of a range; the others are given room for any library's rounding errors.
#include "value/floats.h"
#include "libc/library_call.h"
#include "semantics/memory.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace numan::fixpoint {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

struct Reals {
  double lo, hi;
  bool mayBeNan;

  bool mayBeInfinite() const { return std::isinf(lo) || std::isinf(hi); }
  double largest() const { return std::max(std::fabs(lo), std::fabs(hi)); }
  double smallest() const { return lo > 0 ? lo : hi < 0 ? -hi : 0; }
};

Reals argument(LibraryCall &call, std::size_t index = 0) {
  const Value value = call.real(index);
  return {lowestFloat(value), highestFloat(value), value.mayBeNan};
}

/// A zero at either end stands for both zeros.
Value valueOf(const Reals &reals, unsigned bits) {
  Value value =
      floatsBetween(reals.lo == 0 ? -0.0 : reals.lo, reals.hi == 0 ? 0.0 : reals.hi, bits);
  value.mayBeNan |= reals.mayBeNan;
  return value;
}

void returnReals(LibraryCall &call, const Reals &reals) {
  if (const ir::Type *type = call.resultType(); type && type->bits == call.type(0).bits)
    call.returns({valueOf(reals, type->bits)});
}

/// Moves the ends outwards by far more than a library's error, but not across zero.
Reals loosened(Reals reals) {
  constexpr double slack = 1e-5, tiny = std::numeric_limits<float>::min(),
                   huge = std::numeric_limits<float>::max();
  const auto lower = [&](double end) {
    return end < 0 ? end * (1 + slack) - tiny : std::clamp(end * (1 - slack) - tiny, 0.0, huge);
  };
  return {lower(reals.lo), -lower(-reals.hi), reals.mayBeNan};
}

/// The image under a rising function that is NaN below `least`.
Reals image(const Reals &x, double (*function)(double), double least = -unbounded) {
  return {function(std::max(x.lo, least)), function(std::max(x.hi, least)),
          x.mayBeNan || x.lo < least};
}

template <double (*Function)(double)> void modelRounding(LibraryCall &call) {
  returnReals(call, image(argument(call), Function));
}

template <double (*Function)(double)> void modelRising(LibraryCall &call) {
  returnReals(call, loosened(image(argument(call), Function)));
}

template <double (*Function)(double)> void modelLog(LibraryCall &call) {
  returnReals(call, loosened(image(argument(call), Function, 0)));
}

void modelSqrt(LibraryCall &call) { returnReals(call, image(argument(call), std::sqrt, 0)); }

/// Holds in every rounding mode.
Reals nearIntegers(const Reals &x) { return {std::floor(x.lo), std::ceil(x.hi), x.mayBeNan}; }

void modelRint(LibraryCall &call) { returnReals(call, nearIntegers(argument(call))); }

template <bool IsRound> void modelLround(LibraryCall &call) {
  const Reals x = argument(call), rounded = IsRound ? image(x, std::round) : nearIntegers(x);
  if (const ir::Type *type = call.resultType(); type && type->kind == ir::Type::Int)
    call.returns(Operand::within(floatToInteger(valueOf(rounded, 64), type->bits, true)));
}

void modelFabs(LibraryCall &call) {
  const Reals x = argument(call);
  returnReals(call, {x.smallest(), x.largest(), x.mayBeNan});
}

void modelCopysign(LibraryCall &call) {
  const Reals x = argument(call);
  returnReals(call, {-x.largest(), x.largest(), x.mayBeNan});
}

void modelSine(LibraryCall &call) {
  const Reals x = argument(call);
  returnReals(call, {-1, 1, x.mayBeNan || x.mayBeInfinite()});
}

void modelTanh(LibraryCall &call) { returnReals(call, {-1, 1, argument(call).mayBeNan}); }

template <bool IsCosine> void modelArcSine(LibraryCall &call) {
  const Reals x = argument(call);
  returnReals(call, loosened({IsCosine ? 0 : -M_PI_2, IsCosine ? M_PI : M_PI_2,
                              x.mayBeNan || x.largest() > 1}));
}

void modelAtan2(LibraryCall &call) {
  returnReals(call, loosened({-M_PI, M_PI, argument(call).mayBeNan || argument(call, 1).mayBeNan}));
}

void modelHypot(LibraryCall &call) {
  const Reals x = argument(call), y = argument(call, 1);
  returnReals(call, loosened({std::hypot(x.smallest(), y.smallest()),
                              std::hypot(x.largest(), y.largest()), x.mayBeNan || y.mayBeNan}));
}

/// On positive bases the power is monotone in each argument, so the corners bound it.
void modelPow(LibraryCall &call) {
  Reals x = argument(call);
  const Reals y = argument(call, 1);
  if (y.lo == y.hi && std::fmod(y.lo, 2) == 0)
    x = {x.smallest(), x.largest(), x.mayBeNan};
  if (x.lo < 0 || (x.lo == 0 && y.lo < 0) || x.mayBeNan || y.mayBeNan)
    return;
  const auto [lo, hi] = std::minmax(
      {std::pow(x.lo, y.lo), std::pow(x.lo, y.hi), std::pow(x.hi, y.lo), std::pow(x.hi, y.hi)});
  returnReals(call, loosened({lo, hi, false}));
}

void modelFmod(LibraryCall &call) {
  const Reals x = argument(call), y = argument(call, 1);
  const double below = call.type(0).bits == 32
                           ? std::nextafter(static_cast<float>(y.largest()), 0.F)
                           : std::nextafter(y.largest(), 0.0);
  returnReals(call, {std::clamp(x.lo, -below, 0.0), std::clamp(x.hi, 0.0, below),
                     x.mayBeNan || y.mayBeNan || x.mayBeInfinite() || y.smallest() == 0});
}

/// If one argument is NaN, the result is the other.
template <bool IsMax> void modelFmin(LibraryCall &call) {
  const Reals x = argument(call), y = argument(call, 1);
  const auto pick = [](double a, double b) { return IsMax ? std::max(a, b) : std::min(a, b); };
  Reals result{pick(x.lo, y.lo), pick(x.hi, y.hi), x.mayBeNan && y.mayBeNan};
  for (const auto &[one, other] : {std::pair(x, y), std::pair(y, x)})
    if (one.mayBeNan)
      result = {std::min(result.lo, other.lo), std::max(result.hi, other.hi), result.mayBeNan};
  returnReals(call, result);
}

void modelFrexp(LibraryCall &call) {
  constexpr Wide widestExponent = 16500;
  const Reals x = argument(call);
  const bool isFinite = !x.mayBeNan && !x.mayBeInfinite();
  store(call.step, call.buffer(1, Operand::constant(sizeOf(intType))), intType,
        {isFinite ? Value::number({-widestExponent, widestExponent}) : Value::any(intType)});
  if (isFinite)
    returnReals(call, {x.lo < 0 ? -1.0 : 0.0, 1, false});
}

void storeReal(LibraryCall &call, std::size_t index, const Reals &reals) {
  const ir::Type &type = call.type(0);
  store(call.step, call.buffer(index, Operand::constant(sizeOf(type))), type,
        {valueOf(reals, type.bits)});
}

void modelModf(LibraryCall &call) {
  const Reals x = argument(call);
  storeReal(call, 1, image(x, std::trunc));
  returnReals(call, {x.lo < 0 ? -1.0 : 0.0, x.hi > 0 ? 1.0 : 0.0, x.mayBeNan});
}

void modelSincos(LibraryCall &call) {
  const Reals x = argument(call);
  call.preserveArguments();
  for (const std::size_t index : {1, 2})
    storeReal(call, index, {-1, 1, x.mayBeNan || x.mayBeInfinite()});
}

constexpr LibraryModel floatTable[] = {
    {"floor floorf floorl", "f", modelRounding<std::floor>, leavesErrno},
    {"ceil ceilf ceill", "f", modelRounding<std::ceil>, leavesErrno},
    {"trunc truncf truncl", "f", modelRounding<std::trunc>, leavesErrno},
    {"round roundf roundl", "f", modelRounding<std::round>, leavesErrno},
    {"rint rintf rintl nearbyint nearbyintf nearbyintl", "f", modelRint, leavesErrno},
    {"lround lroundf lroundl llround llroundf llroundl", "f", modelLround<true>},
    {"lrint lrintf lrintl llrint llrintf llrintl", "f", modelLround<false>},
    {"sqrt sqrtf sqrtl", "f", modelSqrt},
    {"fabs fabsf fabsl", "f", modelFabs, leavesErrno},
    {"copysign copysignf copysignl", "ff", modelCopysign, leavesErrno},
    {"sin sinf sinl cos cosf cosl", "f", modelSine},
    {"tanh tanhf tanhl erf erff erfl", "f", modelTanh},
    {"asin asinf asinl", "f", modelArcSine<false>},
    {"acos acosf acosl", "f", modelArcSine<true>},
    {"atan atanf atanl", "f", modelRising<std::atan>},
    {"atan2 atan2f atan2l", "ff", modelAtan2},
    {"exp expf expl", "f", modelRising<std::exp>},
    {"exp2 exp2f exp2l", "f", modelRising<std::exp2>},
    {"cbrt cbrtf cbrtl", "f", modelRising<std::cbrt>},
    {"log logf logl", "f", modelLog<std::log>},
    {"log2 log2f log2l", "f", modelLog<std::log2>},
    {"log10 log10f log10l", "f", modelLog<std::log10>},
    {"hypot hypotf hypotl", "ff", modelHypot},
    {"pow powf powl", "ff", modelPow},
    {"fmod fmodf fmodl", "ff", modelFmod},
    {"fmin fminf fminl", "ff", modelFmin<false>, leavesErrno},
    {"fmax fmaxf fmaxl", "ff", modelFmin<true>, leavesErrno},
    {"frexp frexpf frexpl", "fb", modelFrexp},
    {"modf modff modfl", "fb", modelModf},
    {"sincos sincosf sincosl", "fbb", modelSincos},
    {"tan tanf tanl sinh sinhf sinhl cosh coshf coshl asinh asinhf asinhl acosh acoshf acoshl "
     "atanh atanhf atanhl expm1 expm1f expm1l exp10 exp10f log1p log1pf log1pl logb logbf logbl "
     "ilogb ilogbf ilogbl erfc erfcf erfcl tgamma tgammaf tgammal "
     "isnan isinf finite __isnan __isnanf __isinf __isinff __finite __finitef __signbit "
     "__signbitf __fpclassify __fpclassifyf",
     "f", returnsAnything},
    {"remainder remainderf remainderl fdim fdimf fdiml nextafter nextafterf nextafterl", "ff",
     returnsAnything},
    {"ldexp ldexpf ldexpl scalbn scalbnf scalbnl", "fi", returnsAnything},
    {"lgamma lgammaf lgammal gamma gammaf gammal", "f", returnsAnything, keepsNothing, "signgam"},
    {"fma fmaf fmal", "fff", returnsAnything},
    {"nan nanf nanl", "s", returnsAnything},
};

} // namespace

ModelTable floatModels() { return floatTable; }

} // namespace numan::fixpoint
