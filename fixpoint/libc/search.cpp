// Models of the functions that search and split strings (C17 7.24.5 and 7.29.4.5, POSIX.1-2017).
// Finding and not finding are separate outcomes, since only one of them bounds the length.
#include "libc/objects.h"
#include "semantics/memory.h"
#include "semantics/strings.h"
#include "value/machine_range.h"

namespace numan::fixpoint {
namespace {

/// What follows the characters that are searched.
enum class Ending : std::uint8_t { Terminator, Unknown };

/// A place in the text that is followed by at least `matched` of its characters.
Operand placeIn(Step &step, const Text &text, const Operand &matched, Offset unit, Ending ending) {
  Operand place =
      advance(step, text.pointer, upTo(step, 0, subtract(step, text.length, matched)), unit);
  if (ending == Ending::Terminator && !step.isOver())
    place.value.room.ensureAhead((matched.range().lo() + 1) * unit);
  return place;
}

/// Returns null, or such a place.
void returnMatch(LibraryCall &call, const Text &text, const Operand &matched,
                 Ending ending = Ending::Terminator) {
  Step &step = call.step;
  if (step.isOver())
    return;
  call.mayReturn(Range::constant(0));
  call.returns(placeIn(step, text, matched, call.unit(), ending));
}

Range soughtCharacter(LibraryCall &call) {
  const ir::Type type = characterType(call.unit());
  return wrap(call.integer(1).range(), type.bits, type.isSigned);
}

void modelStrchr(LibraryCall &call) {
  const Range sought = soughtCharacter(call);
  const Text text = call.string(0);
  if (sought.is(0))
    return call.returns(advance(call.step, text.pointer, text.length, call.unit()));
  returnMatch(call, text, Operand::constant(sought.mayBeZero() ? 0 : 1));
}

void modelStrchrnul(LibraryCall &call) {
  call.returns(
      placeIn(call.step, call.string(0), Operand::constant(0), call.unit(), Ending::Terminator));
}

void modelStrpbrk(LibraryCall &call) { returnMatch(call, call.string(0), Operand::constant(1)); }

void modelStrstr(LibraryCall &call) {
  const Text text = call.string(0);
  returnMatch(call, text, call.string(1).length);
}

void modelStrspn(LibraryCall &call) { call.returns(upTo(call.step, 0, call.string(0).length)); }

/// The search stops at a match, so that the count may exceed the object.
void modelMemchr(LibraryCall &call) {
  const Operand count = call.size(2), bytes = scale(count, call.unit());
  if (soughtCharacter(call).is(0) && !call.hasRoom(0, bytes))
    return returnMatch(call, {call.string(0, count).pointer, count}, Operand::constant(1),
                       Ending::Unknown);
  returnMatch(call, {call.bufferUpTo(0, bytes), count}, Operand::constant(1), Ending::Unknown);
}

/// Only a terminator is known to be there.
void modelRawmemchr(LibraryCall &call) {
  if (soughtCharacter(call).is(0))
    return modelStrchr(call);
  const Operand passed = fresh(call.step, {0, call.step.pass.maxObjectSize()});
  call.returns(advance(call.step, call.buffer(0, plus(passed, 1)), passed, 1));
}

void modelMemrchr(LibraryCall &call) {
  const Operand count = call.size(2);
  returnMatch(call, {call.buffer(0, count), count}, Operand::constant(1), Ending::Unknown);
}

void modelMemmem(LibraryCall &call) {
  const Operand count = call.size(1), sought = call.size(3);
  call.buffer(2, sought);
  returnMatch(call, {call.buffer(0, count), count}, sought, Ending::Unknown);
}

/// The dimension of the pointer that says where splitting goes on, or noDim.
Dim cursorDim(Step &step, const Operand &cursor) {
  if (!step.relates() || !onlyRegion(step, cursor.value) || !cursor.range().isConstant())
    return noDim;
  return step.pass.names.intern({DimInfo::Cell, cursor.value.targets.front(),
                                 static_cast<Offset>(cursor.range().lo()),
                                 step.pass.pointerType()});
}

Operand readCursor(Step &step, const Operand &cursor) {
  Operand rest = load(step, cursor, step.pass.pointerType());
  if (rest.value.kind == Value::Address)
    rest.form = dimension(step, cursorDim(step, cursor), rest.range()).form;
  return rest;
}

void writeCursor(Step &step, const Operand &cursor, const Operand &rest) {
  store(step, cursor, step.pass.pointerType(), rest);
  if (!step.isOver() && (rest.value.kind == Value::Address || isNull(rest.value)))
    assignDim(step, cursorDim(step, cursor), rest);
}

/// Checks the string to be split, and lets any of its characters become zero.
Text split(LibraryCall &call, const Operand &string) {
  Step &step = call.step;
  Text text = checkText(step, call.check(0), string, 1);
  if (step.isOver())
    return text;
  text = {preserved(step, text.pointer), preserved(step, text.length)};
  mayCut(step, text);
  return text;
}

/// A null first argument stands for the rest of the latest string, and is checked as that.
void nextToken(LibraryCall &call, const Operand &cursor) {
  Step &step = call.step;
  const auto take = [&](LibraryCall &outcome, const Operand &string) {
    Step &there = outcome.step;
    const Text text = split(outcome, string);
    writeCursor(there, cursor, placeIn(there, text, Operand::constant(0), 1, Ending::Terminator));
    returnMatch(outcome, text, Operand::constant(1));
  };
  Operand first = call.pointer(0);
  if (isNull(first.value))
    return take(call, readCursor(step, cursor));
  if (first.value.kind == Value::Address && first.value.mayBeNull) {
    call.fork([&](LibraryCall &other) { take(other, readCursor(other.step, cursor)); });
    first.value.mayBeNull = false;
  }
  take(call, first);
}

void modelStrtok(LibraryCall &call) {
  Step &step = call.step;
  const RegionId id = regionOf(step.pass, Static::NextToken);
  // A cached call is not handed the cursor, and so knows nothing of it.
  const Region *known = step.state.regions.find(id);
  if (step.pass.store)
    provide(step, Static::NextToken,
            {Contents::zeros(), Range::constant(sizeOf(step.pass.pointerType()))});
  else if (!known || known->isOptional)
    provide(step, Static::NextToken,
            {Contents::unknown(), Range::constant(sizeOf(step.pass.pointerType()))});
  else if (known->isMultiple)
    editRegion(step, id).isMultiple = false;
  nextToken(call, {Value::address(id)});
}

void modelStrtokR(LibraryCall &call) {
  call.preserveArguments();
  nextToken(call, call.buffer(2, Operand::constant(sizeOf(call.step.pass.pointerType()))));
}

void modelStrsep(LibraryCall &call) {
  Step &step = call.step;
  const Operand cursor = call.buffer(0, Operand::constant(sizeOf(step.pass.pointerType())));
  Operand rest = readCursor(step, cursor);
  if (mayBeNull(rest.value))
    call.mayReturn(Range::constant(0));
  if (step.isOver() || isNull(rest.value))
    return step.end();
  rest.value.mayBeNull = false;
  const Text text = split(call, rest);
  call.fork([&](LibraryCall &last) {
    writeCursor(last.step, cursor, Operand::constant(0));
    last.returns(text.pointer);
  });
  writeCursor(step, cursor, advance(step, text.pointer, upTo(step, 1, text.length), 1));
  call.returns(text.pointer);
}

constexpr LibraryModel searchTable[] = {
    {"strchr strrchr index rindex", "bi", modelStrchr},
    {"wcschr wcsrchr", "bi", modelStrchr, wide},
    {"strchrnul", "bi", modelStrchrnul},
    {"wcschrnul", "bi", modelStrchrnul, wide},
    {"rawmemchr __rawmemchr", "bi", modelRawmemchr},
    {"strpbrk", "bs", modelStrpbrk},
    {"wcspbrk", "bs", modelStrpbrk, wide},
    {"strstr strcasestr", "bb", modelStrstr},
    {"wcsstr wcswcs", "bb", modelStrstr, wide},
    {"strspn strcspn", "bs", modelStrspn},
    {"wcsspn wcscspn", "bs", modelStrspn, wide},
    {"memchr", "bii", modelMemchr},
    {"wmemchr", "bii", modelMemchr, wide},
    {"memrchr", "bii", modelMemrchr},
    {"memmem", "bibi", modelMemmem},
    {"strtok", "bs", modelStrtok, keepsPointer},
    {"strtok_r __strtok_r", "bsb", modelStrtokR, keepsPointer},
    {"strsep", "bs", modelStrsep},
};

} // namespace

ModelTable searchModels() { return searchTable; }

} // namespace numan::fixpoint
