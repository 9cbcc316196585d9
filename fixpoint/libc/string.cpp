// Models of the functions that measure, copy and compare strings (C17 7.24 and 7.29.4,
// POSIX.1-2017).
#include "libc/library_call.h"
#include "libc/measured.h"
#include "semantics/memory.h"
#include "semantics/strings.h"

namespace numan::fixpoint {
namespace {

/// The argument that limits the length, in the variants that have one.
std::optional<Operand> limitAt(LibraryCall &call, std::size_t index) {
  return index < call.count() ? std::optional(call.size(index)) : std::nullopt;
}

/// A string argument that stays valid while the model writes.
Text keptString(LibraryCall &call, std::size_t index, const std::optional<Operand> &limit = {}) {
  Text text = call.string(index, limit);
  text.length = named(call.step, text.length);
  return text;
}

/// Checks that the first argument has room for so many characters.
Operand destination(LibraryCall &call, const Operand &count) {
  if (call.step.isOver())
    return Operand::none();
  return preserved(call.step, call.buffer(0, scale(count, call.unit())));
}

void modelStrlen(LibraryCall &call) { call.returns(rememberLength(call, call.string(0).length)); }
void modelStrnlen(LibraryCall &call) { call.returns(call.string(0, limitAt(call, 1)).length); }

template <bool ReturnsEnd> void modelStrcpy(LibraryCall &call) {
  const Text from = keptString(call, 1);
  const Operand to = destination(call, plus(from.length, 1));
  copyText(call.step, to, from, call.unit());
  call.returns(ReturnsEnd ? advance(call.step, to, from.length, call.unit()) : to);
}

template <bool ReturnsEnd> void modelStrncpy(LibraryCall &call) {
  Step &step = call.step;
  const Offset unit = call.unit();
  const Operand count = preserved(step, call.size(2));
  const Text from = keptString(call, 1, count);
  const Operand to = destination(call, count);
  if (step.isOver())
    return;
  call.returns(ReturnsEnd ? advance(step, to, from.length, unit) : to);
  if (const Operand used = plus(from.length, 1); provesAtMost(step, used, count)) {
    fillCharacters(step, to, count, Value::constant(0), unit);
    copyText(step, to, from, unit);
  } else if (!provesAtMost(step, count, from.length)) {
    scramble(step, to, scale(count, unit));
  } else if (count.range().isConstant()) {
    copyBytes(step, to, from.pointer, scale(count, unit));
  } else {
    fillCharacters(step, to, count, {Value::any(characterType(unit)).range.without(0)}, unit);
  }
}

void modelStrcat(LibraryCall &call) {
  Step &step = call.step;
  const Offset unit = call.unit();
  const Text tail = keptString(call, 1, limitAt(call, 2));
  if (step.isOver())
    return;
  // One check covers the head and the tail, so that it can fail for certain.
  Operand head = call.pointer(0);
  head.value.mayBeNull = head.value.mayBeNearNull = false;
  const Operand headLength = preserved(step, textLength(step, head, unit));
  const Operand total = add(step, headLength, tail.length), to = destination(call, plus(total, 1));
  copyText(step, advance(step, to, headLength, unit), tail, unit);
  if (unit == 1)
    noteString(step, to, total);
  call.returns(to);
}

/// Writes a string that is cut to fit `room` bytes, of which there may be none.
void writeTruncated(LibraryCall &call, const Operand &room, const Operand &length,
                    bool isTerminated) {
  Step &step = call.step;
  if (step.isOver())
    return;
  const Operand to = preserved(step, call.bufferUpTo(0, room));
  if (room.range().lo() < 1 || !isTerminated)
    return scramble(step, to, room);
  writeText(step, to, minimum(step, length, plus(room, -1)), 1);
}

void modelStrlcpy(LibraryCall &call) {
  const Operand length = keptString(call, 1).length;
  writeTruncated(call, preserved(call.step, call.size(2)), length, true);
  call.returns(length);
}

void modelStrlcat(LibraryCall &call) {
  Step &step = call.step;
  const Operand room = preserved(step, call.size(2)), tail = keptString(call, 1).length,
                head = keptString(call, 0, room).length;
  if (step.isOver())
    return;
  const Operand total = add(step, head, tail);
  writeTruncated(call, room, total, provesAtMost(step, plus(head, 1), room));
  call.returns(total);
}

void modelStrxfrm(LibraryCall &call) {
  const Operand room = call.size(2);
  if (room.range().is(0))
    return call.skip(0);
  scramble(call.step, call.bufferUpTo(0, room), room);
}

/// The sign of the comparison of two strings whose characters are known.
std::optional<int> knownOrder(LibraryCall &call, const Text &a, const Text &b) {
  if (call.unit() > 1 || !a.length.range().isConstant() || !b.length.range().isConstant())
    return std::nullopt;
  const auto left = spellings(call.step, a.pointer, 1), right = spellings(call.step, b.pointer, 1);
  if (!left || !right || left->size() != 1 || right->size() != 1)
    return std::nullopt;
  const auto cut = [](const std::string &text, const Operand &length) {
    return std::string_view(text).substr(0, static_cast<std::size_t>(length.range().lo()));
  };
  return cut(left->front(), a.length).compare(cut(right->front(), b.length));
}

/// Strings that compare equal have the same length, up to the limit.
template <bool IsExact> void modelStrcmp(LibraryCall &call) {
  Step &step = call.step;
  const auto limit = limitAt(call, 2);
  const Text a = call.string(0, limit), b = call.string(1, limit);
  if (step.isOver())
    return;
  if (const auto order = IsExact ? knownOrder(call, a, b) : std::nullopt)
    return call.returns(Operand::within(*order < 0   ? Range(INT32_MIN, -1)
                                        : *order > 0 ? Range(1, INT32_MAX)
                                                     : Range::constant(0)));
  call.mayReturn(Range::ofType(32, true).without(0));
  const Range common = meet(a.length.range(), b.length.range());
  if (common.isEmpty())
    return step.end();
  assumeAtMost(step, a.length, b.length);
  assumeAtMost(step, b.length, a.length);
  if (call.unit() == 1)
    for (const Text *text : {&a, &b})
      restrictLength(step, text->pointer, limit ? Range::atLeast(common.lo()) : common);
  call.returns(Operand::constant(0));
}

constexpr LibraryModel stringTable[] = {
    {"strlen", "b", modelStrlen},
    {"strnlen", "bi", modelStrnlen},
    {"wcslen", "b", modelStrnlen, wide},
    {"wcsnlen", "bi", modelStrnlen, wide},
    {"strcpy", "bb", modelStrcpy<false>},
    {"__strcpy_chk", "bb-", modelStrcpy<false>},
    {"wcscpy", "bb", modelStrcpy<false>, wide},
    {"__wcscpy_chk", "bb-", modelStrcpy<false>, wide},
    {"stpcpy __stpcpy", "bb", modelStrcpy<true>},
    {"__stpcpy_chk", "bb-", modelStrcpy<true>},
    {"strncpy", "bbi", modelStrncpy<false>},
    {"__strncpy_chk", "bbi-", modelStrncpy<false>},
    {"wcsncpy", "bbi", modelStrncpy<false>, wide},
    {"__wcsncpy_chk", "bbi-", modelStrncpy<false>, wide},
    {"stpncpy", "bbi", modelStrncpy<true>},
    {"__stpncpy_chk", "bbi-", modelStrncpy<true>},
    {"strcat", "bb", modelStrcat},
    {"__strcat_chk", "bb-", modelStrcat},
    {"wcscat", "bb", modelStrcat, wide},
    {"__wcscat_chk", "bb-", modelStrcat, wide},
    {"strncat", "bbi", modelStrcat},
    {"__strncat_chk", "bbi-", modelStrcat},
    {"wcsncat", "bbi", modelStrcat, wide},
    {"__wcsncat_chk", "bbi-", modelStrcat, wide},
    {"strlcpy", "bbi", modelStrlcpy},
    {"__strlcpy_chk", "bbi-", modelStrlcpy},
    {"strlcat", "bbi", modelStrlcat},
    {"__strlcat_chk", "bbi-", modelStrlcat},
    {"strxfrm", "bsi", modelStrxfrm},
    {"strcmp", "bb", modelStrcmp<true>},
    {"strncmp", "bbi", modelStrcmp<true>},
    {"strcasecmp", "bb", modelStrcmp<false>},
    {"strncasecmp", "bbi", modelStrcmp<false>},
    {"wcscmp wcscasecmp", "bb", modelStrcmp<false>, wide},
    {"wcsncmp wcsncasecmp", "bbi", modelStrcmp<false>, wide},
    {"strcasecmp_l", "bb-", modelStrcmp<false>},
    {"strncasecmp_l", "bbi-", modelStrcmp<false>},
    {"wcscasecmp_l", "bb-", modelStrcmp<false>, wide},
    {"wcsncasecmp_l", "bbi-", modelStrcmp<false>, wide},
    {"strcoll_l", "ss-", returnsAnything},
    {"wcscoll_l", "ss-", returnsAnything, wide},
    {"strcoll strverscmp", "ss", returnsAnything},
    {"wcscoll", "ss", returnsAnything, wide},
};

} // namespace

ModelTable stringModels() { return stringTable; }

} // namespace numan::fixpoint
