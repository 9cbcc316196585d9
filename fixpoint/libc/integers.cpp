// Models of the functions that compute or parse numbers (C17 7.22.1, 7.22.2 and 7.22.6), and of
// the compiler's bit builtins.
#include "libc/library_call.h"
#include "semantics/memory.h"
#include "value/floats.h"

#include <bit>
#include <cmath>

namespace numan::fixpoint {
namespace {

/// The least number of the type is its own negation.
void modelAbs(LibraryCall &call) {
  Step &step = call.step;
  const Operand x = call.integer(0), negated = scale(x, -1);
  if (x.range().lo() >= 0 || x.range().hi() <= 0)
    return call.returns(x.range().lo() >= 0 ? x : negated);
  const Range type = Range::ofType(call.type(0).bits, true);
  if (x.range().lo() == type.lo())
    call.mayReturn(Range::constant(type.lo()));
  const Operand result =
      fresh(step, {x.range().mayBeZero() ? 0 : 1,
                   std::min(type.hi(), std::max(x.range().hi(), negated.range().hi()))});
  assumeAtMost(step, x, result);
  assumeAtMost(step, negated, result);
  call.returns(result);
}

/// The number of bits up to the highest one that is set.
Range significantBits(LibraryCall &call) {
  const Range x = call.integer(0, false).range();
  if (call.type(0).bits > 64)
    return {0, call.type(0).bits};
  return {static_cast<Wide>(std::bit_width(static_cast<std::uint64_t>(x.lo()))),
          static_cast<Wide>(std::bit_width(static_cast<std::uint64_t>(x.hi())))};
}

bool mayBeZero(LibraryCall &call) {
  return call.integer(0, false).range().mayBeZero() && call.integer(0).range().mayBeZero();
}

/// Serves for the place of the lowest bit too, which has the same bounds.
void modelPopcount(LibraryCall &call) {
  call.returns(Operand::within({mayBeZero(call) ? 0 : 1, significantBits(call).hi()}));
}

/// The count of zero is undefined.
void modelLeadingZeros(LibraryCall &call) {
  const Range bits = meet(significantBits(call), Range::atLeast(1));
  if (!mayBeZero(call))
    call.returns(Operand::within(Range::constant(call.type(0).bits) - bits));
}

void modelTrailingZeros(LibraryCall &call) {
  if (!mayBeZero(call))
    call.returns(Operand::within({0, significantBits(call).hi() - 1}));
}

void modelByteSwap(LibraryCall &call) {
  const ir::Type *type = call.resultType();
  const Range x = call.integer(0, false).range();
  if (!type || type->bits > 64 || !x.isConstant())
    return;
  Wide swapped = 0;
  for (unsigned shift = 0; shift < type->bits; shift += 8)
    swapped = swapped << 8 | (x.lo() >> shift & 0xff);
  call.returns(Operand::constant(swapped));
}

void modelNetworkOrder(LibraryCall &call) {
  if (call.step.program.isBigEndian)
    return call.returns(call.integer(0, false));
  modelByteSwap(call);
}

void modelDrand48(LibraryCall &call) {
  if (const ir::Type *type = call.resultType(); type && type->bits == 64)
    call.returns({floatsBetween(0, std::nextafter(1.0, 0.0), 64)});
}

void modelRandR(LibraryCall &call) {
  const Operand size = Operand::constant(sizeOf(intType));
  scramble(call.step, call.buffer(0, size), size);
  call.returns(Operand::within({0, INT32_MAX}));
}

/// A short string spells a small number.
void returnDecimal(LibraryCall &call, const Range &length) {
  constexpr Wide mostDigits = 9;
  if (length.isEmpty() || length.hi() > mostDigits)
    return;
  Wide limit = 1;
  for (Wide digit = 0; digit < length.hi(); ++digit)
    limit *= 10;
  call.returns(Operand::within({std::min<Wide>(1 - limit / 10, 0), limit - 1}));
}

void modelAtoi(LibraryCall &call) { returnDecimal(call, call.string(0).length.range()); }

template <bool IsSigned> void modelStrtol(LibraryCall &call) {
  Step &step = call.step;
  const Text text = call.string(0);
  // With a base that it does not support, glibc stores no end.
  if (const Range base = call.count() > 2 ? call.integer(2).range() : Range::constant(0);
      !base.isWithin({0, 36}) || base.contains(1))
    call.mayReturn(Range::constant(0));
  if (IsSigned && call.integer(2).range().is(10))
    returnDecimal(call, text.length.range());
  call.storeUnlessNull(1, step.pass.pointerType(),
                       advance(step, text.pointer, upTo(step, 0, text.length), call.unit()));
}

constexpr LibraryModel integerTable[] = {
    {"abs labs llabs imaxabs", "i", modelAbs, leavesErrno},
    {"__builtin_popcount __builtin_popcountl __builtin_popcountll ffs ffsl ffsll", "i",
     modelPopcount, leavesErrno},
    {"__builtin_parity __builtin_parityl __builtin_parityll", "i", returnsWithin<0, 1>,
     leavesErrno},
    {"__builtin_clz __builtin_clzl __builtin_clzll", "i", modelLeadingZeros, leavesErrno},
    {"__builtin_ctz __builtin_ctzl __builtin_ctzll", "i", modelTrailingZeros, leavesErrno},
    {"__builtin_bswap16 __builtin_bswap32 __builtin_bswap64", "i", modelByteSwap, leavesErrno},
    {"htons ntohs htonl ntohl", "i", modelNetworkOrder, leavesErrno},
    {"rand random lrand48", "", returnsWithin<0, INT32_MAX>, leavesErrno},
    {"drand48", "", modelDrand48},
    {"rand_r", "b", modelRandR},
    {"srand srandom srand48", "i", returnsAnything},
    {"atoi atol atoll", "b", modelAtoi},
    {"atof", "s", returnsAnything},
    {"strtol strtoll strtoimax", "bbi", modelStrtol<true>, keepsPointer},
    {"strtoul strtoull strtoumax", "bbi", modelStrtol<false>, keepsPointer},
    {"strtod strtof strtold", "bb", modelStrtol<false>, keepsPointer},
    {"wcstol wcstoll wcstoul wcstoull", "bbi", modelStrtol<false>, LibraryModel::wide},
    {"wcstod wcstof", "bb", modelStrtol<false>, LibraryModel::wide},
};

} // namespace

ModelTable integerModels() { return integerTable; }

} // namespace numan::fixpoint
