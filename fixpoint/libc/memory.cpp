// Models of the functions on counted blocks of <string.h>, <strings.h> and <wchar.h> (C17 7.24 and
// 7.29.4).
#include "semantics/memory.h"
#include "libc/library_call.h"

namespace numan::fixpoint {
namespace {

Operand byteCount(LibraryCall &call, std::size_t index) {
  return scale(call.size(index), call.unit());
}

/// A size that has passed a check is not a negative number that wrapped. Without those, it keeps
/// its congruence.
Operand passedCount(LibraryCall &call, std::size_t index, Operand count) {
  if (call.step.isOver() || call.unit() != 1 ||
      call.type(index).bits != call.step.program.pointerBits)
    return count;
  if (const Range small = meet(count.range(), call.integer(index, true).range()); !small.isEmpty())
    count.value.range = small;
  return count;
}

template <bool ReturnsEnd> void modelMemmove(LibraryCall &call) {
  const Operand length = byteCount(call, 2), from = call.buffer(1, length),
                to = call.buffer(0, length);
  if (call.resultType() && !call.step.isOver())
    call.returns(preserved(call.step, ReturnsEnd ? advance(call.step, to, length, 1) : to));
  copyBytes(call.step, to, from, passedCount(call, 2, length));
}

void modelBcopy(LibraryCall &call) {
  const Operand length = call.size(2), from = call.buffer(0, length);
  copyBytes(call.step, call.buffer(1, length), from, length);
}

void modelMemccpy(LibraryCall &call) {
  Step &step = call.step;
  call.preserveArguments();
  const Operand length = call.size(3);
  call.bufferUpTo(1, length);
  const Operand to = call.bufferUpTo(0, length);
  scramble(step, to, length);
  call.mayReturn(Range::constant(0));
  call.returns(advance(step, to, upTo(step, 1, length), 1));
}

void modelMemset(LibraryCall &call) {
  const Operand to = call.buffer(0, byteCount(call, 2));
  if (call.resultType() && !call.step.isOver())
    call.returns(preserved(call.step, to));
  fillCharacters(call.step, to, call.size(2), call.integer(1).value, call.unit());
}

void modelNondetMemory(LibraryCall &call) {
  const Operand length = call.size(1);
  scramble(call.step, call.buffer(0, length), length);
}

void modelBzero(LibraryCall &call) {
  const Operand length = call.size(1);
  fillCharacters(call.step, call.buffer(0, length), length, Value::constant(0), 1);
}

void modelMemcmp(LibraryCall &call) {
  const Operand length = byteCount(call, 2);
  call.buffer(0, length);
  call.buffer(1, length);
  if (length.range().is(0))
    call.returns(Operand::constant(0));
}

constexpr unsigned copies = LibraryModel::copies | keepsNothing;
constexpr LibraryModel memoryTable[] = {
    {"memcpy memmove", "bbi", modelMemmove<false>, copies},
    {"__memcpy_chk __memmove_chk", "bbi-", modelMemmove<false>, copies},
    {"wmemcpy wmemmove", "bbi", modelMemmove<false>, wide | copies},
    {"__wmemcpy_chk __wmemmove_chk", "bbi-", modelMemmove<false>, wide | copies},
    {"mempcpy __mempcpy", "bbi", modelMemmove<true>, copies},
    {"__mempcpy_chk", "bbi-", modelMemmove<true>, copies},
    {"bcopy", "bbi", modelBcopy, copies},
    {"memccpy", "bbii", modelMemccpy, copies},
    {"memset memset_explicit", "bii", modelMemset},
    {"__memset_chk", "bii-", modelMemset},
    {"wmemset", "bii", modelMemset, wide},
    {"__wmemset_chk", "bii-", modelMemset, wide},
    {"bzero explicit_bzero", "bi", modelBzero},
    {"__explicit_bzero_chk", "bi-", modelBzero},
    {"__VERIFIER_nondet_memory", "bi", modelNondetMemory},
    {"memcmp bcmp __memcmpeq", "bbi", modelMemcmp},
    {"wmemcmp", "bbi", modelMemcmp, wide},
};

} // namespace

ModelTable memoryModels() { return memoryTable; }

} // namespace numan::fixpoint
