// Models of input and output on streams and file descriptors (C17 7.21, POSIX.1-2017). A stream is
// opaque: it is neither checked nor seen to change.
#include "libc/objects.h"
#include "semantics/access.h"
#include "semantics/memory.h"
#include "semantics/sharing.h"

namespace numan::fixpoint {
namespace {

void modelFopen(LibraryCall &call) {
  call.returns(orNull(provideOpaque(call.step, Static::Stream, {1, INT32_MAX})));
}

void lendBuffer(LibraryCall &call, const Operand &size) {
  const Operand buffer = call.bufferOrNull(1, size);
  if (isNull(buffer.value))
    return;
  call.assume(Assumption::StreamBuffer);
  scramble(call.step, buffer, size);
}

void modelSetvbuf(LibraryCall &call) { lendBuffer(call, call.size(3)); }
void modelSetbuf(LibraryCall &call) { lendBuffer(call, Operand::constant(8192)); }

/// Reads a line of fewer than `room` characters, which may hold zeros. After a read error, the
/// characters are not terminated.
void readLine(LibraryCall &call, const Operand &limit) {
  Step &step = call.step;
  const Offset unit = call.unit();
  Operand room = preserved(step, limit);
  if (room.range().lo() <= 0)
    call.fork([&](LibraryCall &refused) {
      assumeAtMost(refused.step, room, Operand::constant(0));
      refused.skip(0);
      refused.returns(Operand::constant(0));
    });
  assumeAtMost(step, Operand::constant(1), room);
  if (step.isOver())
    return;
  room.value.range = meet(room.range(), Range::atLeast(1));
  const Operand to = preserved(step, call.bufferUpTo(0, scale(room, unit))), most = plus(room, -1);
  call.fork([&](LibraryCall &failed) {
    scramble(failed.step, to, scale(most, unit));
    failed.returns(Operand::constant(0));
  });
  const Operand length = upTo(step, 0, most);
  assumeAtMost(step, scale(plus(length, 1), unit), bytesLeft(step, to));
  writeData(step, to, length, unit);
  call.returns(to);
}

void modelFgets(LibraryCall &call) { readLine(call, call.integer(1)); }
void modelGets(LibraryCall &call) { readLine(call, Operand::within(Range::atLeast(1))); }

void modelFread(LibraryCall &call) {
  const Operand bytes = call.product(1, 2), to = call.bufferUpTo(0, bytes);
  call.returns(upTo(call.step, 0, call.size(2)));
  scramble(call.step, to, bytes);
}

/// The addresses in what is written out may be read back.
void send(Step &step, const Operand &buffer) {
  if (step.pass.store && !step.isOver())
    handOut(step, pointeesOf(step, buffer.value));
}

void modelFwrite(LibraryCall &call) {
  send(call.step, call.buffer(0, call.product(1, 2)));
  call.returns(upTo(call.step, 0, call.size(2)));
}

/// Returns -1, or up to `count` bytes.
void returnTransferred(LibraryCall &call, const Operand &count) {
  Step &step = call.step;
  const Operand moved = fresh(step, {-1, std::min(count.range().hi(), step.pass.maxObjectSize())});
  assumeAtMost(step, moved, count);
  call.returns(moved);
}

void modelRead(LibraryCall &call) {
  const Operand count = call.size(2), to = call.bufferUpTo(1, count);
  returnTransferred(call, count);
  scramble(call.step, to, count);
}

void modelWrite(LibraryCall &call) {
  const Operand count = call.size(2);
  send(call.step, call.buffer(1, count));
  returnTransferred(call, count);
}

/// Fills in a socket address, if it is wanted, and the length that follows it in the arguments.
void storeAddress(LibraryCall &call, std::size_t index) {
  Step &step = call.step;
  if (isNull(call.pointer(index).value)) {
    call.skip(index);
    return call.skip(index + 1);
  }
  const ir::Type lengthType{ir::Type::Int, false, 32};
  const Operand place = call.bufferOrNull(index + 1, Operand::constant(sizeOf(lengthType)));
  const Operand room = convert(step, load(step, place, lengthType), lengthType.bits, false);
  scramble(step, call.bufferOrNull(index, room), room);
  store(step, place, lengthType, {Value::any(lengthType)});
}

void modelRecv(LibraryCall &call) {
  constexpr Wide truncationFlag = 0x20;
  call.preserveArguments();
  const Range flags = call.integer(3).range();
  modelRead(call);
  // With MSG_TRUNC, the result is the length of the whole datagram.
  if (!flags.isConstant() || (flags.lo() & truncationFlag))
    call.returns(Operand::within({-1, INT32_MAX}));
  if (call.count() > 4)
    storeAddress(call, 4);
}

void modelSendto(LibraryCall &call) {
  call.bufferOrNull(4, call.integer(5, false));
  modelWrite(call);
}

void modelAccept(LibraryCall &call) {
  storeAddress(call, 1);
  call.returns(Operand::within({-1, INT32_MAX}));
}

template <std::size_t At> void modelReadsBlock(LibraryCall &call) {
  call.buffer(At, call.integer(At + 1, false));
  call.returns(Operand::within({-1, 0}));
}

void returnsOffset(LibraryCall &call) {
  if (const ir::Type *type = call.resultType())
    call.returns(Operand::within({-1, Range::ofType(type->bits, true).hi()}));
}

void modelPipe(LibraryCall &call) {
  const Operand size = Operand::constant(2 * sizeOf(intType));
  scramble(call.step, call.buffer(0, size), size);
  call.returns(Operand::within({-1, 0}));
}

void readPath(LibraryCall &call) {
  Step &step = call.step;
  const Operand room = preserved(step, call.size(1)),
                to = preserved(step, call.bufferUpTo(0, room));
  scramble(step, to, room);
  call.mayReturn(Range::constant(0));
  const Operand length = upTo(step, 1, plus(room, -1));
  if (step.isOver())
    return;
  assumeAtMost(step, plus(length, 1), bytesLeft(step, to));
  writeText(step, to, length, 1);
  call.returns(to);
}

void modelGetcwd(LibraryCall &call) {
  Step &step = call.step;
  const Operand given = call.pointer(0);
  if (!call.mayBeAbsent(given.value))
    return readPath(call);
  if (!isNull(given.value))
    call.fork(readPath);
  call.skip(0);
  const Operand size = fresh(step, {2, step.pass.maxObjectSize()}),
                address = newHeapObject(call, size);
  writeText(step, address, upTo(step, 1, plus(size, -1)), 1);
  call.returns(orNull(address));
}

constexpr auto returnsCount = returnsWithin<-1, INT32_MAX>;
constexpr auto returnsByte = returnsWithin<-1, 255>;
constexpr LibraryModel fileTable[] = {
    {"fopen popen", "ss", modelFopen},
    {"fdopen", "is", modelFopen},
    {"freopen", "zsp", modelFopen},
    {"tmpfile", "", modelFopen},
    {"fclose fflush", "p", returnsStatus},
    {"pclose feof ferror clearerr rewind flockfile funlockfile setlinebuf", "p", returnsAnything},
    {"fileno", "p", returnsCount},
    {"fseek fseeko", "pii", returnsStatus},
    {"ftell ftello", "p", returnsOffset},
    {"setvbuf", "pbii", modelSetvbuf, keepsPointer},
    {"setbuf", "pb", modelSetbuf, keepsPointer},
    {"getchar", "", returnsByte},
    {"getc fgetc _IO_getc __uflow", "p", returnsByte},
    {"putchar", "i", returnsByte},
    {"putc fputc _IO_putc ungetc", "ip", returnsByte},
    {"getwchar", "", returnsAnything},
    {"getwc fgetwc", "p", returnsAnything},
    {"putwchar", "i", returnsAnything},
    {"putwc fputwc ungetwc", "ip", returnsAnything},
    {"puts", "s", returnsCount},
    {"fputs", "sp", returnsCount},
    {"fputws", "sp", returnsCount, wide},
    {"perror", "z", returnsAnything},
    {"gets", "b", modelGets},
    {"__gets_chk", "b-", modelGets},
    {"fgets", "bip", modelFgets},
    {"__fgets_chk __fgets_unlocked_chk", "b-ip", modelFgets},
    {"fgetws", "bip", modelFgets, wide},
    {"fread", "biip", modelFread},
    {"__fread_chk __fread_unlocked_chk", "b-iip", modelFread},
    {"fwrite", "biip", modelFwrite},
    {"remove unlink rmdir chdir", "s", returnsStatus},
    {"rename link symlink", "ss", returnsStatus},
    {"access mkdir chmod truncate", "si", returnsStatus},
    {"open creat __open_2", "si.", returnsCount},
    {"openat", "isi.", returnsCount},
    {"close fsync fdatasync", "i", returnsStatus},
    {"ftruncate listen shutdown", "ii", returnsStatus},
    {"dup", "i", returnsCount},
    {"dup2", "ii", returnsCount},
    {"socket", "iii", returnsCount},
    {"isatty", "i", returnsWithin<0, 1>},
    {"lseek", "iii", returnsOffset},
    {"pipe", "b", modelPipe},
    {"getcwd", "bi", modelGetcwd},
    {"read", "ibi", modelRead},
    {"pread __read_chk", "ibi-", modelRead},
    {"__pread_chk __pread64_chk", "ibi--", modelRead},
    {"readlink", "sbi", modelRead},
    {"write", "ibi", modelWrite},
    {"pwrite send", "ibi-", modelWrite},
    {"sendto", "ibiibi", modelSendto},
    {"recv", "ibii", modelRecv},
    {"__recv_chk", "ibi-i", modelRecv},
    {"recvfrom", "ibiibb", modelRecv},
    {"__recvfrom_chk", "ibi-ibb", modelRecv},
    {"accept", "ibb", modelAccept},
    {"bind connect", "ibi", modelReadsBlock<1>},
    {"setsockopt", "iiibi", modelReadsBlock<3>},
};

} // namespace

ModelTable fileModels() { return fileTable; }

} // namespace numan::fixpoint
